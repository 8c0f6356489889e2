/* Band-limited sampling at any rate. A sample depends on its position alone, however the calls are cut. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SIM_SINC_TAPS 16
#define SIM_SINC_PHASES 256
/* Positions between samples are fixed-point numbers with this many bits of fraction. */
#define SIM_FRACTION_BITS 48

typedef struct {
    float taps[SIM_SINC_PHASES + 1][SIM_SINC_TAPS];
} SimSincTable;

void sim_sinc_table_fill(SimSincTable *table);

/* out[i] is the signal at position + i step, counted from in[SIM_SINC_TAPS / 2 - 1]. */
typedef void (*SimSampler)(const float *in, const SimSincTable *table, uint64_t position, uint64_t step,
                           float *out, size_t count);

/* The one for any processor, and the fastest that this one runs. */
void sim_sample_portably(const float *in, const SimSincTable *table, uint64_t position, uint64_t step,
                         float *out, size_t count);
SimSampler sim_sampler(void);
