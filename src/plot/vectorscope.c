/* The vectorscope: +U to the right, +V upwards. */
#include "plot/screen.h"
#include "plot/vector_beam.h"

#define RING 0.79 /* of the bars' amplitude: the longest target's corners just fit inside */
#define MOST_GAIN 100.0
#define FULL_DWELL 6e-4
#define TABLE_WIDTH 15.0 /* ems */

typedef struct {
    const BlCanvas *canvas;
    double x, y, radius; /* of the ring */
    double px_per_mv;
} Dial;

/* How far a vector may be from its target: a share of its length, and an angle. */
typedef struct {
    double share, deg;
} Tolerance;

static double radians(double deg)
{
    return deg * G_PI / 180;
}

static void radial_line(const Dial *dial, double deg, double from_px, double to_px)
{
    const double c = cos(radians(deg)), s = -sin(radians(deg));
    cairo_move_to(dial->canvas->cr, dial->x + from_px * c, dial->y + from_px * s);
    cairo_line_to(dial->canvas->cr, dial->x + to_px * c, dial->y + to_px * s);
}

static void label_at(const Dial *dial, double deg, double px, BlFont font, const char *text)
{
    font.align = BL_ALIGN_CENTRE;
    bl_canvas_text(dial->canvas, dial->x + px * cos(radians(deg)), dial->y - px * sin(radians(deg)), font,
                   text);
}

static void draw_ring(const Dial *dial, bool alternates)
{
    const BlCanvas *canvas = dial->canvas;
    const double em = canvas->em, r = dial->radius;
    const bool large = r > 14 * em;
    bl_canvas_dot(canvas, dial->x, dial->y, r, BL_INK_SCREEN);
    cairo_arc(canvas->cr, dial->x, dial->y, r, 0, 2 * G_PI);
    for (int deg = 0; deg < 360; deg += large ? 2 : 10)
        radial_line(dial, deg, r - (deg % 30 == 0 ? 0.7 : deg % 10 == 0 ? 0.45 : 0.22) * em, r);
    bl_canvas_stroke(canvas, (BlPen){.ink = BL_INK_AXIS});
    bl_canvas_line(canvas, dial->x - r, dial->y, dial->x + r, dial->y, (BlPen){BL_INK_AXIS, .fade = 0.3});
    bl_canvas_line(canvas, dial->x, dial->y - r, dial->x, dial->y + r, (BlPen){BL_INK_AXIS, .fade = 0.3});

    const BlFont font = {.ink = BL_INK_FAINT, .size = BL_SMALL};
    label_at(dial, 0, r + 0.7 * em, font, "U");
    label_at(dial, 90, r + 0.7 * em, font, "V");
    for (int deg = 30; large && deg < 360; deg += 30) {
        g_autofree char *text = g_strdup_printf("%d°", deg);
        if (deg != 90)
            label_at(dial, deg, r + (0.75 + 0.7 * fabs(cos(radians(deg)))) * em, font, text);
    }
    if (alternates || !large)
        return;
    radial_line(dial, 33, -r, r);
    radial_line(dial, 123, -r, r);
    bl_canvas_stroke(canvas, (BlPen){BL_INK_AXIS, .fade = 0.45, .dashed = true});
    label_at(dial, 36, r - 1.4 * em, font, "Q");
    label_at(dial, 126, r - 1.4 * em, font, "I");
}

static void add_box(const Dial *dial, double px, double deg, Tolerance tolerance)
{
    cairo_t *cr = dial->canvas->cr;
    const double from = -radians(deg + tolerance.deg), to = -radians(deg - tolerance.deg);
    cairo_new_sub_path(cr);
    cairo_arc(cr, dial->x, dial->y, px * (1 + tolerance.share), from, to);
    cairo_arc_negative(cr, dial->x, dial->y, px * (1 - tolerance.share), to, from);
    cairo_close_path(cr);
}

/* The corners alone of a wider box. */
static void add_corners(const Dial *dial, double px, double deg, Tolerance tolerance)
{
    for (int out = -1; out <= 1; out += 2) {
        for (int side = -1; side <= 1; side += 2) {
            const double corner_px = px * (1 + out * tolerance.share),
                         corner_deg = deg + side * tolerance.deg;
            const double end = radians(corner_deg - 0.35 * side * tolerance.deg);
            radial_line(dial, corner_deg, corner_px - 0.35 * out * tolerance.share * px, corner_px);
            cairo_line_to(dial->canvas->cr, dial->x + corner_px * cos(end), dial->y - corner_px * sin(end));
        }
    }
}

