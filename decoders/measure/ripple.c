/* Jailbars: a small ripple, locked to the line, on what should be flat.
 *
 * Averaging on sync time keeps only what is locked to the line. The flat stretches of an averaged line are
 * found from its running median, which follows steps and ignores ripple. One periodic wave must then explain
 * what is left on them, all along the line: multiburst, sweeps, ringing and pictures all fail that. */
#include <math.h>

#include "dsp/fft.h"
#include "dsp/fit.h"
#include "dsp/minimise.h"
#include "dsp/trend.h"
#include "measure/readings.h"
#include "recognise/profile.h"

#define MOST_GROUPS 10
#define LEAST_SHARE_OF_LINES 0.04
#define CELL_US 0.2
#define MOST_CELLS 320
#define MEDIAN_REACH_US 1.6
#define MEDIAN_POINTS 41
#define EDGE_GUARD_CELLS 4
#define SHORTEST_FLAT_US 2.5
#define MOST_FLATS 24
#define LEAST_FLAT_SHARE 0.5
#define LOWEST_MHZ 0.2
#define HIGHEST_MHZ 8.0
#define HARMONICS 5
#define CHROMA_HARMONICS 5
#define HARMONIC_GUARD_MHZ 0.12
#define PARTS 4
#define CYCLE_POINTS 64

/* Under a nominal sync. */
#define EDGE_MV 24
#define STEEPEST_MV_PER_US 2.5
#define LARGEST_RIPPLE_MV 120 /* more than this is the picture's own pattern */
#define UNEXPLAINED_MV 1.5
#define COLOURED_MV 40

static const BlQuantity RIPPLE = {"luma.ripple", "Line-locked ripple, p-p", BL_UNIT_MV, BL_GROUP_NOISE};
static const BlQuantity FREQUENCY = {"luma.ripple_frequency", "Ripple frequency", BL_UNIT_MHZ,
                                     BL_GROUP_NOISE};

typedef struct {
    const BlAverage *average;
    double scale; /* to a nominal sync */
    double top_mhz, capture_mhz;
    size_t count, samples;
    BlSampleRange flats[MOST_FLATS];
} Flats;

typedef struct {
    double mhz;
    size_t harmonics;
    double complex mv[HARMONICS];
    double error_mv;       /* of either part of each */
    double unexplained_mv; /* rms */
} Wave;

typedef struct {
    BlEstimate pp_mv, mhz;
} Ripple;

static double running_median_mv(const BlAverage *average, double t_us)
{
    double values[MEDIAN_POINTS];
    for (size_t i = 0; i < MEDIAN_POINTS; i++) {
        /* Uneven steps, so that no frequency is sampled at one phase. */
        const double place = fmod((double)i * 0.618034, 1);
        const double index = bl_average_index(average, t_us + MEDIAN_REACH_US * (2 * place - 1));
        values[i] = average->luma_mv[(size_t)CLAMP(index, 0, (double)average->count - 1)];
    }
    return bl_median(values, MEDIAN_POINTS);
}

/* The level and slope of one stretch, with time counted from its middle. */
static double slope_per_sample(const float *luma_mv, BlSampleRange flat, double *level_mv)
{
    const double count = (double)(flat.end - flat.first), middle = (double)(flat.first + flat.end - 1) / 2;
    double sum = 0, moment = 0;
    for (size_t i = flat.first; i < flat.end; i++) {
        sum += luma_mv[i];
        moment += luma_mv[i] * ((double)i - middle);
    }
    *level_mv = sum / count;
    return 12 * moment / (count * (count * count - 1));
}

static void add_flat(Flats *flats, BlSpan span)
{
    if (bl_span_us(span) < SHORTEST_FLAT_US || flats->count == MOST_FLATS ||
        bl_average_clipped(flats->average, span.from_us, span.to_us))
        return;
    const BlSampleRange flat = bl_stretch_samples(flats->average, span);
    double level_mv;
    const double slope = slope_per_sample(flats->average->luma_mv, flat, &level_mv) * flats->scale;
    /* Part of a slow ripple's cycle is a slope too, but it cannot add up to an edge. */
    if (!(fabs(slope) * flats->average->rate_hz / 1e6 < fmax(STEEPEST_MV_PER_US, EDGE_MV / bl_span_us(span))))
        return;
    flats->flats[flats->count++] = flat;
    flats->samples += flat.end - flat.first;
}

