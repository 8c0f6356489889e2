/* The verdict in large letters, with what it rests on. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_verdict_new(GuiBench *bench);
