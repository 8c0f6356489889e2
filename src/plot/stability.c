/* The screens of what should stand still: line jitter, and levels with hum. */
#include "plot/screen.h"

#define BINS 41

static void draw_histogram(const BlChart *chart, BlRect box, const BlCurve *curve)
{
    const BlCanvas *canvas = chart->canvas;
    size_t counts[BINS] = {0}, most = 1;
    for (size_t i = 0; i < curve->count; i++) {
        const double place = BINS * (chart->map.top - curve->y[i]) / (chart->map.top - chart->map.bottom);
        if (place >= 0 && place < BINS) {
            counts[(size_t)place]++;
            most = MAX(most, counts[(size_t)place]);
        }
    }
    box.y = chart->map.area.y;
    box.height = chart->map.area.height;
    bl_canvas_fill(canvas, box, BL_INK_SCREEN, 1);
    for (int i = 0; i < BINS; i++)
        bl_canvas_fill(canvas,
                       (BlRect){box.x, box.y + box.height * i / BINS,
                                0.94 * box.width * (double)counts[i] / (double)most, box.height / BINS},
                       BL_INK_TRACE, 0.6);
    bl_canvas_outline(canvas, box, (BlPen){.ink = BL_INK_AXIS});
}

static void draw_spread(const BlStage *stage, BlRect box, const BlCurve *curve, const char *caption,
                        double least_span, const char *spread_id)
{
    const double em = stage->canvas->em;
    const BlRect side = bl_rect_cut_right(&box, fmin(box.width / 8, 6 * em));
    bl_rect_cut_right(&box, 0.4 * em);
    const BlRange band = bl_band_about(bl_curve_y_range(curve), bl_measured(stage->result, "%s", spread_id));
    const BlChart chart = bl_stage_curve(stage, box, curve, caption, least_span, band);
    if (chart.map.area.width > 0)
        draw_histogram(&chart, side, curve);
}

static void draw_jitter(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"line.jitter_rms", "line.jitter_pp", "subcarrier.wander",
                                                   "line.frequency", "line.period", NULL});
    const BlCurve *wander = bl_result_curve(stage->result, "subcarrier.wander");
    const int rows = wander ? 2 : 1;
    draw_spread(stage, bl_stage_row(stage, 0, rows), bl_result_curve(stage->result, "jitter"),
                "Sync against a steady line rate", 4, "line.jitter_pp");
    if (wander)
        draw_spread(stage, bl_stage_row(stage, 1, rows), wander, "Burst against sync", 4,
                    "subcarrier.wander");
}

static const char *lack_jitter(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "jitter", "line.jitter_rms",
                            "there are too few lines; capture a longer record");
}

const BlScreen bl_screen_jitter = {lack_jitter, draw_jitter};

/* The band that chroma fills on either side of luma. */
static void draw_envelope(const BlChart *chart, const BlAverage *average)
{
    const BlCanvas *canvas = chart->canvas;
    const float complex *chroma_mv = average->chroma_mv[0] ? average->chroma_mv[0] : average->chroma_mv[1];
    if (!chroma_mv || chart->map.area.width == 0)
        return;
    const size_t stride = (size_t)((double)average->count / chart->map.area.width) + 1,
                 points = average->count / stride;
    bl_canvas_clip(canvas, chart->map.area);
    for (size_t k = 0; k < 2 * points; k++) {
        const size_t i = stride * (k < points ? k : 2 * points - 1 - k);
        const double y = bl_chart_y(chart, average->luma_mv[i] + (k < points ? 1 : -1) * cabs(chroma_mv[i]));
        if (isfinite(y))
            cairo_line_to(canvas->cr, bl_chart_x(chart, bl_average_time_us(average, (double)i)), y);
    }
    bl_canvas_ink(canvas, BL_INK_TRACE, 0.28);
    cairo_fill(canvas->cr);
    cairo_restore(canvas->cr);
}

static void draw_commonest_line(const BlStage *stage, BlRect box)
{
    const BlObservation *observation = stage->observation;
    const BlAverage *average =
        observation->group_count > 0 ? observation->groups[0] : observation->horizontal;
    const BlSystem *system = observation->signal.system;
    BlRange y = {-system->sync_mv, system->white_mv};
    for (size_t i = 0; i < average->count; i++)
        bl_range_add(&y, average->composite_mv[i]);
    const BlChartSpec spec = {
        "The commonest line, averaged",
        .x = {.range = {average->start_us, bl_average_time_us(average, (double)average->count - 1)},
              .unit = "µs"},
        .y = {.range = bl_range_rounded(y, 1), .unit = "mV"}};
    BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    bl_chart_level(&chart, system->white_mv, BL_GUIDE_PEN, NULL);
    bl_chart_level(&chart, -system->sync_mv, BL_GUIDE_PEN, NULL);
    bl_chart_legend(&chart, BL_GUIDE_PEN, "nominal");
    const BlRange sync_mv = bl_limits_of(bl_measured(stage->result, "sync.amplitude"));
    bl_chart_limits(&chart, (BlRange){-1, observation->layout.sync_end_us + 1},
                    (BlRange){-sync_mv.high, -sync_mv.low});
    draw_envelope(&chart, average);
    bl_chart_samples(
        &chart,
        &(BlSamples){average->luma_mv, average->count, average->start_us, 1e6 / average->rate_hz, .zero = 0},
        BL_TRACE_PEN);
}

static void draw_levels(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"sync.amplitude", "burst.amplitude", "blanking.level",
                                                   "hum.amplitude", "field.tilt", "chroma.feedthrough",
                                                   "chroma.in_luma", "luma.ripple", "field.time_distortion",
                                                   "hum.frequency", "luma.ripple_frequency",
                                                   "chroma.feedthrough_phase", NULL});
    const BlCurve *blanking = bl_result_curve(stage->result, "blanking");
    const int rows = blanking ? 2 : 1;
    draw_commonest_line(stage, bl_stage_row(stage, 0, rows));
    if (blanking)
        bl_stage_curve(
            stage, bl_stage_row(stage, 1, rows), blanking, "Blanking, line by line", 10,
            bl_band_about(bl_curve_y_range(blanking), bl_measured(stage->result, "hum.amplitude")));
}

static const char *lack_levels(const BlObservation *observation, const BlResult *result)
{
    (void)result;
    if (observation->signal.logic)
        return "logic channels carry no levels; connect the video to an analog channel";
    return observation->horizontal ? NULL : "there are too few lines; capture a longer record";
}

const BlScreen bl_screen_levels = {lack_levels, draw_levels};