static bool find_flats(Flats *flats)
{
    const BlAverage *average = flats->average;
    const double line_us = bl_average_time_us(average, (double)average->count);
    const BlSpan picture = {0.19 * line_us, 0.94 * line_us};
    const int cells = MIN((int)(bl_span_us(picture) / CELL_US), MOST_CELLS);
    double median_mv[MOST_CELLS];
    for (int i = 0; i < cells; i++)
        median_mv[i] = flats->scale * running_median_mv(average, picture.from_us + i * CELL_US);
    int first = 0;
    for (int i = 0; i < cells; i++) {
        const double step_mv =
            median_mv[MIN(i + EDGE_GUARD_CELLS, cells - 1)] - median_mv[MAX(i - EDGE_GUARD_CELLS, 0)];
        if (fabs(step_mv) < EDGE_MV && i < cells - 1)
            continue;
        add_flat(flats, (BlSpan){picture.from_us + first * CELL_US, picture.from_us + (i - 1) * CELL_US});
        first = i + 1;
    }
    return flats->count > 0 &&
           (double)flats->samples > LEAST_FLAT_SHARE * bl_span_us(picture) * average->rate_hz / 1e6;
}

static bool is_coloured(const Flats *flats)
{
    const BlAverage *average = flats->average;
    const float complex *chroma_mv = average->chroma_mv[0] ? average->chroma_mv[0] : average->chroma_mv[1];
    for (size_t i = 0; chroma_mv && i < flats->count; i++)
        if (cabsf(chroma_mv[(flats->flats[i].first + flats->flats[i].end) / 2]) * flats->scale > COLOURED_MV)
            return true;
    return false;
}

/* Any distortion of chroma makes harmonics of the subcarrier, which can be locked to the line. */
static bool is_chroma_harmonic(const Flats *flats, double mhz)
{
    for (int order = 2; order <= CHROMA_HARMONICS; order++) {
        const double alias_mhz =
            fabs(remainder(order * flats->average->subcarrier_hz / 1e6, flats->capture_mhz));
        if (fabs(mhz - alias_mhz) < HARMONIC_GUARD_MHZ)
            return true;
    }
    return false;
}

/* The frequency of the strongest ripple, or of a fundamental under it that is not much weaker. */
static double strongest_mhz(const Flats *flats)
{
    const size_t size = 4 * bl_fft_size(flats->average->count);
    float *samples = bl_fft_new_real(size);
    float complex *bins = bl_fft_new_complex(size / 2 + 1);
    for (const BlSampleRange *flat = flats->flats; flat < flats->flats + flats->count; flat++) {
        double level_mv;
        const double slope = slope_per_sample(flats->average->luma_mv, *flat, &level_mv);
        for (size_t i = flat->first; i < flat->end; i++)
            samples[i] = (float)(flats->average->luma_mv[i] - level_mv -
                                 slope * ((double)i - (double)(flat->first + flat->end - 1) / 2));
    }
    bl_fft_real(size, samples, bins);
    const double bin_mhz = flats->average->rate_hz / 1e6 / (double)size;
    const size_t lowest = (size_t)ceil(LOWEST_MHZ / bin_mhz);
    const bool coloured = is_coloured(flats);
    size_t peak = lowest;
    for (size_t bin = lowest; (double)bin * bin_mhz < flats->top_mhz; bin++)
        if (cabsf(bins[bin]) > cabsf(bins[peak]) &&
            !(coloured && is_chroma_harmonic(flats, (double)bin * bin_mhz)))
            peak = bin;
    size_t order = HARMONICS;
    while (order > 1 &&
           (peak / order < lowest || cabsf(bins[(peak + order / 2) / order]) < cabsf(bins[peak]) / 2))
        order--;
    bl_fft_free_real(samples);
    bl_fft_free_complex(bins);
    return (double)peak * bin_mhz / (double)order;
}

