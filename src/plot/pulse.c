/* Pulse and bar: the 2T pulse in its K mask, the top of the bar, and the modulated pulse. */
#include "plot/screen.h"

#define MASK_FROM_T 2.0
#define MASK_KNEE_T 8.0
#define MASK_TO_T 10.0
#define MASK_POINTS 33

/* What K allows on either side of the pulse: 4K at 2T, falling as 1/t to K from 8T. */
static void draw_mask(const BlChart *chart, double t_ns, double k_percent, BlPen pen)
{
    for (int side = -1; side <= 1; side += 2) {
        for (int sign = -1; sign <= 1; sign += 2) {
            double x[MASK_POINTS], y[MASK_POINTS];
            for (int i = 0; i < MASK_POINTS; i++) {
                const double t = MASK_FROM_T + (MASK_TO_T - MASK_FROM_T) * i / (MASK_POINTS - 1);
                x[i] = side * t * t_ns;
                y[i] = sign * k_percent * fmax(MASK_KNEE_T / t, 1);
            }
            bl_chart_trace(chart, x, y, MASK_POINTS, pen);
        }
    }
}

/* With `magnified`, just the foot, where the mask is. */
static void draw_pulse(const BlStage *stage, BlRect box, const BlCurve *shape, bool magnified)
{
    const double t_ns = stage->observation->signal.system->t_ns;
    const BlMeasurement *k = bl_measured(stage->result, "pulse.k_factor");
    const double limit = bl_limits_of(k).high, reach = 4.2 * fmax(fmax(limit, k ? k->value : NAN), 0.5);
    const BlRange y = magnified
                          ? bl_range_about_zero((BlRange){-reach, reach}, 1)
                          : bl_range_rounded((BlRange){fmin(bl_curve_y_range(shape).low, -reach), 100}, 1);
    const BlChartSpec spec = {magnified ? "Its foot, in the K mask" : "2T pulse",
                              .x = {.range = {-MASK_TO_T * t_ns, MASK_TO_T * t_ns}, .unit = "ns"},
                              .y = {.range = y, .unit = "%"}};
    BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    if (isfinite(limit)) {
        draw_mask(&chart, t_ns, limit, BL_LIMIT_PEN);
        bl_chart_legend(&chart, BL_LIMIT_PEN, "limit");
    }
    if (k) {
        const BlPen pen = {BL_INK_SECOND, .fade = 0.2};
        g_autofree char *label = g_strconcat("K = ", bl_value_text(k).text, NULL);
        draw_mask(&chart, t_ns, k->value, pen);
        bl_chart_legend(&chart, pen, label);
    }
    bl_chart_curve(&chart, shape, BL_TRACE_PEN);
}

static void draw_bar(const BlStage *stage, BlRect box, const BlCurve *shape)
{
    const double bar_mv = bl_result_value(stage->result, "bar.amplitude");
    const BlMeasurement *distortion = bl_measured(stage->result, "bar.line_time_distortion");
    const double limit_mv = bl_limits_of(distortion).high * bar_mv / 100;
    const double reach_mv =
        1.5 * fmax(fmax(limit_mv, distortion ? 1.5 * distortion->value * bar_mv / 100 : NAN), bar_mv / 50);
    const BlRange x = bl_curve_x_range(shape);
    const BlRange y =
        isfinite(bar_mv) ? (BlRange){bar_mv - reach_mv, bar_mv + reach_mv} : bl_curve_y_range(shape);
    const BlChartSpec spec = {"Top of the bar", .x = {.range = x, .unit = "µs"},
                              .y = {.range = bl_range_rounded(y, 1), .unit = "mV"}};
    const BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    bl_chart_limits(&chart, x, (BlRange){bar_mv - limit_mv, bar_mv + limit_mv});
    bl_chart_level(&chart, bar_mv, BL_GUIDE_PEN, NULL);
    bl_chart_sampled_curve(&chart, shape, BL_TRACE_PEN);
}

static void draw_modulated(const BlStage *stage, BlRect box, const BlCurve *luma)
{
    const BlCurve *chroma = bl_result_curve(stage->result, "chroma_luma.chroma");
    BlRange y = bl_curve_y_range(luma);
    bl_range_add(&y, bl_curve_y_range(chroma).high);
    const BlChartSpec spec = {stage->observation->signal.system->lines == 525 ? "12.5T pulse" : "20T pulse",
                              .x = {.range = bl_curve_x_range(luma), .unit = "µs"},
                              .y = {.range = bl_range_rounded(y, 10), .unit = "mV"}};
    BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    const BlPen dashed = {BL_INK_SECOND, 1.5, .dashed = true};
    bl_chart_curve(&chart, luma, BL_TRACE_PEN);
    bl_chart_curve(&chart, chroma, dashed);
    bl_chart_legend(&chart, dashed, "chroma");
    bl_chart_legend(&chart, BL_TRACE_PEN, "luma");
}

/* The left or right half of a row, or all of it when there is nothing to share it with. */
static BlRect part_of(const BlStage *stage, BlRect row, bool right, bool shared)
{
    const double width = shared ? (row.width - stage->canvas->em / 2) / 2 : row.width;
    return right ? bl_rect_cut_right(&row, width) : bl_rect_cut_left(&row, width);
}

static void draw(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"pulse.k_factor", "pulse.ratio", "pulse.width",
                                                   "bar.amplitude", "bar.line_time_distortion",
                                                   "chroma_luma.gain", "chroma_luma.delay", NULL});
    const BlCurve *pulse = bl_result_curve(stage->result, "pulse.shape");
    const BlCurve *bar = bl_result_curve(stage->result, "bar.shape");
    const BlCurve *modulated = bl_result_curve(stage->result, "chroma_luma.luma");
    const int rows = (pulse != NULL) + (bar || modulated);
    if (pulse) {
        draw_pulse(stage, part_of(stage, bl_stage_row(stage, 0, rows), false, true), pulse, false);
        draw_pulse(stage, part_of(stage, bl_stage_row(stage, 0, rows), true, true), pulse, true);
    }
    if (bar)
        draw_bar(stage, part_of(stage, bl_stage_row(stage, rows - 1, rows), false, modulated), bar);
    if (modulated)
        draw_modulated(stage, part_of(stage, bl_stage_row(stage, rows - 1, rows), true, bar), modulated);
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    if (bl_result_curve(result, "bar.shape") || bl_result_curve(result, "chroma_luma.luma"))
        return NULL;
    return bl_lack_of_curve(result, "pulse.shape", "pulse.ratio", "no pulse and bar was found");
}

const BlScreen bl_screen_pulse = {lack, draw};
