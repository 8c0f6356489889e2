/* The window's actions, "win.NAME", in four sets of one file each. Each set enables its own. */
#pragma once

#include "window.h"

/* open, connect, simulate, source-settings, close-source; also dropped files, and the prompt for raw ones. */
void gui_add_source_actions(GuiWindow *window);
/* run, single, average, reset, step-field, whole-file. */
void gui_add_run_actions(GuiWindow *window);
/* limits, open- and clear- for calibration and reference, and the rest of what a result is judged by. Puts
 * the built-in limits into the menu. */
void gui_add_criteria_actions(GuiWindow *window, GMenu *builtin_limits);
/* save-screen, save-report, save-capture. */
void gui_add_save_actions(GuiWindow *window);
