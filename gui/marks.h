/* How verdicts and findings look. Each has a shape and a word as well as a colour, and the colours are blue,
 * yellow and orange, so that nothing rests on telling red from green. */
#pragma once

#include <gtk/gtk.h>

#include "core/result.h"
#include "report/table.h"

/* "✓", "△", "✕", "–", or empty for BL_VERDICT_NONE. */
const char *gui_verdict_symbol(BlVerdict verdict);
/* The symbol and its word: "✓ pass". */
const char *gui_verdict_mark(BlVerdict verdict);
const char *gui_severity_mark(BlSeverity severity);

/* Gives the widget the tone's style class, and no other tone's. */
void gui_set_tone(GtkWidget *widget, BlTone tone);
/* The tone's colour in the style sheet, for what a style class cannot reach. */
GdkRGBA gui_tone_colour(GtkWidget *widget, BlTone tone);
