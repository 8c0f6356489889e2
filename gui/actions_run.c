/* Running, stopping, averaging and stepping. */
#include "actions.h"
#include "settings.h"

/* Fields, as the list in window.ui names them; 0 has no end. */
static const char *const averages[] = {"4", "16", "64", "256", "0", NULL};

static void on_run(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *bench)
{
    gui_bench_set_running(bench, !gui_bench_status(bench)->running);
}

static void on_single(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *bench)
{
    gui_bench_single(bench);
}

static void on_average(GSimpleAction *action, GVariant *state, void *bench)
{
    const char *fields = g_variant_get_string(state, NULL);
    if (!g_strv_contains(averages, fields))
        return;
    gui_bench_set_average(bench, (int)g_ascii_strtoll(fields, NULL, 10));
    g_simple_action_set_state(action, state);
}

static void on_reset(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *bench)
{
    gui_bench_reset(bench);
}

static void on_step_field(GSimpleAction *action G_GNUC_UNUSED, GVariant *step, void *bench)
{
    gui_bench_step_field(bench, g_variant_get_int32(step));
}

static void on_whole_file(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *bench)
{
    gui_bench_show_field(bench, 0);
}

static void enable(GuiWindow *window)
{
    GuiBench *bench = gui_window_bench(window);
    const GuiStatus *status = gui_bench_status(bench);
    const bool file = gui_bench_source_is(bench, GUI_SOURCE_FILE);
    const bool spent = gui_bench_source_is(bench, GUI_SOURCE_PIPE) && status->fraction == 1;
    const bool open = gui_bench_source(bench) && !spent;
    gui_window_enable(window, "run", open);
    gui_window_enable(window, "single", open);
    gui_window_enable(window, "average", open && !file);
    gui_window_enable(window, "reset", open && !file && status->running);
    gui_window_enable(window, "step-field", file);
    gui_window_enable(window, "whole-file", file && (status->field > 0 || status->fraction < 1));
}

void gui_add_run_actions(GuiWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "run", .activate = on_run},
        {.name = "single", .activate = on_single},
        {.name = "average", .parameter_type = "s", .state = "''", .change_state = on_average},
        {.name = "reset", .activate = on_reset},
        {.name = "step-field", .parameter_type = "i", .activate = on_step_field},
        {.name = "whole-file", .activate = on_whole_file},
    };
    GuiBench *bench = gui_window_bench(window);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), bench);
    GAction *average = g_action_map_lookup_action(G_ACTION_MAP(window), "average");
    g_action_change_state(average, g_variant_new_string("16"));
    gui_settings_bind("run", average);
    gui_bench_watch(bench, "status", G_CALLBACK(enable), window);
}
