/* Times a sync's leading edge, and reads its tip and back porch.
 *
 * The edge is where the signal, smoothed over about the edge's own length, passes half height: that is
 * a fit to a template of the edge, and the smoothing has its null at the subcarrier. */
#pragma once

#include "dsp/trend.h"
#include "lock/acquire.h"

typedef struct {
    double at; /* an index of the tape */
    float tip, blanking;
    float slope; /* of the smoothed edge, a sample; negative */
    float noise; /* variance of white noise that matches the tip's; NaN on the first line */
} BlEdge;

typedef struct {
    BlSyncShape shape;
    BlProbe window, porch;
    size_t length;                 /* of the window */
    size_t lead, tip_from, count;  /* the smoothed stretch: how far before the edge, its tip, its length */
    int64_t porch_from, porch_to;  /* after the edge */
    double window_gain, tip_share; /* what smoothing leaves of noise, and the tip's mean leaves of that */
    float *smoothed, *before;      /* this line's stretch and the last's */
    bool has_before;
} BlEdgeTimer;

void bl_edge_timer_init(BlEdgeTimer *timer, const BlTape *tape, BlSyncShape shape);
void bl_edge_timer_clear(BlEdgeTimer *timer);
/* False if the sync near `roughly` is not whole on the tape, or is not of the expected height. */
bool bl_edge_time(BlEdgeTimer *timer, const BlTape *tape, double roughly, BlEdge *edge);
/* The variance of an edge's time, in samples², for a given slope and noise. */
double bl_edge_variance(const BlEdgeTimer *timer, double slope, double noise);

/* The stretch after a sync's leading edge that is taken as blanking. */
void bl_back_porch_us(double period_us, double sync_us, double *from_us, double *to_us);
