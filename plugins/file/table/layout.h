/* What each column of a table is, judged from its label and from the first rows. */
#pragma once

#include "table/header.h"

typedef enum { COLUMN_IGNORED, COLUMN_AXIS, COLUMN_ANALOG, COLUMN_LOGIC } ColumnRole;
typedef enum { AXIS_NONE, AXIS_INDEX, AXIS_TIME } AxisKind;

typedef struct {
    ColumnRole role;
    size_t channel;
    Unit unit;
} Column;

typedef struct {
    char newline;
    char separator;
    uint64_t first_row_offset, first_row_line; /* lines count from 1 */
    Column columns[MAX_COLUMNS];
    size_t width;
    size_t row_bytes; /* of the last row seen: enough to estimate the length */
    size_t channel_count;
    AxisKind axis;
    size_t axis_column;
    bool edges; /* a row for each change of logic channels, not for each sample */

    int last_digits; /* the bytes after the decimal mark in the last column, if always the same; else -1 */
    double stated_rate_hz, stated_tolerance; /* as in Header */
    Unit stated_time_unit;
} Layout;

/* Reads the head of the input, and adds the channels to the info. */
bool layout_read(const Opening *opening, Layout *layout, GError **error);
