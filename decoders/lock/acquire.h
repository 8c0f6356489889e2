/* Finds line syncs in a stretch of signal of unknown size, polarity and line rate. */
#pragma once

#include "lock/slicer.h"

/* In samples and units of the tape. */
typedef struct {
    double period, width, height;
} BlSyncShape;

typedef struct {
    BlSyncShape shape;
    bool inverted; /* on the tape as it is now */
    double first;  /* where the syncs that it was judged on begin */
} BlAcquisition;

/* False if there is no steady run of sync pulses from `from` up to `to`. */
bool bl_acquire(const BlSmoother *smoother, const BlTape *tape, int64_t from, int64_t to,
                BlAcquisition *found);
