/* The kernels in the compiler's portable vectors. Built once for the baseline (SSE2, NEON), and on
 * x86-64 again for AVX2 and for AVX-512. Each leaves its last few samples to its plain twin. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "dsp/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#if defined(BL_KERNELS_AVX512)
#define THIS_SET bl_kernels_avx512
#define THIS_NAME "avx512"
#define LANES ((size_t)16)
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31
#define RAMP 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
#elif defined(BL_KERNELS_AVX2)
#define THIS_SET bl_kernels_avx2
#define THIS_NAME "avx2"
#define LANES ((size_t)8)
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15
#define RAMP 0, 1, 2, 3, 4, 5, 6, 7
#else
#define THIS_SET bl_kernels_vector
#define THIS_NAME "vector"
#define LANES ((size_t)4)
#define EVENS 0, 2, 4, 6
#define ODDS 1, 3, 5, 7
#define RAMP 0, 1, 2, 3
#endif

/* Independent sums in flight, enough to hide a multiply-add's latency. */
#define WAYS ((size_t)8)

typedef float Vector __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t Mask __attribute__((vector_size(LANES * sizeof(float))));

static inline Vector load(const float *x)
{
    Vector vector;
    memcpy(&vector, x, sizeof vector);
    return vector;
}

static inline void store(float *out, Vector vector)
{
    memcpy(out, &vector, sizeof vector);
}

static inline Vector lesser(Vector a, Vector b)
{
#if defined(BL_KERNELS_AVX512)
    return _mm512_min_ps(a, b);
#elif defined(BL_KERNELS_AVX2)
    return _mm256_min_ps(a, b);
#else
    const Mask less = a < b;
    return (Vector)((less & (Mask)a) | (~less & (Mask)b));
#endif
}

/* Adds neighbouring lanes: the sums of `a` fill the lower half, those of `b` the upper. */
static inline Vector add_pairs(Vector a, Vector b)
{
    return __builtin_shufflevector(a, b, EVENS) + __builtin_shufflevector(a, b, ODDS);
}

/* Stores the sum of each vector's lanes. */
static inline void store_totals(float out[4], const Vector sums[4])
{
    Vector all = add_pairs(add_pairs(sums[0], sums[1]), add_pairs(sums[2], sums[3]));
#pragma GCC unroll 2
    for (size_t left = LANES; left > 4; left /= 2)
        all = add_pairs(all, all);
    memcpy(out, &all, 4 * sizeof(float));
}

static BlExtremes extremes(const float *x, size_t count)
{
    const size_t whole = count - count % (4 * LANES);
    BlExtremes found = bl_kernels_plain.extremes(x + whole, count - whole);
    Vector lowest = (Vector){0} + found.lowest, negated = (Vector){0} - found.highest, poison = {0};
    for (size_t i = 0; i < whole; i += 4 * LANES) {
        const Vector a = load(x + i), b = load(x + i + LANES), c = load(x + i + 2 * LANES),
                     d = load(x + i + 3 * LANES);
        lowest = lesser(lowest, lesser(lesser(a, b), lesser(c, d)));
        negated = lesser(negated, lesser(lesser(-a, -b), lesser(-c, -d)));
        /* Zero times anything that is not finite is NaN. */
        poison += (a * 0 + b * 0) + (c * 0 + d * 0);
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        found.lowest = fminf(found.lowest, lowest[lane]);
        found.highest = fmaxf(found.highest, -negated[lane]);
        found.finite = found.finite && poison[lane] == 0;
    }
    return found;
}

static void scale(const float *x, float gain, float offset, float *out, size_t count)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load(x + i) * gain + offset);
    bl_kernels_plain.scale(x + i, gain, offset, out + i, count - i);
}

/* Unaligned loads, not multiplies, are what a filter costs, so 16 taps at a time share theirs. */
#define SHARED_TAPS ((size_t)16)
#define INLINED __attribute__((always_inline)) static inline

#if defined(BL_KERNELS_AVX512)
/* Each sample is loaded once, and shifted into place in registers. */
INLINED void add_shared_taps(const float *x, const float *taps, Vector *sums, size_t ways)
{
    Vector samples[WAYS + 1];
#pragma GCC unroll 8
    for (size_t way = 0; way < ways; way++)
        samples[way] = load(x + way * LANES);
    samples[ways] = _mm512_maskz_loadu_ps(0x7fff, x + ways * LANES);
    Mask places = {RAMP};
    for (size_t k = 0; k < SHARED_TAPS; k++, places += 1) {
#pragma GCC unroll 8
        for (size_t way = 0; way < ways; way++)
            sums[way] += _mm512_permutex2var_ps(samples[way], (__m512i)places, samples[way + 1]) * taps[k];
    }
}
#else
/* Taps a vector's length apart read the same samples for neighbouring sums. */
INLINED void add_shared_taps(const float *x, const float *taps, Vector *sums, size_t ways)
{
    for (size_t k = 0; k < SHARED_TAPS; k += k % LANES == LANES - 1 ? LANES + 1 : 1) {
        Vector samples = load(x + k);
#pragma GCC unroll 8
        for (size_t way = 0; way < ways; way++) {
            sums[way] += samples * taps[k];
            samples = load(x + k + (way + 1) * LANES);
            sums[way] += samples * taps[k + LANES];
        }
    }
}
#endif

