/* A line of a table, taken apart with care. */
#pragma once

#include "table/decimal.h"
#include "units.h"

#define MAX_COLUMNS 256
#define MAX_LINE_BYTES 16384

typedef struct {
    char separator; /* ' ' stands for any run of blanks */
    char mark;      /* the decimal point or comma */
} Dialect;

typedef struct {
    const char *start;
    size_t length;
} Span;

typedef enum { CELL_EMPTY, CELL_NUMBER, CELL_TEXT } CellKind;

typedef struct {
    Span text; /* without quotes and blanks */
    CellKind kind;
    Decimal number; /* may be NaN or infinite */
    Unit unit;      /* as in "16 ns"; the number is not scaled by it */
    bool whole;     /* written with neither a mark nor an exponent */
} Cell;

typedef struct {
    size_t count;   /* up to the last that is not empty; those past MAX_COLUMNS are dropped */
    size_t present; /* with the empty ones */
    Cell cells[MAX_COLUMNS];
} Cells;

void cells_split(Span line, Dialect dialect, Cells *cells);
/* An empty cell past the last. */
const Cell *cells_at(const Cells *cells, size_t column);
/* Whether the line starts with #, ; or another sign that makes it a remark. */
bool cells_are_comment(Span line, Dialect dialect);
/* The bytes after a cell's decimal mark, or -1 if it has none. */
int cell_fraction_bytes(const Cell *cell, char mark);

/* The text in UTF-8; what is not that already is taken for Latin-1. The caller frees it. */
char *span_text(Span span);
