#include "shortcuts.h"

#include "screens.h"
#include "widgets.h"

#define NUMBERED_SCREENS 9

typedef struct {
    const char *title;
    const char *action; /* NULL for what a display does by itself */
    const char *keys[3];
} Shortcut;

static const struct {
    const char *title;
    Shortcut shortcuts[10];
} groups[] = {
    {"Source",
     {{"Open a file", "win.open", {"<Control>o"}},
      {"Connect an instrument", "win.connect", {"<Control>i"}},
      {"Simulate a part", "win.simulate", {"<Control>d"}},
      {"Source settings", "win.source-settings", {"<Control>e"}},
      {"Close the source", "win.close-source", {"<Control>w"}},
      {"Save the report", "win.save-report", {"<Control>s"}},
      {"Save the screen", "win.save-screen", {"<Control>p"}},
      {"Save the capture", "win.save-capture", {"<Control><Shift>s"}},
      {"Quit", "app.quit", {"<Control>q"}}}},
    {"Running",
     {{"Run or stop", "win.run", {"space"}},
      {"Single", "win.single", {"s"}},
      {"Reset the average", "win.reset", {"r"}},
      {"Previous field", "win.step-field(-1)", {"comma"}},
      {"Next field", "win.step-field(1)", {"period"}}}},
    {"Monitors",
     {{"Previous line", "display.step-line(-1)", {"bracketleft", "k"}},
      {"Next line", "display.step-line(1)", {"bracketright", "j"}},
      {"All lines", "display.step-line(0)", {"a"}},
      {"Sweep", "display.cycle::sweep", {"w"}},
      {"Filter", "display.cycle::filter", {"f"}},
      {"mV or IRE", "display.cycle::graticule", {"u"}},
      {"Vectorscope gain", "display.cycle::gain", {"g"}},
      {"Overlay PAL's V lines", "display.pal-overlaid", {"v"}},
      {"Pulse cross", "display.pulse-cross", {"x"}}}},
    {"Screens",
     {{"First screen; likewise 2 to 9", NULL, {"<Alt>1"}},
      {"Previous screen", "win.step-screen(-1)", {"<Control>Page_Up"}},
      {"Next screen", "win.step-screen(1)", {"<Control>Page_Down"}},
      {"These shortcuts", "app.shortcuts", {"F1", "<Control>question"}}}},
    {"Waveform",
     {{"Zoom in", "display.zoom(1)", {"plus", "equal"}},
      {"Zoom out", "display.zoom(-1)", {"minus"}},
      {"Show it all", "display.zoom(0)", {"<Control>0"}},
      {"Cursors", "display.cursors", {"c"}},
      {"Pan, with any arrow", NULL, {"Right"}},
      {"Move cursor A", NULL, {"<Shift>Right"}},
      {"Move cursor B", NULL, {"<Control>Right"}}}},
};

void gui_shortcuts_install(GtkApplication *application)
{
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        for (const Shortcut *shortcut = groups[i].shortcuts; shortcut->title; shortcut++)
            if (shortcut->action)
                gtk_application_set_accels_for_action(application, shortcut->action, shortcut->keys);
    for (int i = 0; i < NUMBERED_SCREENS; i++) {
        g_autofree char *action = g_strconcat("win.screen::", gui_screen(i).name, NULL);
        g_autofree char *key = g_strdup_printf("<Alt>%d", i + 1);
        gtk_application_set_accels_for_action(application, action, (const char *const[]){key, NULL});
    }
}

static char *key_label(const char *accelerator)
{
    guint key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(accelerator, &key, &modifiers);
    return gtk_accelerator_get_label(key, modifiers);
}

static void add_key_to_tooltip(GtkActionable *button, const char *tooltip, GtkApplication *application)
{
    if (!gtk_actionable_get_action_name(button))
        return;
    g_autofree char *action = g_action_print_detailed_name(gtk_actionable_get_action_name(button),
                                                           gtk_actionable_get_action_target_value(button));
    g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, action);
    if (!keys[0])
        return;
    g_autofree char *label = key_label(keys[0]);
    g_autofree char *text = g_strdup_printf("%s (%s)", tooltip, label);
    gui_tooltip_set(GTK_WIDGET(button), text);
}

static void annotate(GtkWidget *widget, void *application)
{
    g_autofree char *tooltip = gtk_widget_get_tooltip_text(widget);
    if (tooltip && !GTK_IS_LABEL(widget)) {
        AtkObject *accessible = gtk_widget_get_accessible(widget);
        const bool labelled = GTK_IS_BUTTON(widget) && gtk_button_get_label(GTK_BUTTON(widget));
        if (!labelled && !accessible->name)
            atk_object_set_name(accessible, tooltip);
    }
    if (tooltip && GTK_IS_ACTIONABLE(widget))
        add_key_to_tooltip(GTK_ACTIONABLE(widget), tooltip, application);
    if (GTK_IS_CONTAINER(widget))
        gtk_container_foreach(GTK_CONTAINER(widget), annotate, application);
}

void gui_shortcuts_annotate(GtkWindow *window)
{
    annotate(gtk_window_get_titlebar(window), gtk_window_get_application(window));
    annotate(gtk_bin_get_child(GTK_BIN(window)), gtk_window_get_application(window));
}

static int add_group(GtkGrid *grid, size_t group, int column, int row)
{
    GtkWidget *title = gui_label_new(groups[group].title, "heading");
    gtk_widget_set_margin_top(title, row > 0 ? 14 : 0);
    gtk_grid_attach(grid, title, column, row++, 2, 1);
    for (const Shortcut *shortcut = groups[group].shortcuts; shortcut->title; shortcut++, row++) {
        GtkWidget *label = gui_label_new(shortcut->title, NULL);
        gtk_widget_set_margin_end(label, 20);
        g_autofree char *name = key_label(shortcut->keys[0]);
        GtkWidget *key = gui_label_new(name, "key");
        gtk_widget_set_halign(key, GTK_ALIGN_END);
        gtk_grid_attach(grid, key, column, row, 1, 1);
        gtk_grid_attach(grid, label, column + 1, row, 1, 1);
    }
    return row;
}

/* Not a GtkShortcutsWindow: once one has been destroyed, GTK 3.24 crashes at the next change of theme. */
void gui_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *dialog =
        g_object_new(GTK_TYPE_DIALOG, "use-header-bar", TRUE, "title", "Keyboard Shortcuts", "transient-for",
                     parent, "modal", TRUE, "destroy-with-parent", TRUE, "resizable", FALSE, NULL);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 10, "margin", 18, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i += 2) {
        const int row = add_group(grid, i, (int)i, 0);
        if (i + 1 < G_N_ELEMENTS(groups))
            add_group(grid, i + 1, (int)i, row);
    }
    gtk_container_add(GTK_CONTAINER(gtk_dialog_get_content_area(GTK_DIALOG(dialog))), GTK_WIDGET(grid));
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_widget_destroy), NULL);
    gtk_widget_show_all(dialog);
}
