/* Horizontal timing: the average sync and burst, dimensioned like a drawing. */
#include "plot/screen.h"

#define FROM_US (-2.6)
#define TO_US 11.9
#define ROW 2.3 /* ems between dimension lines */
#define ROWS_ABOVE 2
#define ROWS_BELOW 2

typedef struct {
    const BlStage *stage;
    BlChart chart;
    double sync_mv, burst_mv; /* as drawn */
} Drawing;

static void arrowhead(const BlCanvas *canvas, double x, double y, double dx, double dy, BlInk ink)
{
    const double length = 0.55 * canvas->em, half = 0.19 * canvas->em;
    cairo_move_to(canvas->cr, x, y);
    cairo_line_to(canvas->cr, x - length * dx + half * dy, y - length * dy + half * dx);
    cairo_line_to(canvas->cr, x - length * dx - half * dy, y - length * dy - half * dx);
    bl_canvas_ink(canvas, ink, 1);
    cairo_fill(canvas->cr);
}

/* Level or upright, from its lesser end. Where the heads do not fit inside, they point in from outside. */
static void arrow(const BlCanvas *canvas, double x0, double y0, double x1, double y1, BlInk ink)
{
    const double length = x1 - x0 + y1 - y0;
    if (!isfinite(length))
        return;
    const double way = length > 1.4 * canvas->em ? 1 : -1, dx = y0 == y1 ? way : 0, dy = y0 == y1 ? 0 : way;
    bl_canvas_line(canvas, x0, y0, x1, y1, (BlPen){.ink = ink});
    arrowhead(canvas, x0, y0, -dx, -dy, ink);
    arrowhead(canvas, x1, y1, dx, dy, ink);
}

typedef struct {
    const char *id, *name;
    double from_us;        /* its fixed end */
    int way;               /* 1 if it runs to the right from there, -1 to the left */
    int row;               /* from 1 at the top of the chart, or from -1 at the bottom */
    double from_mv, to_mv; /* where its two ends touch the trace */
    BlAlign align;
} Dimension;

static void dimension(const Drawing *drawing, Dimension d)
{
    const BlChart *chart = &drawing->chart;
    const BlCanvas *canvas = chart->canvas;
    const BlRect *area = &chart->map.area;
    const BlMeasurement *measurement = bl_measured(drawing->stage->result, "%s", d.id);
    if (!measurement || !isfinite(d.from_us))
        return;
    const double em = canvas->em, over = (d.row > 0 ? -0.4 : 0.4) * em;
    const double y = bl_canvas_snap(canvas, d.row > 0 ? area->y + (d.row * ROW - 0.4) * em
                                                      : area->y + area->height + (d.row * ROW + 0.4) * em) +
                     0.5;
    const double x0 = bl_chart_x(chart, d.from_us),
                 x1 = bl_chart_x(chart, d.from_us + d.way * measurement->value);
    const BlRange allowed = bl_limits_of(measurement);
    const double low = bl_chart_x(chart, d.from_us + d.way * allowed.low),
                 high = bl_chart_x(chart, d.from_us + d.way * allowed.high);

    bl_canvas_clip(canvas, *area);
    bl_canvas_fill(canvas, (BlRect){low, y - 0.3 * em, high - low, 0.6 * em}, BL_INK_LIMIT, 0.22);
    bl_canvas_line(canvas, low, y - 0.3 * em, low, y + 0.3 * em, (BlPen){.ink = BL_INK_LIMIT});
    bl_canvas_line(canvas, high, y - 0.3 * em, high, y + 0.3 * em, (BlPen){.ink = BL_INK_LIMIT});
    const BlPen thin = {BL_INK_SECOND, .fade = 0.55};
    bl_canvas_line(canvas, x0, bl_chart_y(chart, d.from_mv), x0, y + over, thin);
    bl_canvas_line(canvas, x1, bl_chart_y(chart, d.to_mv), x1, y + over, thin);
    arrow(canvas, fmin(x0, x1), y, fmax(x0, x1), y, bl_verdict_ink(measurement->verdict, BL_INK_SECOND));
    cairo_restore(canvas->cr);

    BlFont font = {.size = area->width > 55 * em ? 1 : BL_SMALL, .align = d.align, .backed = true};
    g_autofree char *text = g_strdup_printf("%s %s", d.name, bl_value_text(measurement).text);
    const bool named = bl_canvas_text_width(canvas, font, text) < fmax(fabs(x1 - x0), 0.21 * area->width) ||
                       d.align != BL_ALIGN_CENTRE;
    const double half =
        bl_canvas_text_width(canvas, font, named ? text : bl_value_text(measurement).text) / 2 + 0.5 * em;
    const double x = d.align == BL_ALIGN_LEFT
                         ? fmax(fmin(x0, x1), area->x) + 0.4 * em
                         : fmin(fmax((x0 + x1) / 2, area->x + half), area->x + area->width - half);
    bl_verdict_label(canvas, x, y + (d.row > 0 ? -1 : 1) * em, font, measurement->verdict,
                     named ? text : bl_value_text(measurement).text);
}

