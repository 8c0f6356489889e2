/* What the pointer and the arrow keys do on a display. */
#pragma once

#include "pane.h"

void gui_pane_add_input(GuiPane *pane);
