#include "bench.h"

#include <math.h>

#include "widgets.h"

struct _GuiBench {
    GObject parent;
    GuiMailbox *mailbox;
    GuiRecording *recording;
    GuiWorker *worker;

    GuiSource *source;
    unsigned opening;
    GuiCriteria *criteria;
    char *limits_choice;
    int average_fields, wanted_field;

    GuiStatus status;
    GuiReading *measured, *live;
    bool left_over; /* the readings are those of the last address */
};

G_DEFINE_TYPE(GuiBench, gui_bench, G_TYPE_OBJECT)

static void deliver(const GuiNews *news, void *data)
{
    GuiBench *bench = data;
    if (news->opening != bench->opening)
        return;
    gui_status_assign(&bench->status, &news->status);
    if (news->measured)
        gui_reading_set(&bench->measured, news->measured);
    if (news->live)
        gui_reading_set(&bench->live, news->live);
    if (news->measured && bench->left_over) {
        bench->left_over = false;
        g_signal_emit_by_name(bench, "reset");
    }
    g_signal_emit_by_name(bench, "status");
    if (news->measured)
        g_signal_emit_by_name(bench, "measured");
    if (news->live)
        g_signal_emit_by_name(bench, "live");
}

static void gui_bench_init(GuiBench *bench)
{
    bench->mailbox = gui_mailbox_new(deliver, bench);
    bench->recording = gui_recording_new();
    bench->limits_choice = g_strdup(GUI_LIMITS_AUTO);
    bench->criteria = gui_criteria_load(&(GuiCriteriaNames){0}, NULL);
    bench->worker = gui_worker_new(bench->mailbox, bench->recording, bench->criteria);
}

void gui_bench_shut_down(GuiBench *bench)
{
    g_clear_pointer(&bench->worker, gui_worker_free);
    g_clear_pointer(&bench->mailbox, gui_mailbox_free);
}

static void finalize(GObject *object)
{
    GuiBench *bench = GUI_BENCH(object);
    gui_bench_shut_down(bench);
    gui_recording_free(bench->recording);
    g_clear_pointer(&bench->source, gui_source_unref);
    gui_criteria_unref(bench->criteria);
    g_free(bench->limits_choice);
    g_clear_error(&bench->status.error);
    gui_reading_set(&bench->measured, NULL);
    gui_reading_set(&bench->live, NULL);
    G_OBJECT_CLASS(gui_bench_parent_class)->finalize(object);
}

