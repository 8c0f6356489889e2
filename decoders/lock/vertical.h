/* Reads a vertical sync from the pulses that stand between two ordinary line syncs. */
#pragma once

#include <math.h>

#include "core/signal_facts.h"
#include "lock/acquire.h"

typedef struct {
    double start, end; /* of the broad pulses; `start` is NaN if the record began among them */
    bool whole;        /* ordinary lines were seen on both sides, so the counts are true */
    BlVerticalForm form;
    int pre_equalisers, broad_pulses, post_equalisers;
    double equaliser_us, serration_us, broad_us; /* means between 50 % points; NaN where there are none */
} BlVertical;

static inline double bl_nearest_half(double lines)
{
    return round(2 * lines) / 2;
}

/* False if they hold none. `start` and `end` come as indices of the tape; `whole` is the caller's to set. */
bool bl_vertical_read(const BlTape *tape, BlSyncShape shape, const BlPulse *pulses, size_t count,
                      BlVertical *vertical);
