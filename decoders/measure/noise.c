/* Random noise on flat lines: signal-to-noise ratios, the spectrum, and the AM and PM noise of chroma. */
#include <math.h>

#include "measure/readings.h"

#define BAND_FROM_HZ 1e4
#define BAND_TO_HZ 5e6
/* The unified weighting network of ITU-R BT.1439. */
#define WEIGHTING_S 245e-9
#define WEIGHTING_A 4.5
/* Taking out each line's level and tilt empties the lowest bins, so this one stands in for them. */
#define FIRST_WHOLE_BIN 3
/* Neighbouring bins of a windowed spectrum share their noise. */
#define BINS_PER_INDEPENDENT 2.0
/* No encoder has much noise of its own above this, so what is there is the digitiser's. */
#define ABOVE_VIDEO_HZ 9e6
#define LEAST_NOISE 1e-6 /* in mV², or as a share of chroma: less is rounding */
#define METHOD_DB 0.03
#define CHROMA_METHOD_DB 0.3
#define CHROMA_VALUES_PER_LINE 30

enum { UNWEIGHTED, WEIGHTED };
static const BlQuantity RATIOS[] = {
    {"noise.snr_unweighted", "Signal to noise, unweighted", BL_UNIT_DB, BL_GROUP_NOISE},
    {"noise.snr_weighted", "Signal to noise, weighted", BL_UNIT_DB, BL_GROUP_NOISE},
};
static const BlQuantity CHROMA[] = {
    {"noise.chroma_am", "Chroma AM noise", BL_UNIT_DB, BL_GROUP_NOISE},
    {"noise.chroma_pm", "Chroma PM noise", BL_UNIT_DB, BL_GROUP_NOISE},
};

static double weighting(double hz)
{
    const double x = 2 * G_PI * hz * WEIGHTING_S;
    return (1 + pow(x / WEIGHTING_A, 2)) / (1 + pow((1 + 1 / WEIGHTING_A) * x, 2));
}

static BlEstimate power_mv2(const BlNoiseSpectrum *spectrum, double from_hz, double to_hz, bool weighted)
{
    double sum = 0, squares = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const double low_hz = fmax(((double)i - 0.5) * spectrum->step_hz, from_hz);
        const double high_hz = fmin(((double)i + 0.5) * spectrum->step_hz, to_hz);
        if (high_hz <= low_hz)
            continue;
        const double part = spectrum->density[MIN(MAX(i, FIRST_WHOLE_BIN), spectrum->count - 1)] *
                            (high_hz - low_hz) * (weighted ? weighting((low_hz + high_hz) / 2) : 1);
        sum += part;
        squares += part * part * (i <= FIRST_WHOLE_BIN ? FIRST_WHOLE_BIN : 1);
    }
    return (BlEstimate){sum, sqrt(BINS_PER_INDEPENDENT * squares / spectrum->degrees)};
}

static double band_power_mv2(const BlAverage *average)
{
    return average->noise.count > 0 ? power_mv2(&average->noise, BAND_FROM_HZ, BAND_TO_HZ, false).value : NAN;
}

/* Whether the digitiser's noise, which is white, may be most of what was measured. */
static const char *digitiser_caution(const BlAverage *average)
{
    const double top_hz = BL_USABLE_SHARE * average->rate_hz;
    if (top_hz < ABOVE_VIDEO_HZ + 0.5e6)
        return "this includes the digitiser's own noise, which cannot be told apart at this sample rate";
    const double above =
        power_mv2(&average->noise, ABOVE_VIDEO_HZ, top_hz, false).value / (top_hz - ABOVE_VIDEO_HZ);
    const double within = band_power_mv2(average) / BAND_TO_HZ;
    return above > 0.4 * within
               ? "the noise is as strong above the video band, so the digitiser's own may dominate "
                 "and the board be better"
               : NULL;
}

