/* Sync lock: searches the tape for line syncs, follows them, and searches again when they are gone. */
#pragma once

#include "lock/raster.h"

typedef enum {
    BL_SYNC_WAITING, /* it has used all that is on the tape */
    BL_SYNC_FOUND,   /* `found` says what; call bl_sync_follow */
    BL_SYNC_LOST,    /* the lines so far are all there will be; call bl_sync_search once they are used */
} BlSyncEvent;

typedef struct {
    BlSmoother smoother;
    int64_t place; /* the next sample to search or slice */
    BlAcquisition found;
    bool following;
    bool held_to_the_end; /* of the last record, and no search has failed since */
    BlSlicer slicer;
    BlRaster raster;
    GArray *pulses;
    GArray *lines; /* of BlLine: appended here, and removed by the caller */
} BlSync;

void bl_sync_init(BlSync *sync, const BlTape *tape);
void bl_sync_clear(BlSync *sync);

/* Drops the lock and the lines, and searches from `place`. */
void bl_sync_search(BlSync *sync, int64_t place);
/* Follows what was found, taking syncs to be of this shape. The tape must be the right way up. */
void bl_sync_follow(BlSync *sync, const BlTape *tape, BlSyncShape shape);
/* `closed`: the record has no more samples. */
BlSyncEvent bl_sync_advance(BlSync *sync, const BlTape *tape, bool closed);
/* The earliest sample that it may still read. */
int64_t bl_sync_needs(const BlSync *sync, const BlTape *tape);