INLINED void fir_run(const float *x, const float *taps, size_t tap_count, float offset, float *out,
                     size_t ways)
{
    Vector sums[WAYS];
#pragma GCC unroll 8
    for (size_t way = 0; way < ways; way++)
        sums[way] = (Vector){0} + offset;
    size_t k = 0;
    for (; k + SHARED_TAPS <= tap_count; k += SHARED_TAPS)
        add_shared_taps(x + k, taps + k, sums, ways);
    for (; k < tap_count; k++) {
#pragma GCC unroll 8
        for (size_t way = 0; way < ways; way++)
            sums[way] += load(x + k + way * LANES) * taps[k];
    }
#pragma GCC unroll 8
    for (size_t way = 0; way < ways; way++)
        store(out + way * LANES, sums[way]);
}

/* The last run steps back over the one before it rather than leave a remainder. */
INLINED void fir_runs(const float *x, const float *taps, size_t tap_count, float offset, float *out,
                      size_t count, size_t ways)
{
    const size_t last = count - ways * LANES;
    for (size_t i = 0; i < last; i += ways * LANES)
        fir_run(x + i, taps, tap_count, offset, out + i, ways);
    fir_run(x + last, taps, tap_count, offset, out + last, ways);
}

static void fir(const float *x, const float *taps, size_t tap_count, float offset, float *out, size_t count)
{
    if (count >= WAYS * LANES)
        fir_runs(x, taps, tap_count, offset, out, count, WAYS);
    else if (count >= WAYS / 2 * LANES)
        fir_runs(x, taps, tap_count, offset, out, count, WAYS / 2);
    else if (count >= LANES)
        fir_runs(x, taps, tap_count, offset, out, count, 1);
    else
        bl_kernels_plain.fir(x, taps, tap_count, offset, out, count);
}

static void halve(const float *x, const float *taps, float *out, size_t count)
{
    enum { RUN = 512, SPAN = RUN + BL_HALVE_TAPS };
    size_t done = 0;
    for (; done + RUN < count; done += RUN) {
        _Alignas(Vector) float evens[SPAN], odds[SPAN];
        for (size_t i = 0; i < SPAN; i += LANES) {
            const Vector a = load(x + 2 * (done + i)), b = load(x + 2 * (done + i) + LANES);
            store(evens + i, __builtin_shufflevector(a, b, EVENS));
            store(odds + i, __builtin_shufflevector(a, b, ODDS));
        }
        fir_runs(evens, taps, BL_HALVE_TAPS, 0, out + done, RUN, WAYS);
        for (size_t i = 0; i < RUN; i += LANES)
            store(out + done + i, (load(out + done + i) + load(odds + i + BL_HALVE_TAPS / 2 - 1)) * 0.5f);
    }
    float evens[SPAN] = {0};
    const size_t left = count - done;
    for (size_t i = 0; left && i < left + BL_HALVE_TAPS - 1; i++)
        evens[i] = x[2 * (done + i)];
    fir(evens, taps, BL_HALVE_TAPS, 0, out + done, left);
    for (size_t i = done; i < count; i++)
        out[i] = (out[i] + x[2 * i + BL_HALVE_TAPS - 1]) * 0.5f;
}

static void strided(const float *x, const float *taps, size_t tap_count, size_t hop, float *out, size_t count)
{
    for (size_t i = 0; i < count; i += 4) {
        const size_t last = count - 1 - i < 3 ? count - 1 - i : 3;
        const float *const rows[4] = {x + i * hop, x + (i + (last > 0)) * hop,
                                      x + (i + (last > 1 ? 2 : 0)) * hop, x + (i + last) * hop};
        Vector sums[4] = {{0}};
        for (size_t k = 0; k < tap_count; k += LANES) {
#pragma GCC unroll 4
            for (size_t way = 0; way < 4; way++)
                sums[way] += load(rows[way] + k) * load(taps + k);
        }
        if (last == 3) {
            store_totals(out + i, sums);
        } else {
            float totals[4];
            store_totals(totals, sums);
            memcpy(out + i, totals, (last + 1) * sizeof(float));
        }
    }
}

static void moments(const float *x, const BlProbe *probe, size_t hop, BlMoments *out, size_t count)
{
    const BlProbe windows = *probe;
    for (size_t i = 0; i < count; i++, x += hop) {
        Vector sums[4] = {{0}};
        for (size_t k = 0; k < windows.count; k += LANES) {
            const Vector samples = load(x + k), windowed = samples * load(windows.plain + k);
            sums[0] += windowed;
            sums[1] += samples * load(windows.cosine + k);
            sums[2] += samples * load(windows.sine + k);
            sums[3] += windowed * samples;
        }
        float totals[4];
        store_totals(totals, sums);
        out[i] = (BlMoments){totals[0], totals[1], totals[2], totals[3]};
    }
}

static void accumulate(const float *x, float weight, float *sum, size_t count)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(sum + i, load(sum + i) + load(x + i) * weight);
    bl_kernels_plain.accumulate(x + i, weight, sum + i, count - i);
}

static void detrend(const float *x, float level, float slope, const float *window, float *out, size_t count)
{
    size_t i = 0;
    for (Vector place = {RAMP}; i + LANES <= count; i += LANES, place += (float)LANES)
        store(out + i, (load(x + i) - level - place * slope) * load(window + i));
    bl_kernels_plain.detrend(x + i, level + slope * (float)i, slope, window + i, out + i, count - i);
}

static void add_squares(const float *x, float *sum, size_t count)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(sum + i, load(sum + i) + load(x + i) * load(x + i));
    bl_kernels_plain.add_squares(x + i, sum + i, count - i);
}

const BlKernels THIS_SET = {THIS_NAME, extremes, scale,      fir,     halve,
                            strided,   moments,  accumulate, detrend, add_squares};