static void wave_terms(const Flats *flats, const Wave *wave, size_t sample, double *terms)
{
    const double complex first = cexp(2e6 * G_PI * I * wave->mhz * (double)sample / flats->average->rate_hz);
    double complex harmonic = 1;
    for (size_t i = 0; i < wave->harmonics; i++) {
        harmonic *= first;
        terms[2 * i] = creal(harmonic);
        terms[2 * i + 1] = -cimag(harmonic);
    }
}

/* Each stretch has a level and a slope of its own. They are its last two terms, orthogonal to each other,
 * and are eliminated from its normal equations before those join the others'. */
static void add_stretch(const Flats *flats, const Wave *wave, BlSampleRange flat, BlFit *all)
{
    const size_t shared = all->terms;
    BlFit fit = {.terms = shared + 2};
    for (size_t i = flat.first; i < flat.end; i++) {
        double terms[BL_FIT_MAX_TERMS];
        wave_terms(flats, wave, i, terms);
        terms[shared] = 1;
        terms[shared + 1] = (double)i - (double)(flat.first + flat.end - 1) / 2;
        bl_fit_add(&fit, terms, (double)flats->average->luma_mv[i] - flats->average->luma_mv[flat.first]);
    }
    for (size_t own = shared; own < fit.terms; own++) {
        const double *row = fit.normal[own];
        fit.squares -= fit.moment[own] * fit.moment[own] / row[own];
        for (size_t i = 0; i < shared; i++) {
            fit.moment[i] -= row[i] * fit.moment[own] / row[own];
            for (size_t j = 0; j <= i; j++)
                fit.normal[i][j] -= row[i] * row[j] / row[own];
        }
    }
    for (size_t i = 0; i < shared; i++) {
        all->moment[i] += fit.moment[i];
        for (size_t j = 0; j <= i; j++)
            all->normal[i][j] += fit.normal[i][j];
    }
    all->squares += fit.squares;
    all->count += fit.count;
}

static bool fit_wave(const Flats *flats, Wave *wave)
{
    BlFit fit = {.terms = 2 * wave->harmonics};
    for (size_t i = 0; i < flats->count; i++)
        add_stretch(flats, wave, flats->flats[i], &fit);
    BlFitSolution solution;
    if (!bl_fit_solve(&fit, &solution))
        return false;
    for (size_t i = 0; i < wave->harmonics; i++)
        wave->mv[i] = solution.coefficient[2 * i] + I * solution.coefficient[2 * i + 1];
    wave->unexplained_mv = sqrt(fmax(0, solution.residual) / (double)fit.count);
    wave->error_mv = fmax(flats->average->luma_noise_mv, wave->unexplained_mv) *
                     sqrt(fmax(solution.variance[0], solution.variance[1]));
    return true;
}

static double cost_of_frequency(double mhz, void *data)
{
    Wave wave = {.mhz = mhz, .harmonics = 1};
    return fit_wave(data, &wave) ? wave.unexplained_mv : INFINITY;
}

/* The fundamental in the weakest quarter of the flat samples, or in the stretches' later halves, where
 * ringing has died away, as a share of that in them all. */
static double steadiness(const Flats *flats, const Wave *wave)
{
    double complex sums[PARTS] = {0}, late = 0;
    size_t seen = 0;
    for (const BlSampleRange *flat = flats->flats; flat < flats->flats + flats->count; flat++) {
        double level_mv, terms[2 * HARMONICS] = {0};
        slope_per_sample(flats->average->luma_mv, *flat, &level_mv);
        for (size_t i = flat->first; i < flat->end; i++, seen++) {
            wave_terms(flats, wave, i, terms);
            const double complex part = (flats->average->luma_mv[i] - level_mv) * (terms[0] + I * terms[1]);
            sums[seen * PARTS / flats->samples] += part;
            late += 2 * i >= flat->first + flat->end ? part : 0;
        }
    }
    double weakest = creal(4 * late / (double)flats->samples / wave->mv[0]);
    for (size_t i = 0; i < PARTS; i++)
        weakest = fmin(weakest, creal(2 * PARTS * sums[i] / (double)flats->samples / wave->mv[0]));
    return weakest;
}

