#include "dsp/resample.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define PHASE_BITS 8
#define PHASES (1 << PHASE_BITS)
#define FRACTION_BITS 32
#define LANES 4
#define TAP_BLOCK 8

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

struct BlResampler {
    size_t taps;  /* a multiple of TAP_BLOCK */
    float *table; /* a row of taps for each phase */
};

static double low_pass(const BlKernel *kernel, double x)
{
    if (fabs(x) >= kernel->length / 2)
        return 0;
    const double c = cos(2 * G_PI * x / kernel->length), angle = 2 * G_PI * kernel->cutoff * x;
    const double blackman = 0.34 + 0.5 * c + 0.16 * c * c;
    return angle == 0 ? blackman : blackman * sin(angle) / angle;
}

static void fill_row(const BlKernel *kernel, double first_x, float *row, size_t taps)
{
    double sum = 0;
    for (size_t i = 0; i < taps; i++) {
        const double x = first_x + (double)i, tap = low_pass(kernel, x);
        sum += tap;
        row[i] = (float)(kernel->centre != 0 ? 2 * tap * cos(2 * G_PI * kernel->centre * x) : tap);
    }
    for (size_t i = 0; i < taps; i++)
        row[i] /= (float)sum;
}

BlResampler *bl_resampler_new(BlKernel kernel)
{
    kernel.length = fmax(kernel.length, 2);
    BlResampler *resampler = g_new(BlResampler, 1);
    const size_t taps = resampler->taps = (size_t)ceil(kernel.length / TAP_BLOCK) * TAP_BLOCK;
    resampler->table = g_new(float, taps *PHASES);
    for (size_t phase = 0; phase < PHASES; phase++)
        fill_row(&kernel, 1 - (double)taps / 2 - (double)phase / PHASES, resampler->table + phase * taps,
                 taps);
    return resampler;
}

void bl_resampler_free(BlResampler *resampler)
{
    if (!resampler)
        return;
    g_free(resampler->table);
    g_free(resampler);
}

static inline Lanes load(const float *from)
{
    Lanes lanes;
    memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

/* `position` is that of the first tap, in fixed point. */
G_ALWAYS_INLINE static inline Lanes products(const float *table, size_t taps, const float *samples,
                                             uint64_t position)
{
    const float *row = table + ((position >> (FRACTION_BITS - PHASE_BITS)) & (PHASES - 1)) * taps;
    const float *first = samples + (position >> FRACTION_BITS);
    Lanes sum = load(row) * load(first) + load(row + LANES) * load(first + LANES);

#pragma GCC unroll 4
    for (size_t i = TAP_BLOCK; i < taps; i += TAP_BLOCK)
        sum += load(row + i) * load(first + i) + load(row + i + LANES) * load(first + i + LANES);
    return sum;
}

static inline Lanes add_pairs(Lanes a, Lanes b)
{
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
}

/* Four outputs at a time share the work of adding across the lanes. */
G_ALWAYS_INLINE static inline void run_inside(const float *table, size_t taps, const float *samples,
                                              uint64_t position, uint64_t step, float *out, size_t out_count)
{
    for (size_t i = 0; i < out_count; i += LANES, position += LANES * step) {
        const Lanes sums = add_pairs(add_pairs(products(table, taps, samples, position),
                                               products(table, taps, samples, position + step)),
                                     add_pairs(products(table, taps, samples, position + 2 * step),
                                               products(table, taps, samples, position + 3 * step)));
        memcpy(out + i, &sums, sizeof sums);
    }
}

static float one_anywhere(const BlResampler *resampler, const float *samples, size_t count, double position)
{
    position = fmin(fmax(position, -(double)resampler->taps), (double)count);
    const ptrdiff_t phases = (ptrdiff_t)floor(position * PHASES), phase = phases & (PHASES - 1);
    const ptrdiff_t first = (phases - phase) / PHASES;
    const float *row = resampler->table + phase * resampler->taps;
    float sum = 0;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)resampler->taps; i++)
        sum += row[i] * samples[CLAMP(first + i, 0, (ptrdiff_t)count - 1)];
    return sum;
}

void bl_resample(const BlResampler *resampler, const float *samples, size_t count, double start, double step,
                 float *out, size_t out_count)
{
    const size_t taps = resampler->taps;
    /* Half a phase more, so that cutting off the fraction picks the nearest row. */
    const double first = start + 1 - (double)taps / 2 + 0.5 / PHASES;
    size_t done = 0;
    for (; done < out_count && !(first + (double)done * step >= 0); done++)
        out[done] = one_anywhere(resampler, samples, count, first + (double)done * step);

    const double from = first + (double)done * step, room = ((double)count - (double)taps - from) / step;
    const size_t inside = room > 0 ? (size_t)fmin(room, (double)(out_count - done)) / LANES * LANES : 0;
    if (inside > 0) {
        const uint64_t position = (uint64_t)ldexp(from, FRACTION_BITS),
                       stride = (uint64_t)ldexp(step, FRACTION_BITS);
        /* The usual lengths get loops of their own, unrolled. */
        if (taps == TAP_BLOCK)
            run_inside(resampler->table, TAP_BLOCK, samples, position, stride, out + done, inside);
        else if (taps == 2 * TAP_BLOCK)
            run_inside(resampler->table, 2 * TAP_BLOCK, samples, position, stride, out + done, inside);
        else if (taps == 4 * TAP_BLOCK)
            run_inside(resampler->table, 4 * TAP_BLOCK, samples, position, stride, out + done, inside);
        else
            run_inside(resampler->table, taps, samples, position, stride, out + done, inside);
    }
    for (done += inside; done < out_count; done++)
        out[done] = one_anywhere(resampler, samples, count, first + (double)done * step);
}
