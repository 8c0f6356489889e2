/* The JSON report. data/report.schema.json describes it; members are only ever added. */
#include <math.h>

#include "config.h"
#include "report/formats.h"
#include "report/json_writer.h"
#include "report/wording.h"

static void write_source(BlJson *json, const BlResult *result)
{
    bl_json_open(json, "source", '{');
    bl_json_text(json, "address", result->source.address);
    bl_json_text(json, "description", result->source.description);
    bl_json_text(json, "channel", result->source.channel);
    bl_json_number(json, "sample_rate", result->source.rate_hz);
    bl_json_number(json, "samples", (double)result->source.samples);
    bl_json_flag(json, "calibrated", result->signal.calibrated);
    bl_json_close(json, '}');
}

static void write_signal(BlJson *json, const BlSignal *signal)
{
    bl_json_open(json, "signal", '{');
    bl_json_text(json, "standard", signal->standard->name);
    bl_json_text(json, "scan", bl_scan_name(signal->scan));
    bl_json_text(json, "vertical_sync", bl_vertical_name(signal->vertical));
    bl_json_flag(json, "logic", signal->logic);
    bl_json_flag(json, "s_video", signal->s_video);
    bl_json_flag(json, "inverted", signal->inverted);
    bl_json_flag(json, "burst", signal->has_burst);
    bl_json_flag(json, "subcarrier_locked", signal->subcarrier_locked);
    bl_json_number(json, "lines", (double)signal->lines);
    bl_json_number(json, "fields", (double)signal->fields);
    bl_json_number(json, "records", (double)signal->records);
    bl_json_close(json, '}');
}

static void write_test_signals(BlJson *json, const GArray *signals)
{
    bl_json_open(json, "test_signals", '[');
    for (size_t i = 0; i < signals->len; i++) {
        const BlTestSignal *signal = &g_array_index(signals, BlTestSignal, i);
        g_autofree char *lines = bl_lineset_format(&signal->where);
        bl_json_open(json, NULL, '{');
        bl_json_text(json, "id", signal->id);
        bl_json_text(json, "label", signal->label);
        bl_json_text(json, "lines", *lines ? lines : NULL);
        bl_json_number(json, "averaged", (double)signal->lines);
        bl_json_close(json, '}');
    }
    bl_json_close(json, ']');
}

static void write_limit(BlJson *json, const BlLimit *limit)
{
    bl_json_open(json, "limit", '{');
    bl_json_optional_number(json, "min", limit->min);
    bl_json_optional_number(json, "max", limit->max);
    bl_json_optional_number(json, "typical", limit->typical);
    bl_json_optional_text(json, "origin", limit->origin);
    bl_json_optional_text(json, "unchecked", limit->unchecked);
    bl_json_close(json, '}');
}

void bl_json_reading(BlJson *json, const BlMeasurement *measurement)
{
    bl_json_number(json, "value", measurement->value);
    bl_json_optional_number(json, "uncertainty", measurement->uncertainty);
    bl_json_text(json, "unit", bl_unit_name(measurement->quantity.unit));
    bl_json_optional_text(json, "reason", measurement->reason);
    bl_json_optional_text(json, "verdict", bl_verdict_name(measurement->verdict));
    if (isfinite(measurement->reference)) {
        bl_json_open(json, "reference", '{');
        bl_json_number(json, "value", measurement->reference);
        bl_json_optional_number(json, "uncertainty", measurement->reference_uncertainty);
        bl_json_optional_number(json, "difference", bl_change(measurement));
        bl_json_optional_number(json, "difference_uncertainty", bl_change_uncertainty(measurement));
        bl_json_close(json, '}');
    }
}

