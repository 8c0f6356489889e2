/* The field square wave: every line is flat, one unbroken half of them white and the rest black. */
#include <math.h>

#include "recognise/finders.h"

#define MOST_FIELD_LINES 400
#define LEAST_WHITE_MV 300

typedef struct {
    double sum_mv, first_line, last_line;
    unsigned count, flat;
} Row;

static void gather_rows(const BlObservation *observation, Row *rows)
{
    for (size_t i = 0; i < observation->history_count; i++) {
        const BlLineRecord *line = &observation->history[i];
        if (!(line->field_line >= 0 && line->field_line < MOST_FIELD_LINES) || isnan(line->picture_mv))
            continue;
        Row *row = &rows[(int)line->field_line];
        row->first_line = row->count ? fmin(row->first_line, line->field_line) : line->field_line;
        row->last_line = fmax(row->last_line, line->field_line);
        row->sum_mv += line->picture_mv;
        row->count++;
        row->flat += line->flat;
    }
}

static double level_mv(const Row *row)
{
    return row->sum_mv / row->count;
}

bool bl_find_square_wave(const BlObservation *observation, double scale, BlSquareWave *wave)
{
    Row rows[MOST_FIELD_LINES] = {0};
    gather_rows(observation, rows);
    const BlSystem *system = observation->signal.system;
    const int picture_lines = system->lines / 2 - system->blanked_lines;
    double white_mv = 0, sum_mv = 0;
    for (int i = system->blanked_lines; i < MOST_FIELD_LINES; i++)
        white_mv = fmax(white_mv, level_mv(&rows[i]));
    int first = -1, last = -1, white = 0, black = 0, other = 0;
    for (int i = system->blanked_lines - 4; i < MOST_FIELD_LINES; i++) {
        const double share = level_mv(&rows[i]) / white_mv;
        if (rows[i].count == 0)
            continue;
        if (2 * rows[i].flat <= rows[i].count || !(share > 0.7 || share < 0.2)) {
            other++;
        } else if (share < 0.2) {
            black++;
        } else {
            first = white++ == 0 ? i : first;
            last = i;
            sum_mv += level_mv(&rows[i]);
        }
    }
    /* A few rows are neither: insertion lines, half lines, and edges that differ between the fields. */
    if (white_mv * scale < LEAST_WHITE_MV || other > 8 || white != last - first + 1 ||
        white < 0.35 * picture_lines || black < 0.25 * picture_lines)
        return false;
    *wave = (BlSquareWave){rows[first].first_line, rows[last].last_line, sum_mv / white};
    return true;
}