static double peak_to_peak_mv(const Wave *wave)
{
    double lowest = 0, highest = 0;
    for (int point = 0; point < CYCLE_POINTS; point++) {
        const double phase = 2 * G_PI * point / CYCLE_POINTS - carg(wave->mv[0]);
        double level_mv = 0;
        for (size_t i = 0; i < wave->harmonics; i++)
            if (i == 0 || cabs(wave->mv[i]) > 4 * wave->error_mv)
                level_mv += creal(wave->mv[i] * cexp(I * (double)(i + 1) * phase));
        lowest = fmin(lowest, level_mv);
        highest = fmax(highest, level_mv);
    }
    return highest - lowest;
}

/* False if the line is not flat but for a ripple. */
static bool ripple_of(Flats *flats, Ripple *ripple)
{
    if (!find_flats(flats))
        return false;
    const double span_us =
        (double)(flats->flats[flats->count - 1].end - flats->flats[0].first) * 1e6 / flats->average->rate_hz;
    Wave wave = {.mhz = strongest_mhz(flats), .harmonics = 1};
    if (!fit_wave(flats, &wave))
        return false;
    const bool clear = cabs(wave.mv[0]) > 6 * wave.error_mv;
    if (clear) {
        const double reach_mhz = 0.25 / span_us;
        wave.mhz = bl_minimise(cost_of_frequency, flats, wave.mhz - reach_mhz, wave.mhz + reach_mhz, 1e-4);
        wave.harmonics = (size_t)CLAMP(flats->top_mhz / wave.mhz, 1, HARMONICS);
        if (!fit_wave(flats, &wave))
            return false;
    }
    const double pp_mv = peak_to_peak_mv(&wave);
    const double allowed_mv =
        1.5 * flats->average->luma_noise_mv + UNEXPLAINED_MV / flats->scale + 0.2 * pp_mv;
    if (wave.unexplained_mv > allowed_mv || pp_mv * flats->scale > LARGEST_RIPPLE_MV ||
        (pp_mv * flats->scale > UNEXPLAINED_MV && clear && steadiness(flats, &wave) < 0.4))
        return false;
    /* The largest of many frequencies' noise is about four times the error of one. */
    ripple->pp_mv = (BlEstimate){pp_mv, (clear ? 2 : 5) * wave.error_mv};
    ripple->mhz = (BlEstimate){clear ? wave.mhz : NAN,
                               sqrt(12) * wave.error_mv / cabs(wave.mv[0]) / (2 * G_PI * span_us)};
    return true;
}

static double at_least_mv(const Ripple *ripple)
{
    return ripple->pp_mv.value - BL_COVERAGE * ripple->pp_mv.error;
}

static void measure(const BlObservation *observation, BlResult *result)
{
    if (observation->signal.logic)
        return;
    Ripple worst = {{NAN, NAN}, {NAN, NAN}};
    for (size_t i = 0; i < MIN(observation->group_count, MOST_GROUPS); i++) {
        const BlAverage *average = observation->groups[i];
        /* Uncombed luma has been filtered, and still holds some of the chroma. */
        if (!average->combed ||
            (i > 0 && (double)average->lines < LEAST_SHARE_OF_LINES * (double)observation->signal.lines))
            continue;
        Flats flats = {.average = average,
                       .scale = bl_profile_scale(observation),
                       .capture_mhz = observation->capture_rate_hz / 1e6,
                       .top_mhz = fmin(HIGHEST_MHZ, BL_USABLE_SHARE * average->rate_hz / 1e6)};
        Ripple ripple;
        if (ripple_of(&flats, &ripple) && !(at_least_mv(&ripple) <= at_least_mv(&worst)))
            worst = ripple;
    }
    const char *absent =
        isnan(worst.pp_mv.value) ? bl_reason_absent(observation, result, "flat field", "flat") : NULL;
    bl_reading_set(result, &RIPPLE, (BlReading){worst.pp_mv, 0.1 + 0.03 * worst.pp_mv.value, NAN, absent});
    if (!absent && isnan(worst.mhz.value))
        absent = "there is no clear ripple";
    bl_reading_set(result, &FREQUENCY, (BlReading){worst.mhz, 0.002, NAN, absent});
}

const BlModule bl_module_ripple = {"ripple", measure};
