/* Turns pulses into a steady train of lines. A flywheel counts through vertical sync of any form and
 * through missing pulses; three pulses in a row that are out of step with it start a new run. */
#pragma once

#include "lock/line.h"

#define BL_RASTER_RIVALS 3

typedef struct {
    BlEdgeTimer timer;
    GArray *lines; /* the caller's, of BlLine: where lines are appended */

    bool running;
    int64_t index;                 /* of the last line */
    double last;                   /* its edge; before the first, where acquisition found syncs */
    double phase, period, settled; /* the flywheel, and how many lines it has seen */
    double step_power, miss_power; /* mean squares of an edge against the last, and against the flywheel */
    BlMean slope, noise;           /* of the edges */
    BlMean misses;                 /* the same against the flywheel, over the whole lock */
    BlMean trust;                  /* how far starts have followed the edges rather than the flywheel */

    GArray *others; /* of BlPulse: all since the last line sync */
    BlEdge rivals[BL_RASTER_RIVALS];
    size_t rival_count;
} BlRaster;

void bl_raster_init(BlRaster *raster, const BlTape *tape, BlSyncShape shape, double first, GArray *lines);
void bl_raster_clear(BlRaster *raster);

/* The tape must hold the pulse's back porch, if the record does. */
void bl_raster_feed(BlRaster *raster, const BlTape *tape, BlPulse pulse);
/* Whether there has been no line sync for too long before `place`. */
bool bl_raster_lost(const BlRaster *raster, double place);
/* The record ends here: yields a vertical sync that no line sync has followed yet. */
void bl_raster_finish(BlRaster *raster, const BlTape *tape);

/* In samples²: what noise adds to an edge, the signal's own jitter from line to line, and the error of a
 * line's start. */
double bl_raster_edge_variance(const BlRaster *raster);
double bl_raster_jitter_variance(const BlRaster *raster);
double bl_raster_start_variance(const BlRaster *raster);
