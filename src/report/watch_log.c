#include "report/watch_log.h"

#include <burstlock/base.h>
#include <math.h>
#include <string.h>

#include "report/escape.h"
#include "report/formats.h"
#include "report/wording.h"

typedef struct {
    BlQuantity quantity;
    double first, least, most; /* NaN until it has had a value */
    int decimals;
} Column;

struct BlWatchLog {
    BlWatchFormat format;
    GArray *columns;
    GStringChunk *strings;
    bool has_reference;
    uint64_t rows, lost, failed;
};

static const char *const USUAL[] = {"subcarrier.frequency",
                                    "subcarrier.error_ppm",
                                    "line.frequency",
                                    "sync.amplitude",
                                    "sync.width",
                                    "burst.amplitude",
                                    NULL};

static bool has_column(const BlWatchLog *log, const char *id)
{
    for (size_t i = 0; i < log->columns->len; i++)
        if (strcmp(g_array_index(log->columns, Column, i).quantity.id, id) == 0)
            return true;
    return false;
}

static bool add_columns(BlWatchLog *log, const char *pattern, const BlResult *result)
{
    bool matched = false;
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlQuantity *quantity = &((const BlMeasurement *)result->measurements->pdata[i])->quantity;
        if (!g_pattern_match_simple(pattern, quantity->id))
            continue;
        matched = true;
        if (has_column(log, quantity->id))
            continue;
        Column column = {*quantity, NAN, NAN, NAN, 0};
        column.quantity.id = g_string_chunk_insert(log->strings, quantity->id);
        column.quantity.label = g_string_chunk_insert(log->strings, quantity->label);
        g_array_append_val(log->columns, column);
    }
    return matched;
}

BlWatchLog *bl_watch_log_new(BlWatchFormat format, const char *const *patterns, const BlResult *first,
                             GError **error)
{
    BlWatchLog *log = g_new(BlWatchLog, 1);
    *log = (BlWatchLog){.format = format,
                        .columns = g_array_new(false, false, sizeof(Column)),
                        .strings = g_string_chunk_new(256),
                        .has_reference = first->trace.reference != NULL};
    for (const char *const *pattern = patterns ? patterns : USUAL; *pattern; pattern++) {
        if (!add_columns(log, *pattern, first) && patterns) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "this signal has no measurement \"%s\"; give ids as burstlock measure --json shows "
                        "them, such as subcarrier.frequency or 'bars.*.phase'",
                        *pattern);
            bl_watch_log_free(log);
            return NULL;
        }
    }
    return log;
}

void bl_watch_log_free(BlWatchLog *log)
{
    if (!log)
        return;
    g_array_unref(log->columns);
    g_string_chunk_free(log->strings);
    g_free(log);
}

static BlMeasurement reading_of(const Column *column, const BlResult *result)
{
    const BlMeasurement *found = result ? bl_result_find(result, column->quantity.id) : NULL;
    return found ? *found
                 : (BlMeasurement){.quantity = column->quantity,
                                   .value = NAN,
                                   .uncertainty = NAN,
                                   .reference = NAN,
                                   .reason = result ? "its test signal has gone" : "no video"};
}

static void write_csv_header(const BlWatchLog *log, GString *out)
{
    g_string_append(out, "time,elapsed_s,standard,fields,verdict,findings,");
    for (size_t i = 0; i < log->columns->len; i++) {
        const char *id = g_array_index(log->columns, Column, i).quantity.id;
        g_string_append_printf(out, "%s,%s.uncertainty,", id, id);
        if (log->has_reference)
            g_string_append_printf(out, "%s.difference,", id);
    }
    bl_csv_end_row(out);
}

typedef struct {
    const char *time;
    double elapsed_s;
    const BlResult *result;
    BlVerdict verdict;
    const char *standard;
    double fields;
    GStrv findings; /* the ids of faults and warnings */
} Row;

static void write_csv(const BlWatchLog *log, GString *out, const Row *row)
{
    if (log->rows == 1)
        write_csv_header(log, out);
    g_autofree char *findings = g_strjoinv(" ", row->findings);
    bl_csv_text(out, row->time);
    bl_csv_number(out, row->elapsed_s);
    bl_csv_text(out, row->standard);
    bl_csv_number(out, row->fields);
    bl_csv_text(out, bl_verdict_name(row->verdict));
    bl_csv_text(out, findings);
    for (size_t i = 0; i < log->columns->len; i++) {
        const BlMeasurement reading = reading_of(&g_array_index(log->columns, Column, i), row->result);
        bl_csv_number(out, reading.value);
        bl_csv_number(out, reading.uncertainty);
        if (log->has_reference)
            bl_csv_number(out, bl_change(&reading));
    }
    bl_csv_end_row(out);
}

static void write_json(const BlWatchLog *log, GString *out, const Row *row)
{
    BlJson json = {.out = out};
    bl_json_open(&json, NULL, '{');
    bl_json_number(&json, "schema", BL_REPORT_SCHEMA);
    bl_json_text(&json, "time", row->time);
    bl_json_number(&json, "elapsed_s", row->elapsed_s);
    bl_json_text(&json, "standard", row->standard);
    bl_json_number(&json, "fields", row->fields);
    bl_json_text(&json, "verdict", bl_verdict_name(row->verdict));
    bl_json_open(&json, "findings", '[');
    for (char **id = row->findings; *id; id++)
        bl_json_text(&json, NULL, *id);
    bl_json_close(&json, ']');
    bl_json_open(&json, "measurements", '{');
    for (size_t i = 0; i < log->columns->len; i++) {
        const BlMeasurement reading = reading_of(&g_array_index(log->columns, Column, i), row->result);
        bl_json_open(&json, reading.quantity.id, '{');
        bl_json_reading(&json, &reading);
        bl_json_close(&json, '}');
    }
    bl_json_close(&json, '}');
    bl_json_close(&json, '}');
}

