/* The samples of one line, moved by a fraction of a sample so that its sync falls on a fixed one.
 * The rate stays the tape's: that makes it a plain filter, the same all along the line. */
#pragma once

#include "lock/carrier.h"

typedef struct {
    double rate_hz, per_us;
    size_t lead;  /* the sample on which sync falls */
    size_t count; /* up to the next sync */
    size_t taps;
    double height; /* of the sync */
    bool colour;   /* lines have a subcarrier phase, taken at sample `burst_at` */
    double burst_at;
    double radians; /* of the subcarrier, or where one would be, in a sample */
} BlGrid;

typedef struct {
    float *samples;       /* above its back porch */
    size_t count;         /* fewer than the grid's if the line is cut short */
    int kind;             /* 1 for PAL's -V lines, otherwise 0 */
    float complex phasor; /* e^(ia), where a is the phase of +U at the grid's `burst_at`; 0 without colour */
    double ahead_rad;     /* as in BlBurst */
    const BlTapeMark *marks;
    size_t mark_count;
    int64_t first; /* the index on the tape of sample 0, for the marks */
} BlGridLine;

BlGrid bl_grid_make(const BlTape *tape, BlSyncShape shape, const BlCarrier *carrier);
/* Fills `out`, whose `samples` come from bl_floats_new. False if the tape does not hold `count` of them. */
bool bl_grid_take(const BlGrid *grid, const BlTape *tape, const BlLine *line, const BlBurst *burst,
                  size_t count, BlGridLine *out);

static inline size_t bl_grid_index(const BlGrid *grid, double time_us)
{
    return (size_t)((double)grid->lead + time_us * grid->per_us);
}
