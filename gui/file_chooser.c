#include "file_chooser.h"

#include <stdbool.h>
#include <string.h>

#include "settings.h"

typedef struct {
    GtkWidget *asker;
    GuiFileChosen chosen;
} Asking;

static GtkFileFilter *new_filter(const GuiFileType *type)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, type->label);
    g_auto(GStrv) extensions = g_strsplit(type->extensions, " ", -1);
    for (char **extension = extensions; *extension; extension++) {
        g_autofree char *lower = g_strconcat("*.", *extension, NULL);
        g_autofree char *upper = g_ascii_strup(lower, -1);
        gtk_file_filter_add_pattern(filter, lower);
        gtk_file_filter_add_pattern(filter, upper);
    }
    g_object_set_data_full(G_OBJECT(filter), "extension", g_strdup(extensions[0]), g_free);
    return filter;
}

/* Gives the name the chosen type's extension: always, or only if it has none. */
static void set_extension(GtkFileChooser *chooser, bool replace)
{
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    g_autofree char *name = gtk_file_chooser_get_current_name(chooser);
    if (!filter || !name || !*name || g_str_has_suffix(name, "/"))
        return;
    const char *slash = strrchr(name, '/');
    char *dot = strrchr(slash ? slash : name, '.');
    if (dot && !replace)
        return;
    if (dot)
        *dot = '\0';
    const char *extension = g_object_get_data(G_OBJECT(filter), "extension");
    g_autofree char *renamed = g_strconcat(name, ".", extension, NULL);
    gtk_file_chooser_set_current_name(chooser, renamed);
}

static void on_type_changed(GtkFileChooser *chooser)
{
    set_extension(chooser, true);
}

/* Runs before the chooser's own handler, which then asks about replacing the file of the full name. */
static gboolean on_any_response(GSignalInvocationHint *hint G_GNUC_UNUSED, guint count G_GNUC_UNUSED,
                                const GValue *values, void *chooser)
{
    if (g_value_get_object(&values[0]) != chooser || g_value_get_int(&values[1]) != GTK_RESPONSE_ACCEPT)
        return TRUE;
    g_autofree char *path = gtk_file_chooser_get_filename(chooser);
    if (path && !g_file_test(path, G_FILE_TEST_IS_DIR))
        set_extension(chooser, false);
    return TRUE;
}

static void on_destroy(GtkWidget *dialog G_GNUC_UNUSED, void *hook)
{
    g_signal_remove_emission_hook(g_signal_lookup("response", GTK_TYPE_DIALOG), GPOINTER_TO_SIZE(hook));
}

static void prepare_to_save(GtkFileChooser *chooser, const char *name)
{
    gtk_file_chooser_set_do_overwrite_confirmation(chooser, TRUE);
    gtk_file_chooser_set_current_name(chooser, name);
    set_extension(chooser, false);
    g_signal_connect(chooser, "notify::filter", G_CALLBACK(on_type_changed), NULL);
    const gulong hook = g_signal_add_emission_hook(g_signal_lookup("response", GTK_TYPE_DIALOG), 0,
                                                   on_any_response, chooser, NULL);
    g_signal_connect(chooser, "destroy", G_CALLBACK(on_destroy), GSIZE_TO_POINTER(hook));
}

static void on_response(GtkWidget *dialog, int response)
{
    const Asking asking = *(Asking *)g_object_get_data(G_OBJECT(dialog), "asking");
    g_autofree char *path = gtk_file_chooser_get_filename(GTK_FILE_CHOOSER(dialog));
    gtk_widget_destroy(dialog);
    if (response != GTK_RESPONSE_ACCEPT || !path)
        return;
    g_autofree char *folder = g_path_get_dirname(path);
    gui_settings_set_text("files", "folder", folder);
    asking.chosen(path, asking.asker);
}

void gui_choose_file(GtkWidget *asker, const GuiFileQuestion *question, GuiFileChosen chosen)
{
    const bool saving = question->save_as != NULL;
    GtkWidget *dialog = gtk_file_chooser_dialog_new(
        question->title, GTK_WINDOW(gtk_widget_get_toplevel(asker)),
        saving ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, "_Cancel", GTK_RESPONSE_CANCEL,
        saving ? "_Save" : "_Open", GTK_RESPONSE_ACCEPT, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    g_object_set(dialog, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);

    g_autofree char *folder = gui_settings_text("files", "folder");
    if (folder && g_file_test(folder, G_FILE_TEST_IS_DIR))
        gtk_file_chooser_set_current_folder(chooser, folder);
    for (const GuiFileType *type = question->types; type && type->label; type++)
        gtk_file_chooser_add_filter(chooser, new_filter(type));
    if (saving)
        prepare_to_save(chooser, question->save_as);

    g_object_set_data_full(G_OBJECT(dialog), "asking", g_memdup2(&(Asking){asker, chosen}, sizeof(Asking)),
                           g_free);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}
