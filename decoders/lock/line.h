/* One line period, as lock hands it on. Times are indices of the tape. */
#pragma once

#include <complex.h>

#include "lock/edge.h"
#include "lock/vertical.h"

typedef enum {
    BL_LINE_FOLLOWS, /* in step with the line before */
    BL_LINE_FIRST,   /* lock begins here */
    BL_LINE_STEPPED, /* sync carried on, but out of step: samples were lost */
    BL_LINE_RESUMED, /* sync had vanished for some lines */
} BlLineJoin;

typedef struct {
    int64_t index; /* line periods since lock began */
    BlLineJoin join;
    double start;  /* the best estimate of its sync's leading edge */
    bool ordinary; /* it has a line sync, and so an `edge`; otherwise it is counted by the flywheel */
    BlEdge edge;
    bool in_vertical;    /* its sync is missing because a vertical sync stands there */
    bool has_vertical;   /* it is the first line of that vertical sync's broad pulses */
    BlVertical vertical; /* with `start` and `end` on the scale of `index` */

    /* From numbering. */
    int number, field;
    float field_line;

    /* From burst lock. */
    bool burst_read;
    double burst_at;     /* the middle of the window that it was read through */
    float complex burst; /* A e^(ip) for A sin(w (t - burst_at) + p); 0 if there is none */
} BlLine;
