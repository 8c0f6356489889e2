/* The vertical interval of each field, as it arrived, against line numbers. */
#include "core/picture.h"
#include "plot/screen.h"

#define LINES_BEFORE 5 /* the first broad pulse */
#define LINES_AFTER 9
#define WIDE_LINES_AFTER 22 /* to the picture, where there is room */

/* A stretch of a frame around one field's sync, which begins at 0 on an axis of lines. */
typedef struct {
    int field;
    double origin; /* an index into the samples */
    float blanking_mv;
    double seen; /* how many lines of the stretch the frame holds */
} Interval;

/* Of the places where this field's sync falls, the one of which the frame holds most. */
static Interval find_interval(const BlObservation *observation, int field)
{
    const BlFrame *frame = observation->frame;
    const int length = bl_frame_length(observation);
    const double sync_line = observation->signal.system->first_broad_line + (field == 2 ? length / 2.0 : 0);
    Interval best = {.field = field};
    for (size_t i = 0; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        const double ahead = remainder(sync_line - line->number, length % 2 == 1 ? length : length / 2.0);
        if (line->number == 0 || ahead > LINES_BEFORE || ahead < -LINES_AFTER)
            continue;
        const double origin = line->start + ahead * frame->line_samples;
        const double seen =
            round(fmin(((double)frame->count - origin) / frame->line_samples, WIDE_LINES_AFTER) +
                  fmin(origin / frame->line_samples, LINES_BEFORE));
        if (seen > best.seen)
            best = (Interval){field, origin, line->blanking_mv, seen};
    }
    return best;
}

static void number_lines(const BlChart *chart, const BlFrame *frame, const Interval *interval)
{
    const double room = chart->map.area.width / (chart->map.right - chart->map.left);
    const int every = room > 2.3 * chart->canvas->em ? 1 : 2;
    for (size_t i = 0; i < frame->line_count; i++) {
        const double x = (frame->lines[i].start - interval->origin) / frame->line_samples;
        if (x < chart->map.left || x > chart->map.right - 0.9 || frame->lines[i].number == 0)
            continue;
        bl_chart_marker(chart, x, (BlPen){.ink = BL_INK_GRID}, NULL);
        if (frame->lines[i].number % every == 0)
            bl_chart_category(chart, x + 0.5, every * room, bl_digits_fixed(frame->lines[i].number, 0).text);
    }
}

/* Over a run of half-line pulses, with how many were counted. */
static void bracket(const BlChart *chart, double from, double to, const BlMeasurement *count,
                    const char *name)
{
    const BlCanvas *canvas = chart->canvas;
    const double em = canvas->em, y = chart->map.area.y + 1.7 * em;
    const double left = bl_chart_x(chart, fmax(from, chart->map.left)) + 1,
                 right = bl_chart_x(chart, fmin(to, chart->map.right)) - 2;
    if (!count || !(to > from))
        return;
    const BlPen pen = {.ink = bl_verdict_ink(count->verdict, BL_INK_SECOND)};
    bl_canvas_line(canvas, left, y, right, y, pen);
    bl_canvas_line(canvas, left, y, left, y + 0.4 * em, pen);
    bl_canvas_line(canvas, right, y, right, y + 0.4 * em, pen);
    g_autofree char *text = g_strdup_printf("%s %s", bl_digits_fixed(count->value, 0).text, name);
    bl_verdict_label(canvas, (left + right) / 2, y - 0.8 * em,
                     (BlFont){.size = BL_SMALL, .align = BL_ALIGN_CENTRE, .backed = true}, count->verdict,
                     text);
}

static void bracket_pulses(const BlChart *chart, const BlResult *result)
{
    const double sync = bl_result_value(result, "vertical.sync_lines"), broad = ceil(2 * sync - 0.3) / 2;
    bracket(chart, -bl_result_value(result, "vertical.pre_equalisers") / 2, 0,
            bl_measured(result, "vertical.pre_equalisers"), "pre");
    bracket(chart, 0, broad, bl_measured(result, "vertical.broad_pulses"), "broad");
    bracket(chart, broad, broad + bl_result_value(result, "vertical.post_equalisers") / 2,
            bl_measured(result, "vertical.post_equalisers"), "post");
}

static void draw_interval(const BlStage *stage, BlRect box, const Interval *interval)
{
    const BlObservation *observation = stage->observation;
    const BlFrame *frame = observation->frame;
    const double sync_mv =
        fmax(bl_result_value(stage->result, "sync.amplitude"), observation->signal.system->sync_mv);
    const double after = box.width > 56 * stage->canvas->em ? WIDE_LINES_AFTER : LINES_AFTER;
    const BlChartSpec spec = {
        observation->signal.scan == BL_SCAN_PROGRESSIVE ? "By line"
        : interval->field == 1                          ? "Field 1, by line"
                                                        : "Field 2, by line",
        .x = {.range = {-LINES_BEFORE, after}},
        .y = {.range = bl_range_rounded((BlRange){-1.2 * sync_mv, 1.5 * sync_mv}, 1),
              .unit = observation->signal.logic ? NULL : "mV"},
    };
    const BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    number_lines(&chart, frame, interval);
    const BlSamples samples = {
        frame->samples_mv,       frame->count,          -interval->origin / frame->line_samples,
        1 / frame->line_samples, interval->blanking_mv, observation->signal.logic};
    bl_chart_samples(&chart, &samples, BL_DENSE_PEN);
    bracket_pulses(&chart, stage->result);
}

/* Returns how many there are. */
static int find_intervals(const BlObservation *observation, Interval intervals[2])
{
    int count = 0;
    for (int field = 1; observation->frame && field <= 1 + bl_frame_length(observation) % 2; field++) {
        intervals[count] = find_interval(observation, field);
        count += intervals[count].seen > 0;
    }
    return count;
}

static void draw(BlStage *stage)
{
    bl_stage_remark(stage, "%s", bl_scan_name(stage->observation->signal.scan));
    bl_stage_readings(stage, (const char *const[]){
                                 "field.lines", "field.frequency", "vertical.equaliser_width",
                                 "vertical.serration_width", "vertical.broad_width", "vertical.sync_lines",
                                 "vertical.blanking", "vsync.width", "vsync.glitches", NULL});
    Interval intervals[2];
    const int count = find_intervals(stage->observation, intervals);
    for (int i = 0; i < count; i++)
        draw_interval(stage, bl_stage_row(stage, i, count), &intervals[i]);
    if (count == 0)
        bl_canvas_paragraph(stage->canvas, stage->body, (BlFont){.ink = BL_INK_FAINT},
                            "The samples of the vertical interval were not kept");
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    Interval intervals[2];
    return find_intervals(observation, intervals) > 0
               ? NULL
               : bl_lack_of_value(result, "vertical.sync_lines",
                                  "no vertical sync was seen; capture a whole field");
}

const BlScreen bl_screen_vertical = {lack, draw};
