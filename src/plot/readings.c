/* The cards beside a screen's charts: each a value, with its uncertainty, its limits and its verdict. */
#include <string.h>

#include "core/text.h"
#include "plot/screen.h"

#define CARD_WIDTH 17.5 /* ems */
#define LEAST_CARD_WIDTH 12.0
#define CARD_HEIGHT 3.2
#define GAP 0.3
#define MOST_CARDS 24
#define LONG_LIMIT 6 /* characters */
#define MOST_ABREAST 4

BlDigits bl_value_text(const BlMeasurement *measurement)
{
    const BlUnit unit = measurement->quantity.unit;
    BlDigits digits = bl_digits(measurement->value, measurement->uncertainty);
    if (unit != BL_UNIT_DEG && *bl_unit_symbol(unit))
        g_strlcat(digits.text, " ", sizeof digits.text);
    g_strlcat(digits.text, bl_unit_symbol(unit), sizeof digits.text);
    return digits;
}

BlInk bl_verdict_ink(BlVerdict verdict, BlInk usual)
{
    return verdict == BL_VERDICT_FAIL ? BL_INK_FAIL : verdict == BL_VERDICT_MARGINAL ? BL_INK_LIMIT : usual;
}

void bl_verdict_mark(const BlCanvas *canvas, double x, double y, BlVerdict verdict)
{
    cairo_t *cr = canvas->cr;
    const double r = 0.34 * canvas->em;
    if (!isfinite(x + y))
        return;
    if (verdict == BL_VERDICT_PASS) {
        cairo_move_to(cr, x - 1.1 * r, y);
        cairo_line_to(cr, x - 0.3 * r, y + 0.8 * r);
        cairo_line_to(cr, x + 1.1 * r, y - r);
    } else if (verdict == BL_VERDICT_FAIL) {
        cairo_move_to(cr, x - r, y - r);
        cairo_line_to(cr, x + r, y + r);
        cairo_move_to(cr, x + r, y - r);
        cairo_line_to(cr, x - r, y + r);
    } else if (verdict == BL_VERDICT_MARGINAL) {
        cairo_move_to(cr, x, y - 0.8 * r);
        cairo_line_to(cr, x + r, y + 0.9 * r);
        cairo_line_to(cr, x - r, y + 0.9 * r);
        cairo_close_path(cr);
    } else {
        return;
    }
    bl_canvas_stroke(canvas,
                     (BlPen){.ink = bl_verdict_ink(verdict, BL_INK_PASS), .width = 0.16 * canvas->em});
    g_string_append_printf(canvas->transcript, "%s\n", bl_verdict_name(verdict));
}

void bl_verdict_label(const BlCanvas *canvas, double x, double y, BlFont font, BlVerdict verdict,
                      const char *text)
{
    font.ink = bl_verdict_ink(verdict, font.ink);
    if (verdict != BL_VERDICT_FAIL && verdict != BL_VERDICT_MARGINAL) {
        bl_canvas_text(canvas, x, y, font, text);
        return;
    }
    BlCanvas scaled = *canvas;
    scaled.em *= fmax(font.size, 1);
    const double mark = 1.1 * scaled.em, shift = mark * font.align / 2;
    const double width = bl_canvas_text(canvas, x - shift, y, font, text);
    bl_verdict_mark(&scaled, x - shift + width * (1 - font.align / 2.0) + 0.65 * mark, y, verdict);
}

/* No more digits than the limit has, nor than the value is shown with. */
static BlDigits limit_digits(const BlMeasurement *measurement, double limit)
{
    return bl_digits_fixed(
        limit, MIN(bl_decimals(limit, 0), MAX(bl_decimals(measurement->value, measurement->uncertainty), 2)));
}

static char *limit_text(const BlMeasurement *measurement)
{
    const BlRange limits = bl_limits_of(measurement);
    const BlDigits low = limit_digits(measurement, limits.low), high = limit_digits(measurement, limits.high);
    const double reach = (limits.high - limits.low) / 2;
    if (strlen(low.text) > LONG_LIMIT && fabs(limits.low + reach - measurement->nominal) < reach / 100)
        return g_strconcat("nom. ±", bl_digits_uncertainty(reach).text, NULL);
    if (isfinite(limits.low) && isfinite(limits.high))
        return limits.low == -limits.high ? g_strconcat("±", high.text, NULL)
                                          : g_strconcat(low.text, "…", high.text, NULL);
    if (isfinite(limits.low))
        return g_strconcat("≥ ", low.text, NULL);
    if (isfinite(limits.high))
        return g_strconcat("≤ ", high.text, NULL);
    if (measurement->limit.origin && isfinite(measurement->limit.typical))
        return g_strconcat("typ. ", limit_digits(measurement, measurement->limit.typical).text, NULL);
    return g_strdup("");
}

static void draw_value(const BlCanvas *canvas, BlRect line, const BlMeasurement *measurement)
{
    const double em = canvas->em, y = line.y + line.height / 2;
    const BlFont faint = {BL_INK_FAINT, BL_SMALL, .room = line.width};
    bl_verdict_mark(canvas, line.x + line.width - 0.4 * em, y, measurement->verdict);
    if (measurement->verdict != BL_VERDICT_NONE)
        bl_rect_cut_right(&line, 1.2 * em);
    const BlFont font = {bl_verdict_ink(measurement->verdict, BL_INK_TEXT), 1.08, .bold = true,
                         .room = line.width};
    bl_rect_cut_left(&line,
                     bl_canvas_text(canvas, line.x, y, font, bl_value_text(measurement).text) + 0.5 * em);
    g_autofree char *spread = g_strconcat("± ", bl_digits_uncertainty(measurement->uncertainty).text, NULL);
    if (measurement->uncertainty > 0 && bl_canvas_text_width(canvas, faint, spread) <= line.width)
        bl_canvas_text(canvas, line.x, y + 0.08 * em, faint, spread);
}

