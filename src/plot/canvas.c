#include "plot/canvas.h"

#include <math.h>

static const uint32_t palette[BL_INK_COUNT][2] = {
    /* dark, light */
    [BL_INK_TEXT] = {0xe6ebf0, 0x1a2129},   [BL_INK_FAINT] = {0x98a5b3, 0x566270},
    [BL_INK_PAGE] = {0x12171d, 0xffffff},   [BL_INK_SCREEN] = {0x070a0d, 0xffffff},
    [BL_INK_CARD] = {0x1b222b, 0xf1f4f7},   [BL_INK_GRID] = {0x1d2630, 0xe6eaee},
    [BL_INK_AXIS] = {0x435262, 0xa3adb8},   [BL_INK_TRACE] = {0x4fe3b0, 0x0b7a62},
    [BL_INK_SECOND] = {0x7db8ff, 0x1f5fc4}, [BL_INK_PHOSPHOR] = {0x2fe896, 0x0a8a66},
    [BL_INK_HOT] = {0xe4fff2, 0x03261d},    [BL_INK_GRATICULE] = {0xc9a15c, 0x8a6418},
    [BL_INK_LIMIT] = {0xf2c14e, 0x9c6b00},  [BL_INK_PASS] = {0x62c4ff, 0x1668b8},
    [BL_INK_FAIL] = {0xff7a45, 0xc93c00},
};

static double density_of(cairo_t *cr)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    const cairo_surface_type_t type = cairo_surface_get_type(surface);
    double across, down;
    if (type == CAIRO_SURFACE_TYPE_SVG || type == CAIRO_SURFACE_TYPE_PDF) {
        cairo_surface_get_fallback_resolution(surface, &across, &down);
        across /= 72;
    } else {
        cairo_surface_get_device_scale(surface, &across, &down);
    }
    double dx = 1, dy = 0;
    cairo_user_to_device_distance(cr, &dx, &dy);
    return fmin(fmax(across * hypot(dx, dy), 0.1), 16);
}

BlCanvas bl_canvas_begin(cairo_t *cr, double width, double height, BlTheme theme, GString *transcript,
                         GString *svg_text)
{
    /* Text grows more slowly than the display, so a small one stays legible and a large one shows more. */
    const double em = fmax(5.5 + sqrt(fmin(width, 2 * height) * fmin(height, width)) / 95, 11);
    return (BlCanvas){
        .cr = cr,
        .theme = theme,
        .em = round(2 * em) / 2,
        .density = density_of(cr),
        .opacity = 1,
        .transcript = transcript,
        .svg_text = svg_text,
    };
}

