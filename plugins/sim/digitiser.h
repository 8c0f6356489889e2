/* One analog channel of a digitiser: front end, sampling clock, noise and converter. It takes volts on
 * ticks, and gives signed counts at its own rate. */
#pragma once

#include "filter.h"

typedef struct SimChannel SimChannel;

typedef struct {
    double volts_per_count, offset_v; /* as it claims */
    double lowest, highest;           /* counts */
} SimScale;

/* Its range is centred on a signal that runs from `low_v` to `high_v`. Channels of different `index` have
 * unrelated noise. `digitiser` must outlive it. The caller frees it with g_free. */
SimChannel *sim_channel_new(const SimDigitiser *digitiser, unsigned index, double tick_hz, double low_v,
                            double high_v);
SimScale sim_channel_scale(const SimChannel *channel);
/* How many ticks after the first that it is fed come the ones that make its first sample. */
#define SIM_CHANNEL_SETTLING_TICKS SIM_MAX_TAPS

/* Only when it has no sample ready. */
void sim_channel_feed(SimChannel *channel, SimTrace *trace, size_t count);
size_t sim_channel_ready(const SimChannel *channel);
/* At most as many as are ready. With `counts` NULL they are lost. */
void sim_channel_read(SimChannel *channel, float *counts, size_t count);
