/* What the image writer needs of a display beyond plot.h. */
#pragma once

#include "plot/plot.h"

/* As bl_display_draw, but the text is appended to `svg_text` as SVG elements instead of being painted. */
void bl_display_draw_for_svg(BlDisplay *display, cairo_t *cr, double width, double height,
                             const BlScene *scene, const BlPlotSettings *settings, GString *svg_text);
const BlView *bl_display_view(const BlDisplay *display);