static void draw_card(const BlCanvas *canvas, BlRect card, const BlMeasurement *measurement)
{
    const double em = canvas->em;
    bl_canvas_fill(canvas, card, BL_INK_CARD, 1);
    if (measurement->verdict == BL_VERDICT_FAIL)
        bl_canvas_fill(canvas, (BlRect){card.x, card.y, 0.22 * em, card.height}, BL_INK_FAIL, 1);
    card = bl_rect_inset(card, 0.6 * em, 0.22 * em);
    const BlRect top = bl_rect_cut_top(&card, 1.15 * em);
    const double y = top.y + top.height / 2;

    g_autofree char *limit = limit_text(measurement);
    const BlFont limit_font = {BL_INK_LIMIT, BL_SMALL, .align = BL_ALIGN_RIGHT};
    const double limit_width = *limit ? bl_canvas_text_width(canvas, limit_font, limit) + 0.5 * em : 0;
    const bool with_limit = limit_width < 0.55 * top.width;
    bl_canvas_text(canvas, top.x, y,
                   (BlFont){BL_INK_FAINT, BL_SMALL, .room = top.width - (with_limit ? limit_width : 0)},
                   measurement->quantity.label);
    if (with_limit)
        bl_canvas_text(canvas, top.x + top.width, y, limit_font, limit);
    draw_value(canvas, card, measurement);
}

/* Those with values. When not all fit, failures keep their places. */
static int choose(const BlResult *result, const char *const *ids, int room, const BlMeasurement **chosen)
{
    int count = 0;
    for (; *ids && count < MOST_CARDS; ids++)
        if ((chosen[count] = bl_measured(result, "%s", *ids)))
            count++;
    for (int round = 0; round < 2; round++)
        for (int i = count - 1; i >= 0 && count > room; i--)
            if (round > 0 || chosen[i]->verdict != BL_VERDICT_FAIL)
                memmove(&chosen[i], &chosen[i + 1], (--count - i) * sizeof *chosen);
    return count;
}

static const char *remark_on(const BlMeasurement *measurement)
{
    return !measurement ? NULL : measurement->reason ? measurement->reason : measurement->note;
}

void bl_stage_footnote(BlStage *stage, const char *const *ids)
{
    const double em = stage->canvas->em;
    const BlMeasurement *first = NULL;
    bool others = false;
    for (; *ids; ids++) {
        const BlMeasurement *measurement = bl_result_find(stage->result, *ids);
        if (first)
            others |= g_strcmp0(remark_on(measurement), remark_on(first)) == 0;
        else if (remark_on(measurement))
            first = measurement;
    }
    if (!first || stage->settings->charts_only || stage->body.height < 24 * em)
        return;
    const BlRect line = bl_rect_cut_bottom(&stage->body, 1.5 * em);
    g_autofree char *remark = bl_printable(remark_on(first));
    bl_canvas_printf(stage->canvas, line.x, line.y + em, (BlFont){BL_INK_FAINT, BL_SMALL, .room = line.width},
                     "%s%s: %s", first->quantity.label, others ? " and others" : "", remark);
}

void bl_stage_readings(BlStage *stage, const char *const *ids)
{
    const double em = stage->canvas->em, pitch = (CARD_HEIGHT + GAP) * em;
    BlRect *body = &stage->body;
    if (stage->settings->charts_only)
        return;
    bl_stage_footnote(stage, ids);
    const BlMeasurement *chosen[MOST_CARDS];
    const int listed = choose(stage->result, ids, MOST_CARDS, chosen);
    const int abreast = MAX((int)(body->width / (LEAST_CARD_WIDTH * em)), 1);
    /* A few go in one row underneath, which leaves the charts their full width. */
    const bool beside = body->width >= 2.9 * CARD_WIDTH * em && listed > MIN(abreast, MOST_ABREAST);
    const int columns = beside ? 1 : MIN(MAX(listed, 3), abreast);
    const int most_rows = (int)((body->height + GAP * em) / pitch * (beside ? 1 : 0.3));
    const int count = choose(stage->result, ids, columns * most_rows, chosen),
              rows = (count + columns - 1) / columns;
    if (count == 0)
        return;

    const BlRect panel =
        beside ? bl_rect_cut_right(body, CARD_WIDTH * em) : bl_rect_cut_bottom(body, rows * pitch - GAP * em);
    if (beside)
        bl_rect_cut_right(body, em);
    else
        bl_rect_cut_bottom(body, GAP * em);
    const double across = (panel.width + GAP * em) / columns;
    for (int i = 0; i < count; i++) {
        const int row = i / columns, column = i % columns;
        draw_card(
            stage->canvas,
            (BlRect){panel.x + column * across, panel.y + row * pitch, across - GAP * em, CARD_HEIGHT * em},
            chosen[i]);
    }
}
