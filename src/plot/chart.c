/* Ranges and axes. */
#include "plot/chart.h"

#include <math.h>

#include "core/digits.h"

#define MOST_TICKS 64

void bl_range_add(BlRange *range, double value)
{
    if (isfinite(value))
        *range = (BlRange){fmin(range->low, value), fmax(range->high, value)};
}

void bl_range_add_all(BlRange *range, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bl_range_add(range, values[i]);
}

double bl_round_up(double value)
{
    const double decade = pow(10, floor(log10(value))), digits = value / decade - 1e-9;
    return decade * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10);
}

BlRange bl_range_rounded(BlRange range, double least_span)
{
    if (!(range.low <= range.high))
        range = (BlRange){0, 0};
    const double middle = (range.low + range.high) / 2,
                 span = fmax(1.1 * (range.high - range.low), least_span);
    const double step = bl_round_up(span / 16);
    return (BlRange){floor((middle - span / 2) / step + 1e-6) * step,
                     ceil((middle + span / 2) / step - 1e-6) * step};
}

BlRange bl_range_about_zero(BlRange range, double least_reach)
{
    const double reach = fmax(fmax(-range.low, range.high), 0);
    return bl_range_rounded((BlRange){-reach, reach}, 2 * least_reach);
}

static double within_reach(double pixel)
{
    return isnan(pixel) ? pixel : CLAMP(pixel, -30000, 30000);
}

double bl_chart_x(const BlChart *chart, double x)
{
    return within_reach(bl_geometry_x_pixel(&chart->map, x));
}

double bl_chart_y(const BlChart *chart, double y)
{
    return within_reach(bl_geometry_y_pixel(&chart->map, y));
}

typedef struct {
    int count;
    struct {
        double value;
        BlDigits label;
    } at[MOST_TICKS];
} Ticks;

/* Round numbers at least `spacing` pixels apart. */
static Ticks ticks_of(const BlAxis *axis, BlRange range, double length, double spacing)
{
    const double per_unit = axis->per_unit > 0 ? axis->per_unit : 1;
    const double step = bl_round_up((range.high - range.low) / per_unit * spacing / length);
    Ticks ticks = {0};
    if (!axis->unit || !isfinite(step) || step <= 0)
        return ticks;
    const int decimals = (int)fmin(fmax(ceil(-log10(step) - 1e-9), 0), 6);
    const double first = ceil(range.low / per_unit / step - 1e-6);
    for (int i = 0; i < MOST_TICKS && (first + i) * step <= range.high / per_unit + 1e-6 * step; i++) {
        ticks.at[i].value = (first + i) * step * per_unit;
        ticks.at[i].label = bl_digits_fixed((first + i) * step, decimals);
        ticks.count++;
    }
    return ticks;
}

static double caption_y(const BlChart *chart)
{
    return chart->caption.y + 0.45 * chart->caption.height;
}

static void draw_x_axis(const BlChart *chart, const BlAxis *axis, double right_edge)
{
    const BlCanvas *canvas = chart->canvas;
    const BlRect *area = &chart->map.area;
    const double em = canvas->em, y = area->y + area->height + 0.9 * em;
    BlFont font = {BL_INK_FAINT, BL_SMALL, .align = BL_ALIGN_RIGHT};
    const double unit_left = right_edge - bl_canvas_text(canvas, right_edge, y, font, axis->unit);
    font.align = BL_ALIGN_CENTRE;
    Ticks ticks = ticks_of(axis, axis->range, area->width, 3.6 * em);
    if (ticks.count > 0) {
        const double widest = bl_canvas_text_width(canvas, font, ticks.at[ticks.count - 1].label.text);
        ticks = ticks_of(axis, axis->range, area->width, fmax(3.6 * em, widest + 1.5 * em));
    }
    for (int i = 0; i < ticks.count; i++) {
        const double x = bl_chart_x(chart, ticks.at[i].value);
        const char *label = ticks.at[i].label.text;
        bl_canvas_line(canvas, x, area->y, x, area->y + area->height, (BlPen){.ink = BL_INK_GRID});
        if (x + bl_canvas_text_width(canvas, font, label) / 2 < unit_left - 0.4 * em)
            bl_canvas_text(canvas, x, y, font, label);
    }
}

