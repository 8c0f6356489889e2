/* The instrument's one window. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

#define GUI_TYPE_WINDOW gui_window_get_type()
G_DECLARE_FINAL_TYPE(GuiWindow, gui_window, GUI, WINDOW, GtkApplicationWindow)

/* `labels` go into saved reports; they are KEY=VALUE, end in NULL, and must outlive the window. */
GuiWindow *gui_window_new(GtkApplication *application, GuiBench *bench, const char *const *labels);

GuiBench *gui_window_bench(GuiWindow *window);
const char *const *gui_window_labels(GuiWindow *window);
/* The screen on show, and its name. */
GtkWidget *gui_window_screen(GuiWindow *window, const char **name);
/* Tells the user something for a few seconds. */
void gui_window_notify(GuiWindow *window, const char *text);

void gui_window_enable(GuiWindow *window, const char *action, bool enabled);
/* Sets an action's state without acting on it. */
void gui_window_set_state(GuiWindow *window, const char *action, GVariant *state);
