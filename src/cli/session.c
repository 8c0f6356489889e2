#include "cli/session.h"

void bl_cli_add_analysis_options(GOptionContext *context, BlSessionOptions *options)
{
    bl_cli_add_source_options(context, &options->source);
    bl_cli_add_number(context, "fields", "N", "Stop after N fields", BL_CLI_COUNT, &options->fields);
    bl_cli_add_text(context, "lines", "LIST", "Take test signals from these lines only, as 17,330 or 40-120",
                    &options->lines);
}

void bl_cli_add_judging_options(GOptionContext *context, BlSessionOptions *options)
{
    bl_cli_add_text(context, "limits", "NAME",
                    "Judge against ad723, ad724, ad725, broadcast or your own file", &options->limits);
    bl_cli_add_text(context, "calibration", "FILE", "Correct the digitiser's errors; see burstlock calibrate",
                    &options->calibration);
    bl_cli_add_text(context, "gain-accuracy", "PERCENT", "The digitiser's stated gain accuracy, as 3%",
                    &options->gain_accuracy);
    bl_cli_add_text(context, "timebase-accuracy", "PPM", "Its stated timebase accuracy, as 25ppm",
                    &options->timebase_accuracy);
    bl_cli_add_text(context, "reference", "FILE", "Show each value against this stored JSON report",
                    &options->reference);
}

static void show_progress(const BlBlock *block, void *data)
{
    (void)block;
    const BlEngine *engine = data;
    bl_cli_progress("Measuring", bl_engine_progress(engine).samples, bl_engine_info(engine)->length);
}

BlSnapshot *bl_cli_measure(const char *address, const BlSessionOptions *options, GError **error)
{
    g_autoptr(BlSession) session = bl_session_open(address, options, bl_cli_cancellable(), error);
    if (!session)
        return NULL;
    bl_session_watch(session, show_progress, bl_session_engine(session));
    BlSnapshot *snapshot = bl_session_measure(session, error);
    bl_cli_progress_done();
    return snapshot;
}
