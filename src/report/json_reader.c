/* Reads a stored JSON report, for --reference and for summaries. Members that it does not know are skipped.
 */
#include <burstlock/base.h>
#include <errno.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "report/report.h"

/* The largest number that is believed: sums of their squares stay finite. */
#define LARGEST 1e100

typedef struct {
    BlResult *result;
    const char *bad; /* the first member that is not what a report holds, or NULL */
} Reader;

static void refuse(Reader *reader, const char *key)
{
    if (!reader->bad)
        reader->bad = key;
}

/* NULL if it is absent or null, and also, with a refusal, if it is of another type. */
static JsonNode *member(Reader *reader, JsonObject *object, const char *key, GType type)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    if (!node || JSON_NODE_HOLDS_NULL(node))
        return NULL;
    const GType found = json_node_get_value_type(node);
    if (found == type || (found == G_TYPE_INT64 && type == G_TYPE_DOUBLE))
        return node;
    refuse(reader, key);
    return NULL;
}

static JsonObject *object_at(Reader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = member(reader, object, key, JSON_TYPE_OBJECT);
    if (node && json_object_get_size(json_node_get_object(node)) <= BL_REPORT_MAX_ENTRIES)
        return json_node_get_object(node);
    if (node)
        refuse(reader, key);
    return NULL;
}

static const char *text_at(Reader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = member(reader, object, key, G_TYPE_STRING);
    return node ? bl_result_keep(reader->result, json_node_get_string(node)) : NULL;
}

static double number_at(Reader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = member(reader, object, key, G_TYPE_DOUBLE);
    if (node && !(fabs(json_node_get_double(node)) < LARGEST))
        refuse(reader, key);
    return node ? json_node_get_double(node) : NAN;
}

static bool flag_at(Reader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = member(reader, object, key, G_TYPE_BOOLEAN);
    return node && json_node_get_boolean(node);
}

static BlVerdict verdict_at(Reader *reader, JsonObject *object)
{
    const char *name = text_at(reader, object, "verdict");
    for (BlVerdict verdict = BL_VERDICT_NONE; verdict <= BL_VERDICT_UNCHECKED; verdict++)
        if (g_strcmp0(bl_verdict_name(verdict), name) == 0)
            return verdict;
    refuse(reader, "verdict");
    return BL_VERDICT_NONE;
}

static void read_measurement(Reader *reader, const char *id, JsonObject *object)
{
    const char *label = text_at(reader, object, "label");
    const char *unit = text_at(reader, object, "unit");
    const char *group = text_at(reader, object, "group");
    BlQuantity quantity = {.id = id, .label = label ? label : id};
    while (quantity.unit < BL_UNIT_COUNT && g_strcmp0(bl_unit_name(quantity.unit), unit) != 0)
        quantity.unit++;
    if (quantity.unit == BL_UNIT_COUNT) {
        if (!unit) /* a unit that is merely unknown comes from a later version */
            refuse(reader, id);
        return;
    }
    for (BlGroup candidate = 0; candidate < BL_GROUP_COUNT; candidate++)
        if (g_strcmp0(bl_group_name(candidate), group) == 0)
            quantity.group = candidate;

    const double value = number_at(reader, object, "value");
    const double uncertainty = number_at(reader, object, "uncertainty");
    const char *reason = text_at(reader, object, "reason");
    if (!isnan(value) && !(uncertainty >= 0))
        refuse(reader, id);
    BlMeasurement *measurement =
        isnan(value) ? bl_result_withhold(reader->result, &quantity, reason ? reason : "it was not measured")
                     : bl_result_set(reader->result, &quantity, value, uncertainty);
    measurement->nominal = number_at(reader, object, "nominal");
    measurement->note = text_at(reader, object, "note");
    measurement->verdict = verdict_at(reader, object);
    JsonObject *limit = object_at(reader, object, "limit");
    measurement->limit = (BlLimit){.min = number_at(reader, limit, "min"),
                                   .max = number_at(reader, limit, "max"),
                                   .typical = number_at(reader, limit, "typical"),
                                   .origin = text_at(reader, limit, "origin"),
                                   .unchecked = text_at(reader, limit, "unchecked")};
}

