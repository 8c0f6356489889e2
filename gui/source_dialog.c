#include "source_dialog.h"

#include <string.h>

#include "address.h"
#include "address_form.h"
#include "device_list.h"
#include "engine/plugins.h"
#include "settings.h"
#include "source_options.h"
#include "widgets.h"

#define GUI_TYPE_SOURCE_DIALOG gui_source_dialog_get_type()
G_DECLARE_FINAL_TYPE(GuiSourceDialog, gui_source_dialog, GUI, SOURCE_DIALOG, GtkDialog)

struct _GuiSourceDialog {
    GtkDialog parent;
    GtkListBox *plugins;
    GtkLabel *summary, *problem;
    GtkContainer *devices;
    GtkGrid *options, *common;
    GtkExpander *more;
    GtkEntry *address; /* what is opened: the fields above it only edit it */
    GuiOptionField *common_fields[GUI_OPTION_COUNT];
    const BlPlugin *plugin; /* NULL if the chosen one will not load */
    GuiBench *bench;
    bool editing; /* a field is changing the address */
};

G_DEFINE_TYPE(GuiSourceDialog, gui_source_dialog, GTK_TYPE_DIALOG)

static void on_field_changed(GuiOptionField *field, GuiSourceDialog *dialog)
{
    g_autofree char *address =
        gui_field_edit_address(field, dialog->plugin, gtk_entry_get_text(dialog->address));
    dialog->editing = true;
    gtk_entry_set_text(dialog->address, address);
    dialog->editing = false;
}

static void on_address_changed(GuiSourceDialog *dialog)
{
    gui_label_set_problem(dialog->problem, NULL);
    if (dialog->plugin && !dialog->editing)
        gui_fields_show_address(GTK_CONTAINER(dialog->options), dialog->plugin,
                                gtk_entry_get_text(dialog->address));
}

static void add_field(GuiSourceDialog *dialog, const BlOption *option, int row)
{
    GuiOptionField *field = gui_option_field_attach(option, dialog->options, row);
    g_signal_connect(field, "changed", G_CALLBACK(on_field_changed), dialog);
}

static void show_plugin(GuiSourceDialog *dialog, const BlPlugin *plugin)
{
    add_field(dialog, &plugin->target, 0);
    for (int i = 0; plugin->options && plugin->options[i].key; i++)
        add_field(dialog, &plugin->options[i], i + 1);
    gtk_container_add(dialog->devices, gui_device_list_new(plugin, dialog->address));
    g_autofree char *last = gui_settings_text("addresses", plugin->scheme);
    g_autofree char *fresh = g_strconcat(plugin->scheme, ":", plugin->target.fallback, NULL);
    gtk_entry_set_text(dialog->address, last ? last : fresh);
}

static void on_plugin_chosen(GuiSourceDialog *dialog, GtkWidget *row)
{
    if (!row || gtk_widget_in_destruction(GTK_WIDGET(dialog)))
        return;
    g_autoptr(GError) error = NULL;
    gui_empty(GTK_CONTAINER(dialog->options));
    gui_empty(dialog->devices);
    dialog->plugin = NULL;
    gtk_entry_set_text(dialog->address, "");
    const BlPlugin *plugin = dialog->plugin = bl_plugin_load(gtk_widget_get_name(row), &error);
    g_autofree char *summary = plugin ? gui_sentence(plugin->summary) : NULL;
    gui_label_set(dialog->summary, summary);
    gtk_dialog_set_response_sensitive(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT, plugin != NULL);
    if (plugin)
        show_plugin(dialog, plugin);
    gui_label_set_problem(dialog->problem, error);
}

