/* Asks for the rate, and the format, of a source that does not state them. */
#pragma once

#include <gtk/gtk.h>

#include "bench.h"

/* Whether that is why the source would not open. */
bool gui_raw_prompt_is_needed(GuiBench *bench);
/* Opens the source again with the answers. */
void gui_raw_prompt_show(GtkWindow *parent, GuiBench *bench);
