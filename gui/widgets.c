#include "widgets.h"

#include <stdio.h>
#include <string.h>

#include "core/text.h"

void gui_signal_new(void *class, const char *name)
{
    g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

GtkWidget *gui_label_new(const char *text, const char *style_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "visible", TRUE, NULL);
    gui_label_set(GTK_LABEL(label), text);
    if (style_class)
        gui_set_class(label, style_class, true);
    return label;
}

GtkWidget *gui_paragraph_new(const char *text, const char *style_class)
{
    GtkWidget *label = gui_label_new(text, style_class);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 30, NULL);
    return label;
}

void gui_label_set(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    if (strcmp(valid, gtk_label_get_text(label)) != 0)
        gtk_label_set_text(label, valid);
}

void gui_label_printf(GtkLabel *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    gui_label_set(label, text);
}

void gui_tooltip_set(GtkWidget *widget, const char *text)
{
    g_autofree char *valid = text && *text ? g_utf8_make_valid(text, -1) : NULL;
    g_autofree char *current = gtk_widget_get_tooltip_text(widget);
    if (g_strcmp0(valid, current) != 0)
        gtk_widget_set_tooltip_text(widget, valid);
}

void gui_set_class(GtkWidget *widget, const char *style_class, bool on)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    if (on)
        gtk_style_context_add_class(style, style_class);
    else
        gtk_style_context_remove_class(style, style_class);
}

void gui_describe(GtkWidget *widget, const char *name, const char *tooltip)
{
    atk_object_set_name(gtk_widget_get_accessible(widget), name);
    gui_tooltip_set(widget, tooltip);
}

static void show_state(GAction *action, GParamSpec *property G_GNUC_UNUSED, GtkComboBox *list)
{
    g_autoptr(GVariant) state = g_action_get_state(action);
    gtk_combo_box_set_active_id(list, g_variant_get_string(state, NULL));
}

static void change_state(GtkComboBox *list, GAction *action)
{
    if (gtk_combo_box_get_active_id(list))
        g_action_change_state(action, g_variant_new_string(gtk_combo_box_get_active_id(list)));
}

void gui_bind_list(GtkComboBox *list, GAction *action)
{
    show_state(action, NULL, list);
    gtk_widget_set_focus_on_click(GTK_WIDGET(list), FALSE);
    g_object_bind_property(action, "enabled", list, "sensitive", G_BINDING_SYNC_CREATE);
    g_signal_connect_object(action, "notify::state", G_CALLBACK(show_state), list, 0);
    g_signal_connect_object(list, "changed", G_CALLBACK(change_state), action, 0);
}

void gui_empty(GtkContainer *container)
{
    g_list_free_full(gtk_container_get_children(container), (GDestroyNotify)gtk_widget_destroy);
}

char *gui_sentence(const char *message)
{
    g_autofree char *text = g_utf8_make_valid(message, -1);
    /* A message may open with a path or a scheme, whose case matters. */
    if (text[strspn(text, "abcdefghijklmnopqrstuvwxyz")] == ' ')
        text[0] = g_ascii_toupper(text[0]);
    return g_strconcat(text, *text && !strchr(".?!", text[strlen(text) - 1]) ? "." : "", NULL);
}

void gui_show_error(GtkWidget *widget, const char *heading, const GError *error)
{
    g_autofree char *detail = gui_sentence(error->message);
    GtkWidget *dialog = gtk_message_dialog_new(GTK_WINDOW(gtk_widget_get_toplevel(widget)),
                                               GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT,
                                               GTK_MESSAGE_ERROR, GTK_BUTTONS_CLOSE, "%s", heading);
    gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog), "%s", detail);
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_widget_destroy), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}

void gui_label_set_problem(GtkLabel *label, const GError *error)
{
    g_autofree char *text = error ? gui_sentence(error->message) : NULL;
    gui_label_set(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), error != NULL);
}

void gui_complain(const char *message)
{
    g_autofree char *safe = bl_printable(message);
    fprintf(stderr, "burstlock-gui: %s\n", safe);
}
