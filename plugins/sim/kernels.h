/* The simulator's two hot loops, compiled once for any processor and once more for AVX2. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Convolution works in runs of this many samples, so its buffers need as much slack. */
#define SIM_RUN 64

#define SIM_SINC_TAPS 16
#define SIM_SINC_PHASES 256
/* Positions between samples are fixed-point numbers with this many bits of fraction. */
#define SIM_FRACTION_BITS 48

typedef struct {
    float taps[SIM_SINC_PHASES + 1][SIM_SINC_TAPS];
} SimSincTable;

void sim_sinc_table_fill(SimSincTable *table);

typedef struct {
    /* out[i] is the sum of taps[k] in[i + k]. */
    void (*convolve)(const float *in, const float *taps, size_t tap_count, float *out, size_t count);
    /* out[i] is the signal at position + i step, counted from in[SIM_SINC_TAPS / 2 - 1]. */
    void (*resample)(const float *in, const SimSincTable *table, uint64_t position, uint64_t step, float *out,
                     size_t count);
} SimKernels;

extern const SimKernels sim_portable_kernels;

/* The fastest that this processor runs. */
const SimKernels *sim_kernels(void);