BlColour bl_canvas_colour(const BlCanvas *canvas, BlInk ink)
{
    const uint32_t rgb = palette[ink][canvas->theme == BL_THEME_LIGHT];
    return (BlColour){(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0};
}

void bl_canvas_ink(const BlCanvas *canvas, BlInk ink, double alpha)
{
    const BlColour colour = bl_canvas_colour(canvas, ink);
    cairo_set_source_rgba(canvas->cr, colour.red, colour.green, colour.blue, alpha * canvas->opacity);
}

double bl_canvas_snap(const BlCanvas *canvas, double position)
{
    return round(position * canvas->density) / canvas->density;
}

static void add_rectangle(const BlCanvas *canvas, BlRect rect)
{
    const double x = bl_canvas_snap(canvas, rect.x), y = bl_canvas_snap(canvas, rect.y);
    cairo_rectangle(canvas->cr, x, y, bl_canvas_snap(canvas, rect.x + rect.width) - x,
                    bl_canvas_snap(canvas, rect.y + rect.height) - y);
}

void bl_canvas_fill(const BlCanvas *canvas, BlRect rect, BlInk ink, double alpha)
{
    if (!isfinite(rect.x + rect.y + rect.width + rect.height))
        return;
    bl_canvas_ink(canvas, ink, alpha);
    add_rectangle(canvas, rect);
    cairo_fill(canvas->cr);
}

void bl_canvas_clip(const BlCanvas *canvas, BlRect rect)
{
    cairo_save(canvas->cr);
    add_rectangle(canvas, rect);
    cairo_clip(canvas->cr);
}

void bl_canvas_image(const BlCanvas *canvas, cairo_surface_t *image, BlRect rect)
{
    cairo_t *cr = canvas->cr;
    const int width = cairo_image_surface_get_width(image), height = cairo_image_surface_get_height(image);
    if (width == 0 || height == 0 || !(rect.width > 0 && rect.height > 0))
        return;
    bl_canvas_clip(canvas, rect);
    cairo_translate(cr, rect.x, rect.y);
    cairo_scale(cr, rect.width / width, rect.height / height);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    if (!canvas->svg_text)
        cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint_with_alpha(cr, canvas->opacity);
    cairo_restore(cr);
}

static double pen_width(BlPen pen)
{
    return pen.width > 0 ? pen.width : 1;
}

void bl_canvas_stroke(const BlCanvas *canvas, BlPen pen)
{
    static const double dashes[] = {5, 4};
    bl_canvas_ink(canvas, pen.ink, 1 - pen.fade);
    cairo_set_line_width(canvas->cr, pen_width(pen));
    cairo_set_dash(canvas->cr, dashes, pen.dashed ? G_N_ELEMENTS(dashes) : 0, 0);
    cairo_stroke(canvas->cr);
}

void bl_canvas_line(const BlCanvas *canvas, double x0, double y0, double x1, double y1, BlPen pen)
{
    if (!isfinite(x0 + y0 + x1 + y1))
        return;
    const double half = pen_width(pen) / 2;
    const bool upright = x0 == x1, level = y0 == y1;
    if (upright || level) {
        const double dx = upright ? half : 0, dy = level ? half : 0;
        x0 = bl_canvas_snap(canvas, x0 - dx) + dx;
        x1 = bl_canvas_snap(canvas, x1 - dx) + dx;
        y0 = bl_canvas_snap(canvas, y0 - dy) + dy;
        y1 = bl_canvas_snap(canvas, y1 - dy) + dy;
    }
    cairo_move_to(canvas->cr, x0, y0);
    cairo_line_to(canvas->cr, x1, y1);
    bl_canvas_stroke(canvas, pen);
}

void bl_canvas_outline(const BlCanvas *canvas, BlRect rect, BlPen pen)
{
    const double half = pen_width(pen) / 2;
    const double x = bl_canvas_snap(canvas, rect.x), y = bl_canvas_snap(canvas, rect.y);
    cairo_rectangle(canvas->cr, x - half, y - half, bl_canvas_snap(canvas, rect.width) + 2 * half,
                    bl_canvas_snap(canvas, rect.height) + 2 * half);
    bl_canvas_stroke(canvas, pen);
}

void bl_canvas_dot(const BlCanvas *canvas, double x, double y, double radius, BlInk ink)
{
    if (!isfinite(x + y))
        return;
    bl_canvas_ink(canvas, ink, 1);
    cairo_new_path(canvas->cr);
    cairo_arc(canvas->cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
}

BlRect bl_rect_cut_top(BlRect *rect, double height)
{
    const BlRect strip = {rect->x, rect->y, rect->width, fmin(height, rect->height)};
    rect->y += strip.height;
    rect->height -= strip.height;
    return strip;
}

BlRect bl_rect_cut_bottom(BlRect *rect, double height)
{
    height = fmin(height, rect->height);
    rect->height -= height;
    return (BlRect){rect->x, rect->y + rect->height, rect->width, height};
}

BlRect bl_rect_cut_left(BlRect *rect, double width)
{
    const BlRect strip = {rect->x, rect->y, fmin(width, rect->width), rect->height};
    rect->x += strip.width;
    rect->width -= strip.width;
    return strip;
}

BlRect bl_rect_cut_right(BlRect *rect, double width)
{
    width = fmin(width, rect->width);
    rect->width -= width;
    return (BlRect){rect->x + rect->width, rect->y, width, rect->height};
}

BlRect bl_rect_inset(BlRect rect, double dx, double dy)
{
    dx = fmin(dx, rect.width / 2);
    dy = fmin(dy, rect.height / 2);
    return (BlRect){rect.x + dx, rect.y + dy, rect.width - 2 * dx, rect.height - 2 * dy};
}

BlRect bl_rect_fit(BlRect rect, double aspect)
{
    const double width = fmin(rect.width, rect.height * aspect);
    return bl_rect_inset(rect, (rect.width - width) / 2, (rect.height - width / aspect) / 2);
}
