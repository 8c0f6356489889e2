/* What happens at field rate and below: the DC level of blanking, mains hum, the tilt that a coupling
 * capacitor gives blanking, and the field-time distortion of a field square wave. All come from the back
 * porch and the picture level of each of the latest lines. */
#include <math.h>

#include "dsp/fit.h"
#include "dsp/trend.h"
#include "measure/baseline_fit.h"
#include "measure/readings.h"

#define BIN_LINES 8
#define MOST_FIELD_LINES (BL_MAX_LINE + 1)
#define LEAST_COVER 0.8
#define DROPPED_S 250e-6
#define TOP_TERMS 5
#define TOP_POINTS 40

enum { LEVEL, HUM, HUM_FREQUENCY, TILT, TIME_CONSTANT, DISTORTION, QUANTITY_COUNT };

static const BlQuantity QUANTITIES[QUANTITY_COUNT] = {
    {"blanking.level", "Blanking DC level", BL_UNIT_MV, BL_GROUP_LEVELS},
    {"hum.amplitude", "Hum, p-p", BL_UNIT_MV, BL_GROUP_LEVELS},
    {"hum.frequency", "Hum frequency", BL_UNIT_HZ, BL_GROUP_LEVELS},
    {"field.tilt", "Field tilt of blanking", BL_UNIT_MV, BL_GROUP_LEVELS},
    {"field.time_constant", "Coupling time constant", BL_UNIT_MS, BL_GROUP_LEVELS},
    {"field.time_distortion", "Field-time distortion", BL_UNIT_PERCENT, BL_GROUP_LEVELS},
};

static void set_or_withhold(BlResult *result, int quantity, BlEstimate estimate, double method,
                            const char *reason)
{
    bl_reading_set(result, &QUANTITIES[quantity],
                   (BlReading){estimate, method, NAN, isnan(estimate.value) ? reason : NULL});
}

static void measure_level(const BlObservation *observation, BlResult *result)
{
    BlMean level = {0};
    for (size_t i = 0; i < observation->history_count; i++)
        bl_mean_add(&level, observation->history[i].blanking_mv);
    if (!observation->signal.calibrated) {
        bl_result_withhold(result, &QUANTITIES[LEVEL], "the capture is not in volts; give --scale");
        return;
    }
    BlMeasurement *measurement = bl_reading_set(
        result, &QUANTITIES[LEVEL],
        (BlReading){{level.mean, sqrt(bl_mean_variance(&level) / level.count)}, 0.05, NAN, NULL});
    measurement->note = isnan(measurement->value) ? NULL : "includes the digitiser's own offset";
}

static void add_curve(const BlBaseline *baseline, BlResult *result)
{
    BlCurve *curve = bl_result_add_curve(result, "blanking", BL_UNIT_MS, BL_UNIT_MV, baseline->count);
    for (size_t i = 0; i < baseline->count; i++) {
        curve->x[i] = 1e3 * (baseline->lines[i].time_s - baseline->lines[0].time_s);
        curve->y[i] = baseline->lines[i].blanking_mv;
    }
}

/* The fitted sag, with whatever else repeats each field clear of the noise. A plain range of the lines would
 * be mostly the noise's own. */
static BlEstimate tilt_mv(const BlBaseline *baseline, double field_lines)
{
    g_autofree BlMean *sag = g_new0(BlMean, MOST_FIELD_LINES);
    BlMean rest[MOST_FIELD_LINES / BIN_LINES] = {0};
    for (size_t i = 0; i < baseline->count; i++) {
        const float place = baseline->lines[i].field_line;
        if (!(place >= 0 && place < MOST_FIELD_LINES))
            continue;
        bl_mean_add(&sag[(size_t)place], baseline->sag_mv[i]);
        bl_mean_add(&rest[(size_t)place / BIN_LINES], baseline->residual_mv[i]);
    }
    double lowest = INFINITY, highest = -INFINITY, covered = 0;
    for (size_t line = 0; line < MOST_FIELD_LINES; line++) {
        if (sag[line].count == 0)
            continue;
        const BlMean *bin = &rest[line / BIN_LINES];
        const bool clear = fabs(bin->mean) > 4 * baseline->noise_mv / sqrt(bin->count);
        const double level_mv = sag[line].mean + (clear ? bin->mean : 0);
        lowest = fmin(lowest, level_mv);
        highest = fmax(highest, level_mv);
        covered++;
    }
    if (covered < LEAST_COVER * field_lines)
        return (BlEstimate){NAN, NAN};
    const double per_bin = BIN_LINES * (double)baseline->count / field_lines;
    return (BlEstimate){highest - lowest,
                        hypot(1.5 * baseline->noise_mv / sqrt(per_bin), baseline->hum_pp_mv.error)};
}

