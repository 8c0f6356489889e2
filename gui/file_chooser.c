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
    g_autofree char *lower = g_strconcat("*.", type->extension, NULL);
    g_autofree char *upper = g_ascii_strup(lower, -1);
    gtk_file_filter_set_name(filter, type->label);
    gtk_file_filter_add_pattern(filter, lower);
    gtk_file_filter_add_pattern(filter, upper);
    g_object_set_data_full(G_OBJECT(filter), "extension", g_strdup(type->extension), g_free);
    return filter;
}

/* The name with the chosen type's extension: in place of its own, or only if it has none. */
static char *with_extension(GtkFileChooser *chooser, const char *name, bool replace)
{
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    const char *slash = strrchr(name, '/'), *dot = strrchr(slash ? slash : name, '.');
    if (!filter || (dot && !replace))
        return g_strdup(name);
    g_autofree char *stem = g_strndup(name, dot ? (size_t)(dot - name) : strlen(name));
    return g_strconcat(stem, ".", g_object_get_data(G_OBJECT(filter), "extension"), NULL);
}

static void follow_type(GtkFileChooser *chooser)
{
    g_autofree char *name = gtk_file_chooser_get_current_name(chooser);
    g_autofree char *renamed = with_extension(chooser, name, true);
    gtk_file_chooser_set_current_name(chooser, renamed);
}

static void finish(GtkWidget *chooser, const char *path)
{
    const Asking asking = *(Asking *)g_object_get_data(G_OBJECT(chooser), "asking");
    g_autofree char *folder = g_path_get_dirname(path);
    gtk_widget_destroy(chooser);
    gui_settings_set_text("files", "folder", folder);
    asking.chosen(path, asking.asker);
}

static void on_replace_response(GtkWidget *question, int response, GtkWidget *chooser)
{
    g_autofree char *path = g_object_steal_data(G_OBJECT(question), "path");
    gtk_widget_destroy(question);
    if (response == GTK_RESPONSE_ACCEPT)
        finish(chooser, path);
}

/* The chooser's own question would come before the extension has been added. */
static void ask_to_replace(GtkWidget *chooser, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    GtkWidget *question = gtk_message_dialog_new(
        GTK_WINDOW(chooser), GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT, GTK_MESSAGE_QUESTION,
        GTK_BUTTONS_CANCEL, "“%s” already exists. Replace it?", name);
    gtk_dialog_add_button(GTK_DIALOG(question), "_Replace", GTK_RESPONSE_ACCEPT);
    g_object_set_data_full(G_OBJECT(question), "path", g_strdup(path), g_free);
    g_signal_connect(question, "response", G_CALLBACK(on_replace_response), chooser);
    gtk_window_present(GTK_WINDOW(question));
}

static void on_response(GtkWidget *dialog, int response)
{
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    g_autofree char *chosen = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filename(chooser) : NULL;
    if (!chosen) {
        gtk_widget_destroy(dialog);
        return;
    }
    const bool saving = gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
    g_autofree char *path = saving ? with_extension(chooser, chosen, false) : g_strdup(chosen);
    if (saving && g_file_test(path, G_FILE_TEST_EXISTS))
        ask_to_replace(dialog, path);
    else
        finish(dialog, path);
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
    if (saving) {
        gtk_file_chooser_set_current_name(chooser, question->save_as);
        follow_type(chooser);
        g_signal_connect(chooser, "notify::filter", G_CALLBACK(follow_type), NULL);
    }

    g_object_set_data_full(G_OBJECT(dialog), "asking", g_memdup2(&(Asking){asker, chosen}, sizeof(Asking)),
                           g_free);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}
