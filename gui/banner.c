#include "banner.h"

#include "widgets.h"

#define GUI_TYPE_BANNER gui_banner_get_type()
G_DECLARE_FINAL_TYPE(GuiBanner, gui_banner, GUI, BANNER, GtkBox)

struct _GuiBanner {
    GtkBox parent;
    GtkLabel *heading, *detail;
    GuiBench *bench;
};

G_DEFINE_TYPE(GuiBanner, gui_banner, GTK_TYPE_BOX)

static const char *outlook(const GuiStatus *status)
{
    if (!status->running)
        return "";
    if (status->trouble == GUI_TROUBLE_QUIET)
        return "Nothing has arrived for some seconds. A deep record takes that long; otherwise check the "
               "trigger.";
    return status->trouble == GUI_TROUBLE_LOST ? "Trying again every second."
                                               : "Measuring will resume by itself.";
}

static void update(GuiBanner *banner)
{
    const GuiStatus *status = gui_bench_status(banner->bench);
    gtk_widget_set_visible(GTK_WIDGET(banner), status->trouble != GUI_TROUBLE_NONE);
    if (status->trouble == GUI_TROUBLE_NONE)
        return;
    g_autofree char *cause = gui_sentence(status->error ? status->error->message : "");
    gui_label_set(banner->heading, gui_bench_condition(banner->bench));
    gui_label_printf(banner->detail, "%s%s%s", cause, *cause ? " " : "", outlook(status));
    gui_tooltip_set(GTK_WIDGET(banner->detail), cause);
}

static void gui_banner_class_init(GuiBannerClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("banner.ui"));
    gtk_widget_class_set_accessible_role(widget, ATK_ROLE_ALERT);
    gtk_widget_class_bind_template_child(widget, GuiBanner, heading);
    gtk_widget_class_bind_template_child(widget, GuiBanner, detail);
}

static void gui_banner_init(GuiBanner *banner)
{
    gtk_widget_init_template(GTK_WIDGET(banner));
}

GtkWidget *gui_banner_new(GuiBench *bench)
{
    GuiBanner *banner = g_object_new(GUI_TYPE_BANNER, NULL);
    banner->bench = bench;
    gui_bench_watch(bench, "status", G_CALLBACK(update), banner);
    return GTK_WIDGET(banner);
}
