/* The plain kernels, and the choice among the sets. */
#include "dsp/kernels.h"

#include <glib.h>
#include <math.h>

static BlExtremes extremes(const float *x, size_t count)
{
    BlExtremes found = {INFINITY, -INFINITY, true};
    for (size_t i = 0; i < count; i++) {
        found.lowest = fminf(found.lowest, x[i]);
        found.highest = fmaxf(found.highest, x[i]);
        found.finite = found.finite && isfinite(x[i]);
    }
    return found;
}

static void scale(const float *x, float gain, float offset, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = x[i] * gain + offset;
}

static float dot(const float *x, size_t stride, const float *taps, size_t count)
{
    float sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += taps[k] * x[k * stride];
    return sum;
}

static void fir(const float *x, const float *taps, size_t tap_count, float offset, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = offset + dot(x + i, 1, taps, tap_count);
}

static void halve(const float *x, const float *taps, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = (x[2 * i + BL_HALVE_TAPS - 1] + dot(x + 2 * i, 2, taps, BL_HALVE_TAPS)) / 2;
}

static void strided(const float *x, const float *taps, size_t tap_count, size_t hop, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = dot(x + i * hop, 1, taps, tap_count);
}

static void moments(const float *x, const BlProbe *probe, size_t hop, BlMoments *out, size_t count)
{
    for (size_t i = 0; i < count; i++, x += hop) {
        out[i] = (BlMoments){dot(x, 1, probe->plain, probe->count), dot(x, 1, probe->cosine, probe->count),
                             dot(x, 1, probe->sine, probe->count), 0};
        for (size_t k = 0; k < probe->count; k++)
            out[i].square += probe->plain[k] * x[k] * x[k];
    }
}

static void accumulate(const float *x, float weight, float *sum, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sum[i] += x[i] * weight;
}

static void detrend(const float *x, float level, float slope, const float *window, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = (x[i] - level - slope * (float)i) * window[i];
}

static void add_squares(const float *x, float *sum, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sum[i] += x[i] * x[i];
}

const BlKernels bl_kernels_plain = {"plain", extremes, scale,      fir,     halve,
                                    strided, moments,  accumulate, detrend, add_squares};

static size_t supported_sets(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        /* Processors with VBMI2 are those that no longer slow their clock for AVX-512. */
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vbmi2") ? 4 : 3;
#endif
    return 2;
}

const BlKernels *bl_kernels_variant(size_t index)
{
    static const BlKernels *const SETS[] = {
        &bl_kernels_plain,
        &bl_kernels_vector,
#ifdef __x86_64__
        &bl_kernels_avx2,
        &bl_kernels_avx512,
#endif
    };
    return index < supported_sets() ? SETS[index] : NULL;
}

const BlKernels *bl_kernels(void)
{
    return bl_kernels_variant(supported_sets() - 1);
}

float *bl_floats_new(size_t count)
{
    return g_aligned_alloc0(count + BL_KERNEL_PAD, sizeof(float), BL_KERNEL_PAD * sizeof(float));
}

void bl_floats_free(float *floats)
{
    g_aligned_free(floats);
}