static void gui_bench_class_init(GuiBenchClass *class)
{
    static const char *const signals[] = {"opened", "criteria", "status", "measured", "live", "reset"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        gui_signal_new(class, signals[i]);
}

GuiBench *gui_bench_new(void)
{
    return g_object_new(GUI_TYPE_BENCH, NULL);
}

/* What a choice of limits stands for, with the source that is open. */
static const char *limits_meant(GuiBench *bench, const char *choice)
{
    if (g_strcmp0(choice, GUI_LIMITS_AUTO) != 0)
        return g_strcmp0(choice, GUI_LIMITS_NONE) == 0 ? NULL : choice;
    const bool simulated = gui_bench_source_is(bench, GUI_SOURCE_SIMULATOR);
    return simulated && bl_limits_builtin_text(bench->source->target) ? bench->source->target : NULL;
}

static bool load_criteria(GuiBench *bench, GuiCriteriaNames names, GError **error)
{
    g_autofree char *choice = g_strdup(names.limits ? names.limits : GUI_LIMITS_NONE);
    names.limits = limits_meant(bench, choice);
    GuiCriteria *criteria = gui_criteria_load(&names, error);
    if (!criteria)
        return false;
    gui_criteria_unref(bench->criteria);
    bench->criteria = criteria;
    g_free(bench->limits_choice);
    bench->limits_choice = g_steal_pointer(&choice);
    g_signal_emit_by_name(bench, "criteria");
    return true;
}

static void start(GuiBench *bench, bool keep_readings)
{
    gui_status_assign(&bench->status, &(GuiStatus){.running = bench->source != NULL, .fraction = NAN});
    bench->wanted_field = 0;
    bench->left_over = keep_readings;
    if (!keep_readings) {
        gui_reading_set(&bench->measured, NULL);
        gui_reading_set(&bench->live, NULL);
    }
    /* If a calibration or a reference has been deleted since it was read, the limits stay as they were,
     * and the verdict goes on naming them. */
    if (g_strcmp0(limits_meant(bench, bench->limits_choice), bench->criteria->names.limits) != 0)
        load_criteria(bench, gui_bench_criteria_names(bench), NULL);
    gui_worker_open(bench->worker, bench->source, bench->criteria, ++bench->opening);
    g_signal_emit_by_name(bench, "opened");
    g_signal_emit_by_name(bench, "status");
    if (keep_readings)
        return;
    g_signal_emit_by_name(bench, "reset");
    g_signal_emit_by_name(bench, "measured");
    g_signal_emit_by_name(bench, "live");
}

void gui_bench_open(GuiBench *bench, GuiSource *source)
{
    g_autoptr(GuiSource) former = bench->source;
    bench->source = source ? gui_source_ref(source) : NULL;
    start(bench, false);
}

void gui_bench_readdress(GuiBench *bench, const char *address)
{
    g_autoptr(GuiSource) former = bench->source;
    bench->source = gui_source_new(address, &former->options);
    start(bench, true);
}

bool gui_bench_set_criteria(GuiBench *bench, const GuiCriteriaNames *names, GError **error)
{
    g_autoptr(GuiCriteria) former = gui_criteria_ref(bench->criteria);
    if (!load_criteria(bench, *names, error))
        return false;
    if (gui_criteria_analyse_alike(former, bench->criteria))
        gui_worker_rejudge(bench->worker, bench->criteria);
    else
        start(bench, false);
    return true;
}

void gui_bench_set_running(GuiBench *bench, bool running)
{
    if (running)
        bench->wanted_field = 0;
    gui_worker_set_mode(bench->worker, running ? GUI_MODE_RUN : GUI_MODE_STOPPED, 0,
                        !running && gui_bench_source_is(bench, GUI_SOURCE_INSTRUMENT));
}

void gui_bench_single(GuiBench *bench)
{
    if (gui_bench_source_is(bench, GUI_SOURCE_FILE))
        gui_bench_step_field(bench, 1);
    else
        gui_worker_set_mode(bench->worker, GUI_MODE_SINGLE, 0, false);
}

void gui_bench_show_field(GuiBench *bench, int field)
{
    bench->wanted_field = field;
    gui_worker_set_mode(bench->worker, field > 0 ? GUI_MODE_FIELD : GUI_MODE_RUN, field, false);
}

void gui_bench_step_field(GuiBench *bench, int step)
{
    const int count = bench->status.field_count;
    const int from = bench->wanted_field == 0 && step < 0 ? count + 1 : bench->wanted_field;
    const int field = CLAMP(from + step, 1, count);
    if (count > 0 && field != bench->wanted_field)
        gui_bench_show_field(bench, field);
}

void gui_bench_set_average(GuiBench *bench, int fields)
{
    bench->average_fields = fields;
    gui_worker_average(bench->worker, fields);
}

void gui_bench_reset(GuiBench *bench)
{
    gui_worker_average(bench->worker, bench->average_fields);
    g_signal_emit_by_name(bench, "reset");
}

GuiSource *gui_bench_source(GuiBench *bench)
{
    return bench->source;
}

GuiCriteria *gui_bench_criteria(GuiBench *bench)
{
    return bench->criteria;
}

GuiCriteriaNames gui_bench_criteria_names(GuiBench *bench)
{
    GuiCriteriaNames names = bench->criteria->names;
    names.limits = bench->limits_choice;
    return names;
}

const GuiStatus *gui_bench_status(GuiBench *bench)
{
    return &bench->status;
}

GuiReading *gui_bench_measured(GuiBench *bench)
{
    return bench->measured;
}

GuiReading *gui_bench_live(GuiBench *bench)
{
    return bench->live;
}

GuiRecording *gui_bench_recording(GuiBench *bench)
{
    return bench->recording;
}

int gui_bench_average(GuiBench *bench)
{
    return bench->average_fields;
}

bool gui_bench_is_stale(GuiBench *bench)
{
    const bool abandoned = bench->left_over && !bench->status.running;
    return bench->measured && (bench->status.trouble != GUI_TROUBLE_NONE || abandoned);
}

const char *gui_bench_condition(GuiBench *bench)
{
    const bool instrument = gui_bench_source_is(bench, GUI_SOURCE_INSTRUMENT);
    switch (bench->status.trouble) {
    case GUI_TROUBLE_NO_SIGNAL:
        return "No signal";
    case GUI_TROUBLE_QUIET:
        return "Waiting for samples";
    case GUI_TROUBLE_LOST:
        return bench->measured ? "Instrument lost" : "No instrument";
    case GUI_TROUBLE_FAILED:
        return instrument ? "No instrument" : "Cannot read the source";
    case GUI_TROUBLE_NONE:
        break;
    }
    if (!bench->source)
        return "No source";
    if (!bench->status.running)
        return bench->measured && !bench->left_over ? NULL : "Stopped";
    if (bench->measured)
        return NULL;
    return instrument && bench->status.rate_hz == 0 ? "Connecting…" : "Locking…";
}

bool gui_bench_source_is(GuiBench *bench, GuiSourceKind kind)
{
    return bench->source && bench->source->kind == kind;
}

void gui_bench_watch(GuiBench *bench, const char *signals, GCallback watcher, void *widget)
{
    g_auto(GStrv) names = g_strsplit(signals, " ", -1);
    for (char **name = names; *name; name++)
        g_signal_connect_object(bench, *name, watcher, widget, G_CONNECT_SWAPPED);
    ((void (*)(void *))watcher)(widget);
}
