/* The text report. It ends with the findings and the verdict, which is what stays on a terminal. */
#include "report/formats.h"
#include "report/wording.h"

#define FACT_INDENT 15
#define FINDING_INDENT 13

static void write_fact(const BlPage *page, const char *title, const char *text)
{
    g_string_append(page->out, "  ");
    bl_page_put(page, BL_TONE_QUIET, title);
    bl_page_wrap(page, FACT_INDENT, BL_TONE_PLAIN, text);
}

static void write_trace(const BlPage *page, const BlResult *result)
{
    g_autofree char *signal = bl_signal_text(result);
    bl_page_wrap(page, 0, BL_TONE_STRONG, signal);
    for (size_t i = 0; i < result->trace.labels->len; i++) {
        const BlPair *label = &g_array_index(result->trace.labels, BlPair, i);
        write_fact(page, label->key, label->value);
    }
    g_autoptr(GArray) facts = bl_trace_facts(result);
    for (size_t i = 0; i < facts->len; i++)
        write_fact(page, g_array_index(facts, BlFact, i).title, g_array_index(facts, BlFact, i).text);
}

static void write_missing(const BlPage *page, const BlResult *result)
{
    g_autoptr(GArray) missing = bl_missing_facts(result);
    if (missing->len)
        bl_page_heading(page, "Not measured");
    for (size_t i = 0; i < missing->len; i++) {
        bl_page_wrap(page, 2, BL_TONE_PLAIN, g_array_index(missing, BlFact, i).text);
        bl_page_wrap(page, 6, BL_TONE_QUIET, g_array_index(missing, BlFact, i).title);
    }
}

static void write_tagged(const BlPage *page, BlTone tone, const char *tag, const char *text)
{
    g_string_append(page->out, "  ");
    bl_page_put(page, tone, tag);
    bl_page_wrap(page, FINDING_INDENT, BL_TONE_PLAIN, text);
}

static void write_limits(const BlPage *page, const BlResult *result)
{
    g_autoptr(GPtrArray) unmet = bl_limits_not_met(result);
    if (unmet->len)
        bl_page_heading(page, "Limits broken, in doubt or not checked");
    for (size_t i = 0; i < unmet->len; i++) {
        const BlMeasurement *measurement = unmet->pdata[i];
        g_autofree char *judgement = bl_judgement_text(measurement);
        g_autofree char *text = g_strdup_printf("%s: %s", measurement->quantity.label, judgement);
        write_tagged(page, bl_verdict_tone(measurement->verdict), bl_verdict_name(measurement->verdict),
                     text);
    }
}

static void write_findings(const BlPage *page, const GArray *findings)
{
    if (findings->len)
        bl_page_heading(page, "Findings");
    for (size_t i = 0; i < findings->len; i++) {
        const BlFinding *finding = &g_array_index(findings, BlFinding, i);
        g_autofree char *name = bl_finding_heading(finding);
        g_autofree char *text = g_strdup_printf("%s: %s", name, finding->message);
        g_autofree char *tag =
            g_strconcat(finding->consequence_of ? "  " : "", bl_severity_name(finding->severity), NULL);
        write_tagged(page, bl_severity_tone(finding->severity), tag, text);
        if (finding->advice) {
            g_autofree char *advice = g_strconcat("→ ", finding->advice, NULL);
            bl_page_wrap(page, FINDING_INDENT, BL_TONE_PLAIN, advice);
        }
    }
}

void bl_write_text(GString *out, const BlResult *result, const BlReportOptions *options)
{
    const BlPage page = {out, options->colour, options->width};
    write_trace(&page, result);
    for (BlGroup group = 0; group < BL_GROUP_COUNT; group++) {
        g_autoptr(BlTable) table = bl_group_table(result, group, bl_group_title(group));
        if (bl_table_rows(table))
            bl_page_table(&page, table);
    }
    write_missing(&page, result);
    write_limits(&page, result);
    write_findings(&page, result->findings);
    if (result->verdict == BL_VERDICT_NONE)
        return;
    g_autofree char *tally = bl_tally_text(result);
    g_string_append_c(out, '\n');
    bl_page_put(&page, bl_verdict_tone(result->verdict), bl_verdict_word(result->verdict));
    bl_page_wrap(&page, 5, BL_TONE_PLAIN, tally);
}
