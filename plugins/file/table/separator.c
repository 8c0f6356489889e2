#include "table/separator.h"

#include <string.h>

#define TRIED_LINES 128

/* In a tie, the first. */
#define OTHER_SEPARATORS ";\t| "
#define SEPARATORS "," OTHER_SEPARATORS

/* The share of the lines' cells that are numbers, added up. A wrong separator leaves text. */
static double score(const Span *lines, size_t count, char separator)
{
    double total = 0;
    Cells cells;
    for (size_t i = 0; i < count; i++) {
        cells_split(lines[i], separator, &cells);
        size_t numbers = 0, texts = 0;
        for (size_t j = 0; j < cells.count; j++) {
            const Cell *cell = &cells.cells[j];
            numbers += cell->kind == CELL_NUMBER;
            /* Text that ends in a digit is more likely a broken number than a remark. */
            texts += cell->kind != CELL_TEXT                                    ? 0
                     : g_ascii_isdigit(cell->text.start[cell->text.length - 1]) ? 8
                                                                                : 1;
        }
        total += numbers > 0 ? (double)numbers / ((double)numbers + (double)texts / 8) : 0;
    }
    return total;
}

/* The last lines are tried, since the first are the header. But a single column leaves that to choose. */
static char choose(const Span *lines, size_t count, const char *candidates)
{
    const size_t tried = MIN(count, TRIED_LINES);
    char best = *candidates;
    double best_score = 0;
    for (const char *separator = candidates; *separator; separator++) {
        /* Blanks would also split tabbed rows, and names such as "Channel 0" into a word and a number. */
        double points = score(lines + count - tried, tried, *separator) * (*separator == ' ' ? 0.75 : 1);
        /* Only to break a tie. Commas and blanks have other uses, so they tell less. */
        const double weight = *separator == ' ' ? 0 : *separator == ',' ? 1e-6 : 2e-6;
        for (size_t i = 0; i < tried; i++)
            points += memchr(lines[i].start, *separator, lines[i].length) ? weight : 0;
        if (points > best_score + 1e-9) {
            best = *separator;
            best_score = points;
        }
    }
    return best;
}

/* What rows say of their commas, when those may be separators or decimal marks. */
typedef struct {
    size_t rows, widest, narrowest;
    size_t label_count; /* in the last line of text before the rows; 0 if there is none */
    bool marks;         /* inside cells, so the commas between them are separators */
    bool split_numbers; /* "-0" or "05": halves of one number */
    bool binary;        /* all 0 and 1 */
    bool rising[2];     /* that column counts up, as an index or a time does */
    double last[2];
    size_t line; /* of a row to show, from 0 */
} Commas;

static void note_row(Commas *commas, const Cells *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        const Span text = cells->cells[i].text;
        commas->marks |= cells->cells[i].mark != 0;
        commas->split_numbers |=
            text.length > 1 && (text.start[0] == '0' || memcmp(text.start, "-0", 2) == 0);
        commas->binary &= text.length == 1 && (text.start[0] == '0' || text.start[0] == '1');
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commas->rising); i++) {
        const double value = cells_at(cells, i)->number.value;
        commas->rising[i] &= commas->rows == 0 || value > commas->last[i];
        commas->last[i] = value;
    }
    commas->widest = MAX(commas->widest, cells->count);
    commas->narrowest = MIN(commas->narrowest, cells->count);
    commas->rows++;
}

static bool is_all_numbers(const Cells *cells)
{
    for (size_t i = 0; i < cells->count; i++)
        if (cells->cells[i].kind != CELL_NUMBER)
            return false;
    return cells->count > 0;
}

static Commas study_commas(const Span *lines, size_t count)
{
    Commas commas = {.narrowest = SIZE_MAX, .binary = true, .rising = {true, true}};
    Cells cells;
    for (size_t i = 0; i < count && !commas.marks; i++) {
        cells_split(lines[i], ',', &cells);
        if (is_all_numbers(&cells)) {
            commas.line = cells.count > commas.widest ? i : commas.line;
            note_row(&commas, &cells);
        } else if (commas.rows == 0 && cells.count > 0 && !cells_are_comment(lines[i], ',')) {
            commas.label_count = cells.count;
        }
    }
    return commas;
}

/* "0,5" is two columns or one number, and "0,1,0,5" may be two numbers. */
static bool settle_commas(const Input *input, const Span *lines, size_t count, char *separator,
                          GError **error)
{
    const Commas commas = study_commas(lines, count);
    if (commas.marks || commas.widest < 2 || commas.binary || commas.label_count >= commas.widest)
        return true;
    const bool counted = (commas.rising[0] || commas.rising[1]) && commas.narrowest == commas.widest;
    if (counted && !commas.split_numbers)
        return true;
    if (commas.widest == 2 && (commas.split_numbers || commas.narrowest == 1)) {
        *separator = choose(lines, count, OTHER_SEPARATORS);
        return true;
    }
    if (commas.widest % 2 == 1 && commas.narrowest == commas.widest && !commas.split_numbers)
        return true;
    const Span line = lines[commas.line];
    return input_fail(
        input, error,
        "line %zu, \"%.*s\": its commas could separate columns or be decimal marks; save it with "
        "decimal points, or put a name above each column",
        commas.line + 1, (int)MIN(line.length - (line.start[line.length - 1] == '\r'), 60), line.start);
}

bool separator_find(const Input *input, const Span *lines, size_t count, char *separator, GError **error)
{
    *separator = choose(lines, count, SEPARATORS);
    return *separator != ',' || settle_commas(input, lines, count, separator, error);
}