static bool open_source(GuiSourceDialog *dialog, GError **error)
{
    const char *address = gtk_entry_get_text(dialog->address);
    BlSourceOptions options = {0};
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++)
        if (!gui_source_option_set(&options, id, gui_option_field_value(dialog->common_fields[id]), error))
            return false;
    g_autoptr(BlRequest) request = gui_address_parse(address, error);
    if (!request)
        return false;
    g_autoptr(GuiSource) source = gui_source_new(address, &options);
    g_autofree char *scheme = gui_address_scheme(address);
    if (scheme)
        gui_settings_set_text("addresses", scheme, address);
    if (source->kind == GUI_SOURCE_INSTRUMENT)
        gui_settings_set_text("instrument", "scheme", scheme);
    gui_bench_open(dialog->bench, source);
    return true;
}

static void respond(GtkDialog *widget, int response)
{
    GuiSourceDialog *dialog = GUI_SOURCE_DIALOG(widget);
    g_autoptr(GError) error = NULL;
    if (response == GTK_RESPONSE_ACCEPT && !open_source(dialog, &error))
        gui_label_set_problem(dialog->problem, error);
    else
        gtk_widget_destroy(GTK_WIDGET(dialog));
}

static void gui_source_dialog_class_init(GuiSourceDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    GTK_DIALOG_CLASS(class)->response = respond;
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("source_dialog.ui"));
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, plugins);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, summary);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, problem);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, devices);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, options);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, common);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, more);
    gtk_widget_class_bind_template_child(widget, GuiSourceDialog, address);
    gtk_widget_class_bind_template_callback(widget, on_plugin_chosen);
    gtk_widget_class_bind_template_callback(widget, on_address_changed);
}

static void gui_source_dialog_init(GuiSourceDialog *dialog)
{
    gtk_widget_init_template(GTK_WIDGET(dialog));
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++)
        dialog->common_fields[id] = gui_option_field_attach(&gui_source_options[id], dialog->common, (int)id);
}

/* Selects `wanted`, or else the first that is an instrument. */
static void list_plugins(GuiSourceDialog *dialog, const char *wanted)
{
    g_auto(GStrv) schemes = bl_plugin_schemes();
    GtkListBoxRow *best = NULL;
    int best_rank = -1;
    for (char **scheme = schemes; *scheme; scheme++) {
        GtkListBoxRow *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", *scheme, "visible", TRUE, "child",
                                          gui_label_new(*scheme, NULL), NULL);
        gtk_container_add(GTK_CONTAINER(dialog->plugins), GTK_WIDGET(row));
        const bool instrument = strcmp(*scheme, "file") != 0 && strcmp(*scheme, "sim") != 0;
        const int rank = g_strcmp0(*scheme, wanted) == 0 ? 2 : instrument;
        if (rank > best_rank) {
            best = row;
            best_rank = rank;
        }
    }
    gtk_list_box_select_row(dialog->plugins, best);
    if (best)
        gtk_widget_grab_focus(GTK_WIDGET(best));
}

static void show_source(GuiSourceDialog *dialog, const GuiSource *source)
{
    g_autofree char *scheme = gui_address_scheme(source->address);
    g_autofree char *path = bl_address_escape(source->address);
    g_autofree char *address = scheme ? g_strdup(source->address) : g_strconcat("file:", path, NULL);
    g_autofree char *valid = g_utf8_make_valid(address, -1);
    list_plugins(dialog, scheme ? scheme : "file");
    gtk_entry_set_text(dialog->address, valid);
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++) {
        g_autofree char *text = gui_source_option_text(&source->options, id);
        gui_option_field_set_value(dialog->common_fields[id], text);
        if (*text || !scheme)
            gtk_expander_set_expanded(dialog->more, TRUE);
    }
}

void gui_source_dialog_show(GtkWindow *parent, GuiBench *bench, const GuiSource *source)
{
    GuiSourceDialog *dialog =
        g_object_new(GUI_TYPE_SOURCE_DIALOG, "use-header-bar", TRUE, "transient-for", parent, NULL);
    g_autofree char *last = gui_settings_text("instrument", "scheme");
    dialog->bench = bench;
    if (source)
        show_source(dialog, source);
    else
        list_plugins(dialog, last);
    gtk_window_present(GTK_WINDOW(dialog));
}
