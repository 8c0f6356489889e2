#include "core/number.h"

#include <glib.h>
#include <math.h>
#include <string.h>

/* Rising; of two spellings the first is printed. */
static const struct {
    const char *symbol;
    double factor;
} PREFIXES[] = {{"p", 1e-12}, {"n", 1e-9}, {"µ", 1e-6}, {"u", 1e-6}, {"m", 1e-3},
                {"", 1},      {"k", 1e3},  {"K", 1e3},  {"M", 1e6},  {"G", 1e9}};

bool bl_parse_number(const char *text, double *value)
{
    char *end;
    const double number = g_ascii_strtod(text, &end);
    for (size_t i = 0; end != text && i < G_N_ELEMENTS(PREFIXES); i++) {
        if (strcmp(end, PREFIXES[i].symbol) == 0 && isfinite(number * PREFIXES[i].factor)) {
            *value = number * PREFIXES[i].factor;
            return true;
        }
    }
    return false;
}

char *bl_format_si(double value, const char *unit)
{
    const double size = value == 0 ? 1 : fabs(value);
    size_t best = 0;
    for (size_t i = 1; i < G_N_ELEMENTS(PREFIXES); i++)
        if (size >= 0.99995 * PREFIXES[i].factor && PREFIXES[i].factor > PREFIXES[best].factor)
            best = i;
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, "%.4g", value / PREFIXES[best].factor);
    return g_strdup_printf("%s %s%s", digits, PREFIXES[best].symbol, unit);
}
