/* A small dialog that asks for a few values, and stays open until they are accepted or it is cancelled. */
#pragma once

#include <burstlock/plugin.h>
#include <gtk/gtk.h>

#include "bench.h"

#define GUI_FORM_MOST_FIELDS 4

typedef struct {
    const char *title, *text;
    const char *verb; /* on the button */
    size_t count;
    const BlOption *options[GUI_FORM_MOST_FIELDS]; /* static */
    const char *values[GUI_FORM_MOST_FIELDS];      /* to start with; may be NULL */
    /* Is given `count` values, then NULL. An error is shown in the dialog. */
    bool (*accept)(GuiBench *bench, const char *const *values, GError **error);
} GuiForm;

void gui_form_show(const GuiForm *form, GtkWindow *parent, GuiBench *bench);
