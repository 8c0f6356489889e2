/* The waveform monitor. */
#include "core/picture.h"
#include "dsp/kernels.h"
#include "plot/beam.h"
#include "plot/geometry.h"
#include "plot/screen.h"

#define LEAD_US 3.0   /* shown before a line's sync */
#define LEAD_LINES 12 /* and before a field's first line */
#define BOTTOM_MV (-400.0)
#define TOP_MV 1000.0
#define CREST 1.08 /* allows for peaks that fall between samples */
#define FULL_DWELL 0.11

typedef struct {
    const BlFrame *frame;
    double line_us;
    bool by_field;
    BlRange span_us;
    GArray *stretches; /* of BlStretch */
    GArray *numbers;   /* of int: by field, the frame line of each stretch */
} Plan;

static void plan_lines(Plan *plan, const BlPlotSettings *settings)
{
    const BlFrame *frame = plan->frame;
    const size_t each = settings->sweep == BL_SWEEP_TWO_LINES ? 2 : 1;
    /* Whole microseconds, so that the axis stands still while the line rate wavers. */
    plan->span_us = (BlRange){-LEAD_US, ceil((double)each * plan->line_us + 0.7)};
    for (size_t i = 0; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        if (settings->line > 0 ? line->number != settings->line : i % each != 0)
            continue;
        const BlStretch stretch = {line->start, plan->span_us.low, plan->span_us.high, line->blanking_mv};
        /* A progressive frame holds the chosen line twice: the later is shown. */
        if (settings->line > 0)
            g_array_set_size(plan->stretches, 0);
        g_array_append_val(plan->stretches, stretch);
    }
}

/* A slow clamp, which lets hum and tilt show. */
static double mean_blanking_mv(const BlFrame *frame)
{
    double sum_mv = 0;
    for (size_t i = 0; i < frame->line_count; i++)
        sum_mv += frame->lines[i].blanking_mv;
    return sum_mv / (double)frame->line_count;
}

/* Lines go where their numbers put them, so the sweep stands still wherever the frame began. */
static void plan_fields(Plan *plan, const BlObservation *observation, const BlPlotSettings *settings)
{
    const BlFrame *frame = plan->frame;
    const int length = bl_frame_length(observation), field = (length + 1) / 2;
    const bool one = settings->sweep == BL_SWEEP_FIELD;
    const int first_number = one && length % 2 == 1 && settings->line > field ? field + 1 : 1;
    const int shown = one ? field + LEAD_LINES : length;
    plan->span_us = (BlRange){-10 * round(LEAD_LINES * plan->line_us / 10),
                              10 * round((shown - LEAD_LINES) * plan->line_us / 10)};

    const BlFrameLine *last = &frame->lines[frame->line_count - 1];
    const BlFrameLine *anchor = last->number > 0 ? last : frame->lines;
    const int anchor_place = last->number > 0 ? last->number - first_number : 0;
    const double zero_mv = mean_blanking_mv(frame);
    for (const BlFrameLine *line = frame->lines; line <= last; line++) {
        if (last->start - line->start > (length - 0.5) * frame->line_samples)
            continue;
        const long steps = lround((line->start - anchor->start) / frame->line_samples);
        const long place = ((anchor_place + steps + LEAD_LINES) % length + length) % length - LEAD_LINES;
        const double at_us = (double)place * plan->line_us;
        const BlStretch stretch = {line->start - (double)place * frame->line_samples, at_us - 2,
                                   at_us - 2 + plan->line_us, zero_mv};
        g_array_append_val(plan->stretches, stretch);
        g_array_append_val(plan->numbers, line->number);
    }
}

/* How many times the usual range the signal needs. A peak counts only if the line before had it too. */
static double needed_scale(const BlFrame *frame)
{
    double most = 0, before = 0;
    for (size_t i = 0; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        const size_t from = (size_t)CLAMP(line->start, 0, (double)frame->count - 1);
        const BlExtremes seen = bl_kernels()->extremes(frame->samples_mv + from,
                                                       MIN((size_t)frame->line_samples, frame->count - from));
        const double scale = seen.finite ? fmax((seen.lowest - line->blanking_mv) / BOTTOM_MV,
                                                (seen.highest - line->blanking_mv) / TOP_MV)
                                         : 0;
        most = fmax(most, fmin(scale, before));
        before = scale;
    }
    if (most > 1)
        return most > 3 ? 2.5 * ceil(most / 2.5) : ceil(4 * CREST * most) / 4;
    return most > 0.2 || most <= 0 ? 1 : bl_round_up(most);
}

static BlRange level_range_mv(const BlStage *stage)
{
    double *scale = &stage->memory->level_scale;
    const double needed = needed_scale(stage->observation->frame);
    if (needed > *scale || needed < 0.7 * *scale)
        *scale = needed;
    const double middle_mv = stage->settings->filter == BL_FILTER_CHROMA ? (BOTTOM_MV + TOP_MV) / 2 : 0;
    return (BlRange){*scale * (BOTTOM_MV - middle_mv), *scale * (TOP_MV - middle_mv)};
}

