/* Numbers as people type them. The programs keep LC_NUMERIC at "C"; these work in any locale. */
#pragma once

#include <stdbool.h>

/* A finite number with an optional SI prefix (p n u µ m k K M G) and nothing else: 40e6, 40M, 6.25m. */
bool bl_parse_number(const char *text, double *value);
/* Four significant digits with an SI prefix, as "62.5 MS/s". The caller frees it. */
char *bl_format_si(double value, const char *unit);
