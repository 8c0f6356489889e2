/* Chooses a source. The dialog is built from the options that each plugin declares. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

/* Starts from `source`, or from the instrument last connected if that is NULL. */
void gui_source_dialog_show(GtkWindow *parent, GuiBench *bench, const GuiSource *source);
