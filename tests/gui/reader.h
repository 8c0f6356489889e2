/* Reads what the windows of this process show. Only what is on screen counts. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* The dialog in front, or else the main window; NULL if neither is on screen. */
GtkWindow *front_window(void);
/* By its widget name, its label's text or its accessible name; NULL if there is none. A popup is searched
 * first, then the front window. */
GtkWidget *find(const char *name);

/* The text of labels, entries, lists, tables and displays, a line to each, within a widget. NULL stands for
 * every window. Good until the next call. */
const char *text_in(GtkWidget *widget);
bool shows(const char *text);
/* Whether the widget of that name is on screen, with that text. */
bool says(const char *name, const char *text);
/* The first number after `text` within the widget of that name, or NaN. */
double number_after(const char *name, const char *text);

/* What the X server has on screen where the widget is. */
GdkPixbuf *pixels_of(GtkWidget *widget);
/* Changes if any of those pixels does. */
guint32 look_of(const char *name);
