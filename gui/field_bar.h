/* Steps through the fields of a file. Hidden for other sources. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_field_bar_new(GuiBench *bench);
