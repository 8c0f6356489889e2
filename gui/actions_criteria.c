/* Choosing limits, calibration, the digitiser's accuracy, the test lines and a reference. */
#include "actions.h"
#include "file_chooser.h"
#include "form_dialog.h"
#include "settings.h"
#include "widgets.h"

static const BlOption gain_accuracy = {
    .key = "gain-accuracy", .label = "Gain accuracy, ± %", .help = "The digitiser's stated DC gain accuracy"};
static const BlOption timebase_accuracy = {.key = "timebase-accuracy",
                                           .label = "Timebase accuracy, ± ppm",
                                           .help = "The stated accuracy of the digitiser's clock"};
static const BlOption test_lines = {
    .key = "lines", .label = "Lines", .help = "Frame lines, as 17,330 or 40-120; empty for all"};

static GuiCriteriaNames names_of(void *window)
{
    return gui_bench_criteria_names(gui_window_bench(window));
}

static bool apply(void *window, const GuiCriteriaNames *names, const char *heading)
{
    g_autoptr(GError) error = NULL;
    if (!gui_bench_set_criteria(gui_window_bench(window), names, &error))
        gui_show_error(window, heading, error);
    return !error;
}

static void use_limits(const char *limits, GtkWidget *window)
{
    GuiCriteriaNames names = names_of(window);
    names.limits = limits;
    if (apply(window, &names, "Cannot use these limits"))
        gui_settings_set_text("judge", "limits", limits);
}

static void use_calibration(const char *path, GtkWidget *window)
{
    GuiCriteriaNames names = names_of(window);
    names.calibration = path;
    apply(window, &names, "Cannot use this calibration");
}

static void use_reference(const char *path, GtkWidget *window)
{
    GuiCriteriaNames names = names_of(window);
    names.reference = path;
    apply(window, &names, "Cannot use this reference");
}

static void on_limits(GSimpleAction *action G_GNUC_UNUSED, GVariant *limits, void *window)
{
    use_limits(g_variant_get_string(limits, NULL), window);
}

static void on_open_limits(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           void *window)
{
    gui_choose_file(window, &(GuiFileQuestion){.title = "Open Limits"}, use_limits);
}

static void on_open_calibration(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                                void *window)
{
    gui_choose_file(window, &(GuiFileQuestion){.title = "Open a Calibration"}, use_calibration);
}

static void on_clear_calibration(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                                 void *window)
{
    use_calibration(NULL, window);
}

static void on_open_reference(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                              void *window)
{
    static const GuiFileType types[] = {{"JSON reports", "json"}, {0}};
    gui_choose_file(window, &(GuiFileQuestion){.title = "Open a Reference Report", .types = types},
                    use_reference);
}

static void on_clear_reference(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                               void *window)
{
    use_reference(NULL, window);
}

static bool accept_accuracy(GuiBench *bench, const char *const *values, GError **error)
{
    GuiCriteriaNames names = gui_bench_criteria_names(bench);
    return gui_criteria_set_accuracy(&names, values[0], values[1], error) &&
           gui_bench_set_criteria(bench, &names, error);
}

static char *accuracy_text(double accuracy)
{
    return accuracy > 0 ? g_strdup_printf("%g", accuracy) : NULL;
}

static void on_accuracy(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    g_autofree char *gain = accuracy_text(names_of(window).gain_accuracy_percent);
    g_autofree char *timebase = accuracy_text(names_of(window).timebase_accuracy_ppm);
    const GuiForm form = {.title = "Digitiser Accuracy",
                          .text =
                              "These are in the scope's data sheet. They widen the uncertainty of levels and "
                              "frequencies, except where a calibration covers them.",
                          .verb = "_Apply",
                          .count = 2,
                          .options = {&gain_accuracy, &timebase_accuracy},
                          .values = {gain, timebase},
                          .accept = accept_accuracy};
    gui_form_show(&form, window, gui_window_bench(window));
}

static bool accept_lines(GuiBench *bench, const char *const *values, GError **error)
{
    GuiCriteriaNames names = gui_bench_criteria_names(bench);
    names.lines = *values[0] ? values[0] : NULL;
    return gui_bench_set_criteria(bench, &names, error);
}

static void on_lines(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    const GuiForm form = {.title = "Test Lines",
                          .text = "Measure test signals on these frame lines only, as 17,330 or 40-120. "
                                  "Leave it empty to use every line.",
                          .verb = "_Apply",
                          .count = 1,
                          .options = {&test_lines},
                          .values = {names_of(window).lines},
                          .accept = accept_lines};
    gui_form_show(&form, window, gui_window_bench(window));
}

static void update(GuiWindow *window)
{
    const GuiCriteriaNames names = names_of(window);
    /* These need the samples again, which a pipe cannot give. */
    const bool repeatable = !gui_bench_source_is(gui_window_bench(window), GUI_SOURCE_PIPE);
    gui_window_set_state(window, "limits", g_variant_new_take_string(g_utf8_make_valid(names.limits, -1)));
    gui_window_enable(window, "open-calibration", repeatable);
    gui_window_enable(window, "clear-calibration", repeatable && names.calibration);
    gui_window_enable(window, "test-lines", repeatable);
    gui_window_enable(window, "clear-reference", names.reference != NULL);
}

void gui_add_criteria_actions(GuiWindow *window, GMenu *builtin_limits)
{
    static const GActionEntry entries[] = {
        {.name = "limits", .parameter_type = "s", .state = "''", .change_state = on_limits},
        {.name = "open-limits", .activate = on_open_limits},
        {.name = "open-calibration", .activate = on_open_calibration},
        {.name = "clear-calibration", .activate = on_clear_calibration},
        {.name = "open-reference", .activate = on_open_reference},
        {.name = "clear-reference", .activate = on_clear_reference},
        {.name = "accuracy", .activate = on_accuracy},
        {.name = "test-lines", .activate = on_lines},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    for (const char *const *name = bl_limits_builtin_names(); *name; name++) {
        g_autofree char *action = g_strconcat("win.limits::", *name, NULL);
        g_menu_append(builtin_limits, *name, action);
    }
    gui_bench_watch(gui_window_bench(window), "criteria opened", G_CALLBACK(update), window);
}
