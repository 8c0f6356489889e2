/* Units as instruments spell them, and sample rates as they round them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    QUANTITY_UNSTATED,
    QUANTITY_VOLTS,
    QUANTITY_SECONDS,
    QUANTITY_HERTZ,
    QUANTITY_OTHER, /* stated, and none of these */
} Quantity;

typedef struct {
    Quantity quantity;
    double factor; /* to the SI unit */
} Unit;

/* "mV", "µs", "Volt", "nanoseconds" or "MSa/s", in any letter case, since nobody means megavolts or
 * millihertz. Empty text is unstated, and anything else is other. */
Unit unit_parse(const char *text, size_t length);
/* The same for a whole string. */
Unit unit_named(const char *text);

/* `rate_hz`, or the much rounder number within `tolerance` (a ratio) of it, if there is one. */
double rate_rounded(double rate_hz, double tolerance);
/* The rate from a binary header's interval, which may have passed through a float. 0 if it has none. */
double rate_from_interval(double interval_s);
