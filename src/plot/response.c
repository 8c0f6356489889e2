/* The screens against frequency: multiburst, sweep, group delay and noise. */
#include "plot/steps.h"

static void mark_subcarrier(const BlStage *stage, const BlChart *chart)
{
    const double hz = stage->observation->signal.standard->subcarrier_hz;
    if (hz > 0)
        bl_chart_marker(chart, hz / 1e6, BL_GUIDE_PEN, "subcarrier");
}

static void draw_packets(const BlStage *stage, BlRect box)
{
    BlSteps steps = {"Response against the first packet, by MHz", "dB", .least_span = 2};
    for (int i = 1; i <= BL_MOST_STEPS; i++) {
        const BlMeasurement *frequency = bl_measured(stage->result, "multiburst.%d.frequency", i);
        const BlMeasurement *response = bl_measured(stage->result, "multiburst.%d.response", i);
        const BlMeasurement *amplitude = bl_measured(stage->result, "multiburst.%d.amplitude", i);
        if (!frequency)
            continue;
        BlStep *step = bl_steps_add(&steps, bl_digits_fixed(frequency->value, 2).text,
                                    response ? response->value : NAN, response);
        if (amplitude && amplitude->limit.origin && step->verdict == BL_VERDICT_NONE) {
            const BlRange allowed_mv = bl_limits_of(amplitude);
            step->allowed = (BlRange){step->y + 20 * log10(allowed_mv.low / amplitude->value),
                                      step->y + 20 * log10(allowed_mv.high / amplitude->value)};
            step->verdict = amplitude->verdict;
        }
    }
    bl_steps_draw(&steps, stage->canvas, box);
}

static void draw_multiburst(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"multiburst.flag", "multiburst.1.amplitude",
                                                   "multiburst.2.amplitude", "multiburst.3.amplitude",
                                                   "multiburst.4.amplitude", "multiburst.5.amplitude",
                                                   "multiburst.6.amplitude", NULL});
    const BlCurve *waveform = bl_result_curve(stage->result, "multiburst.waveform");
    const BlChartSpec spec = {
        "The line, averaged", .x = {.range = bl_curve_x_range(waveform), .unit = "µs"},
        .y = {.range = bl_range_rounded(bl_curve_y_range(waveform), 100), .unit = "mV"}};
    const BlChart chart = bl_chart_begin(stage->canvas, bl_stage_row(stage, 0, 2), &spec);
    bl_chart_sampled_curve(&chart, waveform, BL_DENSE_PEN);
    draw_packets(stage, bl_stage_row(stage, 1, 2));
}

static const char *lack_multiburst(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "multiburst.waveform", "multiburst.1.amplitude",
                            "no multiburst was found");
}

const BlScreen bl_screen_multiburst = {lack_multiburst, draw_multiburst};

/* A dot on the curve, with the measurement's value beside it and its limits as upright lines. */
static void mark_frequency(const BlChart *chart, const BlMeasurement *frequency, double db, const char *name)
{
    if (!frequency)
        return;
    const BlRange allowed = bl_limits_of(frequency);
    bl_chart_marker(chart, allowed.low, BL_LIMIT_PEN, NULL);
    bl_chart_marker(chart, allowed.high, BL_LIMIT_PEN, NULL);
    db = fmin(fmax(db, chart->map.bottom), chart->map.top);
    bl_chart_point(chart, frequency->value, db, 0, BL_INK_SECOND);
    const double em = chart->canvas->em, x = bl_chart_x(chart, frequency->value);
    g_autofree char *text = g_strdup_printf("%s %s", name, bl_value_text(frequency).text);
    const bool leftwards =
        x - chart->map.area.x > bl_canvas_text_width(chart->canvas, (BlFont){.size = BL_SMALL}, text) + em;
    bl_verdict_label(
        chart->canvas, x + (leftwards ? -0.8 : 0.8) * em,
        fmin(bl_chart_y(chart, db) + 0.9 * em, chart->map.area.y + chart->map.area.height - 2.2 * em),
        (BlFont){BL_INK_SECOND, BL_SMALL, .align = leftwards ? BL_ALIGN_RIGHT : BL_ALIGN_LEFT,
                 .backed = true},
        frequency->verdict, text);
}

