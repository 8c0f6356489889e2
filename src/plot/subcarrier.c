/* The subcarrier counter: digits to read across a bench, a needle to trim by, and a trend. */
#include <string.h>

#include "plot/screen.h"

#define TREND_STEP_S 0.1
/* The needle's scale is even near zero and logarithmic beyond, so it never has to change range. */
#define KNEE_HZ 4.0
#define FULL_SCALE_HZ 3000.0

typedef struct {
    const BlMeasurement *frequency;
    double nominal_hz, error_hz;
    BlRange allowed_hz; /* of the error */
    BlVerdict verdict;
} Count;

static Count count_of(const BlStage *stage)
{
    const BlMeasurement *frequency = bl_measured(stage->result, "subcarrier.frequency");
    const double nominal_hz = stage->observation->signal.standard->subcarrier_hz;
    Count count = {frequency, nominal_hz, nominal_hz > 0 ? frequency->value - nominal_hz : NAN, BL_NO_LIMITS,
                   BL_VERDICT_NONE};
    /* A limit may be set on any of the three ways to say it. */
    const struct {
        const char *id;
        double hz_a_unit, zero;
    } ways[] = {{"subcarrier.frequency", 1, nominal_hz},
                {"subcarrier.error_ppm", nominal_hz / 1e6, 0},
                {"subcarrier.error", 1, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        const BlMeasurement *way = bl_measured(stage->result, "%s", ways[i].id);
        const BlRange limits = bl_limits_of(way);
        if (way && way->verdict != BL_VERDICT_NONE) {
            count.allowed_hz = (BlRange){(limits.low - ways[i].zero) * ways[i].hz_a_unit,
                                         (limits.high - ways[i].zero) * ways[i].hz_a_unit};
            count.verdict = way->verdict;
        }
    }
    return count;
}

/* "3 579 545.45 Hz" */
static char *grouped(const BlMeasurement *frequency, int decimals)
{
    GString *text = g_string_new(bl_digits_fixed(frequency->value, decimals).text);
    for (gssize at = (gssize)strcspn(text->str, ".") - 3; at > 0; at -= 3)
        g_string_insert_c(text, at, ' ');
    g_string_append(text, " Hz");
    return g_string_free(text, FALSE);
}

static void draw_digits(const BlCanvas *canvas, BlRect box, const Count *count)
{
    const double em = canvas->em, uncertainty_hz = count->frequency->uncertainty, x = box.x + box.width / 2;
    const int decimals = MIN(bl_decimals(count->frequency->value, uncertainty_hz), 2);
    const double size = fmin(box.height * 0.46, box.width / 10.5) / em;
    bl_canvas_fill(canvas, box, BL_INK_SCREEN, 1);
    bl_canvas_outline(canvas, box, (BlPen){.ink = BL_INK_AXIS});
    g_autofree char *digits = grouped(count->frequency, decimals);
    bl_canvas_text(canvas, x, box.y + 0.36 * box.height,
                   (BlFont){BL_INK_TRACE, size, .bold = true, .align = BL_ALIGN_CENTRE}, digits);
    if (!isfinite(count->error_hz))
        return;
    g_autofree char *error = g_strdup_printf(
        "%s ± %s Hz     %s ppm", bl_digits_signed(count->error_hz, decimals).text,
        bl_digits_fixed(ceil(uncertainty_hz * pow(10, decimals) - 1e-9) / pow(10, decimals), decimals).text,
        bl_digits_signed(1e6 * count->error_hz / count->nominal_hz,
                         MIN(bl_decimals(1, 1e6 * uncertainty_hz / count->nominal_hz), 2))
            .text);
    bl_verdict_label(canvas, x, box.y + 0.79 * box.height,
                     (BlFont){.size = fmax(0.42 * size, BL_SMALL), .align = BL_ALIGN_CENTRE}, count->verdict,
                     error);
}

static double needle_x(BlRect scale, double hz)
{
    const double share = asinh(hz / KNEE_HZ) / asinh(FULL_SCALE_HZ / KNEE_HZ);
    return scale.x + scale.width * (1 + (isnan(share) ? share : CLAMP(share, -1, 1))) / 2;
}

static void draw_scale(const BlCanvas *canvas, BlRect scale)
{
    const double em = canvas->em, bottom = scale.y + scale.height;
    const BlFont font = {BL_INK_FAINT, BL_SMALL, .align = BL_ALIGN_CENTRE};
    for (int decade = 1; decade < FULL_SCALE_HZ; decade *= 10) {
        for (int step = -9; step <= 9; step++) {
            const int hz = step * decade;
            const bool major = (abs(step) == 1 && decade > 1) || (step == 0 && decade == 1);
            if (abs(hz) >= FULL_SCALE_HZ)
                continue;
            const double x = needle_x(scale, hz);
            bl_canvas_line(canvas, x,
                           bottom - (hz == 0 ? 1
                                     : major ? 0.5
                                             : 0.22) *
                                        scale.height,
                           x, bottom, (BlPen){.ink = major ? BL_INK_FAINT : BL_INK_AXIS});
            if (major)
                bl_canvas_printf(canvas, x, bottom + 0.9 * em, font,
                                 hz > 0   ? "+%d"
                                 : hz < 0 ? "%d"
                                          : "%d Hz",
                                 hz);
        }
    }
}

static void draw_needle(const BlCanvas *canvas, BlRect box, const Count *count)
{
    const double em = canvas->em;
    bl_rect_cut_top(&box, 0.9 * em);
    bl_rect_cut_bottom(&box, 1.7 * em);
    bl_canvas_fill(canvas, box, BL_INK_SCREEN, 1);
    const double low = needle_x(box, count->allowed_hz.low), high = needle_x(box, count->allowed_hz.high),
                 bottom = box.y + box.height;
    bl_canvas_fill(canvas, (BlRect){low, box.y, high - low, box.height}, BL_INK_PASS, 0.16);
    bl_canvas_line(canvas, low, box.y, low, bottom, BL_LIMIT_PEN);
    bl_canvas_line(canvas, high, box.y, high, bottom, BL_LIMIT_PEN);
    draw_scale(canvas, box);
    bl_canvas_outline(canvas, box, (BlPen){.ink = BL_INK_AXIS});

    const BlInk ink = bl_verdict_ink(count->verdict, BL_INK_TRACE);
    const double x = needle_x(box, count->error_hz),
                 from = needle_x(box, count->error_hz - count->frequency->uncertainty);
    bl_canvas_fill(canvas,
                   (BlRect){from, box.y,
                            needle_x(box, count->error_hz + count->frequency->uncertainty) - from,
                            box.height},
                   ink, 0.25);
    bl_canvas_line(canvas, x, box.y, x, bottom, (BlPen){.ink = ink, .width = 3});
    cairo_move_to(canvas->cr, x, box.y + 0.5 * em);
    cairo_line_to(canvas->cr, x - 0.55 * em, box.y - 0.5 * em);
    cairo_line_to(canvas->cr, x + 0.55 * em, box.y - 0.5 * em);
    cairo_fill(canvas->cr);
}

static void remember(BlTrend *trend, const Count *count, double time_s)
{
    if (trend->nominal_hz != count->nominal_hz ||
        (trend->count > 0 && time_s < trend->time_s[trend->count - 1]))
        trend->count = 0;
    trend->nominal_hz = count->nominal_hz;
    if (trend->count > 0 && time_s < trend->time_s[trend->count - 1] + TREND_STEP_S)
        return;
    if (trend->count == BL_TREND_POINTS) {
        trend->count--;
        memmove(trend->time_s, trend->time_s + 1, trend->count * sizeof(double));
        memmove(trend->error_hz, trend->error_hz + 1, trend->count * sizeof(double));
    }
    trend->time_s[trend->count] = time_s;
    trend->error_hz[trend->count++] = count->error_hz;
}

static void draw_trend(const BlStage *stage, BlRect box, const Count *count)
{
    const BlTrend *trend = &stage->memory->trend;
    const BlRange seconds = {-BL_TREND_POINTS * TREND_STEP_S, 0};
    double ago_s[BL_TREND_POINTS];
    BlRange hz = BL_EMPTY_RANGE;
    for (size_t i = 0; i < trend->count; i++) {
        ago_s[i] = trend->time_s[i] - trend->time_s[trend->count - 1];
        if (ago_s[i] >= seconds.low)
            bl_range_add(&hz, trend->error_hz[i]);
    }
    const BlChartSpec spec = {"Error over the last minute", .x = {.range = seconds, .unit = "s"},
                              .y = {.range = bl_range_rounded(hz, 4), .unit = "Hz"}};
    const BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    bl_chart_limits(&chart, seconds, count->allowed_hz);
    bl_chart_trace(&chart, ago_s, trend->error_hz, trend->count, BL_TRACE_PEN);
}

static void draw(BlStage *stage)
{
    const double em = stage->canvas->em;
    const Count count = count_of(stage);
    if (!stage->scene->stale && isfinite(count.error_hz))
        remember(&stage->memory->trend, &count, stage->scene->time_s);
    if (count.nominal_hz > 0)
        bl_stage_remark(stage, "nominal %s Hz", bl_digits_fixed(count.nominal_hz, 2).text);
    if (stage->body.height > 26 * em)
        bl_stage_readings(stage,
                          (const char *const[]){
                              "subcarrier.error", "subcarrier.error_ppm", "subcarrier.slip",
                              "subcarrier.spread", "sch.phase", "subcarrier.wander",
                              stage->observation->signal.standard->alternates ? "burst.swing" : NULL, NULL});

    const double height = stage->body.height;
    draw_digits(stage->canvas, bl_rect_cut_top(&stage->body, 0.3 * height), &count);
    if (isfinite(count.error_hz))
        draw_needle(stage->canvas, bl_rect_cut_top(&stage->body, fmax(0.18 * height, 4.6 * em)), &count);
    /* A single snapshot has no trend, but shows how steady the phase was within it. */
    const BlCurve *phase = bl_result_curve(stage->result, "subcarrier.phase");
    if (stage->memory->trend.count > 1)
        draw_trend(stage, stage->body, &count);
    else if (phase)
        bl_stage_curve(stage, stage->body, phase, "Burst phase against that frequency", 4, BL_NO_LIMITS);
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_value(result, "subcarrier.frequency", "there is no colour burst to count");
}

const BlScreen bl_screen_subcarrier = {lack, draw};