static void write_measurements(BlJson *json, const GPtrArray *measurements)
{
    bl_json_open(json, "measurements", '{');
    for (size_t i = 0; i < measurements->len; i++) {
        const BlMeasurement *measurement = measurements->pdata[i];
        bl_json_open(json, measurement->quantity.id, '{');
        bl_json_reading(json, measurement);
        bl_json_optional_number(json, "nominal", measurement->nominal);
        if (bl_has_limit(&measurement->limit))
            write_limit(json, &measurement->limit);
        bl_json_optional_text(json, "note", measurement->note);
        bl_json_text(json, "label", measurement->quantity.label);
        bl_json_text(json, "group", bl_group_name(measurement->quantity.group));
        bl_json_close(json, '}');
    }
    bl_json_close(json, '}');
}

static void write_numbers(BlJson *json, const char *key, const double *values, size_t count)
{
    bl_json_open(json, key, '[');
    for (size_t i = 0; i < count; i++)
        bl_json_number(json, NULL, values[i]);
    bl_json_close(json, ']');
}

static void write_curves(BlJson *json, const GPtrArray *curves)
{
    bl_json_open(json, "curves", '{');
    for (size_t i = 0; i < curves->len; i++) {
        const BlCurve *curve = curves->pdata[i];
        bl_json_open(json, curve->id, '{');
        bl_json_text(json, "x_unit", bl_unit_name(curve->x_unit));
        bl_json_text(json, "y_unit", bl_unit_name(curve->y_unit));
        write_numbers(json, "x", curve->x, curve->count);
        write_numbers(json, "y", curve->y, curve->count);
        bl_json_close(json, '}');
    }
    bl_json_close(json, '}');
}

static void write_findings(BlJson *json, const GArray *findings)
{
    bl_json_open(json, "findings", '[');
    for (size_t i = 0; i < findings->len; i++) {
        const BlFinding *finding = &g_array_index(findings, BlFinding, i);
        bl_json_open(json, NULL, '{');
        bl_json_text(json, "id", finding->id);
        bl_json_text(json, "severity", bl_severity_name(finding->severity));
        bl_json_text(json, "message", finding->message);
        bl_json_optional_text(json, "advice", finding->advice);
        bl_json_flag(json, "of_capture", finding->of_capture);
        bl_json_optional_text(json, "consequence_of", finding->consequence_of);
        bl_json_close(json, '}');
    }
    bl_json_close(json, ']');
}

static void write_pairs(BlJson *json, const char *key, const GArray *pairs)
{
    bl_json_open(json, key, '{');
    for (size_t i = 0; i < pairs->len; i++)
        bl_json_text(json, g_array_index(pairs, BlPair, i).key, g_array_index(pairs, BlPair, i).value);
    bl_json_close(json, '}');
}

static void write_trace(BlJson *json, const BlTrace *trace)
{
    bl_json_open(json, "trace", '{');
    bl_json_text(json, "version", BL_VERSION);
    bl_json_text(json, "time", trace->time);
    bl_json_text(json, "checksum", trace->checksum);
    bl_json_text(json, "limits", trace->limits);
    bl_json_text(json, "calibration", trace->calibration);
    bl_json_text(json, "reference", trace->reference);
    bl_json_number(json, "gain_accuracy_percent", trace->gain_accuracy_percent);
    bl_json_number(json, "timebase_accuracy_ppm", trace->timebase_accuracy_ppm);
    write_pairs(json, "settings", trace->settings);
    write_pairs(json, "labels", trace->labels);
    bl_json_close(json, '}');
}

void bl_write_json(GString *out, const BlResult *result, const BlReportOptions *options)
{
    BlJson json = {.out = out, .open_levels = 2};
    bl_json_open(&json, NULL, '{');
    bl_json_number(&json, "schema", BL_REPORT_SCHEMA);
    write_source(&json, result);
    write_trace(&json, &result->trace);
    write_signal(&json, &result->signal);
    write_test_signals(&json, result->test_signals);
    write_measurements(&json, result->measurements);
    if (options->curves)
        write_curves(&json, result->curves);
    write_findings(&json, result->findings);
    bl_json_text(&json, "verdict", bl_verdict_name(result->verdict));
    bl_json_close(&json, '}');
}
