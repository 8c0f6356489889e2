/* The controls of whichever display is on screen. */
#pragma once

#include <gtk/gtk.h>

#include "controls.h"

#define GUI_TYPE_CONTROL_BAR gui_control_bar_get_type()
G_DECLARE_FINAL_TYPE(GuiControlBar, gui_control_bar, GUI, CONTROL_BAR, GtkScrolledWindow)

GuiControlBar *gui_control_bar_new(GuiControls *controls);
/* Shows the controls that the screen of that name uses, and hides the bar if there are none. */
void gui_control_bar_show(GuiControlBar *bar, const char *screen);
