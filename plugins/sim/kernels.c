#include "kernels.h"

#include "dsp/interpolate.h"

#define LANES 8
#define PHASE_SHIFT (SIM_FRACTION_BITS - 8)
#define INLINE static inline __attribute__((always_inline))

_Static_assert(SIM_SINC_PHASES == 1 << 8 && SIM_SINC_TAPS == 2 * LANES, "resample() is written for these");

/* Unaligned. Compilers split it to suit narrower registers. */
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));
typedef float Half __attribute__((vector_size(LANES / 2 * sizeof(float))));

void sim_sinc_table_fill(SimSincTable *table)
{
    for (int phase = 0; phase <= SIM_SINC_PHASES; phase++)
        bl_sinc_taps((double)phase / SIM_SINC_PHASES, SIM_SINC_TAPS, table->taps[phase]);
}

INLINE void convolve(const float *in, const float *taps, size_t tap_count, float *out, size_t count)
{
    for (size_t i = 0; i < count; i += SIM_RUN) {
        Lanes sums[SIM_RUN / LANES] = {0};
        for (size_t k = 0; k < tap_count; k++) {
#pragma GCC unroll 8
            for (size_t j = 0; j < SIM_RUN / LANES; j++)
                sums[j] += taps[k] * ((const Lanes *)(in + i + k))[j];
        }
#pragma GCC unroll 8
        for (size_t j = 0; j < SIM_RUN / LANES; j++)
            ((Lanes *)(out + i))[j] = sums[j];
    }
}

INLINE void resample(const float *in, const SimSincTable *table, uint64_t position, uint64_t step, float *out,
                     size_t count)
{
    for (size_t i = 0; i < count; i++, position += step) {
        const Lanes *samples = (const Lanes *)(in + (position >> SIM_FRACTION_BITS));
        const size_t phase = (position >> PHASE_SHIFT) % SIM_SINC_PHASES;
        const Lanes *below = (const Lanes *)table->taps[phase],
                    *above = (const Lanes *)table->taps[phase + 1];
        const float between = (float)(uint16_t)(position >> (PHASE_SHIFT - 16)) / 65536;
        const Lanes low = samples[0] * below[0] + samples[1] * below[1];
        const Lanes high = samples[0] * above[0] + samples[1] * above[1];
        const Lanes sum = low + between * (high - low);
        Half half =
            __builtin_shufflevector(sum, sum, 0, 1, 2, 3) + __builtin_shufflevector(sum, sum, 4, 5, 6, 7);
        half += __builtin_shufflevector(half, half, 2, 3, 2, 3);
        out[i] = half[0] + half[1];
    }
}

static void convolve_portable(const float *in, const float *taps, size_t tap_count, float *out, size_t count)
{
    convolve(in, taps, tap_count, out, count);
}

static void resample_portable(const float *in, const SimSincTable *table, uint64_t position, uint64_t step,
                              float *out, size_t count)
{
    resample(in, table, position, step, out, count);
}

const SimKernels sim_portable_kernels = {convolve_portable, resample_portable};

#ifdef __x86_64__
__attribute__((target("avx2,fma"))) static void convolve_avx2(const float *in, const float *taps,
                                                              size_t tap_count, float *out, size_t count)
{
    convolve(in, taps, tap_count, out, count);
}

__attribute__((target("avx2,fma"))) static void resample_avx2(const float *in, const SimSincTable *table,
                                                              uint64_t position, uint64_t step, float *out,
                                                              size_t count)
{
    resample(in, table, position, step, out, count);
}
#endif

const SimKernels *sim_kernels(void)
{
#ifdef __x86_64__
    static const SimKernels AVX2 = {convolve_avx2, resample_avx2};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &AVX2;
#endif
    return &sim_portable_kernels;
}
