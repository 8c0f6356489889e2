/* The rows of a table of values, as a tree model. */
#pragma once

#include <gtk/gtk.h>

#include "core/result.h"

/* All are plain text, except where a type is given. */
typedef enum {
    GUI_COLUMN_LABEL,
    GUI_COLUMN_VALUE,
    GUI_COLUMN_UNCERTAINTY, /* and the unit */
    GUI_COLUMN_CHANGE,      /* from the reference */
    GUI_COLUMN_VERDICT,
    GUI_COLUMN_LIMIT,
    GUI_COLUMN_NOMINAL,
    GUI_COLUMN_REMARK,
    GUI_COLUMN_TOOLTIP, /* escaped as markup */
    GUI_COLUMN_SCREEN,  /* the name of the view that shows it */
    GUI_COLUMN_WEIGHT,  /* int */
    GUI_COLUMN_TONE,    /* int: the verdict's BlTone */
    GUI_COLUMN_COUNT,
} GuiColumn;

GtkListStore *gui_value_rows_new(void);
/* These change the rows in place, so that a view keeps its scroll and selection. `result` may be NULL. */
void gui_value_rows_show_all(GtkListStore *rows, const BlResult *result);
void gui_value_rows_show_chief(GtkListStore *rows, const BlResult *result, int most);
