#include "device_list.h"

#include "widgets.h"

typedef struct {
    char *name, *address, *problem;
} Device;

static void clear_device(void *data)
{
    Device *device = data;
    g_free(device->name);
    g_free(device->address);
    g_free(device->problem);
}

static void on_found(const char *name, const char *address, const char *problem, void *devices)
{
    const Device device = {g_utf8_make_valid(name, -1), address ? g_utf8_make_valid(address, -1) : NULL,
                           g_strdup(problem)};
    g_array_append_val(devices, device);
}

static void search(GTask *task, void *list G_GNUC_UNUSED, void *data, GCancellable *cancellable G_GNUC_UNUSED)
{
    const BlPlugin *plugin = data;
    g_autoptr(GArray) devices = g_array_new(false, false, sizeof(Device));
    g_array_set_clear_func(devices, clear_device);
    GError *error = NULL;
    if (plugin->list_devices(on_found, devices, &error))
        g_task_return_pointer(task, g_steal_pointer(&devices), (GDestroyNotify)g_array_unref);
    else
        g_task_return_error(task, error);
}

static void add_remark(GtkContainer *list, const char *message, const char *style_class)
{
    g_autofree char *text = gui_sentence(message);
    gtk_container_add(list, gui_paragraph_new(text, style_class));
}

static void on_chosen(GtkWidget *button, GtkEntry *address)
{
    gtk_entry_set_text(address, g_object_get_data(G_OBJECT(button), "address"));
}

static void add_device(GtkContainer *list, const Device *device, GtkEntry *address)
{
    GtkWidget *button = gtk_button_new_with_label(device->name);
    g_object_set(button, "visible", TRUE, "sensitive", device->address != NULL, NULL);
    gui_tooltip_set(button, "Use this instrument");
    g_object_set_data_full(G_OBJECT(button), "address", g_strdup(device->address), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(on_chosen), address);
    gtk_container_add(list, button);
    if (device->problem)
        add_remark(list, device->problem, "doubt");
}

static void on_searched(GObject *object, GAsyncResult *result, void *address)
{
    GtkContainer *list = GTK_CONTAINER(object);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) devices = g_task_propagate_pointer(G_TASK(result), &error);
    if (!gtk_widget_get_parent(GTK_WIDGET(list)))
        return; /* the dialog has closed, or moved on to another plugin */
    if (!devices)
        add_remark(list, error->message, "doubt");
    else if (devices->len == 0)
        add_remark(list, "No instrument of this kind was found on USB", "dim-label");
    for (guint i = 0; devices && i < devices->len; i++)
        add_device(list, &g_array_index(devices, Device, i), address);
}

GtkWidget *gui_device_list_new(const BlPlugin *plugin, GtkEntry *address)
{
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    if (plugin->list_devices) {
        g_autoptr(GTask) task = g_task_new(list, NULL, on_searched, address);
        g_task_set_task_data(task, (void *)plugin, NULL);
        g_task_run_in_thread(task, search);
        gtk_widget_show(list);
    }
    return list;
}