static void label(const Drawing *drawing, const char *id, const char *prefix, double x, double y,
                  BlAlign align)
{
    const BlCanvas *canvas = drawing->stage->canvas;
    const BlMeasurement *measurement = bl_measured(drawing->stage->result, "%s", id);
    if (!measurement)
        return;
    g_autofree char *text = g_strconcat(prefix, bl_value_text(measurement).text, NULL);
    bl_verdict_label(canvas, x, y,
                     (BlFont){.size = drawing->chart.map.area.width > 55 * canvas->em ? 1 : BL_SMALL,
                              .align = align,
                              .backed = true},
                     measurement->verdict, text);
}

static void dimension_levels(const Drawing *drawing, double sync_us, double burst_end_us)
{
    const BlChart *chart = &drawing->chart;
    const BlCanvas *canvas = chart->canvas;
    const BlResult *result = drawing->stage->result;
    const double em = canvas->em, zero = bl_chart_y(chart, 0), tip = bl_chart_y(chart, -drawing->sync_mv);
    const BlMeasurement *sync = bl_measured(result, "sync.amplitude"),
                        *burst = bl_measured(result, "burst.amplitude");
    if (sync) {
        const BlRange allowed = bl_limits_of(sync);
        const double x = bl_canvas_snap(canvas, bl_chart_x(chart, sync_us / 2)) + 0.5;
        bl_chart_limits(chart, (BlRange){0.3 * sync_us, 0.7 * sync_us},
                        (BlRange){-allowed.high, -allowed.low});
        arrow(canvas, x, zero, x, tip, bl_verdict_ink(sync->verdict, BL_INK_SECOND));
        label(drawing, "sync.amplitude", "", x, (zero + tip) / 2, BL_ALIGN_CENTRE);
    }
    label(drawing, "sync.fall_time", "fall ", bl_chart_x(chart, 0) + 0.5 * em, zero - 0.9 * em,
          BL_ALIGN_LEFT);
    label(drawing, "sync.rise_time", "rise ", bl_chart_x(chart, sync_us) + 0.7 * em, tip - 0.6 * em,
          BL_ALIGN_LEFT);
    if (burst && isfinite(burst_end_us)) {
        const BlRange allowed = bl_limits_of(burst);
        const double x = bl_canvas_snap(canvas, bl_chart_x(chart, burst_end_us + 0.55)) + 0.5;
        const double top = bl_chart_y(chart, burst->value / 2), bottom = bl_chart_y(chart, -burst->value / 2);
        bl_chart_limits(chart, (BlRange){burst_end_us + 0.15, burst_end_us + 0.95},
                        (BlRange){allowed.low / 2, allowed.high / 2});
        arrow(canvas, x, top, x, bottom, bl_verdict_ink(burst->verdict, BL_INK_SECOND));
        label(drawing, "burst.amplitude", "", x + 0.6 * em, (zero + 3 * bottom) / 4, BL_ALIGN_LEFT);
    }
}

