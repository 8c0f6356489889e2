#include "measure/readings.h"

#include <math.h>

/* A value within this many standard errors of an extreme might have been the extreme. */
#define CONTENDING_ERRORS 3.0
/* This much, rms, would take about half a percent from a 2T pulse. */

BlMeasurement *bl_reading_set(BlResult *result, const BlQuantity *quantity, BlReading reading)
{
    BlMeasurement *measurement =
        reading.spoiled ? bl_result_withhold(result, quantity, reading.spoiled)
                        : bl_result_set(result, quantity, reading.estimate.value,
                                        hypot(BL_COVERAGE * reading.estimate.error, reading.method));
    measurement->nominal = reading.nominal;
    return measurement;
}

void bl_reading_withhold_all(BlResult *result, const BlQuantity *quantities, size_t count, const char *reason)
{
    for (size_t i = 0; i < count; i++)
        bl_result_withhold(result, &quantities[i], reason);
}

const char *bl_reason_absent(const BlObservation *observation, BlResult *result, const char *signal,
                             const char *pattern)
{
    if (observation->signal.logic)
        return "logic channels carry no picture; capture the video output";
    const bool narrowed = bl_lineset_count(&observation->wanted_lines) > 0;
    return bl_result_printf(result, "no %s found%s; put the \"%s\" pattern on the board", signal,
                            narrowed ? " on the chosen lines" : "", pattern);
}

const char *bl_reason_absent_chroma(const BlObservation *observation, BlResult *result, const char *signal,
                                    const char *pattern)
{
    if (!observation->signal.logic && !observation->signal.has_burst)
        return "there is no colour burst to measure chroma against";
    return bl_reason_absent(observation, result, signal, pattern);
}

const char *bl_reason_clipped(const BlAverage *average, BlSpan span)
{
    return bl_average_clipped(average, span.from_us, span.to_us)
               ? "the digitiser clips there; choose a wider range, or move its offset"
               : NULL;
}

const char *bl_reason_slow(const BlObservation *observation, BlResult *result, double needed_hz)
{
    if (!(observation->capture_rate_hz < needed_hz))
        return NULL;
    return bl_result_printf(result, "the sample rate is too low for it; capture at %d MS/s or more",
                            (int)ceil(needed_hz / 1e6));
}

BlEstimate bl_estimate_difference(BlEstimate a, BlEstimate b)
{
    return (BlEstimate){a.value - b.value, hypot(a.error, b.error)};
}

BlEstimate bl_estimate_ratio(BlEstimate a, BlEstimate b)
{
    const double ratio = a.value / b.value;
    return (BlEstimate){ratio, hypot(a.error, ratio * b.error) / fabs(b.value)};
}

BlEstimate bl_estimate_scaled(BlEstimate a, double factor)
{
    return (BlEstimate){a.value * factor, a.error * fabs(factor)};
}

BlEstimate bl_estimate_db(BlEstimate ratio)
{
    return (BlEstimate){BL_DB_PER_NEPER * log(ratio.value), BL_DB_PER_NEPER * ratio.error / ratio.value};
}

typedef struct {
    BlEstimate estimate; /* with the largest error among its contenders */
    double contenders;   /* independent ones, at least 1 */
} Extreme;

/* `sign` is 1 for the highest, -1 for the lowest, and 0 for the largest in size. */
static Extreme find_extreme(const BlEstimate *values, size_t count, int sign, double independence)
{
    BlEstimate top = {-INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        const double value = sign ? sign * values[i].value : fabs(values[i].value);
        if (isnan(value))
            return (Extreme){{NAN, NAN}, 1};
        top = value > top.value ? (BlEstimate){value, values[i].error} : top;
    }
    Extreme extreme = {top, 0};
    for (size_t i = 0; i < count; i++) {
        const double value = sign ? sign * values[i].value : fabs(values[i].value);
        if (top.value - value > CONTENDING_ERRORS * hypot(top.error, values[i].error) / G_SQRT2)
            continue;
        extreme.estimate.error = fmax(extreme.estimate.error, values[i].error);
        extreme.contenders += fmin(independence, 1);
    }
    extreme.contenders = fmax(extreme.contenders, 1);
    return extreme;
}