static void draw_y_axis(const BlChart *chart, const BlAxis *axis, bool on_right)
{
    const BlCanvas *canvas = chart->canvas;
    const BlRect *area = &chart->map.area;
    const double em = canvas->em, right = area->x + area->width;
    const double x = on_right ? right + 0.5 * em : area->x - 0.45 * em;
    const BlFont font = {BL_INK_FAINT, BL_SMALL, .align = on_right ? BL_ALIGN_LEFT : BL_ALIGN_RIGHT};
    const Ticks ticks = ticks_of(axis, (BlRange){chart->map.bottom, chart->map.top}, area->height,
                                 fmin(2 * em, fmax(area->height / 5, 1.1 * em)));
    bl_canvas_text(canvas, x, caption_y(chart), font, axis->unit);
    for (int i = 0; i < ticks.count; i++) {
        const double y = bl_chart_y(chart, ticks.at[i].value);
        if (on_right)
            bl_canvas_line(canvas, right, y, right + 0.3 * em, y, (BlPen){.ink = BL_INK_AXIS});
        else
            bl_canvas_line(canvas, area->x, y, right, y,
                           (BlPen){.ink = ticks.at[i].value == 0 ? BL_INK_AXIS : BL_INK_GRID});
        bl_canvas_text(canvas, x, CLAMP(y, area->y + 0.2 * em, area->y + area->height - 0.2 * em), font,
                       ticks.at[i].label.text);
    }
}

static BlRange drawable(BlRange range)
{
    return isfinite(range.high - range.low) && range.high > range.low ? range : (BlRange){0, 1};
}

BlChart bl_chart_begin(const BlCanvas *canvas, BlRect box, const BlChartSpec *spec)
{
    const double em = canvas->em;
    bl_rect_cut_left(&box, 3.2 * em);
    const double right_margin = spec->right.unit ? 3 * em : 0;
    bl_rect_cut_right(&box, right_margin);
    bl_rect_cut_bottom(&box, BL_CHART_MARGINS / 2 * em);
    const BlRange x = drawable(spec->x.range), y = drawable(spec->y.range);
    BlChart chart = {
        .canvas = canvas,
        .caption = bl_rect_cut_top(&box, BL_CHART_MARGINS / 2 * em),
        .map = {.left = x.low, .right = x.high, .bottom = y.low, .top = y.high},
    };
    bl_rect_cut_top(&box, spec->strip);
    if (box.width < em || box.height < em) {
        chart.caption.width = 0;
        return chart;
    }
    const BlRect area = chart.map.area =
        (BlRect){bl_canvas_snap(canvas, box.x), bl_canvas_snap(canvas, box.y),
                 bl_canvas_snap(canvas, box.width), bl_canvas_snap(canvas, box.height)};

    if (spec->caption)
        bl_rect_cut_left(&chart.caption,
                         em + bl_canvas_text(canvas, area.x + 0.2 * em, caption_y(&chart),
                                             (BlFont){.size = BL_SMALL, .room = area.width}, spec->caption));
    bl_canvas_fill(canvas, area, BL_INK_SCREEN, 1);
    if (spec->x.unit)
        draw_x_axis(&chart, &spec->x, area.x + area.width);
    if (spec->y.unit)
        draw_y_axis(&chart, &spec->y, false);
    if (spec->right.unit)
        draw_y_axis(&chart, &spec->right, true);
    bl_canvas_outline(canvas, area, (BlPen){.ink = BL_INK_AXIS});
    return chart;
}

void bl_chart_category(const BlChart *chart, double x, double room, const char *label)
{
    const BlRect *area = &chart->map.area;
    bl_canvas_text(chart->canvas, bl_chart_x(chart, x), area->y + area->height + 0.9 * chart->canvas->em,
                   (BlFont){BL_INK_FAINT, BL_SMALL, .align = BL_ALIGN_CENTRE, .room = room}, label);
}

void bl_chart_legend(BlChart *chart, BlPen pen, const char *label)
{
    const BlCanvas *canvas = chart->canvas;
    const BlFont font = {.ink = BL_INK_FAINT, .size = BL_SMALL};
    const double em = canvas->em, width = 3 * em + bl_canvas_text_width(canvas, font, label);
    if (width > chart->caption.width)
        return;
    const double x = bl_rect_cut_right(&chart->caption, width).x + em, y = caption_y(chart);
    bl_canvas_line(canvas, x, y, x + 1.5 * em, y, pen);
    bl_canvas_text(canvas, x + 2 * em, y, font, label);
}

BlRange bl_curve_x_range(const BlCurve *curve)
{
    BlRange range = BL_EMPTY_RANGE;
    if (curve)
        bl_range_add_all(&range, curve->x, curve->count);
    return range;
}

BlRange bl_curve_y_range(const BlCurve *curve)
{
    BlRange range = BL_EMPTY_RANGE;
    if (curve)
        bl_range_add_all(&range, curve->y, curve->count);
    return range;
}