/* In dB against nominal white, as the rms that each bin's density would give over the whole band. */
static void add_spectrum(BlResult *result, const BlAverage *average, double white_mv)
{
    const BlNoiseSpectrum *spectrum = &average->noise;
    const size_t end =
        MIN(spectrum->count, (size_t)(fmin(BL_USABLE_SHARE * average->rate_hz, 10e6) / spectrum->step_hz));
    BlCurve *curve = bl_result_add_curve(result, "noise.spectrum", BL_UNIT_MHZ, BL_UNIT_DB,
                                         end - MIN(end, FIRST_WHOLE_BIN));
    for (size_t i = 0; i < curve->count; i++) {
        const double power = spectrum->density[i + FIRST_WHOLE_BIN] * BAND_TO_HZ / (white_mv * white_mv);
        curve->x[i] = (double)(i + FIRST_WHOLE_BIN) * spectrum->step_hz / 1e6;
        curve->y[i] = 10 * log10(fmax(power, 1e-15));
    }
}

static const char *reason_unusable(const BlAverage *average, double noise)
{
    if (isnan(noise))
        return "there are too few flat lines; capture for longer";
    if (noise < LEAST_NOISE)
        return "the flat lines are exactly alike: any noise is below the digitiser's step";
    return bl_reason_clipped(average, (BlSpan){15, bl_average_time_us(average, (double)average->count) - 5});
}

static void measure_luma(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting =
        bl_catalogue_choose(observation->catalogue, BL_ELEMENT_FLAT | BL_ELEMENT_BLANK);
    const char *reason = sighting ? reason_unusable(sighting->average, band_power_mv2(sighting->average))
                                  : bl_reason_absent(observation, result, "flat grey lines", "flat");
    if (!reason)
        reason = bl_reason_slow(observation, result, BAND_TO_HZ / BL_USABLE_SHARE);
    if (!sighting || reason) {
        bl_reading_withhold_all(result, RATIOS, G_N_ELEMENTS(RATIOS), reason);
        return;
    }
    const double white_mv = observation->signal.system->white_mv;
    for (int i = UNWEIGHTED; i <= WEIGHTED; i++) {
        const BlEstimate power =
            power_mv2(&sighting->average->noise, BAND_FROM_HZ, BAND_TO_HZ, i == WEIGHTED);
        const BlEstimate db =
            bl_estimate_scaled(bl_estimate_db(bl_estimate_scaled(power, 1 / (white_mv * white_mv))), -0.5);
        bl_reading_set(result, &RATIOS[i], (BlReading){db, METHOD_DB, NAN, NULL})->note =
            digitiser_caution(sighting->average);
    }
    add_spectrum(result, sighting->average, white_mv);
}

static void measure_chroma(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_FLAT_COLOUR);
    const char *reason = sighting
                             ? reason_unusable(sighting->average, sighting->average->chroma_am_noise)
                             : bl_reason_absent_chroma(observation, result, "field of flat colour", "red");
    if (!sighting || reason) {
        bl_reading_withhold_all(result, CHROMA, G_N_ELEMENTS(CHROMA), reason);
        return;
    }
    const BlAverage *average = sighting->average;
    const double shares[] = {average->chroma_am_noise, average->chroma_pm_noise};
    const double error = 1 / sqrt(2.0 * CHROMA_VALUES_PER_LINE * (double)average->lines);
    for (size_t i = 0; i < G_N_ELEMENTS(CHROMA); i++) {
        const BlEstimate db = bl_estimate_db((BlEstimate){shares[i], shares[i] * error});
        bl_reading_set(result, &CHROMA[i], (BlReading){db, CHROMA_METHOD_DB, NAN, NULL})->note =
            "this includes the digitiser's own noise";
    }
}

static void measure(const BlObservation *observation, BlResult *result)
{
    measure_luma(observation, result);
    measure_chroma(observation, result);
}

const BlModule bl_module_noise = {"noise", measure};
