/* Streams the rows of a table as numbers. */
#pragma once

#include "table/layout.h"

#define ROWS_RUN 4096

typedef struct {
    Input *input;
    const Layout *layout;
    uint64_t line; /* of the next byte, from 1 */
    bool warns;    /* only one pass should */
    bool ended, warned_of_blanks;
    /* The axis of each row of the latest read, in its column's unit, and the line that it stood on. */
    Decimal axis[ROWS_RUN];
    uint64_t lines[ROWS_RUN];
} Rows;

/* Goes to the first row; a pipe can do that once. The input and the layout outlive `rows`. */
bool rows_start(Rows *rows, Input *input, const Layout *layout, bool warns, GError **error);
/* Reads up to `most` rows, at most ROWS_RUN, into an array for each channel; those may be NULL. Returns
 * how many, 0 at the end, or -1. Blank lines and comments are passed over, and so is a footer. */
ptrdiff_t rows_read(Rows *rows, float *const *samples, size_t most, GError **error);
/* The same for a first pass that needs the axis alone. It may overlook faults in other columns. */
ptrdiff_t rows_read_axis(Rows *rows, GError **error);
