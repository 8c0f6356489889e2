#include "window.h"

#include <math.h>

#include "actions.h"
#include "banner.h"
#include "control_bar.h"
#include "field_bar.h"
#include "screens.h"
#include "settings.h"
#include "shortcuts.h"
#include "sidebar.h"
#include "simulator_bar.h"
#include "status_line.h"
#include "widgets.h"

#define NOTICE_S 5
#define FIRST_WIDTH 1360
#define FIRST_HEIGHT 760

struct _GuiWindow {
    GtkApplicationWindow parent;
    GtkStack *pages; /* the welcome, or the instrument */
    GtkContainer *frame, *side, *main;
    GtkWidget *transport, *judging;
    GtkStack *run_face;
    GtkComboBox *average;
    GtkLabel *limits, *notice;
    GtkToggleButton *limits_button;
    GMenu *builtin_limits;

    GuiBench *bench;
    GuiControls *controls;
    GuiControlBar *control_bar;
    GtkStack *screens;
    const char *const *labels;
    guint notice_timer;
};

G_DEFINE_TYPE(GuiWindow, gui_window, GTK_TYPE_APPLICATION_WINDOW)

static void on_screen(GSimpleAction *action, GVariant *state, void *data)
{
    GuiWindow *window = data;
    const char *name = g_variant_get_string(state, NULL);
    if (gui_screen_index(name) < 0)
        return;
    gtk_stack_set_visible_child_name(window->screens, name);
    gui_control_bar_show(window->control_bar, name);
    g_simple_action_set_state(action, state);
}

static void on_step_screen(GSimpleAction *action G_GNUC_UNUSED, GVariant *step, void *data)
{
    GuiWindow *window = data;
    const int index = gui_screen_index(gtk_stack_get_visible_child_name(window->screens));
    const int next = (index + g_variant_get_int32(step) + GUI_SCREEN_COUNT) % GUI_SCREEN_COUNT;
    g_action_group_change_action_state(data, "screen", g_variant_new_string(gui_screen(next).name));
}

static void show_source(GuiWindow *window)
{
    const GuiSource *source = gui_bench_source(window->bench);
    g_autofree char *title = source ? g_strconcat(source->title, " – Burstlock", NULL) : NULL;
    gtk_window_set_title(GTK_WINDOW(window), title ? title : "Burstlock");
    gtk_stack_set_visible_child_name(window->pages, source ? "instrument" : "welcome");
    gtk_widget_set_visible(window->transport, source != NULL);
    gtk_widget_set_visible(window->judging, source != NULL);
}

static void show_running(GuiWindow *window)
{
    gtk_stack_set_visible_child_name(window->run_face,
                                     gui_bench_status(window->bench)->running ? "stop" : "run");
}

static void show_limits(GuiWindow *window)
{
    const char *limits = gui_bench_criteria(window->bench)->names.limits;
    g_autofree char *name = limits ? g_filename_display_basename(limits) : NULL;
    gui_label_printf(window->limits, "Limits: %s", name ? name : "none");
    /* A menu of radio items would stay open, over the verdict. */
    gtk_toggle_button_set_active(window->limits_button, FALSE);
}

static void count_lines(GuiWindow *window)
{
    const GuiReading *reading = gui_bench_measured(window->bench);
    if (!reading)
        return;
    const BlSignal *signal = &reading->result->signal;
    const double field_lines = bl_result_value(reading->result, "field.lines");
    const double lines = round(signal->scan == BL_SCAN_PROGRESSIVE ? field_lines : 2 * field_lines);
    gui_controls_set_line_count(window->controls,
                                lines >= 1 && lines <= BL_MAX_LINE ? (int)lines : signal->system->lines);
}

static void build(GuiWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "screen", .parameter_type = "s", .state = "'overview'", .change_state = on_screen},
        {.name = "step-screen", .parameter_type = "i", .activate = on_step_screen},
    };
    GActionMap *actions = G_ACTION_MAP(window);
    GuiBench *bench = window->bench;
    g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), window);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "display", G_ACTION_GROUP(window->controls));
    gui_add_source_actions(window);
    gui_add_run_actions(window);
    gui_add_criteria_actions(window, window->builtin_limits);
    gui_add_save_actions(window);
    gui_bind_list(window->average, g_action_map_lookup_action(actions, "average"));

    window->screens = GTK_STACK(gui_screens_new(bench, window->controls));
    window->control_bar = gui_control_bar_new(window->controls);
    gtk_container_add(window->main, gui_simulator_bar_new(bench));
    gtk_container_add(window->main, gui_field_bar_new(bench));
    gtk_container_add(window->main, gui_banner_new(bench));
    gtk_container_add(window->main, GTK_WIDGET(window->screens));
    gtk_container_add(window->main, GTK_WIDGET(window->control_bar));
    gtk_container_add(window->side, gui_sidebar_new(bench, g_action_map_lookup_action(actions, "screen")));
    gtk_container_add(window->frame, gui_status_line_new(bench));
}

