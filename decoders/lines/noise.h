/* Noise on flat lines. On grey ones, the mean power spectrum, less all that repeats from line to line.
 * On coloured ones, the scatter of the chroma along each line. */
#pragma once

#include "core/average.h"
#include "lines/signature.h"
#include "lines/sums.h"

/* The stretch of a line that is transformed, and the buffers for it. */
typedef struct {
    size_t from, count, size;
    float *window, *level, *ramp; /* the last two give a stretch's mean and slope */
    float *samples;
    float complex *bins;
} BlNoiseGate;

void bl_noise_gate_init(BlNoiseGate *gate, const BlGrid *grid);
void bl_noise_gate_clear(BlNoiseGate *gate);

/* Start from all zeros. */
typedef struct {
    BlSum power; /* the squares of each bin's two parts */
    uint64_t lines;
    /* Of each bin's tone over its line's mean tone, less one. */
    double complex departures[2][BL_MAX_BINS];
    double along, across, kind_lines[2];
} BlNoiseSums;

void bl_noise_add_grey(BlNoiseSums *noise, const BlNoiseGate *gate, const BlGridLine *line);
void bl_noise_add_coloured(BlNoiseSums *noise, const BlBins *bins, const BlSignature *signature);
void bl_noise_clear(BlNoiseSums *noise);

/* Fills the average's noise spectrum, in the tape's units, and its AM and PM noise. `sums` must be of the
 * same lines. */
void bl_noise_finish(const BlNoiseSums *noise, const BlSums *sums, const BlNoiseGate *gate,
                     const BlBins *bins, BlAverage *average);