static BlRange zoomed(BlRange whole, BlZoom zoom, double most)
{
    zoom = bl_zoom_limited(zoom, most);
    const double span = whole.high - whole.low, low = whole.low + zoom.offset * span;
    return (BlRange){low, low + span / zoom.factor};
}

static BlChartSpec axes_of(const BlStage *stage, const Plan *plan)
{
    const BlPlotSettings *settings = stage->settings;
    const BlSystem *system = stage->observation->signal.system;
    const BlRange time_us = zoomed(plan->span_us, settings->time_zoom, bl_most_time_zoom(settings->sweep));
    const BlRange level_mv = zoomed(level_range_mv(stage), settings->level_zoom, BL_MOST_LEVEL_ZOOM);
    const BlAxis mv = {level_mv, "mV", 1}, ire = {level_mv, "IRE", system->white_mv / 100};
    const bool in_ire = settings->graticule == BL_GRATICULE_AUTO ? system->lines == 525
                                                                 : settings->graticule == BL_GRATICULE_IRE;
    return (BlChartSpec){
        .x = time_us.high - time_us.low > 2000 ? (BlAxis){time_us, "ms", 1000} : (BlAxis){time_us, "µs", 1},
        .y = in_ire ? ire : mv,
        .right = in_ire ? mv : ire,
    };
}

static void draw_nominal_levels(const BlStage *stage, const BlChart *chart)
{
    const BlSignal *signal = &stage->observation->signal;
    const BlPen pen = {BL_INK_GRATICULE, .fade = 0.45},
                dashed = {BL_INK_GRATICULE, .fade = 0.45, .dashed = true};
    bl_chart_level(chart, 0, pen, NULL);
    if (stage->settings->filter != BL_FILTER_CHROMA) {
        bl_chart_level(chart, signal->system->white_mv, dashed, NULL);
        bl_chart_level(chart, -signal->system->sync_mv, dashed, NULL);
    } else if (signal->standard->burst_mv > 0) {
        bl_chart_level(chart, signal->standard->burst_mv / 2, dashed, NULL);
        bl_chart_level(chart, -signal->standard->burst_mv / 2, dashed, NULL);
    }
}

/* Above a field sweep, with the chosen line marked. */
static void draw_line_numbers(const BlStage *stage, const BlChart *chart, const Plan *plan)
{
    const BlCanvas *canvas = stage->canvas;
    const BlRect *area = &chart->map.area;
    const double em = canvas->em,
                 line_px = area->width * plan->line_us / (chart->map.right - chart->map.left);
    const int every = (int)bl_round_up(fmax(3.2 * em / fmax(line_px, 0.01), 1));
    for (unsigned i = 0; i < plan->numbers->len; i++) {
        const int number = g_array_index(plan->numbers, int, i);
        const double x = bl_chart_x(chart, g_array_index(plan->stretches, BlStretch, i).from_us + 2);
        const double left = fmax(x, area->x), right = fmin(x + fmax(line_px, 2), area->x + area->width);
        if (number == 0 || !(right > left))
            continue;
        if (number == stage->settings->line)
            bl_canvas_fill(canvas, (BlRect){left, area->y, right - left, area->height}, BL_INK_SECOND,
                           line_px > em ? 0.12 : 0.6);
        if (number % every != 0 || left > area->x + area->width - 2.4 * em ||
            (x < left && right - left < 3 * em))
            continue;
        bl_canvas_line(canvas, left, area->y - 1.3 * em, left, area->y, (BlPen){.ink = BL_INK_AXIS});
        bl_canvas_printf(canvas, left + 0.3 * em, area->y - 0.95 * em,
                         (BlFont){.ink = BL_INK_FAINT, .size = BL_SMALL}, "%d", number);
    }
}

/* To about a pixel's worth. */
static BlDigits cursor_digits(double value, double span)
{
    return bl_digits_fixed(value, (int)CLAMP(ceil(-log10(span / 700)), 0, 4));
}

static char *cursor_text(const BlChartSpec *axes, const char *name, double time_us, double level_mv)
{
    const double span_mv = axes->y.range.high - axes->y.range.low;
    return g_strdup_printf(
        "%s  %s µs  %s %s  %s %s", name, cursor_digits(time_us, axes->x.range.high - axes->x.range.low).text,
        cursor_digits(level_mv / axes->y.per_unit, span_mv / axes->y.per_unit).text, axes->y.unit,
        cursor_digits(level_mv / axes->right.per_unit, span_mv / axes->right.per_unit).text,
        axes->right.unit);
}