/* The curve's value at its point nearest to x. */
static double height_at(const BlCurve *curve, double x)
{
    size_t nearest = 0;
    for (size_t i = 1; i < curve->count; i++)
        if (fabs(curve->x[i] - x) < fabs(curve->x[nearest] - x))
            nearest = i;
    return curve->y[nearest];
}

static void draw_sweep(BlStage *stage)
{
    const BlResult *result = stage->result;
    bl_stage_readings(stage, (const char *const[]){"luma.bandwidth", "trap.frequency", "trap.depth", NULL});
    const BlCurve *curve = bl_result_curve(result, "sweep.response");
    const BlChart chart =
        bl_stage_curve(stage, stage->body, curve, "Response against that at 0.5 MHz", 4, BL_NO_LIMITS);
    bl_chart_level(&chart, -3, BL_GUIDE_PEN, NULL);
    mark_subcarrier(stage, &chart);
    mark_frequency(&chart, bl_measured(result, "luma.bandwidth"), -3, "-3 dB at");
    mark_frequency(&chart, bl_measured(result, "trap.frequency"),
                   height_at(curve, bl_result_value(result, "trap.frequency")), "trap at");
}

static const char *lack_sweep(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "sweep.response", "luma.bandwidth", "no line sweep was found");
}

const BlScreen bl_screen_sweep = {lack_sweep, draw_sweep};

static void draw_sinx_curve(const BlStage *stage, int row, const char *id, const char *caption,
                            double least_span)
{
    const BlCurve *curve = bl_result_curve(stage->result, id);
    if (!curve)
        return;
    const BlRange band = bl_band_about(bl_curve_y_range(curve), bl_measured(stage->result, "%s_pp", id));
    const BlChart chart =
        bl_stage_curve(stage, bl_stage_row(stage, row, 2), curve, caption, least_span, band);
    mark_subcarrier(stage, &chart);
    const double mhz = stage->observation->signal.standard->subcarrier_hz / 1e6;
    const double reach = (chart.map.right - chart.map.left) / 30;
    if (mhz > 0)
        bl_chart_limits(&chart, (BlRange){mhz - reach, mhz + reach},
                        bl_limits_of(bl_measured(stage->result, "%s", id)));
}

static void draw_group_delay(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"sinx.group_delay", "sinx.group_delay_pp", "sinx.response",
                                                   "sinx.response_pp", NULL});
    draw_sinx_curve(stage, 0, "sinx.response", "Response", 2);
    draw_sinx_curve(stage, 1, "sinx.group_delay", "Group delay", 40);
}

static const char *lack_group_delay(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "sinx.group_delay", "sinx.group_delay_pp", "no sin x/x pulse was found");
}

const BlScreen bl_screen_group_delay = {lack_group_delay, draw_group_delay};

static void draw_noise(BlStage *stage)
{
    bl_stage_readings(stage, (const char *const[]){"noise.snr_unweighted", "noise.snr_weighted",
                                                   "noise.chroma_am", "noise.chroma_pm", NULL});
    /* The spectrum is scaled so that flat noise stands at minus its signal-to-noise ratio. */
    const BlMeasurement *ratio = bl_measured(stage->result, "noise.snr_unweighted");
    const BlChart chart = bl_stage_curve(stage, stage->body, bl_result_curve(stage->result, "noise.spectrum"),
                                         "Noise in 5 MHz at this density, against white", 30,
                                         (BlRange){NAN, -bl_limits_of(ratio).low});
    mark_subcarrier(stage, &chart);
    if (ratio)
        bl_chart_level(&chart, -ratio->value, (BlPen){BL_INK_SECOND, .dashed = true}, "mean to 5 MHz");
}

static const char *lack_noise(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "noise.spectrum", "noise.snr_unweighted", "no flat lines were found");
}

const BlScreen bl_screen_noise = {lack_noise, draw_noise};
