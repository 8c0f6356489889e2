#include "judge/accuracy.h"

#include <burstlock/base.h>
#include <math.h>
#include <string.h>

#include "judge/finding_ids.h"

#define DB_PER_NEPER (20 / G_LN10)

static bool is(const BlQuantity *quantity, const char *pattern)
{
    return g_pattern_match_simple(pattern, quantity->id);
}

bool bl_follows_gain(const BlQuantity *quantity)
{
    return quantity->unit == BL_UNIT_MV || is(quantity, "noise.snr_*") ||
           is(quantity, "chroma.intermodulation");
}

bool bl_follows_timebase(const BlQuantity *quantity)
{
    const BlUnit unit = quantity->unit;
    return unit == BL_UNIT_NS || unit == BL_UNIT_US || unit == BL_UNIT_MS || unit == BL_UNIT_HZ ||
           unit == BL_UNIT_MHZ || unit == BL_UNIT_PPM;
}

/* How much a value changes for a relative error of 1 in what it follows. */
static double sensitivity(const BlResult *result, const BlMeasurement *measurement)
{
    if (measurement->quantity.unit == BL_UNIT_DB)
        return DB_PER_NEPER;
    if (measurement->quantity.unit == BL_UNIT_PPM)
        return 1e6;
    if (is(&measurement->quantity, "subcarrier.error"))
        return result->signal.standard->subcarrier_hz;
    return measurement->value;
}

/* The frequency at which the digitiser's response scales a value, or NaN. */
static double response_hz(const BlResult *result, const BlQuantity *quantity)
{
    if (is(quantity, "burst.amplitude") || is(quantity, "bars.*.chroma") ||
        is(quantity, "chroma_luma.gain") || is(quantity, "chroma.feedthrough"))
        return bl_result_value(result, "subcarrier.frequency");
    if (!is(quantity, "multiburst.*.amplitude") && !is(quantity, "multiburst.*.response"))
        return NAN;
    g_autofree char *id =
        g_strdup_printf("%.*s.frequency", (int)(strrchr(quantity->id, '.') - quantity->id), quantity->id);
    return 1e6 * bl_result_value(result, id);
}

static void widen(const BlResult *result, const BlCalibration *calibration, BlMeasurement *measurement)
{
    const BlQuantity *quantity = &measurement->quantity;
    double relative = 0;
    if (bl_follows_timebase(quantity))
        relative = fmax(0, result->trace.timebase_accuracy_ppm / 1e6);
    else if (bl_follows_gain(quantity) && result->signal.calibrated)
        relative = fmax(0, result->trace.gain_accuracy_percent / 100);
    const double hz = response_hz(result, quantity);
    if (calibration && hz > 0)
        relative = hypot(relative, bl_calibration_response_accuracy(calibration, hz));
    if (relative > 0)
        measurement->uncertainty =
            hypot(measurement->uncertainty, relative * sensitivity(result, measurement));
}

void bl_note_unknown_accuracy(BlResult *result)
{
    const bool levels =
        result->signal.calibrated && !result->signal.logic && isnan(result->trace.gain_accuracy_percent);
    const bool frequencies = isnan(result->trace.timebase_accuracy_ppm);
    if (!levels && !frequencies)
        return;
    const bool both = levels && frequencies;
    bl_result_add_finding(
        result,
        &(BlFinding){.id = bl_finding_name(BL_FINDING_DIGITISER_ACCURACY),
                     .severity = BL_SEVERITY_NOTE,
                     .of_capture = true,
                     .message = bl_result_printf(
                         result,
                         "Absolute %s%s%s are only as good as the digitiser, whose own error "
                         "is not in the uncertainties.",
                         levels ? "levels" : "", both ? " and " : "", frequencies ? "frequencies" : ""),
                     .advice = bl_result_printf(
                         result, "State it with %s%s%s, or measure it with burstlock calibrate.",
                         levels ? "--gain-accuracy" : "", both ? " and " : "",
                         frequencies ? "--timebase-accuracy" : "")});
}

static double known(double calibrated, double stated)
{
    return !isnan(calibrated) ? calibrated : stated > 0 ? stated : NAN;
}

void bl_apply_accuracy(BlResult *result, const BlCriteria *criteria)
{
    const BlCalibration *calibration = criteria->calibration;
    result->trace.gain_accuracy_percent = known(
        calibration ? 100 * bl_calibration_gain(calibration).accuracy : NAN, criteria->gain_accuracy_percent);
    result->trace.timebase_accuracy_ppm =
        known(calibration ? 1e6 * bl_calibration_timebase(calibration).accuracy : NAN,
              criteria->timebase_accuracy_ppm);
    for (size_t i = 0; i < result->measurements->len; i++) {
        BlMeasurement *measurement = result->measurements->pdata[i];
        if (!isnan(measurement->value))
            widen(result, calibration, measurement);
    }
}

bool bl_parse_accuracy(const char *text, const char *unit, double *accuracy, GError **error)
{
    const char *number = text + (g_str_has_prefix(text, "±") ? strlen("±") : 0);
    char *end;
    const double value = g_ascii_strtod(number, &end);
    end += strspn(end, " ");
    if (!(value > 0 && isfinite(value)) || (*end && g_ascii_strcasecmp(end, unit) != 0)) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "\"%s\" is no accuracy. Give a number above 0 in %s, such as 2 or 2.5%s", text, unit,
                    unit);
        return false;
    }
    *accuracy = value;
    return true;
}
