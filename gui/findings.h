/* The findings, worst first, each with its advice; consequences stand under their cause. The limits that
 * are broken or marginal come between the warnings and the notes. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

GtkWidget *gui_findings_new(GuiBench *bench);
