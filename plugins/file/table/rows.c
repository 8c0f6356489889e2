/* A row of plain numbers is parsed where it lies, in one pass. Any other line is taken apart with care. */
#include "table/rows.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define MAX_FOOTER_LINES 64
#define SHOWN_BYTES 40

typedef enum { LINE_ROW, LINE_NOTHING, LINE_WRONG } LineKind;

/* Where the numbers of rows go. No pointer is NULL. */
typedef struct {
    float *samples[MAX_COLUMNS]; /* by column */
    size_t width;                /* the columns that the quick parser need look at */
} Targets;

bool rows_start(Rows *rows, Input *input, const Layout *layout, bool warns, GError **error)
{
    rows->input = input;
    rows->layout = layout;
    rows->line = layout->first_row_line;
    rows->warns = warns;
    rows->ended = rows->warned_of_blanks = false;
    return input_seek(input, layout->first_row_offset, error);
}

static inline const char *skip_spaces(const char *at)
{
    while (*at == ' ')
        at++;
    return at;
}

G_ALWAYS_INLINE static inline const char *quick_number(const char *at, char mark, Decimal *number)
{
    if (G_UNLIKELY(*at == '"')) {
        at = decimal_parse(at + 1, ',', number);
        return at && *at == '"' ? at + 1 : NULL;
    }
    return decimal_parse(at, mark, number);
}

static inline const char *quick_ignore(const char *at, char separator, char newline)
{
    for (; *at != separator && *at != newline; at++)
        if (*at == '"' || *at == '#')
            return NULL;
    return at;
}

/* Parses the line at `at`, which ends in a newline. Returns where the next starts, or NULL if it needs care.
 */
static inline const char *quick_row(const char *at, const Layout *layout, const Targets *targets, size_t row,
                                    Decimal *axis)
{
    const char separator = layout->separator, newline = layout->newline;
    const char mark = separator == ',' ? '.' : ',';
    for (size_t i = 0;; i++) {
        const ColumnRole role = layout->columns[i].role;
        Decimal number = {0};
        at = skip_spaces(at);

        at = role == COLUMN_IGNORED ? quick_ignore(at, separator, newline) : quick_number(at, mark, &number);
        if (G_UNLIKELY(!at || (role == COLUMN_LOGIC && number.value != 0 && number.value != 1)))
            return NULL;
        if (role == COLUMN_AXIS)
            *axis = number;
        else
            targets->samples[i][row] = (float)number.value;
        if (i + 1 == layout->width)
            break;
        if (G_UNLIKELY(*at != separator) && *(at = skip_spaces(at)) != separator)
            return NULL;
        if (i + 1 == targets->width)
            return (const char *)rawmemchr(at, newline) + 1;
        at++;
    }
    for (; *at != newline; at++)
        if (*at != separator && *at != '\r' && *at != ' ')
            return NULL;
    return at + 1;
}

/* A cell that carries a unit is brought to its column's. */
static Decimal in_unit(const Cell *cell, Unit unit)
{
    if (cell->unit.quantity == QUANTITY_UNSTATED)
        return cell->number;
    const double factor = cell->unit.factor / unit.factor;
    return (Decimal){cell->number.value * factor, cell->number.exponent + (int)lround(log10(factor))};
}

static bool suits(const Cell *cell, const Column *column)
{
    const double value = cell->number.value;
    if (cell->kind != CELL_NUMBER ||
        (cell->unit.quantity != QUANTITY_UNSTATED && cell->unit.quantity != column->unit.quantity))
        return false;
    return column->role == COLUMN_LOGIC ? value == 0 || value == 1
                                        : column->role != COLUMN_AXIS || isfinite(value);
}

/* A line that needed care. */
typedef struct {
    Span text;
    Cells cells;
    size_t wrong_column;
    bool has_blanks;
} Line;

static LineKind judge_line(const Layout *layout, Line *line)
{
    cells_split(line->text, layout->separator, &line->cells);
    if (line->cells.count == 0 || cells_are_comment(line->text, layout->separator))
        return LINE_NOTHING;
    line->has_blanks = false;
    for (line->wrong_column = 0; line->wrong_column < layout->width; line->wrong_column++) {
        const Column *column = &layout->columns[line->wrong_column];
        const Cell *cell = cells_at(&line->cells, line->wrong_column);
        /* Keysight leaves a sample empty where it has none; a row that lacks the cell altogether is broken.
         */
        const bool blank = column->role == COLUMN_ANALOG && cell->kind == CELL_EMPTY &&
                           layout->axis != AXIS_NONE && line->wrong_column < line->cells.present;
        line->has_blanks |= blank;
        if (column->role != COLUMN_IGNORED && !blank && !suits(cell, column))
            return LINE_WRONG;
    }
    return cells_at(&line->cells, layout->width)->kind != CELL_NUMBER ? LINE_ROW : LINE_WRONG;
}

static void store_line(Rows *rows, const Line *line, const Targets *targets, size_t row)
{
    for (size_t i = 0; i < rows->layout->width; i++) {
        const Column *column = &rows->layout->columns[i];
        const Cell *cell = cells_at(&line->cells, i);
        if (column->role == COLUMN_AXIS)
            rows->axis[row] = in_unit(cell, column->unit);
        else if (column->role != COLUMN_IGNORED)
            targets->samples[i][row] =
                cell->kind == CELL_EMPTY ? NAN : (float)in_unit(cell, column->unit).value;
    }
    if (line->has_blanks && rows->warns && !rows->warned_of_blanks)
        input_warn(rows->input, "samples-missing",
                   "Some samples are left empty, the first on line %" PRIu64 ".", rows->line - 1);
    rows->warned_of_blanks |= line->has_blanks;
}

