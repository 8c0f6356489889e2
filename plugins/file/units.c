#include "units.h"

#include <float.h>
#include <glib.h>
#include <math.h>
#include <string.h>

typedef struct {
    const char *text;
    double factor;
} Prefix;

/* Micro is the micro sign, Greek mu in both cases, and what a wrong code page makes of it. PicoScope
 * translates its units into Russian. */
static const Prefix SMALL[] = {{"", 1},     {"m", 1e-3},    {"milli", 1e-3}, {"u", 1e-6},     {"µ", 1e-6},
                               {"μ", 1e-6}, {"Μ", 1e-6},    {"Âµ", 1e-6},    {"Âμ", 1e-6},    {"micro", 1e-6},
                               {"n", 1e-9}, {"nano", 1e-9}, {"p", 1e-12},    {"pico", 1e-12}, {"f", 1e-15},
                               {"м", 1e-3}, {"мк", 1e-6},   {"н", 1e-9},     {NULL, 0}};
static const Prefix LARGE[] = {{"", 1}, {"k", 1e3}, {"m", 1e6}, {"g", 1e9}, {NULL, 0}};

static const struct {
    const char *text;
    Quantity quantity;
} BASES[] = {
    {"v", QUANTITY_VOLTS},         {"volt", QUANTITY_VOLTS},     {"volts", QUANTITY_VOLTS},
    {"v dc", QUANTITY_VOLTS},      {"s", QUANTITY_SECONDS},      {"sec", QUANTITY_SECONDS},
    {"secs", QUANTITY_SECONDS},    {"second", QUANTITY_SECONDS}, {"seconds", QUANTITY_SECONDS},
    {"В", QUANTITY_VOLTS},         {"с", QUANTITY_SECONDS},      {"hz", QUANTITY_HERTZ},
    {"s/s", QUANTITY_HERTZ},       {"sa/s", QUANTITY_HERTZ},     {"sps", QUANTITY_HERTZ},
    {"samples/s", QUANTITY_HERTZ},
};

static bool spells(const char *text, size_t length, const char *prefix, const char *base)
{
    const size_t split = strlen(prefix);
    return length == split + strlen(base) && g_ascii_strncasecmp(text, prefix, split) == 0 &&
           g_ascii_strncasecmp(text + split, base, length - split) == 0;
}

Unit unit_parse(const char *text, size_t length)
{
    for (size_t i = 0; length > 0 && i < G_N_ELEMENTS(BASES); i++) {
        if (g_ascii_tolower(text[length - 1]) != BASES[i].text[strlen(BASES[i].text) - 1])
            continue;
        for (const Prefix *prefix = BASES[i].quantity == QUANTITY_HERTZ ? LARGE : SMALL; prefix->text;
             prefix++)
            if (spells(text, length, prefix->text, BASES[i].text))
                return (Unit){BASES[i].quantity, prefix->factor};
    }
    return (Unit){length > 0 ? QUANTITY_OTHER : QUANTITY_UNSTATED, 1};
}

Unit unit_named(const char *text)
{
    return unit_parse(text, strlen(text));
}

double rate_rounded(double rate_hz, double tolerance)
{
    if (!(isnormal(rate_hz) && rate_hz > 0))
        return 0;
    /* A step a hundred times the tolerance makes a chance hit unlikely, and harmless anyway. */
    const double step = pow(10, ceil(log10(100 * fmax(tolerance, 1e-13) * rate_hz)));
    const double rounded = step >= 1 ? round(rate_hz / step) * step : round(rate_hz);
    return fabs(rounded - rate_hz) <= fmax(tolerance, 1e-13) * rate_hz ? rounded : rate_hz;
}

double rate_from_interval(double interval_s)
{
    if (!(interval_s > FLT_MIN && interval_s < FLT_MAX))
        return 0;
    return rate_rounded(1 / interval_s, (float)interval_s == interval_s ? FLT_EPSILON : 0);
}