enum { NAME, VALUE, SPREAD, UNIT, DRIFT, LEAST, MOST, CHANGE, VERDICT };

static void add_table_row(BlTable *table, Column *column, const BlMeasurement *reading)
{
    bl_table_add_row(table);
    bl_table_set(table, NAME, BL_TONE_PLAIN, "%s", column->quantity.label);
    if (isfinite(reading->value)) {
        column->first = isnan(column->first) ? reading->value : column->first;
        column->least = fmin(column->least, reading->value);
        column->most = fmax(column->most, reading->value);
        column->decimals = bl_decimals(reading->value, reading->uncertainty);
        const double drift = bl_difference(&column->quantity, reading->value, column->first);
        if (reading->uncertainty > 0)
            bl_table_set(table, SPREAD, BL_TONE_PLAIN, "± %s",
                         bl_digits_uncertainty(reading->uncertainty).text);
        bl_table_set(table, UNIT, BL_TONE_PLAIN, "%s", bl_unit_symbol(column->quantity.unit));
        bl_table_set(table, DRIFT, BL_TONE_PLAIN, "%s", bl_digits_signed(drift, column->decimals).text);
    }
    bl_table_set(table, VALUE, BL_TONE_STRONG, "%s", bl_digits_fixed(reading->value, column->decimals).text);
    bl_table_set(table, LEAST, BL_TONE_QUIET, "%s", bl_digits_fixed(column->least, column->decimals).text);
    bl_table_set(table, MOST, BL_TONE_QUIET, "%s", bl_digits_fixed(column->most, column->decimals).text);
    if (isfinite(bl_change(reading)))
        bl_table_set(table, CHANGE, BL_TONE_PLAIN, "%s",
                     bl_digits_signed(bl_change(reading), column->decimals).text);
    if (reading->verdict != BL_VERDICT_NONE)
        bl_table_set(table, VERDICT, bl_verdict_tone(reading->verdict), "%s",
                     bl_verdict_name(reading->verdict));
}

static void write_table(BlWatchLog *log, const BlPage *page, const Row *row)
{
    static const BlColumn COLUMNS[] = {
        [NAME] = {0},
        [VALUE] = {"now", .right = true, .width = 11},
        [SPREAD] = {.joined = true, .width = 8},
        [UNIT] = {.joined = true},
        [DRIFT] = {"since start", .right = true},
        [LEAST] = {"lowest", .right = true},
        [MOST] = {"highest", .right = true},
        [CHANGE] = {"vs reference", .right = true},
        [VERDICT] = {0},
    };
    g_autofree char *signal = row->result ? bl_signal_text(row->result) : g_strdup("NO VIDEO");
    bl_page_wrap(page, 0, row->result ? BL_TONE_STRONG : BL_TONE_BAD, signal);
    g_autoptr(BlTable) table = bl_table_new(COLUMNS, G_N_ELEMENTS(COLUMNS));
    for (size_t i = 0; i < log->columns->len; i++) {
        Column *column = &g_array_index(log->columns, Column, i);
        const BlMeasurement reading = reading_of(column, row->result);
        add_table_row(table, column, &reading);
        bl_table_remark(table, row->result ? reading.reason : NULL);
    }
    bl_page_table(page, table);

    g_autoptr(GString) status = g_string_new(bl_digits_fixed(row->elapsed_s, 1).text);
    bl_append_count(status, " s, ", log->rows, "reading", "readings");
    bl_append_count(status, ", ", log->failed, "failed", "failed");
    bl_append_count(status, ", ", log->lost, "without video", "without video");
    for (char **id = row->findings; *id; id++)
        g_string_append_printf(status, "%s%s", id == row->findings ? "; found: " : ", ", *id);
    g_string_append_c(page->out, '\n');
    if (row->verdict != BL_VERDICT_NONE)
        bl_page_put(page, bl_verdict_tone(row->verdict), bl_verdict_word(row->verdict));
    bl_page_wrap(page, 0, BL_TONE_PLAIN, status->str);
}

static GStrv findings_of(const BlResult *result)
{
    g_autoptr(GStrvBuilder) ids = g_strv_builder_new();
    for (size_t i = 0; result && i < result->findings->len; i++)
        if (g_array_index(result->findings, BlFinding, i).severity != BL_SEVERITY_NOTE)
            g_strv_builder_add(ids, g_array_index(result->findings, BlFinding, i).id);
    return g_strv_builder_end(ids);
}

void bl_watch_log_add(BlWatchLog *log, const BlPage *page, const char *time, double elapsed_s,
                      const BlResult *result)
{
    g_auto(GStrv) findings = findings_of(result);
    const Row row = {.time = time,
                     .elapsed_s = round(elapsed_s * 1e3) / 1e3,
                     .result = result,
                     .verdict = result ? result->verdict : BL_VERDICT_NONE,
                     .standard = result ? result->signal.standard->name : "none",
                     .fields = result ? (double)result->signal.fields : 0,
                     .findings = findings};
    log->rows++;
    log->lost += !result;
    log->failed += row.verdict == BL_VERDICT_FAIL;
    if (log->format == BL_WATCH_CSV)
        write_csv(log, page->out, &row);
    else if (log->format == BL_WATCH_JSON)
        write_json(log, page->out, &row);
    else
        write_table(log, page, &row);
}
