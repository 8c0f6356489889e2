/* Sets an open device up for video as far as its driver allows, then passes the user's options on. */
#pragma once

#include "plugins/sigrok/helper/device.h"

/* How the device will run. */
typedef struct {
    bool once;          /* the user set one of the driver's limits, so its end is the source's */
    bool streams;       /* it should never end by itself */
    uint64_t samples;   /* what a run should yield; 0 if unknown */
    double rail_v;      /* either side of 0 V; 0 if unknown */
    const char *advice; /* what only the panel can set, or "" */
} Plan;

bool settings_apply(const Device *device, Plan *plan, GError **error);
