/* The widget that shows one display. It paints only while it is on screen, and only when something has
 * changed. Its accessible description is all the text on the display. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"
#include "controls.h"
#include "painter.h"

/* Emits "painted" for each new image. */
#define GUI_TYPE_PANE gui_pane_get_type()
G_DECLARE_FINAL_TYPE(GuiPane, gui_pane, GUI, PANE, GtkDrawingArea)

GtkWidget *gui_pane_new(const BlView *view, GuiBench *bench, GuiControls *controls);

const BlView *gui_pane_view(GuiPane *pane);
GuiControls *gui_pane_controls(GuiPane *pane);
/* Of the image on show. Its area is empty when there is nothing to point at. */
const BlPlotGeometry *gui_pane_geometry(GuiPane *pane);
/* What it would paint now. The reading is borrowed. */
GuiSubject gui_pane_subject(GuiPane *pane);
GuiPainter *gui_pane_painter(GuiPane *pane);
