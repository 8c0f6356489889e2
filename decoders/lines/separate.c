#include "lines/separate.h"

#include <math.h>

#include "dsp/fft.h"

/* A comb is used if it keeps this share of the lines' worth against noise. */
#define LEAST_COMB_WORTH 0.2
#define GUARD_SAMPLES 32
#define CLIP_REACH_US 0.25

typedef struct {
    size_t size;
    float complex *plain, *turned[2]; /* spectra of the means; `turned` is NULL for a kind without lines */
    double complex phasor[2];         /* mean */
    double share[2];                  /* of the lines */
    double worth;                     /* of a line, in the comb's luma */
} Spectra;

double bl_separation_gain(const BlSeparation *how, double hz)
{
    const BlCorrection *correction = how->correction;
    double below_hz = 0, below = 1;
    for (size_t i = 0; i < correction->response_count; i++) {
        const double above_hz = correction->response[i].hz, above = correction->response[i].gain;
        if (hz < above_hz)
            return 1 / (below + (above - below) * (hz - below_hz) / (above_hz - below_hz));
        below_hz = above_hz;
        below = above;
    }
    return 1 / below;
}

static double rising(double x, double from, double to)
{
    return x <= from ? 0 : x >= to ? 1 : 0.5 - 0.5 * cos(G_PI * (x - from) / (to - from));
}

/* A comb may take chroma from all that a subcarrier's sidebands can reach. A filter must leave luma be. */
static double chroma_share(double hz, double subcarrier_hz, bool combed)
{
    const double away = fabs(hz - subcarrier_hz);
    return 1 - (combed ? rising(away, subcarrier_hz - 0.5e6, subcarrier_hz - 0.1e6)
                       : rising(away, 0.65e6, subcarrier_hz - 0.75e6));
}

static Spectra transform(const BlSums *sums, const BlSeparation *how)
{
    Spectra spectra = {.size = bl_fft_size(sums->count + GUARD_SAMPLES), .worth = 1};
    spectra.plain = bl_fft_new_complex(spectra.size);
    for (size_t i = 0; i < sums->count; i++)
        spectra.plain[i] = (float)(bl_sum_at(&sums->plain, i) * how->scale / (double)sums->lines);
    bl_fft_forward(spectra.size, spectra.plain);
    for (size_t kind = 0; kind < 2; kind++) {
        const double lines = (double)sums->kinds[kind].lines;
        if (lines == 0)
            continue;
        spectra.turned[kind] = bl_fft_new_complex(spectra.size);
        for (size_t i = 0; i < sums->count; i++)
            spectra.turned[kind][i] = bl_sums_turned(sums, kind, i) * (float)(how->scale / lines);
        bl_fft_forward(spectra.size, spectra.turned[kind]);
        spectra.phasor[kind] = sums->kinds[kind].phasors / lines;
        spectra.share[kind] = lines / (double)sums->lines;
        spectra.worth -= spectra.share[kind] * pow(cabs(spectra.phasor[kind]), 2);
    }
    return spectra;
}

/* Leaves luma in `plain` and each kind's B in `turned`, at positive frequencies only. */
static void solve(Spectra *spectra, const BlSeparation *how, bool combed)
{
    for (size_t i = 0; i <= spectra->size / 2; i++) {
        const double hz = (double)i * how->grid->rate_hz / (double)spectra->size;
        const double gain = bl_separation_gain(how, hz);
        const double in_band = how->grid->colour ? chroma_share(hz, how->subcarrier_hz, combed) : 0;
        double complex comb = combed ? spectra->plain[i] : 0;
        for (size_t kind = 0; kind < 2 && combed && in_band > 0; kind++)
            if (spectra->turned[kind])
                comb -= spectra->share[kind] * spectra->phasor[kind] * spectra->turned[kind][i];
        if (combed)
            comb /= spectra->worth;
        for (size_t kind = 0; kind < 2; kind++)
            if (spectra->turned[kind])
                spectra->turned[kind][i] = (float complex)(
                    gain * in_band * (spectra->turned[kind][i] - conj(spectra->phasor[kind]) * comb));
        const double sides = i == 0 || i == spectra->size / 2 ? 1 : 2;
        spectra->plain[i] =
            (float complex)(sides * gain * (spectra->plain[i] + in_band * (comb - spectra->plain[i])));
    }
}

static void back_to_time(size_t size, float complex *spectrum)
{
    for (size_t i = size / 2 + 1; i < size; i++)
        spectrum[i] = 0;
    bl_fft_inverse(size, spectrum);
}

