/* Values with their uncertainties and verdicts. Clicking one opens its screen. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

/* Every value, by group, with its nominal, its limit, and its change from the reference if there is one. */
GtkWidget *gui_value_table_new(GuiBench *bench);
/* The handful of values that say most about a board. */
GtkWidget *gui_value_table_new_brief(GuiBench *bench);