static void dimension_all(const Drawing *drawing)
{
    const BlResult *result = drawing->stage->result;
    const double sync_us = bl_result_value(result, "sync.width"),
                 burst_us = bl_result_value(result, "burst.start");
    const double half_mv = -drawing->sync_mv / 2;
    const Dimension dimensions[] = {
        {"timing.blanking_end", "to picture", 0, 1, 1, half_mv, 0, BL_ALIGN_CENTRE},
        {"burst.start", "to burst", 0, 1, 2, half_mv, 0, BL_ALIGN_CENTRE},
        {"burst.width", "burst", burst_us, 1, 2, 0, 0, BL_ALIGN_CENTRE},
        {"timing.front_porch", "front porch", 0, -1, -1, half_mv, 0, BL_ALIGN_LEFT},
        {"sync.width", "sync", 0, 1, -2, half_mv, half_mv, BL_ALIGN_CENTRE},
        {"timing.breezeway", "breezeway", sync_us, 1, -1, half_mv, 0, BL_ALIGN_LEFT},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(dimensions); i++)
        dimension(drawing, dimensions[i]);
    if (!drawing->stage->observation->signal.logic)
        dimension_levels(drawing, sync_us, burst_us + bl_result_value(result, "burst.width"));
}

static void draw_trace(const Drawing *drawing)
{
    const BlObservation *observation = drawing->stage->observation;
    const BlAverage *average = observation->horizontal;
    if (average && !observation->signal.logic) {
        bl_chart_samples(&drawing->chart,
                         &(BlSamples){average->composite_mv, average->count, average->start_us,
                                      1e6 / average->rate_hz, .zero = 0},
                         BL_TRACE_PEN);
        return;
    }
    /* Logic channels have no shape beyond their edges. */
    const double width_us = bl_result_value(drawing->stage->result, "sync.width"), tip_mv = -drawing->sync_mv;
    bl_chart_trace(&drawing->chart, (const double[]){FROM_US, 0, 0, width_us, width_us, TO_US},
                   (const double[]){0, 0, tip_mv, tip_mv, 0, 0}, 6, BL_TRACE_PEN);
}

/* Sync and burst fill the middle, between the rows of dimensions. */
static BlRange level_range(const Drawing *drawing, double height_em)
{
    const BlRange sync_mv = bl_limits_of(bl_measured(drawing->stage->result, "sync.amplitude"));
    const BlRange burst_mv = bl_limits_of(bl_measured(drawing->stage->result, "burst.amplitude"));
    const double low = -fmax(fmax(drawing->sync_mv, sync_mv.high), drawing->burst_mv / 2);
    const double high = fmax(fmax(drawing->burst_mv, burst_mv.high) / 2, 0.3 * drawing->sync_mv);
    const BlRange inner = bl_range_rounded((BlRange){low, high}, 1);
    const double mv_an_em = (inner.high - inner.low) / fmax(height_em - (ROWS_ABOVE + ROWS_BELOW) * ROW, 2);
    return (BlRange){inner.low - ROWS_BELOW * ROW * mv_an_em, inner.high + ROWS_ABOVE * ROW * mv_an_em};
}

static void draw(BlStage *stage)
{
    const BlSignal *signal = &stage->observation->signal;
    if (stage->body.height > 26 * stage->canvas->em)
        bl_stage_readings(stage,
                          (const char *const[]){"line.frequency", "line.period", "sync.width", "burst.start",
                                                "burst.cycles", "timing.blanking", "sch.phase",
                                                "sync.fall_time", "sync.rise_time", "hsync.width",
                                                "hsync.glitches", "clock.frequency", NULL});
    const BlMeasurement *sync = bl_measured(stage->result, "sync.amplitude");
    Drawing drawing = {
        .stage = stage,
        .sync_mv = sync ? sync->value : signal->system->sync_mv,
        .burst_mv = fmax(bl_result_value(stage->result, "burst.amplitude"), 0),
    };
    const BlChartSpec spec = {
        signal->logic ? "Sync, from the logic channels" : "Sync and burst, averaged",
        .x = {.range = {FROM_US, TO_US}, .unit = "µs"},
        .y = {.range = level_range(&drawing, stage->body.height / stage->canvas->em - BL_CHART_MARGINS),
              .unit = signal->logic ? NULL : "mV"},
    };
    drawing.chart = bl_chart_begin(stage->canvas, stage->body, &spec);
    draw_trace(&drawing);
    if (drawing.chart.map.area.height > (ROWS_ABOVE + ROWS_BELOW) * ROW * stage->canvas->em)
        dimension_all(&drawing);
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    if (observation->horizontal && !observation->signal.logic)
        return NULL;
    return bl_lack_of_value(result, "sync.width", "no line sync was measured");
}

const BlScreen bl_screen_timing = {lack, draw};
