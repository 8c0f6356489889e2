/* The rows of names and units that stand directly above a table's numbers. */
#pragma once

#include "table/header.h"

/* Fills one label for each column. */
void labels_read(const Head *head, Label *labels);
