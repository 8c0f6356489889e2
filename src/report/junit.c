/* The JUnit report: a test for each limit and for each fault. What was not judged is never a passed test. */
#include "report/escape.h"
#include "report/formats.h"
#include "report/wording.h"

typedef struct {
    GString *cases;
    unsigned tests, failures, skipped;
} Suite;

static void attribute(GString *out, const char *name, const char *value)
{
    g_string_append_printf(out, " %s=\"", name);
    bl_append_markup(out, value);
    g_string_append_c(out, '"');
}

static void add_case(Suite *suite, const char *class_name, const char *name, BlVerdict verdict,
                     const char *text)
{
    GString *out = suite->cases;
    suite->tests++;
    suite->failures += verdict == BL_VERDICT_FAIL;
    suite->skipped += verdict == BL_VERDICT_UNCHECKED;
    g_string_append_printf(out, "    <testcase classname=\"burstlock.%s\"", class_name);
    attribute(out, "name", name);
    g_string_append(out, " time=\"0\">");
    if (verdict == BL_VERDICT_FAIL || verdict == BL_VERDICT_UNCHECKED) {
        g_string_append(out, verdict == BL_VERDICT_FAIL ? "<failure type=\"fail\"" : "<skipped");
        attribute(out, "message", text);
        g_string_append(out, "/>");
    } else {
        g_autofree char *said = g_strconcat(verdict == BL_VERDICT_MARGINAL ? "marginal: " : "", text, NULL);
        bl_append_element(out, "system-out", NULL, said);
    }
    g_string_append(out, "</testcase>\n");
}

static void add_cases(Suite *suite, const BlResult *result)
{
    for (size_t i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        g_autofree char *text = g_strjoin(" ", finding->message, finding->advice, NULL);
        if (finding->severity == BL_SEVERITY_FAULT)
            add_case(suite, "findings", finding->id, BL_VERDICT_FAIL, text);
    }
    if (suite->failures == 0)
        add_case(suite, "findings", "no-fault", BL_VERDICT_PASS, "no fault was found");
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->verdict == BL_VERDICT_NONE)
            continue;
        g_autofree char *text = bl_judgement_text(measurement);
        add_case(suite, bl_group_name(measurement->quantity.group), measurement->quantity.id,
                 measurement->verdict, text);
    }
}

static void write_property(GString *out, const char *prefix, const char *key, const char *value)
{
    g_autofree char *name = g_strconcat(prefix, key, NULL);
    g_string_append(out, "      <property");
    attribute(out, "name", name);
    attribute(out, "value", value);
    g_string_append(out, "/>\n");
}

static void write_properties(GString *out, const BlResult *result)
{
    g_string_append(out, "    <properties>\n");
    write_property(out, "", "schema", G_STRINGIFY(BL_REPORT_SCHEMA));
    write_property(out, "", "standard", result->signal.standard->name);
    g_autoptr(GArray) facts = bl_trace_facts(result);
    for (size_t i = 0; i < facts->len; i++)
        write_property(out, "", g_array_index(facts, BlFact, i).key, g_array_index(facts, BlFact, i).text);
    for (size_t i = 0; i < result->trace.labels->len; i++) {
        const BlPair *label = &g_array_index(result->trace.labels, BlPair, i);
        write_property(out, "label.", label->key, label->value);
    }
    g_string_append(out, "    </properties>\n");
}

void bl_write_junit(GString *out, const BlResult *result)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite suite = {.cases = cases};
    add_cases(&suite, result);
    g_autofree char *counts = g_strdup_printf(" tests=\"%u\" failures=\"%u\" errors=\"0\" skipped=\"%u\"",
                                              suite.tests, suite.failures, suite.skipped);
    /* Several boards' reports stay apart in one test run. */
    g_autofree char *labels = bl_pairs_text(result->trace.labels);
    g_autofree char *name = g_strjoin(" ", "burstlock", *labels ? labels : result->source.address, NULL);

    g_string_append_printf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n  <testsuite",
                           counts);
    attribute(out, "name", name);
    if (result->trace.time)
        attribute(out, "timestamp", result->trace.time);
    g_string_append_printf(out, "%s time=\"0\">\n", counts);
    write_properties(out, result);
    /* The text report holds no control character but its line ends. */
    g_autofree char *text = bl_report_render(result, BL_REPORT_TEXT, &(BlReportOptions){0});
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_string_append_printf(out, "%s    <system-out>%s</system-out>\n  </testsuite>\n</testsuites>\n",
                           cases->str, escaped);
}
