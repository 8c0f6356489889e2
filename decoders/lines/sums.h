/* Sums over like lines, from which luma and chroma can be separated exactly: one of the lines as they
 * are, and one of each kind of line turned back by its own subcarrier phase. */
#pragma once

#include "lines/grid.h"

/* Summed in float for speed, and moved into double before rounding can build up. */
typedef struct {
    float *recent;
    double *settled; /* NULL until first needed */
} BlSum;

void bl_sum_settle(BlSum *sum, size_t count);
void bl_sum_clear(BlSum *sum);

static inline double bl_sum_at(const BlSum *sum, size_t index)
{
    return sum->recent[index] + (sum->settled ? sum->settled[index] : 0);
}

#define BL_SETTLE_EVERY 256

/* Start from {.count = n}. */
typedef struct {
    size_t count;
    uint64_t lines;
    BlSum plain;
    struct {
        uint64_t lines;
        double complex phasors;
        float complex first_phasor;
        BlSum real, imaginary; /* of x times the conjugate of the phasor */
    } kinds[2];
    BlMean ahead_rad;
    double *clipped; /* NULL while nothing was */
} BlSums;

void bl_sums_add(BlSums *sums, const BlGridLine *line);
void bl_sums_clear(BlSums *sums);

static inline float complex bl_sums_turned(const BlSums *sums, size_t kind, size_t index)
{
    return __builtin_complex((float)bl_sum_at(&sums->kinds[kind].real, index),
                             (float)bl_sum_at(&sums->kinds[kind].imaginary, index));
}
