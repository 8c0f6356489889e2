#include "lock/numbering.h"

#include <math.h>

/* Two vertical syncs closer than this are a glitch and a vertical sync, not a field. */
#define LEAST_FIELD_LINES 100

static double field_between(double end, double next_end)
{
    return next_end - end >= LEAST_FIELD_LINES ? next_end - end : NAN;
}

static bool is_half(double lines)
{
    return lines != floor(lines);
}

const BlSystem *bl_nearest_system(double line_hz, double field_lines)
{
    const bool by_count = field_lines > 230 && field_lines < 345;
    const bool longer = by_count ? field_lines > (525 + 625) / 4.0
                                 : line_hz < (bl_system_525.line_hz + bl_system_625.line_hz) / 2;
    return longer ? &bl_system_625 : &bl_system_525;
}

static void anchor_at(BlNumbering *numbering, const BlVertical *vertical)
{
    if (!isnan(vertical->start))
        numbering->broad_lines = vertical->end - vertical->start;
    numbering->anchor = bl_nearest_half(vertical->end - numbering->broad_lines);
    const bool interlaced = isnan(numbering->field_lines) ? vertical->form == BL_VERTICAL_STANDARD
                                                          : is_half(numbering->field_lines);
    numbering->second = interlaced && is_half(numbering->anchor);
    numbering->anchored = true;
}

BlNumbering bl_numbering_make(const BlLine *lines, size_t count, double line_hz)
{
    const BlVertical *first = NULL, *next = NULL;
    bool stepped_before = false, stepped_between = false;
    for (size_t i = 0; i < count && !next; i++) {
        if (lines[i].join >= BL_LINE_STEPPED)
            *(first ? &stepped_between : &stepped_before) = true;
        if (lines[i].has_vertical)
            *(first ? &next : &first) = &lines[i].vertical;
    }
    BlNumbering numbering = {
        .field_lines = next && !stepped_between ? bl_nearest_half(field_between(first->end, next->end)) : NAN,
        .last_end = NAN};
    numbering.system = bl_nearest_system(line_hz, numbering.field_lines);
    numbering.broad_lines = next ? next->end - next->start : numbering.system->vertical_pulses / 2.0;
    if (!first || stepped_before || (isnan(numbering.field_lines) && first->form != BL_VERTICAL_STANDARD))
        return numbering;

    anchor_at(&numbering, first);
    const double length =
        isnan(numbering.field_lines) ? numbering.system->lines / 2.0 : numbering.field_lines;
    numbering.anchor -= length;
    numbering.second = is_half(length) && !numbering.second;
    return numbering;
}

static void number(const BlNumbering *numbering, BlLine *line)
{
    const double length =
        isnan(numbering->field_lines) ? numbering->system->lines / 2.0 : numbering->field_lines;
    const double into = (double)line->index - numbering->anchor;
    line->number = 0;
    line->field = 1;
    line->field_line = NAN;
    if (!numbering->anchored || into < -1 || into > length + 2 || length > 1e4)
        return;
    const int frame = (int)(is_half(length) ? 2 * length : length);
    const int from_top =
        (int)ceil(into) + numbering->system->first_broad_line + (numbering->second ? (int)length : 0);
    line->number = (from_top - 1 + frame) % frame + 1;
    line->field = is_half(length) && line->number > length + 1 ? 2 : 1;
    line->field_line = (float)into;
}

BlFieldEnd bl_numbering_apply(BlNumbering *numbering, BlLine *line)
{
    BlFieldEnd ended = {.lines = NAN};
    if (line->join >= BL_LINE_STEPPED) {
        numbering->disturbed = true;
        numbering->anchored = false;
    }
    if (line->has_vertical) {
        ended = (BlFieldEnd){field_between(numbering->last_end, line->vertical.end), numbering->disturbed};
        if (!isnan(ended.lines) && !ended.disturbed)
            numbering->field_lines = bl_nearest_half(ended.lines);
        numbering->last_end = line->vertical.end;
        numbering->disturbed = false;
        anchor_at(numbering, &line->vertical);
    }
    number(numbering, line);
    return ended;
}
