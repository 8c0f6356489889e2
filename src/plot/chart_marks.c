/* What is plotted on a chart. */
#include <math.h>

#include "dsp/resample.h"
#include "plot/chart.h"

#define POINTS_A_SAMPLE 6

/* Points that fall in one narrow column of the image, of which only the extremes can be seen. */
typedef struct {
    size_t count;
    double x, last_x, first, least, most, last;
} Column;

static void add_column(cairo_t *cr, const Column *column)
{
    if (column->count == 0)
        return;
    if (column->most - column->least < 0.5) {
        cairo_line_to(cr, column->x, (column->least + column->most) / 2);
        return;
    }
    const bool rising = column->last > column->first;
    cairo_line_to(cr, column->x, rising ? column->least : column->most);
    cairo_line_to(cr, column->last_x, rising ? column->most : column->least);
}

void bl_chart_trace(const BlChart *chart, const double *x, const double *y, size_t count, BlPen pen)
{
    const BlCanvas *canvas = chart->canvas;
    const double column_width = canvas->svg_text ? 0.7 : 0.7 / canvas->density;
    bl_canvas_clip(canvas, chart->map.area);
    Column column = {0};
    for (size_t i = 0; i < count; i++) {
        const double px = bl_chart_x(chart, x[i]), py = bl_chart_y(chart, y[i]);
        const bool missing = !isfinite(x[i] + y[i] + px + py);
        if (missing || fabs(px - column.x) >= column_width) {
            add_column(canvas->cr, &column);
            column.count = 0;
        }
        if (missing) {
            cairo_new_sub_path(canvas->cr);
            continue;
        }
        if (column.count == 0)
            column = (Column){.x = px, .first = py, .least = py, .most = py};
        column.count++;
        column.least = fmin(column.least, py);
        column.most = fmax(column.most, py);
        column.last = py;
        column.last_x = px;
    }
    add_column(canvas->cr, &column);
    cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_BEVEL);
    bl_canvas_stroke(canvas, pen);
    cairo_restore(canvas->cr);
}

void bl_chart_curve(const BlChart *chart, const BlCurve *curve, BlPen pen)
{
    if (curve)
        bl_chart_trace(chart, curve->x, curve->y, curve->count, pen);
}

void bl_chart_samples(const BlChart *chart, const BlSamples *samples, BlPen pen)
{
    const double from = fmax((chart->map.left - samples->start) / samples->step, 0);
    const double to = fmin((chart->map.right - samples->start) / samples->step, (double)samples->count - 1);
    if (!(to > from))
        return;
    /* Where several samples share a pixel, nothing between them would show. */
    const size_t count =
        (size_t)fmax(to - from, fmin(POINTS_A_SAMPLE * (to - from), 8 * chart->map.area.width)) + 2;
    const double step = (to - from) / (double)(count - 1);
    g_autoptr(BlResampler) resampler = bl_resampler_new(samples->logic ? BL_KERNEL_STEPS : BL_KERNEL_FLAT);
    g_autofree float *values = g_new(float, count);
    double *x = g_new(double, count), *y = g_new(double, count);
    bl_resample(resampler, samples->values, samples->count, from, step, values, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = samples->start + (from + (double)i * step) * samples->step;
        y[i] = values[i] - samples->zero;
    }
    bl_chart_trace(chart, x, y, count, pen);
    g_free(x);
    g_free(y);
}

void bl_chart_sampled_curve(const BlChart *chart, const BlCurve *curve, BlPen pen)
{
    if (!curve || curve->count < 2)
        return;
    float *values = g_new(float, curve->count);
    for (size_t i = 0; i < curve->count; i++)
        values[i] = (float)curve->y[i];
    const double step = (curve->x[curve->count - 1] - curve->x[0]) / (double)(curve->count - 1);
    bl_chart_samples(chart, &(BlSamples){values, curve->count, curve->x[0], step, .zero = 0}, pen);
    g_free(values);
}

void bl_chart_level(const BlChart *chart, double y, BlPen pen, const char *label)
{
    const BlRect *area = &chart->map.area;
    const double em = chart->canvas->em, py = bl_chart_y(chart, y), right = area->x + area->width;
    if (!(y >= chart->map.bottom && y <= chart->map.top))
        return;
    bl_canvas_line(chart->canvas, area->x, py, right, py, pen);
    if (label)
        bl_canvas_text(
            chart->canvas, right - 0.5 * em, py + (py - area->y < 1.5 * em ? 0.8 : -0.8) * em,
            (BlFont){pen.ink, BL_SMALL, .align = BL_ALIGN_RIGHT, .room = area->width - em, .backed = true},
            label);
}

void bl_chart_marker(const BlChart *chart, double x, BlPen pen, const char *label)
{
    const BlRect *area = &chart->map.area;
    const double em = chart->canvas->em, px = bl_chart_x(chart, x), bottom = area->y + area->height;
    if (!(x >= chart->map.left && x <= chart->map.right))
        return;
    bl_canvas_line(chart->canvas, px, area->y, px, bottom, pen);
    const bool leftwards = px > area->x + area->width / 2;
    if (label)
        bl_canvas_text(
            chart->canvas, px + (leftwards ? -0.5 : 0.5) * em, bottom - 0.9 * em,
            (BlFont){pen.ink, BL_SMALL, .align = leftwards ? BL_ALIGN_RIGHT : BL_ALIGN_LEFT, .backed = true},
            label);
}

void bl_chart_limits(const BlChart *chart, BlRange x, BlRange allowed)
{
    const BlCanvas *canvas = chart->canvas;
    const double left = bl_chart_x(chart, x.low), right = bl_chart_x(chart, x.high), depth = 0.6 * canvas->em;
    const double low = bl_chart_y(chart, allowed.low), high = bl_chart_y(chart, allowed.high);
    const BlPen pen = {BL_INK_LIMIT, .dashed = true};
    bl_canvas_clip(canvas, chart->map.area);
    bl_canvas_fill(canvas, (BlRect){left, low, right - left, depth}, BL_INK_LIMIT, 0.13);
    bl_canvas_fill(canvas, (BlRect){left, high - depth, right - left, depth}, BL_INK_LIMIT, 0.13);
    bl_canvas_line(canvas, left, low, right, low, pen);
    bl_canvas_line(canvas, left, high, right, high, pen);
    cairo_restore(canvas->cr);
}

void bl_chart_point(const BlChart *chart, double x, double y, double uncertainty, BlInk ink)
{
    const BlCanvas *canvas = chart->canvas;
    const double px = bl_chart_x(chart, x), radius = 0.26 * canvas->em;
    const double low = bl_chart_y(chart, y - uncertainty), high = bl_chart_y(chart, y + uncertainty);
    bl_canvas_clip(canvas, chart->map.area);
    if (low - high > 2 * radius) {
        const BlPen pen = {.ink = ink};
        bl_canvas_line(canvas, px, low, px, high, pen);
        bl_canvas_line(canvas, px - radius, low, px + radius, low, pen);
        bl_canvas_line(canvas, px - radius, high, px + radius, high, pen);
    }
    bl_canvas_dot(canvas, px, bl_chart_y(chart, y), radius, ink);
    cairo_restore(canvas->cr);
}
