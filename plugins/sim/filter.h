/* Analog networks, run on samples as FIR filters. */
#pragma once

#include <complex.h>

#include "setup.h"

/* Every filter delays by this much on top of its network's own delay, to hold the ringing that comes of
 * limiting the network's band. */
#define SIM_FILTER_LATENCY 24
#define SIM_MAX_TAPS 256

/* One line of one signal, with room to finish a subcarrier cycle. */
typedef struct {
    float at[SIM_MAX_LINE_TICKS + SIM_TICKS_PER_CYCLE];
} SimTrace;

/* Stages in series. What is 0 is left out. */
typedef struct {
    SimLowPass low_pass[2];
    double delay_ticks;
    bool holds;                       /* each sample is held for a tick */
    double trap_ohms, trap_h, trap_f; /* a resistor into L and C in series */
} SimNetwork;

double complex sim_network_response(const SimNetwork *network, double hz, double tick_hz);

typedef struct {
    float taps[SIM_MAX_TAPS]; /* the oldest sample's first */
    size_t tap_count;
    size_t reach; /* how many ticks ago that sample came */
    float input[SIM_MAX_TAPS + SIM_MAX_LINE_TICKS];
} SimFilter;

/* It follows the network up to 0.28 of the tick rate, and then closes smoothly. */
void sim_filter_init(SimFilter *filter, const SimNetwork *network, double tick_hz);
/* Carries on from the last call. `in` may be `out`. */
void sim_filter_run(SimFilter *filter, const SimTrace *in, SimTrace *out, size_t count);
