#include "core/result_copy.h"

#include <string.h>

static void copy_measurement(BlResult *copy, const BlMeasurement *original)
{
    BlMeasurement *measurement = bl_result_withhold(copy, &original->quantity, "");
    const BlQuantity quantity = measurement->quantity;
    *measurement = *original;
    measurement->quantity = quantity;
    measurement->reason = bl_result_keep(copy, original->reason);
    measurement->note = bl_result_keep(copy, original->note);
    measurement->limit.origin = bl_result_keep(copy, original->limit.origin);
    measurement->limit.unchecked = bl_result_keep(copy, original->limit.unchecked);
}

static void copy_curve(BlResult *copy, const BlCurve *original)
{
    BlCurve *curve =
        bl_result_add_curve(copy, original->id, original->x_unit, original->y_unit, original->count);
    if (original->count == 0)
        return;
    memcpy(curve->x, original->x, original->count * sizeof *curve->x);
    memcpy(curve->y, original->y, original->count * sizeof *curve->y);
}

static void copy_pairs(BlResult *copy, GArray *pairs, const GArray *originals)
{
    for (guint i = 0; i < originals->len; i++) {
        const BlPair *pair = &g_array_index(originals, BlPair, i);
        bl_result_add_pair(copy, pairs, pair->key, pair->value);
    }
}

static void copy_trace(BlResult *copy, const BlTrace *original)
{
    BlTrace *trace = &copy->trace;
    trace->time = bl_result_keep(copy, original->time);
    trace->checksum = bl_result_keep(copy, original->checksum);
    trace->limits = bl_result_keep(copy, original->limits);
    trace->calibration = bl_result_keep(copy, original->calibration);
    trace->reference = bl_result_keep(copy, original->reference);
    trace->gain_accuracy_percent = original->gain_accuracy_percent;
    trace->timebase_accuracy_ppm = original->timebase_accuracy_ppm;
    copy_pairs(copy, trace->settings, original->settings);
    copy_pairs(copy, trace->labels, original->labels);
}

BlResult *bl_result_copy(const BlResult *original)
{
    BlResult *copy = bl_result_new();
    copy->source = original->source;
    copy->source.address = bl_result_keep(copy, original->source.address);
    copy->source.description = bl_result_keep(copy, original->source.description);
    copy->source.channel = bl_result_keep(copy, original->source.channel);
    copy->signal = original->signal;
    copy->verdict = original->verdict;
    copy_trace(copy, &original->trace);
    for (guint i = 0; i < original->measurements->len; i++)
        copy_measurement(copy, original->measurements->pdata[i]);
    for (guint i = 0; i < original->curves->len; i++)
        copy_curve(copy, original->curves->pdata[i]);
    for (guint i = 0; i < original->findings->len; i++)
        bl_result_add_finding(copy, &g_array_index(original->findings, BlFinding, i));
    for (guint i = 0; i < original->test_signals->len; i++)
        bl_result_add_test_signal(copy, &g_array_index(original->test_signals, BlTestSignal, i));
    return copy;
}
