#include "simulator_bar.h"

#include "address.h"
#include "address_form.h"
#include "engine/plugins.h"
#include "widgets.h"

#define GUI_TYPE_SIMULATOR_BAR gui_simulator_bar_get_type()
G_DECLARE_FINAL_TYPE(GuiSimulatorBar, gui_simulator_bar, GUI, SIMULATOR_BAR, GtkBox)

struct _GuiSimulatorBar {
    GtkBox parent;
    GuiBench *bench;
    const BlPlugin *plugin; /* NULL until the simulator is first opened */
};

G_DEFINE_TYPE(GuiSimulatorBar, gui_simulator_bar, GTK_TYPE_BOX)

static void gui_simulator_bar_class_init(GuiSimulatorBarClass *class G_GNUC_UNUSED)
{
}

static void gui_simulator_bar_init(GuiSimulatorBar *bar)
{
    gui_set_class(GTK_WIDGET(bar), "bar", true);
}

static const BlOption *declared(const BlPlugin *plugin, const char *key)
{
    const BlOption *option = plugin->options;
    while (option->key && !g_str_equal(option->key, key))
        option++;
    return option->key ? option : NULL;
}

/* States the value even if it is the default, which some faults and scans would otherwise override. */
static void set(char **address, const BlPlugin *plugin, const char *key, const char *value)
{
    g_autofree char *former = *address;
    *address = gui_address_with(former, plugin, &(BlOption){.key = key}, value);
}

static void on_changed(GuiOptionField *field, GuiSimulatorBar *bar)
{
    const BlPlugin *plugin = bar->plugin;
    const char *key = gui_option_field_option(field)->key, *value = gui_option_field_value(field);
    g_autofree char *address = gui_field_edit_address(field, plugin, gui_bench_source(bar->bench)->address);
    if (g_str_equal(key, "pattern") || g_str_equal(key, "standard"))
        set(&address, plugin, key, value);
    /* An image would hide the pattern, an amount suits one fault only, and only a sweep shows the trap. */
    if (g_str_equal(key, "pattern"))
        set(&address, plugin, "image", "");
    if (g_str_equal(key, "fault"))
        set(&address, plugin, "amount", "");
    if (g_str_equal(value, "trap-mistuned"))
        set(&address, plugin, "pattern", "sweep");
    gui_bench_readdress(bar->bench, address);
}

static void add_field(GuiSimulatorBar *bar, const BlOption *option)
{
    if (!option)
        return;
    GuiOptionField *field = gui_option_field_new(option);
    GtkWidget *label = gui_option_field_new_label(field);
    gtk_widget_set_margin_start(label, 8);
    gtk_container_add(GTK_CONTAINER(bar), label);
    gtk_container_add(GTK_CONTAINER(bar), GTK_WIDGET(field));
    g_signal_connect(field, "changed", G_CALLBACK(on_changed), bar);
}

static void build(GuiSimulatorBar *bar)
{
    add_field(bar, &bar->plugin->target);
    add_field(bar, declared(bar->plugin, "standard"));
    add_field(bar, declared(bar->plugin, "pattern"));
    add_field(bar, declared(bar->plugin, "fault"));
    gtk_box_pack_end(GTK_BOX(bar),
                     g_object_new(GTK_TYPE_BUTTON, "label", "More…", "action-name", "win.source-settings",
                                  "tooltip-text", "All the simulator's settings", "visible", TRUE, NULL),
                     false, false, 0);
}

static void update(GuiSimulatorBar *bar)
{
    const bool simulating = gui_bench_source_is(bar->bench, GUI_SOURCE_SIMULATOR);
    if (simulating && !bar->plugin && (bar->plugin = bl_plugin_load("sim", NULL)))
        build(bar);
    gtk_widget_set_visible(GTK_WIDGET(bar), simulating && bar->plugin);
    if (simulating && bar->plugin)
        gui_fields_show_address(GTK_CONTAINER(bar), bar->plugin, gui_bench_source(bar->bench)->address);
}

GtkWidget *gui_simulator_bar_new(GuiBench *bench)
{
    GuiSimulatorBar *bar = g_object_new(GUI_TYPE_SIMULATOR_BAR, "spacing", 6, NULL);
    bar->bench = bench;
    gui_bench_watch(bench, "opened", G_CALLBACK(update), bar);
    return GTK_WIDGET(bar);
}