/* With `mirrored`, those of PAL's -V lines, which are fainter and named in small letters. */
static void draw_targets(const Dial *dial, const BlBarKind *kind, const BlSignal *signal, bool mirrored)
{
    const BlCanvas *canvas = dial->canvas;
    const bool roomy = dial->radius > 11 * canvas->em;
    for (size_t i = 1; i < BL_BAR_COUNT - 1; i++) {
        const BlYuv ideal = bl_bar_ideal(kind, &bl_bars[i]);
        const double mv = hypot(ideal.u, ideal.v), px = mv * dial->px_per_mv;
        const double deg = atan2(mirrored ? -ideal.v : ideal.v, ideal.u) * 180 / G_PI;
        if (px > dial->radius)
            continue;
        /* NTSC's box is 2.5 IRE of the peak-to-peak value either way. */
        add_box(dial, px, deg,
                signal->standard->alternates ? (Tolerance){0.05, 3}
                                             : (Tolerance){0.025 * kind->white_mv / (2 * mv), 2.5});
        if (roomy && !mirrored && 1.2 * px < dial->radius)
            add_corners(dial, px, deg, (Tolerance){0.2, 10});
        bl_canvas_stroke(canvas, (BlPen){BL_INK_GRATICULE, .fade = mirrored ? 0.4 : 0});

        if (mirrored && !roomy)
            continue;
        g_autofree char *name = mirrored ? g_ascii_strdown(bl_bar_symbol(i), -1) : g_strdup(bl_bar_symbol(i));
        const BlFont font = {BL_INK_GRATICULE, BL_SMALL, .bold = !mirrored};
        const double outside = 1.06 * px + 0.9 * canvas->em;
        if (outside < dial->radius + (roomy ? -0.9 : 0.4) * canvas->em)
            label_at(dial, deg, outside, font, name);
        else
            label_at(dial, deg + (mirrored ? -1 : 1) * (3 + 65 * canvas->em / px), px, font, name);
    }
}

static void draw_burst_mark(const Dial *dial, double burst_mv, double deg)
{
    const double px = burst_mv / 2 * dial->px_per_mv;
    radial_line(dial, deg, 0, fmin(0.9 * px, dial->radius));
    if (px < dial->radius)
        add_box(dial, px, deg, (Tolerance){0.1, 5});
    bl_canvas_stroke(dial->canvas, (BlPen){BL_INK_GRATICULE, .fade = 0.15});
}

static void draw_graticule(const BlStage *stage, const Dial *dial, const BlBarKind *kind)
{
    const BlSignal *signal = &stage->observation->signal;
    const bool alternates = signal->standard->alternates,
               apart = alternates && !stage->settings->pal_overlaid;
    const double burst_mv =
        signal->standard->burst_mv > 0 ? signal->standard->burst_mv : signal->system->sync_mv;
    draw_ring(dial, alternates);
    draw_burst_mark(dial, burst_mv, alternates ? 135 : 180);
    draw_targets(dial, kind, signal, false);
    if (apart) {
        draw_burst_mark(dial, burst_mv, 225);
        draw_targets(dial, kind, signal, true);
    }
}

/* The measured bars, where there is room beside the ring. */
static void draw_table(BlStage *stage)
{
    const BlCanvas *canvas = stage->canvas;
    const double em = canvas->em, pitch = 1.6 * em;
    if (stage->settings->charts_only || stage->body.width < stage->body.height + (TABLE_WIDTH + 2) * em ||
        stage->body.height < 9 * pitch || !bl_measured(stage->result, "bars.red.phase"))
        return;
    BlRect table = bl_rect_cut_right(&stage->body, TABLE_WIDTH * em);
    table = bl_rect_cut_top(&table, 7.4 * pitch);
    bl_canvas_fill(canvas, table, BL_INK_CARD, 1);
    const double columns[] = {table.x + 0.6 * table.width, table.x + table.width - 0.7 * em};
    const BlFont faint = {BL_INK_FAINT, BL_SMALL, .align = BL_ALIGN_RIGHT}, font = {.align = BL_ALIGN_RIGHT};
    bl_canvas_text(canvas, columns[0], table.y + 0.7 * pitch, faint, "mV p-p");
    bl_canvas_text(canvas, columns[1], table.y + 0.7 * pitch, faint, "degrees");
    for (size_t i = 1; i < BL_BAR_COUNT - 1; i++) {
        const double y = table.y + ((double)i + 0.7) * pitch;
        bl_canvas_text(canvas, table.x + 0.7 * em, y, (BlFont){BL_INK_GRATICULE, BL_SMALL, .bold = true},
                       bl_bar_symbol(i));
        for (int k = 0; k < 2; k++) {
            const BlMeasurement *value =
                bl_measured(stage->result, "bars.%s.%s", bl_bars[i].name, k ? "phase" : "chroma");
            if (!value)
                bl_canvas_text(canvas, columns[k], y, faint, "–");
            else
                bl_verdict_label(
                    canvas, columns[k], y, font, value->verdict,
                    bl_digits_fixed(value->value, MIN(bl_decimals(value->value, value->uncertainty), 1))
                        .text);
        }
    }
}

