/* Small helpers that every part of the window uses. Text given to them is never read as markup. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define GUI_RESOURCES "/burstlock"
#define GUI_RESOURCE(name) GUI_RESOURCES "/" name

/* Declares a signal without arguments, from a class's init function. */
void gui_signal_new(void *class, const char *name);

/* Shown, and aligned left. `style_class` may be NULL. */
GtkWidget *gui_label_new(const char *text, const char *style_class);
/* The same, wrapped to whatever width it is given. */
GtkWidget *gui_paragraph_new(const char *text, const char *style_class);
/* Takes any bytes, or NULL. Setting the same text again costs no new layout. */
void gui_label_set(GtkLabel *label, const char *text);
void gui_label_printf(GtkLabel *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Likewise; setting the same tooltip again does not disturb one that is open. */
void gui_tooltip_set(GtkWidget *widget, const char *text);

void gui_set_class(GtkWidget *widget, const char *style_class, bool on);
/* Sets the name that a screen reader speaks, and the tooltip. */
void gui_describe(GtkWidget *widget, const char *name, const char *tooltip);
/* Keeps the id of a list's active row and the state of an action, a string, the same. */
void gui_bind_list(GtkComboBox *list, GAction *action);
/* Destroys every child. */
void gui_empty(GtkContainer *container);

/* A message as a sentence, with a capital and a full stop. The caller frees it. */
char *gui_sentence(const char *message);
/* Shows an error in a dialog over the widget's window, and returns at once. */
void gui_show_error(GtkWidget *widget, const char *heading, const GError *error);
/* Shows the error in the label, or hides the label if there is none. */
void gui_label_set_problem(GtkLabel *label, const GError *error);
/* Writes a message to standard error, for when there is no window to show it in. */
void gui_complain(const char *message);
