/* Turns a list of logic edges, as Saleae exports them, into samples. */
#pragma once

#include "table/rows.h"

typedef struct Edges Edges;

/* Reads the whole table once, to find the rate at which it was sampled, and leaves `rows` at its start. */
Edges *edges_new(const Opening *opening, Rows *rows, GError **error);
void edges_free(Edges *edges);
ptrdiff_t edges_read(Edges *edges, BlBlock *block, size_t most, GError **error);
