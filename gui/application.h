/* The program, apart from its main function. */
#pragma once

#include <gtk/gtk.h>

#include "arguments.h"

/* Reads the files that the arguments name; needs the settings, but no display yet. Activating it opens the
 * window. The arguments must outlive it. */
GtkApplication *gui_application_new(const GuiArguments *arguments, GError **error);
