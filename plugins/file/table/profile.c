#include "table/profile.h"

#include <math.h>
#include <string.h>

#define LEAST_BIT_STRING 4

static bool is_bit_string(Span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (text.start[i] != '0' && text.start[i] != '1')
            return false;
    return text.length >= LEAST_BIT_STRING;
}

/* Returns whether the value changed. */
static bool add_cell(ColumnProfile *column, const Cell *cell, bool first_row)
{
    const double value = cell->number.value * cell->unit.factor, size = fabs(value);
    if (first_row) {
        column->first = column->last = value;
        column->unit = cell->unit;
    }
    const double step = value - column->last;
    column->last = value;
    column->largest = isfinite(size) ? fmax(column->largest, size) : column->largest;
    column->least_rise = first_row ? INFINITY : fmin(column->least_rise, step);
    column->most_rise = fmax(column->most_rise, step);
    column->rises += step > 0;
    column->falls += step < 0;
    column->steps_of_one += step == 1;
    column->zeros += value == 0;
    column->ones += value == 1;
    column->whole += cell->whole;
    column->bit_strings += is_bit_string(cell->text);
    column->grouped += cell->fraction_bytes == 3 && size >= 1 && size < 1000;
    if (cell->mark)
        column->mark = cell->mark;
    column->large_whole += cell->whole && size >= 100 && size < 1000;
    return step != 0;
}

void profile_rows(const Head *head, Profile *profile)
{
    memset(profile, 0, sizeof *profile);

    Cells cells;
    for (size_t line = head->first_row; line < head->line_count; line++) {
        cells_split(head->lines[line], head->separator, &cells);
        if (!head_is_row(head, &cells))
            continue;
        const bool first_row = profile->rows++ == 0;
        size_t changes = 0;
        for (size_t i = 0; i < head->width; i++) {
            if (!head->numeric[i])
                continue;
            changes += add_cell(&profile->columns[i], &cells.cells[i], first_row);
            profile->columns[i].unlike_first +=
                profile->columns[i].last != profile->columns[head->first_column].last;
        }
        profile->repeats += !first_row && changes < 2;

        const int digits = cells.cells[head->width - 1].fraction_bytes;
        profile->last_digits = first_row || digits == profile->last_digits ? digits : -1;
    }
}