static void remark_on_settings(BlStage *stage, const BlBarKind *kind, double gain)
{
    const BlPlotSettings *settings = stage->settings;
    bl_stage_remark(stage, "%ld %%%s", lround(100 * kind->amplitude),
                    kind->black_mv > 0 ? " with setup" : "");
    if (gain != 1)
        bl_stage_remark(stage, "gain ×%s", bl_digits_fixed(gain, MIN(bl_decimals(gain, 0), 2)).text);
    if (settings->line > 0)
        bl_stage_remark(stage, "line %d", settings->line);
    if (settings->pal_overlaid && stage->observation->signal.standard->alternates)
        bl_stage_remark(stage, "V overlaid");
}

static void draw_trace(const BlStage *stage)
{
    const BlPlotSettings *settings = stage->settings;
    const BlFrame *frame = stage->observation->frame;
    const BlCanvas *canvas = stage->canvas;
    BlPhosphor *phosphor = &stage->memory->phosphor;
    if (!bl_phosphor_begin(phosphor, canvas, stage->geometry, 2 * settings->line + settings->pal_overlaid))
        return;
    if (bl_vector_beam_sweep(frame, settings, stage->geometry, canvas->density, phosphor) > 0) {
        bl_phosphor_show(phosphor, canvas, FULL_DWELL * 300 / (phosphor->height * canvas->density),
                         stage->scene->time_s, settings->persistence_s);
        return;
    }
    for (size_t i = 0; i < frame->line_count; i++) {
        if (settings->line <= 0 || frame->lines[i].number == settings->line) {
            bl_canvas_paragraph(canvas, stage->geometry->area, (BlFont){.backed = true},
                                "No burst here to take the phase from");
            return;
        }
    }
    bl_stage_missing_line(stage, stage->geometry->area);
}

static void draw(BlStage *stage)
{
    const BlCanvas *canvas = stage->canvas;
    const double gain =
        stage->settings->vector_gain > 0 ? CLAMP(stage->settings->vector_gain, 1 / MOST_GAIN, MOST_GAIN) : 1;
    const BlBarKind kind = bl_bar_kind(stage, stage->settings->targets);
    remark_on_settings(stage, &kind, gain);
    draw_table(stage);

    const BlRect square = bl_rect_fit(bl_rect_inset(stage->body, 1.3 * canvas->em, 1.3 * canvas->em), 1);
    const double side = bl_canvas_snap(canvas, square.width);
    const double ring_mv = RING * kind.amplitude * kind.white_mv / gain;
    *stage->geometry = (BlPlotGeometry){
        .area = {bl_canvas_snap(canvas, square.x), bl_canvas_snap(canvas, square.y), side, side},
        .left = -ring_mv,
        .right = ring_mv,
        .bottom = -ring_mv,
        .top = ring_mv,
    };
    if (side < 2 * canvas->em)
        return;
    const BlRect *area = &stage->geometry->area;
    const Dial dial = {canvas, area->x + side / 2, area->y + side / 2, side / 2, side / 2 / ring_mv};
    draw_graticule(stage, &dial, &kind);
    draw_trace(stage);
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    const char *reason = bl_lack_of_frame(observation, result);
    if (!reason && !(observation->frame->subcarrier_hz > 0))
        return "there is no colour burst, so there is no phase to draw";
    return reason;
}

const BlScreen bl_screen_vectorscope = {lack, draw};
