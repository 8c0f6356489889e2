/* From one of the encoder's outputs to the digitiser's socket: amplifier, coupling, load and probe. */
#pragma once

#include "filter.h"

#define SIM_OUTPUT_LATENCY 1

typedef struct {
    float gain, bend, lead; /* the amplifier's x, x² and x dx/dt terms */
    float black_v;
    float earlier[2]; /* the last two samples to enter it */
    double leak; /* the share of its error by which the capacitor charges in a tick; 0 if there is none */
    double capacitor_v;
    float cable_gain;
    double hum_v, hum_rad_per_tick;
} SimOutputStage;

SimOutputStage sim_output_stage(const SimSetup *setup, SimOutput output);
void sim_output_run(SimOutputStage *stage, SimTrace *trace, int64_t first_tick, size_t count);
/* Call after one whole period of the signal, of `ticks`: charges the capacitor as endless periods would. */
void sim_output_settle(SimOutputStage *stage, double ticks);
