/* Keyboard shortcuts: one table gives the keys, their place in tooltips, and the window that lists them. */
#pragma once

#include <gtk/gtk.h>

void gui_shortcuts_install(GtkApplication *application);
/* Through the whole tree of widgets: names for screen readers what has only an icon and a tooltip, and adds
 * to each tooltip the key that does the same. */
void gui_shortcuts_annotate(GtkWindow *window);
/* Lists them in a dialog. */
void gui_shortcuts_show(GtkWindow *parent);