static void powers(double x, double terms[TOP_TERMS])
{
    for (size_t i = 0; i < TOP_TERMS; i++)
        terms[i] = pow(x, (double)i);
}

/* The top is smoothed by a polynomial in x, which runs from -1 to 1 over what is kept of it. */
static BlEstimate distortion_percent(const BlBaseline *baseline, const BlSquareWave *wave, double line_hz)
{
    const double centre = (wave->from_line + wave->to_line) / 2;
    const double reach = (wave->to_line - wave->from_line + 1) / 2 - DROPPED_S * line_hz;
    BlFit fit = {.terms = TOP_TERMS};
    double terms[TOP_TERMS];
    for (size_t i = 0; i < baseline->count; i++) {
        const BlLineRecord *line = &baseline->lines[i];
        const double x = (line->field_line - centre) / reach;
        if (!(fabs(x) <= 1) || isnan(line->picture_mv))
            continue;
        powers(x, terms);
        bl_fit_add(&fit, terms, baseline->sag_mv[i] + baseline->residual_mv[i] + line->picture_mv);
    }
    BlFitSolution top;
    if ((double)fit.count < 2 * reach * LEAST_COVER || fit.count < 4 * TOP_TERMS || !bl_fit_solve(&fit, &top))
        return (BlEstimate){NAN, NAN};
    double largest_mv = 0;
    for (int point = 0; point <= TOP_POINTS; point++) {
        powers(2.0 * point / TOP_POINTS - 1, terms);
        double departure_mv = 0;
        for (size_t i = 1; i < TOP_TERMS; i++)
            departure_mv += top.coefficient[i] * terms[i];
        largest_mv = fmax(largest_mv, fabs(departure_mv));
    }
    /* A polynomial's ends have its number of terms times the error of a plain mean. */
    const double noise_mv = TOP_TERMS * sqrt(top.residual) / (double)fit.count;
    return bl_estimate_scaled((BlEstimate){largest_mv, hypot(noise_mv, baseline->hum_pp_mv.error / 2)},
                              100 / wave->level_mv);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    static const char TOO_SHORT[] = "it needs an unbroken record of more than a field";
    if (observation->signal.logic)
        return;
    measure_level(observation, result);
    g_autoptr(BlBaseline) baseline = bl_baseline_new(observation);
    if (!baseline) {
        bl_reading_withhold_all(result, &QUANTITIES[HUM], QUANTITY_COUNT - HUM, TOO_SHORT);
        return;
    }
    add_curve(baseline, result);
    set_or_withhold(result, HUM, baseline->hum_pp_mv, 0.05 + 0.005 * baseline->hum_pp_mv.value, TOO_SHORT);
    set_or_withhold(result, HUM_FREQUENCY, baseline->hum_hz, 0, "there is no clear hum at mains rate");
    const BlEstimate tilt = tilt_mv(baseline, observation->raster.field_lines.value);
    set_or_withhold(result, TILT, tilt, 0.05 + 0.03 * tilt.value, TOO_SHORT);
    set_or_withhold(result, TIME_CONSTANT, baseline->time_constant_ms, 0,
                    "blanking does not sag as it would through a capacitor");
    const BlSquareWave *wave = bl_catalogue_square_wave(observation->catalogue);
    if (wave) {
        const BlEstimate distortion = distortion_percent(baseline, wave, observation->raster.line_hz.value);
        set_or_withhold(result, DISTORTION, distortion, 0.02 + 0.02 * distortion.value, TOO_SHORT);
    } else {
        bl_result_withhold(result, &QUANTITIES[DISTORTION],
                           bl_reason_absent(observation, result, "field square wave", "field-square"));
    }
}

const BlModule bl_module_baseline = {"baseline", measure};
