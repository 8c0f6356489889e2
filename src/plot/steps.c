#include "plot/steps.h"

#define VALUE_ROW 1.6 /* ems */

BlStep *bl_steps_add(BlSteps *steps, const char *name, double y, const BlMeasurement *measurement)
{
    steps->count = MIN(steps->count + 1, BL_MOST_STEPS);
    BlStep *step = &steps->steps[steps->count - 1];
    *step = (BlStep){
        .y = y,
        .uncertainty = measurement ? measurement->uncertainty : NAN,
        .shown = y,
        .nominal = NAN,
        .allowed = bl_limits_of(measurement),
        .verdict = measurement ? measurement->verdict : BL_VERDICT_NONE,
    };
    g_strlcpy(step->name, name, sizeof step->name);
    return step;
}

void bl_steps_add_curve(BlSteps *steps, const BlResult *result, const char *curve_id, const char *id_prefix)
{
    const BlCurve *curve = bl_result_curve(result, curve_id);
    for (size_t i = 0; curve && i < curve->count; i++) {
        const BlDigits name = bl_digits_fixed(curve->x[i], 0);
        bl_steps_add(steps, name.text, curve->y[i],
                     id_prefix ? bl_measured(result, "%s%s", id_prefix, name.text) : NULL);
    }
}

static BlRange band_of(const BlSteps *steps)
{
    BlRange seen = BL_EMPTY_RANGE;
    for (size_t i = 0; i < steps->count; i++)
        bl_range_add(&seen, steps->steps[i].y);
    return bl_band_about(seen, steps->spread);
}

static BlRange range_of(const BlSteps *steps)
{
    const BlRange band = band_of(steps);
    BlRange range = BL_EMPTY_RANGE;
    bool columns = false;
    for (size_t i = 0; i < steps->count; i++) {
        const BlStep *step = &steps->steps[i];
        const double values[] = {step->y,
                                 step->y - step->uncertainty,
                                 step->y + step->uncertainty,
                                 step->nominal,
                                 step->allowed.low,
                                 step->allowed.high,
                                 band.low,
                                 band.high};
        bl_range_add_all(&range, values, G_N_ELEMENTS(values));
        columns |= step->colour != NULL;
    }
    if (columns)
        return (BlRange){fmin(range.low, 0), fmax(1.06 * range.high, steps->least_span)};
    return steps->about_zero ? bl_range_about_zero(range, steps->least_span / 2)
                             : bl_range_rounded(range, steps->least_span);
}

/* All are given to the places that the best of them supports, as far as there is room. */
static int decimals_of(const BlSteps *steps, double room_em)
{
    double least = INFINITY, largest = 1;
    for (size_t i = 0; i < steps->count; i++) {
        least = fmin(least, steps->steps[i].uncertainty);
        largest = fmax(largest, fabs(steps->steps[i].shown));
    }
    const int wanted = isfinite(least) ? bl_decimals(1, least) : 2, whole = (int)fmin(log10(largest), 9) + 1;
    return CLAMP(MIN(wanted, 4 - whole), 0, CLAMP((int)(room_em / 0.56) - whole - 2, 0, 2));
}

static void draw_column(const BlChart *chart, double x, const BlStep *step)
{
    const BlCanvas *canvas = chart->canvas;
    const double left = bl_chart_x(chart, x - 0.27), top = bl_chart_y(chart, fmax(step->y, 0));
    const BlRect column = {left, top, bl_chart_x(chart, x + 0.27) - left,
                           bl_chart_y(chart, fmin(step->y, 0)) - top};
    if (!isfinite(step->y + column.x + column.y + column.width + column.height))
        return;
    cairo_set_source_rgba(canvas->cr, step->colour->red, step->colour->green, step->colour->blue,
                          canvas->opacity);
    cairo_rectangle(canvas->cr, column.x, column.y, column.width, column.height);
    cairo_fill(canvas->cr);
    if (canvas->theme == BL_THEME_LIGHT)
        bl_canvas_outline(canvas, column, (BlPen){.ink = BL_INK_AXIS});
}

static void draw_step(const BlChart *chart, const BlSteps *steps, size_t index)
{
    const BlStep *step = &steps->steps[index];
    const double x = (double)index, y = bl_chart_y(chart, step->y),
                 nominal = bl_chart_y(chart, step->nominal);
    const double half = steps->joined ? 0.5 : 0.36;
    const double left = bl_chart_x(chart, x - half), right = bl_chart_x(chart, x + half);
    if (step->colour)
        draw_column(chart, x, step);
    bl_chart_limits(chart, (BlRange){x - 0.45, x + 0.45}, step->allowed);
    bl_canvas_line(chart->canvas, left, nominal, right, nominal, (BlPen){.ink = BL_INK_TEXT});
    if (step->colour)
        return;
    const BlInk ink = bl_verdict_ink(step->verdict, BL_INK_TRACE);
    bl_canvas_line(chart->canvas, left, y, right, y, (BlPen){.ink = ink, .width = 2});
    if (steps->joined && index > 0)
        bl_canvas_line(chart->canvas, left, bl_chart_y(chart, step[-1].y), left, y,
                       (BlPen){BL_INK_TRACE, .fade = 0.4});
    bl_chart_point(chart, x, step->y, step->uncertainty, ink);
}

static void draw_legend(BlChart *chart, const BlSteps *steps)
{
    bool limited = isfinite(band_of(steps).high), nominal = false;
    for (size_t i = 0; i < steps->count; i++) {
        limited |= isfinite(steps->steps[i].allowed.low) || isfinite(steps->steps[i].allowed.high);
        nominal |= isfinite(steps->steps[i].nominal);
    }
    if (limited)
        bl_chart_legend(chart, BL_LIMIT_PEN, "limit");
    if (nominal)
        bl_chart_legend(chart, (BlPen){.ink = BL_INK_TEXT}, "nominal");
}

void bl_steps_draw(const BlSteps *steps, const BlCanvas *canvas, BlRect box)
{
    const double em = canvas->em;
    const BlRange across = {-0.5, (double)steps->count - 0.5};
    const BlChartSpec spec = {steps->caption, .x = {.range = across},
                              .y = {.range = range_of(steps), .unit = steps->unit}, .strip = VALUE_ROW * em};
    BlChart chart = bl_chart_begin(canvas, box, &spec);
    if (chart.map.area.width == 0)
        return;
    const BlRect area = chart.map.area;
    const double room = area.width / (double)MAX(steps->count, 1);
    const BlRect row = {area.x - 1, area.y - spec.strip, area.width + 2, spec.strip - 1};
    bl_canvas_fill(canvas, row, BL_INK_CARD, 1);
    draw_legend(&chart, steps);
    bl_chart_limits(&chart, across, band_of(steps));

    const int decimals = decimals_of(steps, room / em);
    const BlFont font = {.size = room > 6 * em ? 1 : BL_SMALL, .align = BL_ALIGN_CENTRE, .room = room};
    for (size_t i = 0; i < steps->count; i++) {
        const BlStep *step = &steps->steps[i];
        draw_step(&chart, steps, i);
        bl_chart_category(&chart, (double)i, room, step->name);
        const BlDigits value =
            (steps->about_zero && step->shown == step->y ? bl_digits_signed : bl_digits_fixed)(step->shown,
                                                                                               decimals);
        bl_verdict_label(canvas, bl_chart_x(&chart, (double)i), row.y + row.height / 2, font, step->verdict,
                         isfinite(step->shown) ? value.text : "–");
    }
}