BlEstimate bl_estimate_spread(const BlEstimate *values, size_t count, double independence)
{
    const Extreme high = find_extreme(values, count, 1, independence);
    const Extreme low = find_extreme(values, count, -1, independence);
    /* This follows the 95 % point of the range of n equal values to a few percent, from 3 to 30. */
    const double widening = 1 + 0.13 * log(high.contenders * low.contenders);
    return (BlEstimate){high.estimate.value + low.estimate.value,
                        widening * hypot(high.estimate.error, low.estimate.error)};
}

BlEstimate bl_estimate_largest_size(const BlEstimate *values, size_t count, double independence)
{
    const Extreme largest = find_extreme(values, count, 0, independence);
    /* And this, that of the largest of n. */
    const double widening = sqrt(1 + 2 * log(largest.contenders) / (BL_COVERAGE * BL_COVERAGE));
    return (BlEstimate){largest.estimate.value, widening * largest.estimate.error};
}

BlEstimate bl_unblurring_gain(const BlAverage *average, double mhz)
{
    const double radians = average->lines > 1 ? 2e-3 * G_PI * mhz * average->timing_noise_ns : 0;
    const double loss = isfinite(radians) ? radians * radians / 2 : 0;
    return (BlEstimate){exp(loss), loss * hypot(0.25, sqrt(2 / (double)average->lines))};
}

void bl_compare_packets(const BlAverage *average, const BlSpan *packets, size_t count, size_t reference,
                        BlSpan bare, BlPacketRatio *ratios)
{
    const uint64_t lines[2] = {average->chroma_mv[0] ? average->chroma_lines[0] : 0,
                               average->chroma_mv[1] ? average->chroma_lines[1] : 0};
    for (size_t i = 0; i < count; i++)
        ratios[i] = (BlPacketRatio){0};
    for (int side = 0; side < 2; side++) {
        if (lines[side] == 0)
            continue;
        const double share = (double)lines[side] / (double)(lines[0] + lines[1]);
        const BlVector stray = isnan(bare.from_us) ? (BlVector){0} : bl_stretch_chroma(average, side, bare);
        const double complex reference_mv =
            bl_stretch_chroma(average, side, packets[reference]).mv - stray.mv;
        for (size_t i = 0; i < count; i++) {
            const BlVector packet = bl_stretch_chroma(average, side, packets[i]);
            const double complex ratio = (packet.mv - stray.mv) / reference_mv;
            const double error =
                share * hypot(packet.error_mv, stray.error_mv * cabs(1 - ratio)) / cabs(reference_mv);
            ratios[i].gain.value += share * cabs(ratio);
            ratios[i].gain.error = hypot(ratios[i].gain.error, error);
            ratios[i].phase_deg.value += share * carg(ratio) * BL_DEG_PER_RADIAN;
            ratios[i].phase_deg.error =
                hypot(ratios[i].phase_deg.error, error / cabs(ratio) * BL_DEG_PER_RADIAN);
        }
    }
}

void bl_curve_of_samples(BlResult *result, const char *id, const BlAverage *average, const float *samples_mv,
                         BlSpan span)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    BlCurve *curve = bl_result_add_curve(result, id, BL_UNIT_US, BL_UNIT_MV, range.end - range.first);
    for (size_t i = 0; i < curve->count; i++) {
        curve->x[i] = bl_average_time_us(average, (double)(range.first + i));
        curve->y[i] = samples_mv[range.first + i];
    }
}

void bl_curve_of_steps(BlResult *result, const char *id, BlUnit unit, const BlEstimate *values, size_t count,
                       int first)
{
    BlCurve *curve = bl_result_add_curve(result, id, BL_UNIT_NONE, unit, count);
    for (size_t i = 0; i < count; i++) {
        curve->x[i] = first + (double)i;
        curve->y[i] = values[i].value;
    }
}
