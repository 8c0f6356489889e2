/* Always tells the source, its rate, the standard, lock and what has been averaged. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_status_line_new(GuiBench *bench);