static void read_measurements(Reader *reader, JsonObject *report)
{
    JsonObject *all = object_at(reader, report, "measurements");
    if (!all) {
        refuse(reader, "measurements");
        return;
    }
    g_autoptr(GList) ids = json_object_get_members(all);
    for (const GList *id = ids; id; id = id->next)
        read_measurement(reader, id->data, object_at(reader, all, id->data));
}

static void read_finding(Reader *reader, JsonObject *object)
{
    BlFinding finding = {.id = text_at(reader, object, "id"),
                         .of_capture = flag_at(reader, object, "of_capture"),
                         .message = text_at(reader, object, "message"),
                         .advice = text_at(reader, object, "advice"),
                         .consequence_of = text_at(reader, object, "consequence_of")};
    const char *severity = text_at(reader, object, "severity");
    while (finding.severity <= BL_SEVERITY_FAULT &&
           g_strcmp0(bl_severity_name(finding.severity), severity) != 0)
        finding.severity++;
    if (finding.id && finding.message && finding.severity <= BL_SEVERITY_FAULT)
        bl_result_add_finding(reader->result, &finding);
    else
        refuse(reader, "findings");
}

static void read_findings(Reader *reader, JsonObject *report)
{
    JsonNode *list = member(reader, report, "findings", JSON_TYPE_ARRAY);
    const guint count = list ? json_array_get_length(json_node_get_array(list)) : 0;
    if (count > BL_REPORT_MAX_ENTRIES)
        refuse(reader, "findings");
    for (guint i = 0; i < count && !reader->bad; i++) {
        JsonNode *node = json_array_get_element(json_node_get_array(list), i);
        read_finding(reader, JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL);
    }
}

static void read_signal(Reader *reader, JsonObject *report)
{
    BlResult *result = reader->result;
    JsonObject *source = object_at(reader, report, "source");
    result->source.address = text_at(reader, source, "address");
    result->signal.calibrated = flag_at(reader, source, "calibrated");

    JsonObject *signal = object_at(reader, report, "signal");
    const char *name = text_at(reader, signal, "standard");
    const BlStandard *standard = name ? bl_standard_named(name) : NULL;
    if (name && !standard)
        refuse(reader, "standard");
    if (standard && standard->system) {
        result->signal.standard = standard;
        result->signal.system = standard->system;
    }
    const char *scan = text_at(reader, signal, "scan");
    for (BlScan candidate = BL_SCAN_UNKNOWN; candidate <= BL_SCAN_PROGRESSIVE; candidate++)
        if (g_strcmp0(bl_scan_name(candidate), scan) == 0)
            result->signal.scan = candidate;
    result->signal.logic = flag_at(reader, signal, "logic");
    result->signal.s_video = flag_at(reader, signal, "s_video");
    result->signal.has_burst = flag_at(reader, signal, "burst");
}

static void read_trace(Reader *reader, JsonObject *report)
{
    BlTrace *trace = &reader->result->trace;
    JsonObject *object = object_at(reader, report, "trace");
    trace->time = text_at(reader, object, "time");
    trace->checksum = text_at(reader, object, "checksum");
    trace->limits = text_at(reader, object, "limits");
    trace->calibration = text_at(reader, object, "calibration");
    trace->gain_accuracy_percent = number_at(reader, object, "gain_accuracy_percent");
    trace->timebase_accuracy_ppm = number_at(reader, object, "timebase_accuracy_ppm");
    JsonObject *labels = object_at(reader, object, "labels");
    g_autoptr(GList) keys = labels ? json_object_get_members(labels) : NULL;
    for (const GList *key = keys; key; key = key->next) {
        const char *value = text_at(reader, labels, key->data);
        bl_result_add_pair(reader->result, trace->labels, key->data, value ? value : "");
    }
}