/* Takes the next line, whose text is NULL at the end. A last line that shows signs of a cut is no line. */
static bool take_line(Rows *rows, Line *line, LineKind *kind, GError **error)
{
    const Layout *layout = rows->layout;
    Bytes bytes;
    if (!input_peek(rows->input, MAX_LINE_BYTES + 1, &bytes, error))
        return false;
    const uint8_t *end = memchr(bytes.data, layout->newline, MIN(bytes.size, MAX_LINE_BYTES + 1));
    if (!end && bytes.size > MAX_LINE_BYTES)
        return refuse_long_line(rows->input, rows->line, error);
    line->text = (Span){(const char *)bytes.data, end ? (size_t)(end - bytes.data) : bytes.size};
    *kind = judge_line(layout, line);
    input_skip(rows->input, line->text.length + (end != NULL));
    rows->line++;
    rows->ended = !end;
    const int digits = cells_at(&line->cells, layout->width - 1)->fraction_bytes;
    const bool cut = *kind == LINE_WRONG || line->has_blanks ||
                     (layout->last_digits >= 0 && digits != layout->last_digits);
    if (!end && *kind != LINE_NOTHING && cut) {
        if (rows->warns)
            input_warn(rows->input, "file-cut-short",
                       "The last line, %" PRIu64 ", is not a whole row, and was left out.", rows->line - 1);
        *kind = LINE_NOTHING;
    }
    return true;
}

static char *describe_fault(const Layout *layout, const Line *line)
{
    const size_t column = line->wrong_column;
    const Cell *cell = cells_at(&line->cells, column);
    g_autofree char *text = span_text((Span){cell->text.start, MIN(cell->text.length, SHOWN_BYTES)});
    if (column == layout->width)
        return g_strdup_printf("there is one number too many, \"%s\"", text);
    if (cell->kind == CELL_EMPTY)
        return g_strdup_printf("column %zu is missing", column + 1);
    return g_strdup_printf("column %zu holds \"%s\", where the rows above have %s", column + 1, text,
                           layout->columns[column].role == COLUMN_LOGIC ? "0 or 1" : "a decimal number");
}

/* A wrong line is forgiven only as the start of a short footer: nothing after it may be a row. */
static bool pass_footer(Rows *rows, Line *line, GError **error)
{
    const uint64_t first = rows->line - 1;
    g_autofree char *fault = describe_fault(rows->layout, line);
    LineKind kind = LINE_WRONG;
    for (size_t wrong = 0; !rows->ended && kind != LINE_ROW && wrong < MAX_FOOTER_LINES;
         wrong += kind == LINE_WRONG)
        if (!take_line(rows, line, &kind, error))
            return false;
    if (!rows->ended || kind == LINE_ROW)
        return input_fail(rows->input, error,
                          "line %" PRIu64 ": %s; mend or remove that line, or export the capture again",
                          first, fault);
    if (rows->warns)
        input_warn(rows->input, "footer-ignored",
                   "The text from line %" PRIu64 " on is not samples, and was left out.", first);
    return true;
}

/* Returns how many rows it stored, 0 or 1; or -1. */
static int careful_row(Rows *rows, const Targets *targets, size_t row, GError **error)
{
    Line line;
    LineKind kind = LINE_NOTHING;
    rows->lines[row] = rows->line;
    line.has_blanks = false;
    if (!take_line(rows, &line, &kind, error) || (kind == LINE_WRONG && !pass_footer(rows, &line, error)))
        return -1;
    if (kind == LINE_ROW)
        store_line(rows, &line, targets, row);
    return kind == LINE_ROW;
}

/* Parses rows from `row` on until one needs care or the window runs out. Returns the next row. */
static size_t quick_rows(Rows *rows, Bytes bytes, const Targets *targets, size_t row, size_t most)
{
    const char *const start = (const char *)bytes.data;
    const char *const last = memrchr(start, rows->layout->newline, bytes.size);
    const char *at = start;
    for (const char *next; last && at <= last && row < most; at = next) {
        next = quick_row(at, rows->layout, targets, row, &rows->axis[row]);
        if (!next || next - at > MAX_LINE_BYTES)
            break;
        rows->lines[row++] = rows->line++;
    }
    input_skip(rows->input, at - start);
    return row;
}

static ptrdiff_t read_rows(Rows *rows, float *const *samples, size_t width, size_t most, GError **error)
{
    float unwanted[ROWS_RUN];
    Targets targets = {.width = width};
    for (size_t i = 0; i < MAX_COLUMNS; i++) {
        const Column *column = &rows->layout->columns[i];
        const bool wanted = samples && column->role >= COLUMN_ANALOG && samples[column->channel];
        targets.samples[i] = wanted ? samples[column->channel] : unwanted;
    }
    size_t count = 0;
    while (count < most && !rows->ended) {
        Bytes bytes;
        if (!input_peek(rows->input, MAX_LINE_BYTES + 1, &bytes, error))
            return -1;
        const size_t reached = quick_rows(rows, bytes, &targets, count, most);
        const int stored =
            reached > count ? (int)(reached - count) : careful_row(rows, &targets, count, error);
        if (stored < 0)
            return -1;
        count += stored;
    }
    return (ptrdiff_t)count;
}

ptrdiff_t rows_read(Rows *rows, float *const *samples, size_t most, GError **error)
{
    return read_rows(rows, samples, rows->layout->width, MIN(most, ROWS_RUN), error);
}

ptrdiff_t rows_read_axis(Rows *rows, GError **error)
{
    return read_rows(rows, NULL, rows->layout->axis_column + 1, ROWS_RUN, error);
}
