/* A line of a table, taken apart with care. */
#pragma once

#include "table/decimal.h"
#include "units.h"

#define MAX_COLUMNS 256
#define MAX_LINE_BYTES 16384

typedef struct {
    const char *start;
    size_t length;
} Span;

typedef enum { CELL_EMPTY, CELL_NUMBER, CELL_TEXT } CellKind;

typedef struct {
    Span text; /* without quotes and blanks */
    CellKind kind;
    Decimal number;     /* may be NaN or infinite */
    Unit unit;          /* as in "16 ns"; the number is not scaled by it */
    bool whole;         /* written with neither a mark nor an exponent */
    char mark;          /* '.' or ',', or 0 if it has none */
    int fraction_bytes; /* after the mark; -1 if it has none */
} Cell;

typedef struct {
    size_t count;   /* up to the last that is not empty; those past MAX_COLUMNS are dropped */
    size_t present; /* with the empty ones */
    Cell cells[MAX_COLUMNS];
} Cells;

/* A separator of ' ' stands for any run of blanks. Numbers may have a decimal point or a decimal comma, since
 * a spreadsheet can leave one column as it was and convert the next. */
void cells_split(Span line, char separator, Cells *cells);
/* An empty cell past the last. */
const Cell *cells_at(const Cells *cells, size_t column);
/* Whether the line starts with #, ; or another sign that makes it a remark. */
bool cells_are_comment(Span line, char separator);

/* The text in UTF-8; what is not that already is taken for Latin-1. The caller frees it. */
char *span_text(Span span);
/* The same, with no-break spaces, full-width brackets and signs such as ㎳ made plain. */
char *span_plain_text(Span span);
