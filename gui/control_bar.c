#include "control_bar.h"

#include "widgets.h"

struct _GuiControlBar {
    GtkScrolledWindow parent;
    GtkBox *groups;
    GtkSpinButton *line;
    GuiControls *controls;
};

G_DEFINE_TYPE(GuiControlBar, gui_control_bar, GTK_TYPE_SCROLLED_WINDOW)

/* The groups of each screen, by their names in control_bar.ui. */
static const struct {
    const char *screen;
    const char *groups[9];
} layouts[] = {
    {"overview", {"sweep", "filter", "line", "persistence", "pal-overlaid", "pulse-cross"}},
    {"waveform", {"sweep", "filter", "graticule", "line", "persistence", "cursors", "zoom"}},
    {"vectorscope", {"targets", "gain", "line", "persistence", "pal-overlaid"}},
    {"picture", {"line", "pulse-cross", "hint"}},
};

static GtkWidget *new_buttons(const GuiSelector *selector)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gui_set_class(row, "linked", true);
    for (const GuiChoice *choice = selector->choices; choice->name; choice++) {
        GtkWidget *button = gtk_toggle_button_new_with_label(choice->label);
        g_autofree char *action = g_strconcat("display.", selector->action, "::", choice->name, NULL);
        gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
        gtk_widget_set_focus_on_click(button, FALSE);
        gui_tooltip_set(button, choice->help);
        gtk_container_add(GTK_CONTAINER(row), button);
    }
    return row;
}

static GtkWidget *new_list(const GuiSelector *selector, GuiControls *controls)
{
    GtkWidget *list = gtk_combo_box_text_new();
    for (const GuiChoice *choice = selector->choices; choice->name; choice++)
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(list), choice->name, choice->label);
    gui_bind_list(GTK_COMBO_BOX(list), g_action_map_lookup_action(G_ACTION_MAP(controls), selector->action));
    gui_describe(list, selector->label, selector->help);
    return list;
}

/* A selector whose choices each need explaining gets a button for each; the others get a list. */
static void fill_group(GtkWidget *group, void *controls)
{
    const GuiSelector *selector = gui_selector(gtk_widget_get_name(group));
    if (!selector)
        return;
    GtkWidget *control = selector->choices[0].help ? new_buttons(selector) : new_list(selector, controls);
    if (selector->label) {
        GtkWidget *label = gui_label_new(selector->label, "dim-label");
        gtk_label_set_mnemonic_widget(GTK_LABEL(label), control);
        gtk_container_add(GTK_CONTAINER(group), label);
    }
    gtk_container_add(GTK_CONTAINER(group), control);
    gtk_widget_show_all(group);
}

static void show_line(GuiControlBar *bar)
{
    const int line = gui_controls_settings(bar->controls)->line;
    GtkAdjustment *range = gtk_spin_button_get_adjustment(bar->line);
    gtk_adjustment_set_upper(range, gui_controls_line_count(bar->controls));
    gtk_adjustment_set_value(range, line);
}

static void on_line_changed(GuiControlBar *bar)
{
    gui_controls_set_line(bar->controls, gtk_spin_button_get_value_as_int(bar->line));
}

static gboolean on_line_output(GtkSpinButton *spin)
{
    if (gtk_spin_button_get_value_as_int(spin) != 0)
        return FALSE;
    gtk_entry_set_text(GTK_ENTRY(spin), "All");
    return TRUE;
}

/* Anything but a number means all lines. */
static int on_line_input(GtkSpinButton *spin, double *line)
{
    *line = (double)g_ascii_strtoull(gtk_entry_get_text(GTK_ENTRY(spin)), NULL, 10);
    return TRUE;
}

static void gui_control_bar_class_init(GuiControlBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("control_bar.ui"));
    gtk_widget_class_bind_template_child(widget, GuiControlBar, groups);
    gtk_widget_class_bind_template_child(widget, GuiControlBar, line);
    gtk_widget_class_bind_template_callback(widget, on_line_changed);
    gtk_widget_class_bind_template_callback(widget, on_line_output);
    gtk_widget_class_bind_template_callback(widget, on_line_input);
}

static void gui_control_bar_init(GuiControlBar *bar)
{
    gtk_widget_init_template(GTK_WIDGET(bar));
}

GuiControlBar *gui_control_bar_new(GuiControls *controls)
{
    GuiControlBar *bar = g_object_new(GUI_TYPE_CONTROL_BAR, NULL);
    bar->controls = controls;
    gtk_container_foreach(GTK_CONTAINER(bar->groups), fill_group, controls);
    g_signal_connect_object(controls, "changed", G_CALLBACK(show_line), bar, G_CONNECT_SWAPPED);
    show_line(bar);
    return bar;
}

static void show_if_listed(GtkWidget *group, void *names)
{
    gtk_widget_set_visible(group, g_strv_contains(names, gtk_widget_get_name(group)));
}

void gui_control_bar_show(GuiControlBar *bar, const char *screen)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(layouts) && !g_str_equal(layouts[i].screen, screen))
        i++;
    gtk_widget_set_visible(GTK_WIDGET(bar), i < G_N_ELEMENTS(layouts));
    if (i < G_N_ELEMENTS(layouts))
        gtk_container_foreach(GTK_CONTAINER(bar->groups), show_if_listed, (void *)layouts[i].groups);
}
