/* The screens that the window can show: the overview, one for each display, and the results. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"
#include "controls.h"

#define GUI_SCREEN_COUNT (BL_VIEW_COUNT + 2)

typedef struct {
    const char *name, *label, *summary;
    const BlView *view; /* NULL for the overview and the results */
} GuiScreen;

/* In the order of the list at the window's side. */
GuiScreen gui_screen(int index);
/* -1 if there is none of that name. */
int gui_screen_index(const char *name);

/* A GtkStack with a page for each, under its name. A display's page is its GuiPane. */
GtkWidget *gui_screens_new(GuiBench *bench, GuiControls *controls);
