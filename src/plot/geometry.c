/* Between pixels and what they show: the arithmetic behind every mouse gesture. */
#include <math.h>

#include "plot/geometry.h"

#define CURSOR_REACH_PX 6

bool bl_rect_contains(const BlRect *rect, double x, double y)
{
    return x >= rect->x && x < rect->x + rect->width && y >= rect->y && y < rect->y + rect->height;
}

static bool is_empty(const BlPlotGeometry *geometry)
{
    return !(geometry->area.width > 0 && geometry->area.height > 0);
}

static double share_across(const BlPlotGeometry *geometry, double x)
{
    return is_empty(geometry) ? NAN : (x - geometry->area.x) / geometry->area.width;
}

static double share_up(const BlPlotGeometry *geometry, double y)
{
    return is_empty(geometry) ? NAN : 1 - (y - geometry->area.y) / geometry->area.height;
}

double bl_geometry_x_value(const BlPlotGeometry *geometry, double x)
{
    return geometry->left + share_across(geometry, x) * (geometry->right - geometry->left);
}

double bl_geometry_y_value(const BlPlotGeometry *geometry, double y)
{
    return geometry->bottom + share_up(geometry, y) * (geometry->top - geometry->bottom);
}

double bl_geometry_x_pixel(const BlPlotGeometry *geometry, double value)
{
    const double share = (value - geometry->left) / (geometry->right - geometry->left);
    return is_empty(geometry) ? NAN : geometry->area.x + share * geometry->area.width;
}

double bl_geometry_y_pixel(const BlPlotGeometry *geometry, double value)
{
    const double share = (value - geometry->bottom) / (geometry->top - geometry->bottom);
    return is_empty(geometry) ? NAN : geometry->area.y + (1 - share) * geometry->area.height;
}

int bl_geometry_line(const BlPlotGeometry *geometry, double x, double y)
{
    if (geometry->row_count == 0 || !bl_rect_contains(&geometry->area, x, y))
        return 0;
    const int row = (int)((1 - share_up(geometry, y)) * geometry->row_count);
    return geometry->row_lines[MIN(row, geometry->row_count - 1)];
}

BlZoom bl_zoom_limited(BlZoom zoom, double most)
{
    zoom.factor = fmin(fmax(zoom.factor, 1), most);
    zoom.offset = fmin(fmax(zoom.offset, 0), 1 - 1 / zoom.factor);
    return zoom;
}

double bl_most_time_zoom(BlSweep sweep)
{
    /* Either way, about a quarter of a microsecond fills the screen. */
    return sweep == BL_SWEEP_LINE || sweep == BL_SWEEP_TWO_LINES ? 256 : 65536;
}

static BlZoom zoom_about(BlZoom zoom, double share, double factor, double most)
{
    zoom = bl_zoom_limited(zoom, most);
    share = CLAMP(share, 0, 1);
    const double held = zoom.offset + share / zoom.factor;
    zoom.factor = fmin(fmax(zoom.factor * factor, 1), most);
    zoom.offset = held - share / zoom.factor;
    return bl_zoom_limited(zoom, most);
}

static BlZoom slide(BlZoom zoom, double share, double most)
{
    zoom = bl_zoom_limited(zoom, most);
    zoom.offset += share / zoom.factor;
    return bl_zoom_limited(zoom, most);
}

void bl_plot_zoom(BlPlotSettings *settings, const BlPlotGeometry *geometry, double x, double y,
                  double time_factor, double level_factor)
{
    if (is_empty(geometry))
        return;
    settings->time_zoom = zoom_about(settings->time_zoom, share_across(geometry, x), time_factor,
                                     bl_most_time_zoom(settings->sweep));
    settings->level_zoom =
        zoom_about(settings->level_zoom, share_up(geometry, y), level_factor, BL_MOST_LEVEL_ZOOM);
}

void bl_plot_pan(BlPlotSettings *settings, const BlPlotGeometry *geometry, double dx, double dy)
{
    if (is_empty(geometry))
        return;
    settings->time_zoom =
        slide(settings->time_zoom, -dx / geometry->area.width, bl_most_time_zoom(settings->sweep));
    settings->level_zoom = slide(settings->level_zoom, dy / geometry->area.height, BL_MOST_LEVEL_ZOOM);
}

void bl_plot_place_cursor(BlPlotSettings *settings, const BlPlotGeometry *geometry, int cursor, double x,
                          double y)
{
    if (is_empty(geometry) || cursor < 0 || cursor >= BL_CURSOR_COUNT)
        return;
    const BlRect *area = &geometry->area;
    settings->cursors[cursor] = (BlCursor){
        .shown = true,
        .time_us = bl_geometry_x_value(geometry, CLAMP(x, area->x, area->x + area->width)),
        .level_mv = bl_geometry_y_value(geometry, CLAMP(y, area->y, area->y + area->height)),
    };
}

int bl_plot_cursor_at(const BlPlotSettings *settings, const BlPlotGeometry *geometry, double x, double y)
{
    int nearest = -1;
    double least = INFINITY;
    for (int i = 0; i < BL_CURSOR_COUNT; i++) {
        const BlCursor *cursor = &settings->cursors[i];
        const double dx = fabs(bl_geometry_x_pixel(geometry, cursor->time_us) - x);
        const double dy = fabs(bl_geometry_y_pixel(geometry, cursor->level_mv) - y);
        if (cursor->shown && fmin(dx, dy) <= CURSOR_REACH_PX && dx + dy < least) {
            least = dx + dy;
            nearest = i;
        }
    }
    return nearest;
}
