/* Finds a table's separator from its rows. */
#pragma once

#include "input.h"
#include "table/cells.h"

/* Fails where two readings of the lines are equally good and give different numbers. */
bool separator_find(const Input *input, const Span *lines, size_t count, char *separator, GError **error);