static void draw_cursors(const BlStage *stage, const BlChart *chart, const BlChartSpec *axes)
{
    static const char *const names[BL_CURSOR_COUNT] = {"A", "B"};
    const BlCanvas *canvas = stage->canvas;
    const BlCursor *cursors = stage->settings->cursors;
    const BlRect *area = &chart->map.area;
    const double em = canvas->em;
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < BL_CURSOR_COUNT; i++) {
        if (!cursors[i].shown)
            continue;
        const BlPen pen = {BL_INK_SECOND, .dashed = i > 0};
        bl_chart_level(chart, cursors[i].level_mv, pen, NULL);
        bl_chart_marker(chart, cursors[i].time_us, pen, names[i]);
        bl_chart_point(chart, cursors[i].time_us, cursors[i].level_mv, 0, BL_INK_SECOND);
        g_ptr_array_add(rows, cursor_text(axes, names[i], cursors[i].time_us, cursors[i].level_mv));
    }
    if (rows->len == BL_CURSOR_COUNT)
        g_ptr_array_add(rows, cursor_text(axes, "Δ", cursors[1].time_us - cursors[0].time_us,
                                          cursors[1].level_mv - cursors[0].level_mv));
    const BlFont font = {BL_INK_SECOND, .backed = true};
    double width = 0;
    for (unsigned i = 0; i < rows->len; i++)
        width = fmax(width, bl_canvas_text_width(canvas, font, rows->pdata[i]));
    for (unsigned i = 0; i < rows->len; i++)
        bl_canvas_text(canvas, area->x + area->width - width - 0.6 * em, area->y + (1 + 1.3 * i) * em, font,
                       rows->pdata[i]);
}

static void remark_on_settings(BlStage *stage, const Plan *plan)
{
    const BlPlotSettings *settings = stage->settings;
    if (plan->by_field)
        bl_stage_remark(stage, settings->sweep == BL_SWEEP_FIELD ? "field" : "two fields");
    else if (settings->line > 0)
        bl_stage_remark(stage, settings->sweep == BL_SWEEP_LINE ? "line %d" : "line %d and the next",
                        settings->line);
    else
        bl_stage_remark(stage, settings->sweep == BL_SWEEP_LINE ? "all lines" : "two lines");
    bl_stage_remark(stage, settings->filter == BL_FILTER_LUMA     ? "luma"
                           : settings->filter == BL_FILTER_CHROMA ? "chroma"
                                                                  : "flat");
    if (stage->observation->signal.logic)
        bl_stage_remark(stage, "logic, drawn at a nominal level");
    const double factor = bl_zoom_limited(settings->time_zoom, bl_most_time_zoom(settings->sweep)).factor;
    if (factor > 1)
        bl_stage_remark(stage, "×%s", bl_digits_fixed(factor, factor < 10).text);
}

static void draw_trace(const BlStage *stage, const BlChart *chart, const Plan *plan)
{
    const BlPlotSettings *settings = stage->settings;
    BlPhosphor *phosphor = &stage->memory->phosphor;
    if (!bl_phosphor_begin(phosphor, stage->canvas, &chart->map,
                           (settings->line * 4 + (int)settings->sweep) * 4 + (int)settings->filter))
        return;
    const bool pal = stage->observation->signal.system->lines == 625;
    const BlBeam beam = {
        .frame = plan->frame,
        .filter = settings->filter,
        .logic = stage->observation->signal.logic,
        .subcarrier_hz = plan->frame->subcarrier_hz > 0
                             ? plan->frame->subcarrier_hz
                             : bl_standard(pal ? BL_STANDARD_PAL : BL_STANDARD_NTSC)->subcarrier_hz,
        .stretches = &g_array_index(plan->stretches, BlStretch, 0),
        .count = plan->stretches->len,
        .layers = plan->by_field ? 1 : plan->stretches->len,
    };
    bl_beam_sweep(&beam, &chart->map, stage->canvas->density, phosphor);
    /* On a taller screen the same dwell is spread more thinly. */
    bl_phosphor_show(phosphor, stage->canvas, FULL_DWELL * 300 / phosphor->height, stage->scene->time_s,
                     settings->persistence_s);
}

static void draw(BlStage *stage)
{
    const BlPlotSettings *settings = stage->settings;
    const BlFrame *frame = stage->observation->frame;
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(BlStretch));
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int));
    Plan plan = {
        .frame = frame,
        .line_us = frame->line_samples * 1e6 / frame->rate_hz,
        .by_field = settings->sweep == BL_SWEEP_FIELD || settings->sweep == BL_SWEEP_TWO_FIELDS,
        .stretches = stretches,
        .numbers = numbers,
    };
    if (plan.by_field)
        plan_fields(&plan, stage->observation, settings);
    else
        plan_lines(&plan, settings);
    remark_on_settings(stage, &plan);

    const BlChartSpec axes = axes_of(stage, &plan);
    const BlChart chart = bl_chart_begin(stage->canvas, stage->body, &axes);
    *stage->geometry = chart.map;
    draw_nominal_levels(stage, &chart);
    draw_line_numbers(stage, &chart, &plan);
    if (stretches->len > 0)
        draw_trace(stage, &chart, &plan);
    else
        bl_stage_missing_line(stage, chart.map.area);
    draw_cursors(stage, &chart, &axes);
}

const BlScreen bl_screen_waveform = {bl_lack_of_frame, draw};
