/* burstlock watch: a fresh measurement for each interval, until the source ends or Ctrl-C. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/session.h"
#include "report/trace.h"
#include "report/watch_log.h"

/* How long a live source may show no video at the start. Later, a loss is only logged. */
#define PATIENCE_S 3.0
/* Samples enough to say that there is no video in them. */
#define ENOUGH_S 0.1

typedef struct {
    BlSession *session;
    BlWatchFormat format;
    const char *const *patterns;
    double interval_s, most_rows, most_fields; /* the last two are 0 for no limit */
    bool has_limits;

    BlWatchLog *log; /* NULL until there has been video */
    gint64 start_us;
    uint64_t row_start; /* the sample at which this interval began */
    unsigned records;   /* begun in this interval */
    double rows, fields;
    size_t lines_drawn;
    bool failed;
} Watch;

static void count_records(const BlBlock *block, void *data)
{
    ((Watch *)data)->records += block->begins_record;
}

/* An instrument has gaps between its records, so it is timed by the clock; a recording, by its samples. */
static double elapsed_s(const Watch *watch)
{
    const BlEngine *engine = bl_session_engine(watch->session);
    const BlSourceInfo *info = bl_engine_info(engine);
    return info->endless ? (double)(g_get_monotonic_time() - watch->start_us) / G_USEC_PER_SEC
                         : (double)bl_engine_progress(engine).samples / info->rate_hz;
}

static bool has_all_fields(const Watch *watch)
{
    const double fields = watch->fields + bl_engine_progress(bl_session_engine(watch->session)).fields;
    return watch->most_fields > 0 && fields >= watch->most_fields;
}

/* A slow scope may deliver less than a record in an interval. That is not a loss of video: wait for it. */
static bool has_enough(const Watch *watch)
{
    const BlEngine *engine = bl_session_engine(watch->session);
    const BlProgress progress = bl_engine_progress(engine);
    return progress.fields >= 1 || watch->records >= 2 ||
           (double)(progress.samples - watch->row_start) >= ENOUGH_S * bl_engine_info(engine)->rate_hz;
}

static bool run_interval(Watch *watch, GError **error)
{
    BlEngine *engine = bl_session_engine(watch->session);
    bl_engine_reset(engine);
    watch->row_start = bl_engine_progress(engine).samples;
    watch->records = 0;
    const double due_s = (floor(elapsed_s(watch) / watch->interval_s) + 1) * watch->interval_s;
    do {
        if (!bl_engine_step(engine, error))
            return false;
    } while (!bl_engine_progress(engine).ended && !has_all_fields(watch) &&
             (elapsed_s(watch) < due_s || !has_enough(watch)));
    return true;
}

/* One write for each row, so that a reader never sees half of one. False if nobody reads any more. */
static bool print_row(Watch *watch, double end_s, const BlResult *result)
{
    g_autofree char *now = bl_time_now(true);
    g_autoptr(GString) text = g_string_new(NULL);
    bl_watch_log_add(watch->log, &(BlPage){text, bl_cli_colour(), bl_cli_width()}, now, end_s, result);
    if (watch->format == BL_WATCH_TABLE) {
        /* Back over the last table, with wrapping off so that its lines can be counted. */
        g_autofree char *back =
            watch->lines_drawn ? g_strdup_printf("\r\033[%zuA\033[J", watch->lines_drawn) : NULL;
        watch->lines_drawn = 0;
        for (const char *end = text->str; (end = strchr(end, '\n')); end++)
            watch->lines_drawn++;
        g_string_prepend(g_string_prepend(text, "\033[?7l"), back ? back : "");
        g_string_append(text, "\033[?7h");
    }
    watch->rows++;
    watch->failed |= result ? result->verdict == BL_VERDICT_FAIL : watch->has_limits;
    return fputs(text->str, stdout) >= 0 && fflush(stdout) == 0;
}

