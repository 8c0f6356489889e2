/* The CSV report: one table, in which the first column says what kind of row each is. */
#include "report/escape.h"
#include "report/formats.h"
#include "report/wording.h"

static const char HEADER[] =
    "kind,id,value,uncertainty,unit,nominal,min,max,typical,verdict,reference,difference,label,text\n";
enum { COLUMNS_AFTER_VALUE = 11 };

static void write_words(GString *out, const char *kind, const char *id, const char *value, const char *text)
{
    bl_csv_text(out, kind);
    bl_csv_text(out, id);
    bl_csv_text(out, value);
    for (int i = 1; i < COLUMNS_AFTER_VALUE; i++)
        bl_csv_text(out, NULL);
    bl_csv_text(out, text);
    bl_csv_end_row(out);
}

static void write_measurement(GString *out, const BlMeasurement *measurement)
{
    const char *why = measurement->reason ? measurement->reason : measurement->limit.unchecked;
    bl_csv_text(out, "measurement");
    bl_csv_text(out, measurement->quantity.id);
    bl_csv_number(out, measurement->value);
    bl_csv_number(out, measurement->uncertainty);
    bl_csv_text(out, bl_unit_name(measurement->quantity.unit));
    bl_csv_number(out, measurement->nominal);
    bl_csv_number(out, measurement->limit.min);
    bl_csv_number(out, measurement->limit.max);
    bl_csv_number(out, measurement->limit.typical);
    bl_csv_text(out, bl_verdict_name(measurement->verdict));
    bl_csv_number(out, measurement->reference);
    bl_csv_number(out, bl_change(measurement));
    bl_csv_text(out, measurement->quantity.label);
    bl_csv_text(out, why ? why : measurement->note);
    bl_csv_end_row(out);
}

void bl_write_csv(GString *out, const BlResult *result)
{
    g_autofree char *tally = bl_tally_text(result);
    g_autofree char *signal = bl_signal_text(result);
    g_string_append(out, HEADER);
    write_words(out, "report", "schema", G_STRINGIFY(BL_REPORT_SCHEMA), NULL);
    write_words(out, "report", "verdict", bl_verdict_name(result->verdict), tally);
    write_words(out, "signal", "standard", result->signal.standard->name, signal);
    write_words(out, "signal", "scan", bl_scan_name(result->signal.scan), NULL);
    for (size_t i = 0; i < result->trace.labels->len; i++) {
        const BlPair *label = &g_array_index(result->trace.labels, BlPair, i);
        write_words(out, "label", label->key, label->value, NULL);
    }
    g_autoptr(GArray) facts = bl_trace_facts(result);
    for (size_t i = 0; i < facts->len; i++)
        write_words(out, "trace", g_array_index(facts, BlFact, i).key, g_array_index(facts, BlFact, i).text,
                    NULL);
    for (size_t i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        g_autofree char *text = g_strjoin(" ", finding->message, finding->advice, NULL);
        write_words(out, "finding", finding->id, bl_severity_name(finding->severity), text);
    }
    for (size_t i = 0; i < result->measurements->len; i++)
        write_measurement(out, result->measurements->pdata[i]);
}