static BlResult *not_a_report(const char *name, const char *why, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                "%s is not a Burstlock report: %s; make one with burstlock measure SOURCE --output FILE.json",
                name, why);
    return NULL;
}

static BlResult *read_report(const char *name, JsonObject *report, GError **error)
{
    g_autoptr(BlResult) result = bl_result_new();
    Reader reader = {.result = result};
    const double schema = number_at(&reader, report, "schema");
    if (schema > BL_REPORT_SCHEMA) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s has schema %.0f, and this Burstlock reads %d; use a later Burstlock", name, schema,
                    BL_REPORT_SCHEMA);
        return NULL;
    }
    if (schema != BL_REPORT_SCHEMA)
        refuse(&reader, "schema");
    read_signal(&reader, report);
    read_trace(&reader, report);
    read_measurements(&reader, report);
    read_findings(&reader, report);
    result->verdict = verdict_at(&reader, report);
    if (!reader.bad)
        return g_steal_pointer(&result);
    g_autofree char *why = g_strdup_printf("\"%s\" is missing or malformed", reader.bad);
    return not_a_report(name, why, error);
}

/* json-glib recurses without limit, and takes extensions (comments, other quotes, assignments) that would
 * hide brackets from this count. Returns what is wrong, or NULL. */
static const char *check_shape(const char *text)
{
    int depth = 0;
    text += strspn(text, " \t\r\n");
    if (*text != '{')
        return *text ? "it is not a JSON object" : "it is empty";
    do {
        if (*text == '"') {
            for (text++; *text && *text != '"'; text++)
                text += text[0] == '\\' && text[1];
        } else if (*text == '{' || *text == '[') {
            depth++;
        } else if (*text == '}' || *text == ']') {
            depth--;
        } else if (!strchr(" \t\r\n,:+-.0123456789Eaeflnrstu", *text)) {
            return "it is not valid JSON";
        }
        if (!*text)
            return "it is cut short";
        if (depth > BL_REPORT_MAX_DEPTH)
            return "it is nested too deeply";
        text++;
    } while (depth > 0);
    return text[strspn(text, " \t\r\n")] ? "more follows the first object" : NULL;
}

/* Editors add a byte-order mark, and PowerShell redirects into UTF-16. NULL if it is not text. */
static char *decode(const char *bytes, size_t size)
{
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
        return g_convert(bytes, (gssize)size, "UTF-8", "UTF-16", NULL, NULL, NULL);
    const size_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return g_utf8_validate_len(bytes, size, NULL) ? g_strndup(bytes + mark, size - mark) : NULL;
}

BlResult *bl_report_parse(const char *name, const char *bytes, size_t size, GError **error)
{
    if (size > BL_REPORT_MAX_BYTES)
        return not_a_report(name, "it is larger than 16 MiB", error);
    g_autofree char *text = size ? decode(bytes, size) : g_strdup("");
    const char *flaw = text ? check_shape(text) : "it is not UTF-8 text";
    if (flaw)
        return not_a_report(name, flaw, error);
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) syntax = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &syntax))
        return not_a_report(name, syntax->message, error);
    return read_report(name, json_node_get_object(json_parser_get_root(parser)), error);
}

BlResult *bl_report_load(const char *path, GError **error)
{
    char *bytes = g_malloc(BL_REPORT_MAX_BYTES + 1);
    FILE *file = fopen(path, "rbe");
    const size_t size = file ? fread(bytes, 1, BL_REPORT_MAX_BYTES + 1, file) : 0;
    const int code = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    BlResult *result = code ? NULL : bl_report_parse(path, bytes, size, error);
    g_free(bytes);
    if (code)
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "cannot read %s: %s; name a JSON report from burstlock measure", path, g_strerror(code));
    return result;
}