static void restore_size(GtkWindow *window)
{
    GdkRectangle room = {0, 0, FIRST_WIDTH, FIRST_HEIGHT};
    GdkMonitor *monitor = gdk_display_get_monitor(gtk_widget_get_display(GTK_WIDGET(window)), 0);
    if (monitor)
        gdk_monitor_get_workarea(monitor, &room);
    const bool small = room.height < FIRST_HEIGHT + 100;
    gtk_window_set_default_size(
        window, gui_settings_number("window", "width", 1, room.width, MIN(FIRST_WIDTH, room.width)),
        gui_settings_number("window", "height", 1, room.height, MIN(FIRST_HEIGHT, room.height - 60)));
    if (gui_settings_number("window", "maximised", 0, 1, small))
        gtk_window_maximize(window);
}

static void unmap(GtkWidget *widget)
{
    GtkWindow *window = GTK_WINDOW(widget);
    int width, height;
    gtk_window_get_size(window, &width, &height);
    gui_settings_set_number("window", "maximised", gtk_window_is_maximized(window));
    if (!gtk_window_is_maximized(window)) {
        gui_settings_set_number("window", "width", width);
        gui_settings_set_number("window", "height", height);
    }
    GTK_WIDGET_CLASS(gui_window_parent_class)->unmap(widget);
}

static void destroy(GtkWidget *widget)
{
    GuiWindow *window = GUI_WINDOW(widget);
    gui_bench_shut_down(window->bench);
    g_clear_handle_id(&window->notice_timer, g_source_remove);
    GTK_WIDGET_CLASS(gui_window_parent_class)->destroy(widget);
}

static void finalize(GObject *object)
{
    GuiWindow *window = GUI_WINDOW(object);
    g_object_unref(window->controls);
    g_object_unref(window->bench);
    G_OBJECT_CLASS(gui_window_parent_class)->finalize(object);
}

static void gui_window_class_init(GuiWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->destroy = destroy;
    widget->unmap = unmap;
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("window.ui"));
    gtk_widget_class_bind_template_child(widget, GuiWindow, pages);
    gtk_widget_class_bind_template_child(widget, GuiWindow, frame);
    gtk_widget_class_bind_template_child(widget, GuiWindow, side);
    gtk_widget_class_bind_template_child(widget, GuiWindow, main);
    gtk_widget_class_bind_template_child(widget, GuiWindow, transport);
    gtk_widget_class_bind_template_child(widget, GuiWindow, judging);
    gtk_widget_class_bind_template_child(widget, GuiWindow, run_face);
    gtk_widget_class_bind_template_child(widget, GuiWindow, average);
    gtk_widget_class_bind_template_child(widget, GuiWindow, limits);
    gtk_widget_class_bind_template_child(widget, GuiWindow, limits_button);
    gtk_widget_class_bind_template_child(widget, GuiWindow, notice);
    gtk_widget_class_bind_template_child(widget, GuiWindow, builtin_limits);
}

static void gui_window_init(GuiWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(GUI_RESOURCE("welcome.ui"));
    gtk_stack_add_named(window->pages, GTK_WIDGET(gtk_builder_get_object(builder, "welcome")), "welcome");
}

GuiWindow *gui_window_new(GtkApplication *application, GuiBench *bench, const char *const *labels)
{
    GuiWindow *window = g_object_new(GUI_TYPE_WINDOW, "application", application, NULL);
    window->bench = g_object_ref(bench);
    window->controls = gui_controls_new();
    window->labels = labels;
    build(window);
    g_action_group_change_action_state(G_ACTION_GROUP(window), "screen", g_variant_new_string("overview"));
    gui_bench_watch(bench, "opened", G_CALLBACK(show_source), window);
    gui_bench_watch(bench, "status", G_CALLBACK(show_running), window);
    gui_bench_watch(bench, "criteria", G_CALLBACK(show_limits), window);
    gui_bench_watch(bench, "measured", G_CALLBACK(count_lines), window);
    gui_shortcuts_annotate(GTK_WINDOW(window));
    restore_size(GTK_WINDOW(window));
    return window;
}

GuiBench *gui_window_bench(GuiWindow *window)
{
    return window->bench;
}

const char *const *gui_window_labels(GuiWindow *window)
{
    return window->labels;
}

GtkWidget *gui_window_screen(GuiWindow *window, const char **name)
{
    *name = gtk_stack_get_visible_child_name(window->screens);
    return gtk_stack_get_visible_child(window->screens);
}

static gboolean hide_notice(void *data)
{
    GuiWindow *window = data;
    gtk_widget_hide(GTK_WIDGET(window->notice));
    window->notice_timer = 0;
    return G_SOURCE_REMOVE;
}

void gui_window_notify(GuiWindow *window, const char *text)
{
    gui_label_set(window->notice, text);
    gtk_widget_show(GTK_WIDGET(window->notice));
    g_clear_handle_id(&window->notice_timer, g_source_remove);
    window->notice_timer = g_timeout_add_seconds(NOTICE_S, hide_notice, window);
}

void gui_window_enable(GuiWindow *window, const char *action, bool enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), action)),
                                enabled);
}

void gui_window_set_state(GuiWindow *window, const char *action, GVariant *state)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), action)),
                              state);
}