/* Ends an interval. Returns whether another should follow. */
static bool report_interval(Watch *watch, GError **error)
{
    const BlEngine *engine = bl_session_engine(watch->session);
    const BlProgress progress = bl_engine_progress(engine);
    const double end_s = elapsed_s(watch);
    const bool is_last = progress.ended || has_all_fields(watch);
    if (is_last && watch->log && !has_enough(watch))
        return false; /* the stub of a recording */
    watch->fields += progress.fields;

    g_autoptr(GError) absence = NULL;
    g_autoptr(BlSnapshot) snapshot = bl_session_snapshot(watch->session, &absence);
    /* What a stream held before it fell silent must not pass for the signal now. */
    if (watch->log && watch->records == 0 && !progress.locked && !progress.ended)
        g_clear_pointer(&snapshot, bl_snapshot_free);
    if (!snapshot && !watch->log) {
        if (!is_last && !(bl_engine_info(engine)->endless && end_s >= PATIENCE_S))
            return true;
        g_propagate_error(error, g_steal_pointer(&absence));
        return false;
    }
    if (!watch->log &&
        !(watch->log = bl_watch_log_new(watch->format, watch->patterns, snapshot->result, error)))
        return false;
    return print_row(watch, end_s, snapshot ? snapshot->result : NULL) && !is_last &&
           watch->rows != watch->most_rows;
}

static BlExit follow(Watch *watch, GError **error)
{
    watch->start_us = g_get_monotonic_time();
    bl_session_watch(watch->session, count_records, watch);
    while (run_interval(watch, error) && report_interval(watch, error))
        continue;
    /* Ctrl-C is how a watch usually ends. */
    if (watch->log && g_cancellable_is_cancelled(bl_cli_cancellable()))
        g_clear_error(error);
    bl_watch_log_free(watch->log);
    return watch->failed ? BL_EXIT_FAILED : BL_EXIT_OK;
}

static GStrv split_patterns(char **lists)
{
    g_autoptr(GStrvBuilder) patterns = g_strv_builder_new();
    for (; *lists; lists++) {
        g_auto(GStrv) items = g_strsplit(*lists, ",", -1);
        for (char **item = items; *item; item++)
            g_strv_builder_add(patterns, g_strstrip(*item));
    }
    return g_strv_builder_end(patterns);
}

static BlExit run(int argc, char **argv, GError **error);

const BlCommand bl_command_watch = {
    .name = "watch",
    .arguments = "SOURCE",
    .summary = "Print chosen values once per interval, for drift and soak tests",
    .examples = "burstlock watch sim:ad724,clock=crystal,ppm=20\n"
                "burstlock watch usb:hantek6022 --values subcarrier.error_ppm --interval 10 > warm-up.csv\n"
                "burstlock watch scpi:192.168.1.50 --values 'bars.*.phase' --limits ad725 --count 60 --json",
    .run = run,
};

static BlExit run(int argc, char **argv, GError **error)
{
    gboolean json = false, csv = false;
    g_auto(GStrv) lists = NULL;
    const GOptionEntry entries[] = {
        {"values", 0, 0, G_OPTION_ARG_STRING_ARRAY, &lists, "Measurement ids, between commas; * is wild",
         "LIST"},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &csv, "Print CSV, the default unless on a terminal", NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print JSON Lines", NULL},
        G_OPTION_ENTRY_NULL};
    BlSessionOptions options = {.follow = true};
    Watch watch = {.interval_s = 1};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_watch, entries);
    bl_cli_add_number(context, "interval", "SECONDS", "Time that each row averages (default 1)",
                      BL_CLI_POSITIVE, &watch.interval_s);
    bl_cli_add_number(context, "count", "N", "Stop after N rows", BL_CLI_COUNT, &watch.most_rows);
    bl_cli_add_judging_options(context, &options);
    bl_cli_add_analysis_options(context, &options);
    if (!bl_cli_parse(context, &argc, &argv, 1, 1, error))
        return BL_EXIT_USAGE;
    if (json && csv) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE, "--json and --csv exclude each other; give one");
        return BL_EXIT_USAGE;
    }

    g_auto(GStrv) patterns = lists ? split_patterns(lists) : NULL;
    g_autoptr(BlSession) session = bl_session_open(argv[1], &options, bl_cli_cancellable(), error);
    if (!session)
        return BL_EXIT_USAGE;
    watch.session = session;
    watch.format = json ? BL_WATCH_JSON : csv || !bl_cli_terminal() ? BL_WATCH_CSV : BL_WATCH_TABLE;
    watch.patterns = (const char *const *)patterns;
    watch.most_fields = options.fields;
    watch.has_limits = options.limits != NULL;
    /* stdio would split a long row at the end of its buffer. */
    setvbuf(stdout, NULL, _IONBF, 0);
    return follow(&watch, error);
}
