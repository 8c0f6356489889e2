/* The list of screens. It marks those with a value that fails, and dims those with nothing to show. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

/* `screen` is the action whose state names the screen on show. */
GtkWidget *gui_sidebar_new(GuiBench *bench, GAction *screen);
