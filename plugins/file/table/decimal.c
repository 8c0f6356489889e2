#include "table/decimal.h"

#include <math.h>

#define SCPI_INFINITY 9.89e37

const double decimal_powers[DECIMAL_EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                     1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                     1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

double decimal_scale(uint64_t digits, int exponent)
{
    const int most = DECIMAL_EXACT_POWERS - 1;
    double value = (double)digits;
    for (; exponent < -most; exponent += most)
        value /= decimal_powers[most];
    for (; exponent > most; exponent -= most)
        value *= decimal_powers[most];
    value = exponent < 0 ? value / decimal_powers[-exponent] : value * decimal_powers[exponent];
    return value < SCPI_INFINITY ? value : INFINITY;
}

uint64_t decimal_shorten(const char *text, const char *end, int *exponent)
{
    uint64_t digits = 0;
    for (; text < end; text++) {
        if (!g_ascii_isdigit(*text))
            continue;
        if (digits < INT64_MAX / 10)
            digits = digits * 10 + (*text - '0');
        else
            ++*exponent;
    }
    return digits;
}
