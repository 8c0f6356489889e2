#include "field_bar.h"

#include "widgets.h"

#define GUI_TYPE_FIELD_BAR gui_field_bar_get_type()
G_DECLARE_FINAL_TYPE(GuiFieldBar, gui_field_bar, GUI, FIELD_BAR, GtkBox)

struct _GuiFieldBar {
    GtkBox parent;
    GtkRange *slider; /* 0 is the whole file */
    GtkLabel *place;
    GuiBench *bench;
    bool updating;
};

G_DEFINE_TYPE(GuiFieldBar, gui_field_bar, GTK_TYPE_BOX)

static void on_slid(GuiFieldBar *bar)
{
    if (!bar->updating)
        gui_bench_show_field(bar->bench, (int)gtk_range_get_value(bar->slider));
}

static void update(GuiFieldBar *bar)
{
    const GuiStatus *status = gui_bench_status(bar->bench);
    const int count = status->field_count;
    gtk_widget_set_visible(GTK_WIDGET(bar), gui_bench_source_is(bar->bench, GUI_SOURCE_FILE));
    gtk_widget_set_sensitive(GTK_WIDGET(bar), count > 0);
    if (status->field > 0)
        gui_label_printf(bar->place, "Field %d of %d", status->field, count);
    else if (count > 0)
        gui_label_printf(bar->place, "%s %d field%s", status->fraction < 1 ? "About" : "All", count,
                         count == 1 ? "" : "s");
    else
        gui_label_set(bar->place, "No fields");

    bar->updating = true;
    gtk_range_set_range(bar->slider, 0, MAX(count, 1));
    /* While a field is being sought, the slider may already have moved on. */
    if (!status->running || status->field == 0)
        gtk_range_set_value(bar->slider, status->field);
    bar->updating = false;
}

static void gui_field_bar_class_init(GuiFieldBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("field_bar.ui"));
    gtk_widget_class_bind_template_child(widget, GuiFieldBar, slider);
    gtk_widget_class_bind_template_child(widget, GuiFieldBar, place);
    gtk_widget_class_bind_template_callback(widget, on_slid);
}

static void gui_field_bar_init(GuiFieldBar *bar)
{
    gtk_widget_init_template(GTK_WIDGET(bar));
}

GtkWidget *gui_field_bar_new(GuiBench *bench)
{
    GuiFieldBar *bar = g_object_new(GUI_TYPE_FIELD_BAR, NULL);
    bar->bench = bench;
    gui_bench_watch(bench, "status", G_CALLBACK(update), bar);
    return GTK_WIDGET(bar);
}
