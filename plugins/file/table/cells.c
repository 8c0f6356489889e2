#include "table/cells.h"

#include <math.h>
#include <string.h>

#define MAX_NUMBER_BYTES 63

static bool take(Span *span, const char *text)
{
    const size_t length = strlen(text);
    if (span->length < length || memcmp(span->start, text, length) != 0)
        return false;
    *span = (Span){span->start + length, span->length - length};
    return true;
}

static bool take_last(Span *span, const char *text)
{
    const size_t length = strlen(text);
    if (span->length < length || memcmp(span->start + span->length - length, text, length) != 0)
        return false;
    span->length -= length;
    return true;
}

/* Blanks include no-break spaces in UTF-8, stray byte-order marks, and the end mark of DOS. */
static Span trim(Span span)
{
    static const char *const BLANKS[] = {" ", "\t", "\r", "\"", "'", "\xc2\xa0", "\xef\xbb\xbf", "\x1a"};
    for (size_t before = SIZE_MAX; span.length < before && span.length > 0;) {
        before = span.length;
        if (g_ascii_isalnum(span.start[0]) && g_ascii_isalnum(span.start[span.length - 1]))
            break;
        for (size_t i = 0; i < G_N_ELEMENTS(BLANKS); i++) {
            take(&span, BLANKS[i]);
            take_last(&span, BLANKS[i]);
        }
    }
    return span;
}

/* Scopes write these for a sample that is off the screen. */
static bool parse_word(const char *text, Decimal *number)
{
    static const struct {
        const char *word;
        double value;
    } WORDS[] = {{"nan", NAN}, {"inf", INFINITY}, {"infinity", INFINITY}, {"∞", INFINITY}};
    const bool negative = *text == '-';
    text += negative || *text == '+';
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++) {
        if (g_ascii_strcasecmp(text, WORDS[i].word) == 0) {
            *number = (Decimal){negative ? -WORDS[i].value : WORDS[i].value, 0};
            return true;
        }
    }
    return false;
}

static bool parse_hexadecimal(const char *text, Decimal *number)
{
    guint64 value;
    if (g_ascii_strncasecmp(text, "0x", 2) != 0 ||
        !g_ascii_string_to_unsigned(text + 2, 16, 0, UINT32_MAX, &value, NULL))
        return false;
    *number = (Decimal){(double)value, 0};
    return true;
}

static bool parse_number(Cell *cell)
{
    Span span = cell->text;
    char text[MAX_NUMBER_BYTES + 2] = "-";
    const bool typeset_minus = take(&span, "−");
    if (span.length > MAX_NUMBER_BYTES || memchr(span.start, '\0', span.length))
        return false;
    memcpy(text + typeset_minus, span.start, span.length);
    text[typeset_minus + span.length] = '\0';
    const char *end = decimal_parse(text, ',', &cell->number);
    if (!end)
        return parse_word(text, &cell->number);
    const char *past_integer = text + strspn(text, "+-0123456789");
    cell->whole = past_integer == end;
    if (*past_integer == '.' || *past_integer == ',') {
        cell->mark = *past_integer;
        cell->fraction_bytes = (int)strlen(past_integer + 1);
    }
    if (*end == '\0' || parse_hexadecimal(text, &cell->number))
        return true;
    const Span unit = trim((Span){end, strlen(end)});
    cell->unit = unit_parse(unit.start, unit.length);
    return cell->unit.quantity == QUANTITY_VOLTS || cell->unit.quantity == QUANTITY_SECONDS;
}

static Cell make_cell(Span span)
{
    Cell cell = {.text = trim(span), .unit = {QUANTITY_UNSTATED, 1}, .fraction_bytes = -1};
    cell.kind = cell.text.length == 0 ? CELL_EMPTY : parse_number(&cell) ? CELL_NUMBER : CELL_TEXT;
    return cell;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Where the cell that starts at `at` ends. Only a quote that opens a cell protects separators. */
static const char *cell_end(const char *at, const char *end, char separator)
{
    while (at < end && *at == ' ')
        at++;
    for (const char *close; at < end && *at == '"' && (close = memchr(at + 1, '"', end - at - 1));)
        at = close + 1;
    while (at < end && (separator == ' ' ? !is_blank(*at) : *at != separator))
        at++;
    return at;
}

/* Where blanks separate, the unit of "Time (s)" or "16 ns" is still part of its cell. */
static const char *past_unit(const char *stop, const char *end)
{
    const char *const next_end = cell_end(stop, end, ' ');
    const Span next = trim((Span){stop, next_end - stop});
    const bool bracketed = next.length > 0 && (*next.start == '(' || *next.start == '[');
    const bool unit = g_ascii_isdigit(stop[-1]) && next.length > 0 &&
                      unit_parse(next.start, next.length).quantity != QUANTITY_OTHER;
    return unit || (bracketed && stop[-1] != ')' && stop[-1] != ']') ? next_end : stop;
}

void cells_split(Span line, char separator, Cells *cells)
{
    const char *at = line.start, *const end = line.start + line.length;
    cells->count = cells->present = 0;
    for (size_t column = 0; column < MAX_COLUMNS && at < end; column++) {
        while (separator == ' ' && at < end && is_blank(*at))
            at++;
        const char *stop = cell_end(at, end, separator);
        if (separator == ' ' && stop < end)
            stop = past_unit(stop, end);
        cells->cells[column] = make_cell((Span){at, stop - at});
        if (cells->cells[column].kind != CELL_EMPTY)
            cells->count = column + 1;
        cells->present = column + 1 + (stop < end);
        at = stop + (stop < end);
    }
}

const Cell *cells_at(const Cells *cells, size_t column)
{
    static const Cell EMPTY = {.text = {"", 0}, .unit = {QUANTITY_UNSTATED, 1}, .fraction_bytes = -1};
    return column < cells->count ? &cells->cells[column] : &EMPTY;
}

bool cells_are_comment(Span line, char separator)
{
    line = trim(line);
    /* "#N/A" and its like are a spreadsheet's errors, where a sample should be. */
    static const char *const ERRORS[] = {"#N/A", "#NV", "#VALUE", "#DIV", "#REF", "#NAME", "#NUM", "###"};
    for (size_t i = 0; i < G_N_ELEMENTS(ERRORS); i++)
        if (take(&line, ERRORS[i]))
            return false;
    return take(&line, "#") || take(&line, "//") || take(&line, "%") ||
           (separator != ';' && take(&line, ";"));
}

char *span_text(Span span)
{
    if (g_utf8_validate_len(span.start, span.length, NULL))
        return g_strndup(span.start, span.length);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < span.length; i++)
        g_string_append_unichar(text, span.start[i] ? (unsigned char)span.start[i] : '?');
    return g_string_free(text, false);
}

char *span_plain_text(Span span)
{
    g_autofree char *text = span_text(span);
    return g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
}
