#include "core/result.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name, *label;
} Words;

static const Words UNITS[BL_UNIT_COUNT] = {
    {"", ""},     {"mV", "mV"},       {"ns", "ns"},         {"us", "µs"}, {"ms", "ms"},
    {"Hz", "Hz"}, {"MHz", "MHz"},     {"ppm", "ppm"},       {"deg", "°"}, {"%", "%"},
    {"dB", "dB"}, {"lines", "lines"}, {"cycles", "cycles"},
};

static const Words GROUPS[BL_GROUP_COUNT] = {
    {"levels", "Levels"},
    {"timing", "Line timing"},
    {"vertical", "Field timing"},
    {"jitter", "Jitter"},
    {"subcarrier", "Subcarrier"},
    {"bars", "Colour bars"},
    {"dgdp", "Differential gain and phase"},
    {"pulse", "Pulse and bar"},
    {"response", "Frequency response"},
    {"chroma", "Chroma"},
    {"noise", "Noise"},
    {"logic", "Logic inputs"},
};

const char *bl_unit_name(BlUnit unit)
{
    return UNITS[unit].name;
}

const char *bl_unit_symbol(BlUnit unit)
{
    return UNITS[unit].label;
}

const char *bl_group_name(BlGroup group)
{
    return GROUPS[group].name;
}

const char *bl_group_title(BlGroup group)
{
    return GROUPS[group].label;
}

const char *bl_verdict_name(BlVerdict verdict)
{
    static const char *const NAMES[] = {NULL, "pass", "marginal", "fail", "unchecked"};
    return NAMES[verdict];
}

const char *bl_severity_name(BlSeverity severity)
{
    static const char *const NAMES[] = {"note", "warning", "fault"};
    return NAMES[severity];
}

static void free_curve(void *data)
{
    BlCurve *curve = data;
    g_free(curve->x);
    g_free(curve->y);
    g_free(curve);
}

BlResult *bl_result_new(void)
{
    BlResult *result = g_new0(BlResult, 1);
    result->signal.standard = bl_standard(BL_STANDARD_UNKNOWN);
    result->signal.system = &bl_system_525;
    result->trace.gain_accuracy_percent = result->trace.timebase_accuracy_ppm = NAN;
    result->trace.settings = g_array_new(false, false, sizeof(BlPair));
    result->trace.labels = g_array_new(false, false, sizeof(BlPair));
    result->measurements = g_ptr_array_new_with_free_func(g_free);
    result->curves = g_ptr_array_new_with_free_func(free_curve);
    result->findings = g_array_new(false, false, sizeof(BlFinding));
    result->test_signals = g_array_new(false, false, sizeof(BlTestSignal));
    result->strings = g_string_chunk_new(4096);
    return result;
}

void bl_result_free(BlResult *result)
{
    if (!result)
        return;
    g_array_unref(result->trace.settings);
    g_array_unref(result->trace.labels);
    g_ptr_array_unref(result->measurements);
    g_ptr_array_unref(result->curves);
    g_array_unref(result->findings);
    g_array_unref(result->test_signals);
    g_string_chunk_free(result->strings);
    g_free(result);
}

const char *bl_result_keep(BlResult *result, const char *text)
{
    return text ? g_string_chunk_insert(result->strings, text) : NULL;
}

const char *bl_result_printf(BlResult *result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return bl_result_keep(result, text);
}

BlMeasurement *bl_result_withhold(BlResult *result, const BlQuantity *quantity, const char *reason)
{
    BlMeasurement *measurement = bl_result_find(result, quantity->id);
    if (!measurement) {
        measurement = g_new(BlMeasurement, 1);
        *measurement = (BlMeasurement){.quantity = *quantity,
                                       .nominal = NAN,
                                       .limit = {.min = NAN, .max = NAN, .typical = NAN},
                                       .reference = NAN,
                                       .reference_uncertainty = NAN};
        measurement->quantity.id = bl_result_keep(result, quantity->id);
        measurement->quantity.label = bl_result_keep(result, quantity->label);
        g_ptr_array_add(result->measurements, measurement);
    }
    measurement->value = measurement->uncertainty = NAN;
    measurement->reason = bl_result_keep(result, reason);
    return measurement;
}

BlMeasurement *bl_result_set(BlResult *result, const BlQuantity *quantity, double value, double uncertainty)
{
    if (!isfinite(value) || !isfinite(uncertainty))
        return bl_result_withhold(result, quantity, "the signal is too distorted or too short to give it");
    BlMeasurement *measurement = bl_result_withhold(result, quantity, NULL);
    measurement->value = value;
    measurement->uncertainty = uncertainty;
    return measurement;
}

BlMeasurement *bl_result_find(const BlResult *result, const char *id)
{
    for (size_t i = 0; i < result->measurements->len; i++) {
        BlMeasurement *measurement = result->measurements->pdata[i];
        if (strcmp(measurement->quantity.id, id) == 0)
            return measurement;
    }
    return NULL;
}

double bl_result_value(const BlResult *result, const char *id)
{
    const BlMeasurement *measurement = bl_result_find(result, id);
    return measurement ? measurement->value : NAN;
}

const BlCurve *bl_result_curve(const BlResult *result, const char *id)
{
    for (size_t i = 0; i < result->curves->len; i++) {
        const BlCurve *curve = result->curves->pdata[i];
        if (strcmp(curve->id, id) == 0)
            return curve;
    }
    return NULL;
}

const BlFinding *bl_result_finding(const BlResult *result, const char *id)
{
    for (size_t i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        if (strcmp(finding->id, id) == 0)
            return finding;
    }
    return NULL;
}

BlCurve *bl_result_add_curve(BlResult *result, const char *id, BlUnit x_unit, BlUnit y_unit, size_t count)
{
    BlCurve *curve = g_new(BlCurve, 1);
    *curve = (BlCurve){bl_result_keep(result, id), x_unit, y_unit, count, g_new0(double, count),
                       g_new0(double, count)};
    g_ptr_array_add(result->curves, curve);
    return curve;
}

void bl_result_add_finding(BlResult *result, const BlFinding *finding)
{
    BlFinding copy = *finding;
    copy.id = bl_result_keep(result, finding->id);
    copy.message = bl_result_keep(result, finding->message);
    copy.advice = bl_result_keep(result, finding->advice);
    copy.consequence_of = bl_result_keep(result, finding->consequence_of);
    g_array_append_val(result->findings, copy);
}

void bl_result_add_test_signal(BlResult *result, const BlTestSignal *signal)
{
    BlTestSignal copy = *signal;
    copy.id = bl_result_keep(result, signal->id);
    copy.label = bl_result_keep(result, signal->label);
    g_array_append_val(result->test_signals, copy);
}

void bl_result_add_pair(BlResult *result, GArray *pairs, const char *key, const char *value)
{
    const BlPair pair = {bl_result_keep(result, key), bl_result_keep(result, value)};
    g_array_append_val(pairs, pair);
}
