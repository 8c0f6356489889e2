/* burstlock measure: one source in, one report out, in as many formats as are asked for. */
#include <stdio.h>

#include "cli/session.h"
#include "core/output.h"
#include "report/report.h"

/* Sentences longer than this are hard to read, however wide the terminal. */
#define MAX_WIDTH 120

typedef struct {
    BlReportFormat format;
    BlOutput *output;
} ReportFile;

static void clear_file(void *data)
{
    bl_output_free(((ReportFile *)data)->output);
}

/* Before measuring, so that a bad name costs no acquisition. Asks the session for what the files need. */
static GArray *open_files(char **paths, const char *address, BlSessionOptions *options, GError **error)
{
    g_autoptr(GArray) files = g_array_new(false, false, sizeof(ReportFile));
    g_array_set_clear_func(files, clear_file);
    for (; paths && *paths; paths++) {
        ReportFile file;
        if (!bl_session_spares(*paths, address, options, error) ||
            !bl_report_format_of_path(*paths, &file.format, error) ||
            !(file.output = bl_output_open(*paths, address, error)))
            return NULL;
        g_array_append_val(files, file);
        options->checksum = true;
        options->keep_frame |= file.format == BL_REPORT_HTML;
    }
    return g_steal_pointer(&files);
}

static void write_report(FILE *stream, const BlResult *result, BlReportFormat format,
                         const BlReportOptions *options)
{
    g_autofree char *text = bl_report_render(result, format, options);
    fputs(text, stream);
}

static bool write_files(const GArray *files, const BlSnapshot *snapshot, bool curves, GError **error)
{
    const BlReportOptions options = {.curves = curves, .observation = snapshot->observation};
    for (size_t i = 0; i < files->len; i++) {
        const ReportFile *file = &g_array_index(files, ReportFile, i);
        write_report(bl_output_stream(file->output), snapshot->result, file->format, &options);
        if (!bl_output_commit(file->output, error))
            return false;
    }
    return true;
}

static BlExit run(int argc, char **argv, GError **error);

const BlCommand bl_command_measure = {
    .name = "measure",
    .arguments = "SOURCE",
    .summary = "Measure a signal, name its faults, and judge it against limits",
    .examples = "burstlock measure sim:ad725,standard=pal --limits ad725\n"
                "burstlock measure scope.csv --limits ad724 --gain-accuracy 3% --timebase-accuracy 25ppm\n"
                "burstlock measure capture.raw --format s8 --rate 100M --scale 8m --json\n"
                "burstlock measure board.sr --label serial=0042 -o 0042.html -o 0042.json\n"
                "burstlock measure after.csv --reference before.json\n"
                "burstlock measure logic.sr --hsync D0 --vsync D1 --limits ad725",
    .run = run,
};

static BlExit run(int argc, char **argv, GError **error)
{
    gboolean json = false, quiet = false, curves = false, checksum = false;
    g_auto(GStrv) paths = NULL;
    g_auto(GStrv) labels = NULL;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print the report as JSON", NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &paths,
         "Also write it to a .txt, .json, .csv, .xml or .html file; repeatable", "FILE"},
        {"quiet", 'q', 0, G_OPTION_ARG_NONE, &quiet, "Print no text report", NULL},
        {"label", 0, 0, G_OPTION_ARG_STRING_ARRAY, &labels, "Record this in the report; repeatable",
         "KEY=VALUE"},
        {"checksum", 0, 0, G_OPTION_ARG_NONE, &checksum, "Record the capture's checksum, as --output does",
         NULL},
        {"curves", 0, 0, G_OPTION_ARG_NONE, &curves, "Put responses, spectra and other curves in JSON", NULL},
        G_OPTION_ENTRY_NULL};
    BlSessionOptions options = {0};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_measure, entries);
    bl_cli_add_judging_options(context, &options);
    bl_cli_add_analysis_options(context, &options);
    if (!bl_cli_parse(context, &argc, &argv, 1, 1, error))
        return BL_EXIT_USAGE;
    options.labels = labels;
    options.checksum = checksum;

    bl_cli_cancellable(); /* from here on, Ctrl-C must let the temporary files be removed */
    g_autoptr(GArray) files = open_files(paths, argv[1], &options, error);
    g_autoptr(BlSnapshot) snapshot = files ? bl_cli_measure(argv[1], &options, error) : NULL;
    if (!snapshot)
        return BL_EXIT_USAGE;
    /* Printed even if a file then fails: an instrument's record cannot be had again. */
    if (json || !quiet)
        write_report(stdout, snapshot->result, json ? BL_REPORT_JSON : BL_REPORT_TEXT,
                     &(BlReportOptions){bl_cli_colour(), MIN(bl_cli_width(), MAX_WIDTH), curves, NULL});
    if (!write_files(files, snapshot, curves, error))
        return BL_EXIT_USAGE;
    return snapshot->result->verdict == BL_VERDICT_FAIL ? BL_EXIT_FAILED : BL_EXIT_OK;
}
