/* Changes the simulator's part, standard, pattern and fault while it runs. Hidden for other sources. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_simulator_bar_new(GuiBench *bench);
