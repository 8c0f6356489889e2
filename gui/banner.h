/* Says what has gone wrong with the source, and what is being done about it. Hidden while all is well. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_banner_new(GuiBench *bench);
