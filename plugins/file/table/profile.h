/* How the numbers of each column behave over the first rows of a table. */
#pragma once

#include "table/head.h"

typedef struct {
    double first, last;
    double largest; /* in size */
    double least_rise, most_rise;
    char mark; /* its decimal mark, or 0 */
    Unit unit; /* that its cells carry */
    size_t rises, falls, steps_of_one;
    size_t zeros, ones;
    size_t whole;        /* written as integers */
    size_t bit_strings;  /* such as 00101101 */
    size_t grouped;      /* such as 1,234: a thousand and more, if the mark is a thousands separator */
    size_t large_whole;  /* of three digits */
    size_t unlike_first; /* rows in which it differs from the first numeric column */
} ColumnProfile;

typedef struct {
    size_t rows;
    size_t repeats; /* rows in which at most one column changes: in a sampled table, only the time */

    int last_digits; /* as in Layout */
    ColumnProfile columns[MAX_COLUMNS];
} Profile;

void profile_rows(const Head *head, Profile *profile);
