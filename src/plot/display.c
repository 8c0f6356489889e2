#include "plot/display.h"

struct BlDisplay {
    const BlView *view;
    GString *text;
};

BlDisplay *bl_display_new(const BlView *view)
{
    BlDisplay *display = g_new0(BlDisplay, 1);
    display->view = view;
    display->text = g_string_new(NULL);
    return display;
}

void bl_display_free(BlDisplay *display)
{
    if (!display)
        return;
    g_string_free(display->text, TRUE);
    g_free(display);
}

void bl_display_reset(BlDisplay *display)
{
    g_string_truncate(display->text, 0);
}

const BlView *bl_display_view(const BlDisplay *display)
{
    return display->view;
}

const char *bl_display_text(const BlDisplay *display)
{
    return display->text->str;
}

void bl_display_draw(BlDisplay *display, cairo_t *cr, double width, double height, const BlScene *scene,
                     const BlPlotSettings *settings, BlPlotGeometry *geometry)
{
    const double grey = settings->theme == BL_THEME_DARK ? 0.06 : 1;
    cairo_set_source_rgb(cr, grey, grey, grey);
    cairo_rectangle(cr, 0, 0, width, height);
    cairo_fill(cr);
    g_string_assign(display->text, scene->message ? scene->message : display->view->title);
    if (geometry)
        *geometry = (BlPlotGeometry){.view = display->view->id};
}

void bl_display_draw_for_svg(BlDisplay *display, cairo_t *cr, double width, double height,
                             const BlScene *scene, const BlPlotSettings *settings, GString *svg_text)
{
    bl_display_draw(display, cr, width, height, scene, settings, NULL);
    g_string_truncate(svg_text, 0);
}
