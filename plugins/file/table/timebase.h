/* Finds a table's sample rate, and its gaps, from every row of its time column. */
#pragma once

#include "table/rows.h"

/* Reads the whole table, and sets the rate, the length and the records. Fails if the steps are uneven. */
bool timebase_read(const Opening *opening, Rows *rows, GError **error);
/* Sets the rate of a table that has no time column, from its header. */
void timebase_take_stated(const Opening *opening, const Layout *layout);
/* Tells the user of the first break in a time or index column. */
void timebase_warn_of_gap(Input *input, uint64_t line);
