#include "sampler.h"

#include "dsp/interpolate.h"

#define LANES 8
#define PHASE_SHIFT (SIM_FRACTION_BITS - 8)

_Static_assert(SIM_SINC_PHASES == 1 << 8 && SIM_SINC_TAPS == 2 * LANES, "sample() is written for these");

/* Unaligned. Compilers split it to suit narrower registers. */
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));
typedef float Half __attribute__((vector_size(LANES / 2 * sizeof(float))));

void sim_sinc_table_fill(SimSincTable *table)
{
    for (int phase = 0; phase <= SIM_SINC_PHASES; phase++)
        bl_sinc_taps((double)phase / SIM_SINC_PHASES, SIM_SINC_TAPS, table->taps[phase]);
}

static inline __attribute__((always_inline)) void
sample(const float *in, const SimSincTable *table, uint64_t position, uint64_t step, float *out, size_t count)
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

void sim_sample_portably(const float *in, const SimSincTable *table, uint64_t position, uint64_t step,
                         float *out, size_t count)
{
    sample(in, table, position, step, out, count);
}

#ifdef __x86_64__
__attribute__((target("avx2,fma"))) static void sample_avx2(const float *in, const SimSincTable *table,
                                                            uint64_t position, uint64_t step, float *out,
                                                            size_t count)
{
    sample(in, table, position, step, out, count);
}
#endif

SimSampler sim_sampler(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return sample_avx2;
#endif
    return sim_sample_portably;
}
