/* The installed library's face: opaque wrappers around a session and its result. */
#include <burstlock/burstlock.h>

#include <math.h>
#include <string.h>

#include "api/session.h"
#include "config.h"
#include "core/number.h"
#include "report/report.h"

struct BlSettings {
    BlSessionOptions options;
    GStringChunk *strings;
    GPtrArray *labels;
};

struct BlAnalysis {
    BlSnapshot *snapshot;
    const char *source;
    BlSessionOptions inputs; /* only the names of the files that were read */
};

const char *bl_version(void)
{
    return BL_VERSION;
}

BlSettings *bl_settings_new(void)
{
    BlSettings *settings = g_new0(BlSettings, 1);
    settings->strings = g_string_chunk_new(256);
    settings->labels = g_ptr_array_new_null_terminated(0, NULL, true);
    return settings;
}

void bl_settings_free(BlSettings *settings)
{
    if (!settings)
        return;
    g_string_chunk_free(settings->strings);
    g_ptr_array_unref(settings->labels);
    g_free(settings);
}

static bool set_number(double *number, bool is_signed, const char *key, const char *value, GError **error)
{
    double parsed;
    if (bl_parse_number(value, &parsed) && (is_signed ? parsed != 0 : parsed > 0)) {
        *number = parsed;
        return true;
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "%s cannot be \"%s\"; give a number %s 0, such as 2.5 or 40M", key, value,
                is_signed ? "other than" : "above");
    return false;
}

bool bl_settings_set(BlSettings *settings, const char *key, const char *value, GError **error)
{
    char *kept = g_string_chunk_insert_const(settings->strings, value);
    BlSessionOptions *options = &settings->options;
    const struct {
        const char *key;
        const char **text;
        double *number;
    } places[] = {
        {"format", .text = &options->source.format},
        {"rate", .number = &options->source.rate_hz},
        {"scale", .number = &options->source.scale_v},
        {"channel", .text = &options->source.channel},
        {"chroma-channel", .text = &options->source.chroma_channel},
        {"hsync", .text = &options->source.hsync},
        {"vsync", .text = &options->source.vsync},
        {"clock", .text = &options->source.clock},
        {"fields", .number = &options->fields},
        {"lines", .text = &options->lines},
        {"limits", .text = &options->limits},
        {"calibration", .text = &options->calibration},
        {"gain-accuracy", .text = &options->gain_accuracy},
        {"timebase-accuracy", .text = &options->timebase_accuracy},
        {"reference", .text = &options->reference},
    };
    if (strcmp(key, "label") == 0) {
        g_ptr_array_add(settings->labels, kept);
        options->labels = (char **)settings->labels->pdata;
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        if (strcmp(places[i].key, key) != 0)
            continue;
        if (!places[i].text)
            return set_number(places[i].number, strcmp(key, "scale") == 0, key, value, error);
        *places[i].text = kept;
        return true;
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "there is no setting \"%s\"; burstlock.h lists them", key);
    return false;
}

void bl_settings_set_checksum(BlSettings *settings, bool checksum)
{
    settings->options.checksum = checksum;
}

BlAnalysis *bl_analysis_run(const char *source, const BlSettings *settings, GCancellable *cancellable,
                            GError **error)
{
    BlSessionOptions options = settings ? settings->options : (BlSessionOptions){0};
    options.keep_frame = true; /* an HTML report may follow */
    g_autoptr(BlSession) session = bl_session_open(source, &options, cancellable, error);
    BlSnapshot *snapshot = session ? bl_session_measure(session, error) : NULL;
    if (!snapshot)
        return NULL;
    BlResult *result = snapshot->result;
    BlAnalysis *analysis = g_new(BlAnalysis, 1);
    *analysis = (BlAnalysis){.snapshot = snapshot,
                             .source = bl_result_keep(result, source),
                             .inputs = {.limits = bl_result_keep(result, options.limits),
                                        .calibration = bl_result_keep(result, options.calibration),
                                        .reference = bl_result_keep(result, options.reference)}};
    return analysis;
}

void bl_analysis_free(BlAnalysis *analysis)
{
    if (analysis)
        bl_snapshot_free(analysis->snapshot);
    g_free(analysis);
}

const char *bl_analysis_standard(const BlAnalysis *analysis)
{
    return analysis->snapshot->result->signal.standard->name;
}

const char *bl_analysis_scan(const BlAnalysis *analysis)
{
    return bl_scan_name(analysis->snapshot->result->signal.scan);
}

const char *bl_analysis_verdict(const BlAnalysis *analysis)
{
    return bl_verdict_name(analysis->snapshot->result->verdict);
}

const char *bl_analysis_id(const BlAnalysis *analysis, size_t index)
{
    const GPtrArray *all = analysis->snapshot->result->measurements;
    return index < all->len ? ((const BlMeasurement *)all->pdata[index])->quantity.id : NULL;
}

static const BlMeasurement *measurement_of(const BlAnalysis *analysis, const char *id)
{
    static const BlMeasurement UNKNOWN = {.value = NAN, .uncertainty = NAN, .reason = "no such measurement"};
    const BlMeasurement *measurement = bl_result_find(analysis->snapshot->result, id);
    return measurement ? measurement : &UNKNOWN;
}

double bl_analysis_value(const BlAnalysis *analysis, const char *id)
{
    return measurement_of(analysis, id)->value;
}

double bl_analysis_uncertainty(const BlAnalysis *analysis, const char *id)
{
    return measurement_of(analysis, id)->uncertainty;
}

const char *bl_analysis_unit(const BlAnalysis *analysis, const char *id)
{
    const BlQuantity *quantity = &measurement_of(analysis, id)->quantity;
    return quantity->id ? bl_unit_name(quantity->unit) : NULL;
}

const char *bl_analysis_reason(const BlAnalysis *analysis, const char *id)
{
    return measurement_of(analysis, id)->reason;
}

const char *bl_analysis_limit_verdict(const BlAnalysis *analysis, const char *id)
{
    return bl_verdict_name(measurement_of(analysis, id)->verdict);
}

static const BlFinding *finding_at(const BlAnalysis *analysis, size_t index)
{
    static const BlFinding NONE = {0};
    const GArray *findings = analysis->snapshot->result->findings;
    return index < findings->len ? &g_array_index(findings, BlFinding, index) : &NONE;
}

const char *bl_analysis_finding_id(const BlAnalysis *analysis, size_t index)
{
    return finding_at(analysis, index)->id;
}

const char *bl_analysis_finding_severity(const BlAnalysis *analysis, size_t index)
{
    const BlFinding *finding = finding_at(analysis, index);
    return finding->id ? bl_severity_name(finding->severity) : NULL;
}

const char *bl_analysis_finding_message(const BlAnalysis *analysis, size_t index)
{
    return finding_at(analysis, index)->message;
}

const char *bl_analysis_finding_advice(const BlAnalysis *analysis, size_t index)
{
    return finding_at(analysis, index)->advice;
}

char *bl_analysis_json(const BlAnalysis *analysis)
{
    return bl_report_render(analysis->snapshot->result, BL_REPORT_JSON, &(BlReportOptions){.curves = true});
}

bool bl_analysis_save(const BlAnalysis *analysis, const char *path, GError **error)
{
    const BlSnapshot *snapshot = analysis->snapshot;
    return bl_session_spares(path, analysis->source, &analysis->inputs, error) &&
           bl_report_save(snapshot->result, snapshot->observation, path, analysis->source, error);
}