static float complex *envelope(const Spectra *spectra, size_t kind, const BlSums *sums,
                               const BlSeparation *how)
{
    const BlGrid *grid = how->grid;
    const double line_samples = (double)(grid->count - grid->lead);
    const double radians = how->wanders && sums->ahead_rad.count > 0
                               ? grid->radians + sums->ahead_rad.mean / line_samples
                               : 2 * G_PI * how->subcarrier_hz / grid->rate_hz;
    /* Lines whose references scatter add up to less than each holds. */
    const double scattered = 1 - 1 / (double)sums->kinds[kind].lines;
    const double complex step = cexp(-I * radians);
    double complex turn = 2 * I * cexp(I * radians * grid->burst_at) / (double)spectra->size *
                          exp(scattered * how->phase_variance / 2);
    float complex *chroma = g_new(float complex, sums->count);
    for (size_t i = 0; i < sums->count; i++, turn *= step) {
        const double into = ((double)i - grid->burst_at) / line_samples;
        const double wander = 1 + scattered * how->wander_variance * into * into / 2;
        chroma[i] = (float complex)(spectra->turned[kind][i] * turn * wander);
    }
    return chroma;
}

static void fill_waveforms(BlAverage *average, Spectra *spectra, const BlSums *sums, const BlSeparation *how)
{
    back_to_time(spectra->size, spectra->plain);
    for (size_t i = 0; i < average->count; i++)
        average->composite_mv[i] = average->luma_mv[i] = crealf(spectra->plain[i]) / (float)spectra->size;
    const size_t commoner = sums->kinds[1].lines > sums->kinds[0].lines;
    for (size_t kind = 0; kind < 2; kind++) {
        if (!spectra->turned[kind])
            continue;
        back_to_time(spectra->size, spectra->turned[kind]);
        average->chroma_mv[kind] = envelope(spectra, kind, sums, how);
        const float complex phasor = average->combed ? sums->kinds[kind].first_phasor
                                                     : (float complex)cexp(I * carg(spectra->phasor[kind]));
        for (size_t i = 0; kind == commoner && i < average->count; i++)
            average->composite_mv[i] += 2 * crealf(spectra->turned[kind][i] * phasor) / (float)spectra->size;
    }
    const BlEstimate zero = bl_average_level(average, average->luma_mv, how->porch_from_us, how->porch_to_us);
    for (size_t i = 0; i < average->count; i++) {
        average->luma_mv[i] -= (float)zero.value;
        average->composite_mv[i] -= (float)zero.value;
    }
    average->blanking_noise_mv = zero.error;
}

static void fill_clipping(BlAverage *average, const BlSums *sums)
{
    const size_t reach = (size_t)(CLIP_REACH_US * average->rate_hz / 1e6);
    for (size_t i = 0; sums->clipped && i < sums->count; i++) {
        const float share = (float)(sums->clipped[i] / (double)(sums->lines * (2 * reach + 1)));
        for (size_t near = i - MIN(i, reach); share > 0 && near <= i + reach && near < sums->count; near++)
            average->clipped[near] += share;
    }
}

BlAverage *bl_separate(const BlSums *sums, const BlSeparation *how)
{
    const BlGrid *grid = how->grid;
    Spectra spectra = transform(sums, how);
    BlAverage *average = g_new(BlAverage, 1);
    *average = (BlAverage){.rate_hz = grid->rate_hz,
                           .start_us = -(double)grid->lead / grid->per_us - how->origin_us,
                           .count = sums->count,
                           .combed = spectra.worth >= LEAST_COMB_WORTH,
                           .luma_mv = g_new(float, sums->count),
                           .composite_mv = g_new(float, sums->count),
                           .subcarrier_hz = how->subcarrier_hz,
                           .lines = sums->lines,
                           .chroma_lines = {sums->kinds[0].lines, sums->kinds[1].lines},
                           .timing_noise_ns = how->timing_noise_ns,
                           .clipped = g_new0(float, sums->count),
                           .chroma_am_noise = NAN,
                           .chroma_pm_noise = NAN};
    const double worth = average->combed ? spectra.worth : 1;
    average->luma_noise_mv = how->scale * how->luma_noise / sqrt((double)sums->lines * worth);
    for (size_t kind = 0; kind < 2; kind++)
        if (spectra.turned[kind])
            average->chroma_noise_mv[kind] =
                how->scale * how->chroma_noise * sqrt(2 / ((double)sums->kinds[kind].lines * worth));

    solve(&spectra, how, average->combed);
    fill_waveforms(average, &spectra, sums, how);
    fill_clipping(average, sums);
    bl_fft_free_complex(spectra.plain);
    bl_fft_free_complex(spectra.turned[0]);
    bl_fft_free_complex(spectra.turned[1]);
    return average;
}
