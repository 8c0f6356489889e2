/* The kernels in the compiler's portable vectors. Built once for the baseline (SSE2, NEON), and on
 * x86-64 once more for AVX2. Each leaves its last few samples to its plain twin. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "dsp/kernels.h"

#ifdef BL_WIDE_KERNELS
#define LANES ((size_t)8)
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15
#define RAMP 0, 1, 2, 3, 4, 5, 6, 7
#else
#define LANES ((size_t)4)
#define EVENS 0, 2, 4, 6
#define ODDS 1, 3, 5, 7
#define RAMP 0, 1, 2, 3
#endif

/* Independent sums in flight, enough to hide a multiply-add's latency. */
#define WAYS ((size_t)8)
#define UNROLLED _Pragma("GCC unroll 8")

typedef float Vector __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t Mask __attribute__((vector_size(LANES * sizeof(float))));
typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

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
#ifdef BL_WIDE_KERNELS
    return __builtin_ia32_minps256(a, b);
#else
    const Mask less = a < b;
    return (Vector)((less & (Mask)a) | (~less & (Mask)b));
#endif
}

static inline Quad fold(Vector v)
{
#ifdef BL_WIDE_KERNELS
    return __builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7);
#else
    return v;
#endif
}

static inline Quad add_pairs(Quad a, Quad b)
{
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
}

/* The sum of each vector's lanes. */
static inline Quad totals(Vector a, Vector b, Vector c, Vector d)
{
    return add_pairs(add_pairs(fold(a), fold(b)), add_pairs(fold(c), fold(d)));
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

static inline void fir_run(const float *x, const float *taps, size_t tap_count, float offset, float *out,
                           size_t ways)
{
    Vector sums[WAYS];
    UNROLLED for (size_t way = 0; way < ways; way++) sums[way] = (Vector){0} + offset;
    for (size_t k = 0; k < tap_count; k++) {
        UNROLLED for (size_t way = 0; way < ways; way++) sums[way] += load(x + k + way * LANES) * taps[k];
    }
    UNROLLED for (size_t way = 0; way < ways; way++) store(out + way * LANES, sums[way]);
}

/* The last run steps back over the one before it rather than leave a remainder. */
static inline void fir_runs(const float *x, const float *taps, size_t tap_count, float offset, float *out,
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
        float evens[SPAN], odds[SPAN];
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
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        Vector sums[4] = {{0}};
        for (size_t k = 0; k < tap_count; k += LANES) {
            UNROLLED for (size_t way = 0; way < 4; way++) sums[way] +=
                load(x + (i + way) * hop + k) * load(taps + k);
        }
        const Quad four = totals(sums[0], sums[1], sums[2], sums[3]);
        memcpy(out + i, &four, sizeof four);
    }
    for (; i < count; i++) {
        Vector sum = {0};
        for (size_t k = 0; k < tap_count; k += LANES)
            sum += load(x + i * hop + k) * load(taps + k);
        out[i] = totals(sum, sum, sum, sum)[0];
    }
}

static void moments(const float *x, const BlProbe *probe, size_t hop, BlMoments *out, size_t count)
{
    for (size_t i = 0; i < count; i++, x += hop) {
        Vector mean = {0}, cosine = {0}, sine = {0}, square = {0};
        for (size_t k = 0; k < probe->count; k += LANES) {
            const Vector samples = load(x + k), windowed = samples * load(probe->plain + k);
            mean += windowed;
            square += windowed * samples;
            cosine += samples * load(probe->cosine + k);
            sine += samples * load(probe->sine + k);
        }
        const Quad four = totals(mean, cosine, sine, square);
        out[i] = (BlMoments){four[0], four[1], four[2], four[3]};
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

#ifdef BL_WIDE_KERNELS
const BlKernels bl_kernels_avx2 = {"avx2",  extremes, scale,      fir,     halve,
                                   strided, moments,  accumulate, detrend, add_squares};
#else
const BlKernels bl_kernels_vector = {"vector", extremes, scale,      fir,     halve,
                                     strided,  moments,  accumulate, detrend, add_squares};
#endif
