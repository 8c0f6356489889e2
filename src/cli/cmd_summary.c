/* burstlock summary: yield and statistics over many stored JSON reports. */
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "core/output.h"
#include "report/summary.h"

static int by_name(const void *a, const void *b)
{
    return g_strcmp0(*(char *const *)a, *(char *const *)b);
}

/* A folder stands for its .json files, which may be more than a command line holds. */
static bool add_reports(GPtrArray *reports, const char *path, GError **error)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder) {
        g_ptr_array_add(reports, g_strdup(path));
        return true;
    }
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (const char *name; (name = g_dir_read_name(folder));) {
        BlReportFormat format;
        if (name[0] != '.' && bl_report_format_of_path(name, &format, NULL) && format == BL_REPORT_JSON)
            g_ptr_array_add(found, g_build_filename(path, name, NULL));
    }
    g_ptr_array_sort(found, by_name);
    g_ptr_array_extend(reports, found, NULL, NULL);
    if (!found->len)
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s holds no .json report; write some with burstlock measure SOURCE --output FILE.json",
                    path);
    return found->len > 0;
}

static bool check_output(const char *path, const GPtrArray *reports, BlReportFormat *format, GError **error)
{
    if (!bl_report_format_of_path(path, format, NULL) || *format == BL_REPORT_JSON ||
        *format == BL_REPORT_JUNIT) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "a summary cannot be written as \"%s\"; end the name in .txt, .csv or .html", path);
        return false;
    }
    for (size_t i = 0; i < reports->len; i++)
        if (!bl_output_spares(path, reports->pdata[i], error))
            return false;
    return true;
}

/* One bad report stops it: a yield that silently left boards out would be wrong. */
static BlSummary *summarise(const GPtrArray *reports, GError **error)
{
    g_autoptr(BlSummary) summary = bl_summary_new();
    for (size_t i = 0; i < reports->len; i++) {
        g_autoptr(BlResult) result = bl_report_load(reports->pdata[i], error);
        if (!result)
            return NULL;
        bl_summary_add(summary, reports->pdata[i], result);
        bl_cli_progress("Reading", i, reports->len);
    }
    bl_cli_progress_done();
    bl_summary_finish(summary);
    return g_steal_pointer(&summary);
}

static bool save(const BlSummary *summary, const char *path, const GPtrArray *reports, GError **error)
{
    BlReportFormat format;
    if (!check_output(path, reports, &format, error))
        return false;
    g_autofree char *text = bl_summary_render(summary, format, &(BlReportOptions){0});
    return bl_output_save(path, NULL, text, strlen(text), error);
}

static BlExit run(int argc, char **argv, GError **error);

const BlCommand bl_command_summary = {
    .name = "summary",
    .arguments = "REPORT.json...",
    .summary = "Give the yield, spread and outliers of many boards' reports",
    .examples = "burstlock summary reports/*.json\n"
                "burstlock summary reports/ -o batch.html -o batch.csv\n"
                "parallel burstlock measure {} --limits ad725 -q -o reports/{/.}.json ::: captures/*.sr",
    .run = run,
};

static BlExit run(int argc, char **argv, GError **error)
{
    gboolean csv = false, quiet = false;
    g_auto(GStrv) paths = NULL;
    const GOptionEntry entries[] = {
        {"csv", 0, 0, G_OPTION_ARG_NONE, &csv, "Print the summary as CSV", NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &paths,
         "Also write it to a .txt, .csv or .html file; repeatable", "FILE"},
        {"quiet", 'q', 0, G_OPTION_ARG_NONE, &quiet, "Print no text summary", NULL},
        G_OPTION_ENTRY_NULL};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_summary, entries);
    if (!bl_cli_parse(context, &argc, &argv, 1, G_MAXINT, error))
        return BL_EXIT_USAGE;
    g_autoptr(GPtrArray) reports = g_ptr_array_new_with_free_func(g_free);
    for (int i = 1; i < argc; i++)
        if (!add_reports(reports, argv[i], error))
            return BL_EXIT_USAGE;
    g_autoptr(BlSummary) summary = summarise(reports, error);
    if (!summary)
        return BL_EXIT_USAGE;

    bl_cli_cancellable(); /* the files take a moment: let Ctrl-C wait for them */
    for (char **path = paths; path && *path; path++)
        if (!save(summary, *path, reports, error))
            return BL_EXIT_USAGE;
    if (csv || !quiet) {
        g_autofree char *text =
            bl_summary_render(summary, csv ? BL_REPORT_CSV : BL_REPORT_TEXT,
                              &(BlReportOptions){.colour = bl_cli_colour(), .width = bl_cli_width()});
        fputs(text, stdout);
    }
    return BL_EXIT_OK;
}
