/* The least of a function of one variable, by golden section. */
#pragma once

typedef double (*BlCost)(double x, void *data);

/* Where `cost` is least between `low` and `high`, to within `tolerance`, if it has one dip there. */
double bl_minimise(BlCost cost, void *data, double low, double high, double tolerance);
