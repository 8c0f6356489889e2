/* The first lines of a text file: its encoding, its separator, and where its rows of numbers start. */
#pragma once

#include "format.h"
#include "table/cells.h"

typedef struct {
    char newline; /* '\r' only for old Macintosh files */
    char separator;
    Span *lines; /* they last until the input is next moved */
    size_t line_count;
    size_t first_row;          /* the header is the lines before it */
    uint64_t first_row_offset; /* in the input */
    bool numeric[MAX_COLUMNS]; /* the columns that hold a number in the usual row */
    size_t first_column, width;
} Head;

Match head_probe(const Input *input, Bytes head);
/* Leaves the input in UTF-8 or a code page. Clear the head even on failure. */
bool head_read(Input *input, Head *head, GError **error);
void head_clear(Head *head);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Head, head_clear)

/* Returns false. */
bool refuse_long_line(const Input *input, uint64_t line, GError **error);
/* Whether every numeric column holds a number. */
bool head_is_row(const Head *head, const Cells *cells);
