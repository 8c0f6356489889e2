/* The displays' settings, and the actions that change them. All displays share one set, so a line chosen on
 * the picture is chosen everywhere. */
#pragma once

#include <gio/gio.h>

#include "plot/plot.h"

/* The group of "display." actions. Emits "changed". */
#define GUI_TYPE_CONTROLS gui_controls_get_type()
G_DECLARE_FINAL_TYPE(GuiControls, gui_controls, GUI, CONTROLS, GSimpleActionGroup)

typedef struct {
    const char *name, *label, *help;
    double value;
} GuiChoice;

/* An action whose state is the name of one of its choices. */
typedef struct {
    const char *action;
    const char *label;    /* NULL where the choices speak for themselves */
    const char *help;     /* NULL where each choice has its own */
    GuiChoice choices[6]; /* ends in a NULL name */
    int initial;
} GuiSelector;

/* NULL if the action is not a selector. */
const GuiSelector *gui_selector(const char *action);

/* As the user last left them. */
GuiControls *gui_controls_new(void);
const BlPlotSettings *gui_controls_settings(GuiControls *controls);
/* For the pointer's work: takes the zoom and the cursors from `settings`. */
void gui_controls_set_view(GuiControls *controls, const BlPlotSettings *settings);
/* Where the waveform was last drawn: the zoom and cursor actions work about its centre. */
void gui_controls_set_waveform(GuiControls *controls, const BlPlotGeometry *geometry);

/* A frame line, or 0 for all. */
void gui_controls_set_line(GuiControls *controls, int line);
int gui_controls_line_count(GuiControls *controls);
void gui_controls_set_line_count(GuiControls *controls, int count);
