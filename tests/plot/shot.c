#include "shot.h"

#include "support/check.h"

#define FAINTEST_TRACE 40

Shot *shot_new(BlViewId view, int width, int height, double density)
{
    Shot *shot = g_new(Shot, 1);
    *shot = (Shot){
        .display = bl_display_new(bl_view(view)),
        .surface =
            cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(width * density), (int)(height * density)),
        .width = width,
        .height = height,
        .density = density,
    };
    cairo_surface_set_device_scale(shot->surface, density, density);
    return shot;
}

void shot_free(Shot *shot)
{
    bl_display_free(shot->display);
    cairo_surface_destroy(shot->surface);
    g_free(shot);
}

void shot_draw(Shot *shot, const BlScene *scene, const BlPlotSettings *settings)
{
    cairo_t *cr = cairo_create(shot->surface);
    bl_display_draw(shot->display, cr, shot->width, shot->height, scene, settings, &shot->geometry);
    assert_int_equal(cairo_status(cr), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_flush(shot->surface);
}

void shot_observe(Shot *shot, const BlObservation *observation, const BlPlotSettings *settings)
{
    g_autoptr(BlResult) result = bl_result_new();
    shot_draw(shot, &(BlScene){.observation = observation, .result = result}, settings);
}

uint32_t shot_pixel(const Shot *shot, double x, double y)
{
    assert_true(bl_rect_contains(&(BlRect){0, 0, shot->width, shot->height}, x, y));
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(shot->surface);
    const int stride = cairo_image_surface_get_stride(shot->surface) / 4;
    return pixels[(int)(y * shot->density) * stride + (int)(x * shot->density)] & 0xffffff;
}

int shot_trace(const Shot *shot, double x, double y)
{
    /* Nothing else on a display is greener than it is red and blue. */
    const uint32_t pixel = shot_pixel(shot, x, y);
    const int red = (int)(pixel >> 16), green = (int)(pixel >> 8 & 255), blue = (int)(pixel & 255);
    return green > red + 10 && green > blue + 4 ? green : 0;
}

int shot_trace_near(const Shot *shot, double x_value, double y_value)
{
    const double x = bl_geometry_x_pixel(&shot->geometry, x_value),
                 y = bl_geometry_y_pixel(&shot->geometry, y_value);
    int most = 0;
    for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++)
            most = MAX(most, shot_trace(shot, x + dx, y + dy));
    return most;
}

void shot_extent(const Shot *shot, double from, double to, double *low, double *high)
{
    const BlPlotGeometry *geometry = &shot->geometry;
    *low = *high = NAN;
    for (int x = (int)bl_geometry_x_pixel(geometry, from); x <= bl_geometry_x_pixel(geometry, to); x++) {
        for (int y = (int)geometry->area.y; y < geometry->area.y + geometry->area.height; y++) {
            if (shot_trace(shot, x, y) >= FAINTEST_TRACE) {
                *low = fmin(*low, bl_geometry_y_value(geometry, y + 0.5));
                *high = fmax(*high, bl_geometry_y_value(geometry, y + 0.5));
            }
        }
    }
}
