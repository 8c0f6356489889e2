#include "judge/verdicts.h"

#include <math.h>

#include "judge/accuracy.h"
#include "judge/finding_ids.h"

static bool has_finding(const BlResult *result, BlFindingId id)
{
    return bl_result_finding(result, bl_finding_name(id)) != NULL;
}

/* NULL when the value can be held against a limit. */
static const char *why_unchecked(const BlResult *result, const BlMeasurement *measurement)
{
    const BlQuantity *quantity = &measurement->quantity;
    if (isnan(measurement->value))
        return measurement->reason ? measurement->reason : "it was not measured";
    if (quantity->unit == BL_UNIT_MV && !result->signal.calibrated)
        return "the capture is not in volts; give --scale";
    if (bl_follows_gain(quantity) && has_finding(result, BL_FINDING_PROBE_FACTOR))
        return "the probe factor is wrong";
    if (bl_follows_timebase(quantity) && has_finding(result, BL_FINDING_SAMPLE_RATE))
        return "the sample rate is in doubt";
    return NULL;
}

static BlVerdict compare(const BlMeasurement *measurement)
{
    const double low = measurement->value - measurement->uncertainty;
    const double high = measurement->value + measurement->uncertainty;
    if (high < measurement->limit.min || low > measurement->limit.max)
        return BL_VERDICT_FAIL;
    if (low < measurement->limit.min || high > measurement->limit.max)
        return BL_VERDICT_MARGINAL;
    return BL_VERDICT_PASS;
}

static BlVerdict apply_limit(BlResult *result, const BlQuantity *quantity, const BlLimit *limit)
{
    const bool binding = !isnan(limit->min) || !isnan(limit->max);
    BlMeasurement *measurement = bl_result_find(result, quantity->id);
    if (!measurement && !binding)
        return BL_VERDICT_NONE;
    if (!measurement)
        measurement = bl_result_withhold(result, quantity,
                                         result->signal.logic ? "logic channels do not show it"
                                                              : "this capture does not show it");
    measurement->limit = *limit;
    measurement->limit.origin = bl_result_keep(result, limit->origin);
    if (binding) {
        measurement->limit.unchecked = why_unchecked(result, measurement);
        measurement->verdict = measurement->limit.unchecked ? BL_VERDICT_UNCHECKED : compare(measurement);
    }
    return measurement->verdict;
}

static bool has_fault(const BlResult *result)
{
    for (size_t i = 0; i < result->findings->len; i++)
        if (g_array_index(result->findings, BlFinding, i).severity == BL_SEVERITY_FAULT)
            return true;
    return false;
}

void bl_apply_limits(BlResult *result, const BlLimits *limits)
{
    unsigned counts[BL_VERDICT_UNCHECKED + 1] = {0};
    const BlQuantity *quantity;
    for (size_t i = 0; (quantity = bl_limits_quantity(limits, i)); i++) {
        const BlLimit *limit = bl_limits_find(limits, quantity->id, &result->signal);
        if (limit)
            counts[apply_limit(result, quantity, limit)]++;
    }
    if (counts[BL_VERDICT_PASS] + counts[BL_VERDICT_MARGINAL] + counts[BL_VERDICT_FAIL] == 0 &&
        !has_fault(result)) {
        const char *id = bl_finding_name(BL_FINDING_NOTHING_CHECKED);
        bl_result_add_finding(
            result,
            &(BlFinding){.id = id,
                         .severity = bl_limits_accept(limits, id) ? BL_SEVERITY_WARNING : BL_SEVERITY_FAULT,
                         .of_capture = true,
                         .message = "Not one limit could be checked, so nothing has passed.",
                         .advice = "Show the test signals that the limits need, and use limits that "
                                   "have a minimum or a maximum for this standard."});
    }
    result->verdict = counts[BL_VERDICT_FAIL] || has_fault(result) ? BL_VERDICT_FAIL : BL_VERDICT_PASS;
}

static void warn_of_reference(BlResult *result, const char *message)
{
    bl_result_add_finding(result,
                          &(BlFinding){.id = bl_finding_name(BL_FINDING_REFERENCE_DIFFERS),
                                       .severity = BL_SEVERITY_WARNING,
                                       .of_capture = true,
                                       .message = message,
                                       .advice = "Make the reference in the same way as this capture."});
}

void bl_apply_reference(BlResult *result, const BlResult *reference)
{
    const bool levels_compare = result->signal.calibrated == reference->signal.calibrated;
    for (size_t i = 0; i < result->measurements->len; i++) {
        BlMeasurement *measurement = result->measurements->pdata[i];
        const BlMeasurement *stored = bl_result_find(reference, measurement->quantity.id);
        if (!stored || stored->quantity.unit != measurement->quantity.unit ||
            (measurement->quantity.unit == BL_UNIT_MV && !levels_compare))
            continue;
        measurement->reference = stored->value;
        measurement->reference_uncertainty = stored->uncertainty;
    }
    if (result->signal.standard != reference->signal.standard)
        warn_of_reference(result, bl_result_printf(result, "The reference is %s, and this signal is %s.",
                                                   reference->signal.standard->label,
                                                   result->signal.standard->label));
    else if (!levels_compare)
        warn_of_reference(result, "Only one of this capture and the reference is in volts, so their levels "
                                  "are not compared.");
}
