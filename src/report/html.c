/* The HTML report: the verdict and findings, then each group of values beside its plots. */
#include "plot/plot.h"
#include "report/escape.h"
#include "report/formats.h"
#include "report/html_page.h"
#include "report/wording.h"

#define PLOT_WIDTH 520
#define PLOT_HEIGHT 400

/* A plot that cannot be drawn is left out: the values beside it still stand. */
static void write_plot(GString *out, const BlView *view, const BlScene *scene)
{
    const bool is_monitor = view->group == BL_GROUP_COUNT;
    /* The monitors are all raster, and a PNG holds that best. */
    const BlImageOptions image = {.format = is_monitor ? BL_IMAGE_PNG : BL_IMAGE_SVG,
                                  .width = PLOT_WIDTH,
                                  .height = PLOT_HEIGHT,
                                  .scale = 2};
    g_autoptr(BlDisplay) display = bl_display_new(view);
    g_autoptr(GBytes) bytes = bl_display_render(
        display, scene,
        &(BlPlotSettings){.theme = BL_THEME_LIGHT, .untitled = !is_monitor, .charts_only = true}, &image,
        NULL);
    if (!bytes)
        return;
    g_autofree char *encoded = g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_string_append_printf(out, "<figure><img width=\"%d\" height=\"%d\" alt=\"", image.width, image.height);
    bl_append_markup(out, view->title);
    g_string_append_printf(out, "\" src=\"data:image/%s;base64,%s\"></figure>\n",
                           is_monitor ? "png" : "svg+xml", encoded);
}

static char *plots_of(BlGroup group, const BlScene *scene)
{
    GString *plots = g_string_new(NULL);
    for (BlViewId id = 0; id < BL_VIEW_COUNT; id++)
        if (bl_view(id)->group == group && bl_view_has_content(bl_view(id), scene))
            write_plot(plots, bl_view(id), scene);
    return g_string_free(plots, false);
}

static void write_groups(GString *out, const BlScene *scene)
{
    g_autofree char *monitors = plots_of(BL_GROUP_COUNT, scene);
    if (*monitors)
        g_string_append_printf(out, "<section><h2>Signal</h2>\n<div class=\"monitors\">%s</div></section>\n",
                               monitors);
    for (BlGroup group = 0; group < BL_GROUP_COUNT; group++) {
        g_autoptr(BlTable) table = bl_group_table(scene->result, group, "");
        if (!bl_table_rows(table))
            continue;
        g_autofree char *plots = plots_of(group, scene);
        g_string_append_printf(out, "<section id=\"%s\">", bl_group_name(group));
        bl_append_element(out, "h2", NULL, bl_group_title(group));
        g_string_append(out, "\n<div class=\"beside\">");
        bl_html_table(out, table);
        g_string_append_printf(out, "<div class=\"plots\">%s</div></div></section>\n", plots);
    }
}

static void write_entry(GString *out, BlTone tone, const char *tag, const char *name, const char *text,
                        const BlFinding *finding)
{
    bl_append_element(out, "dt", bl_tone_class(tone), tag);
    g_string_append(out, finding && finding->consequence_of ? "<dd class=\"consequence\">" : "<dd>");
    bl_append_element(out, "b", NULL, name);
    g_string_append(out, ": ");
    bl_append_markup(out, text);
    if (finding && finding->advice) {
        g_string_append(out, "<p>→ ");
        bl_append_markup(out, finding->advice);
        g_string_append(out, "</p>");
    }
    g_string_append(out, "</dd>\n");
}

static void write_findings(GString *out, const GArray *findings)
{
    if (!findings->len)
        return;
    g_string_append(out, "<h2>Findings</h2>\n<dl class=\"findings\">\n");
    for (size_t i = 0; i < findings->len; i++) {
        const BlFinding *finding = &g_array_index(findings, BlFinding, i);
        g_autofree char *name = bl_finding_heading(finding);
        write_entry(out, bl_severity_tone(finding->severity), bl_severity_name(finding->severity), name,
                    finding->message, finding);
    }
    g_string_append(out, "</dl>\n");
}

static void write_limits(GString *out, const BlResult *result)
{
    g_autoptr(GPtrArray) unmet = bl_limits_not_met(result);
    if (!unmet->len)
        return;
    g_string_append(out, "<h2>Limits broken, in doubt or not checked</h2>\n<dl class=\"findings\">\n");
    for (size_t i = 0; i < unmet->len; i++) {
        const BlMeasurement *measurement = unmet->pdata[i];
        g_autofree char *text = bl_judgement_text(measurement);
        write_entry(out, bl_verdict_tone(measurement->verdict), bl_verdict_name(measurement->verdict),
                    measurement->quantity.label, text, NULL);
    }
    g_string_append(out, "</dl>\n");
}

static void write_missing(GString *out, const BlResult *result)
{
    g_autoptr(GArray) missing = bl_missing_facts(result);
    if (!missing->len)
        return;
    g_string_append(out, "<section><h2>Not measured</h2>\n");
    for (size_t i = 0; i < missing->len; i++) {
        g_string_append(out, "<p>");
        bl_append_markup(out, g_array_index(missing, BlFact, i).text);
        g_string_append(out, ": ");
        bl_append_element(out, "span", "quiet", g_array_index(missing, BlFact, i).title);
        g_string_append(out, "</p>\n");
    }
    g_string_append(out, "</section>\n");
}

static void write_trace(GString *out, const BlResult *result)
{
    g_string_append(out, "<section><h2>Record</h2>\n<dl>\n");
    for (size_t i = 0; i < result->trace.labels->len; i++) {
        const BlPair *label = &g_array_index(result->trace.labels, BlPair, i);
        bl_html_fact(out, label->key, label->value);
    }
    g_autoptr(GArray) facts = bl_trace_facts(result);
    for (size_t i = 0; i < facts->len; i++)
        bl_html_fact(out, g_array_index(facts, BlFact, i).title, g_array_index(facts, BlFact, i).text);
    g_string_append(out, "</dl></section>\n");
}

void bl_write_html(GString *out, const BlResult *result, const BlReportOptions *options)
{
    g_autofree char *labels = bl_pairs_text(result->trace.labels);
    g_autofree char *title =
        g_strjoin(": ", "Video test report", *labels ? labels : result->source.address, NULL);
    g_autofree char *signal = bl_signal_text(result);
    g_autofree char *subtitle = g_strjoin(" · ", signal, result->trace.time, NULL);
    g_autofree char *tally = bl_tally_text(result);
    bl_html_begin(out, title, subtitle);
    bl_html_verdict(out, bl_verdict_tone(result->verdict), bl_verdict_word(result->verdict), tally);
    write_findings(out, result->findings);
    write_limits(out, result);
    write_groups(out, &(BlScene){.observation = options->observation, .result = result});
    write_missing(out, result);
    write_trace(out, result);
    bl_html_end(out, "Each ± is the half-width of a 95 % interval.");
}
