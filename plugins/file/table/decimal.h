/* The number parser that every row of a table goes through. It is inline because it is most of the work,
 * and by hand because strtod is ten times slower and cannot say how finely a number was written. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define DECIMAL_MAX_DIGITS 19
#define DECIMAL_EXACT_POWERS 23

typedef struct {
    double value;
    int exponent; /* the power of ten of the last digit written */
} Decimal;

extern const double decimal_powers[DECIMAL_EXACT_POWERS];

/* digits × 10^exponent, for any exponent. From 9.9e37 up, which is how SCPI says so, it is infinite. */
double decimal_scale(uint64_t digits, int exponent);
/* The leading digits of a mantissa that is too long. Adds to `exponent` the number that it drops. */
uint64_t decimal_shorten(const char *text, const char *end, int *exponent);

static inline const char *decimal_digits(const char *at, uint64_t *digits)
{
    for (unsigned digit; (digit = (unsigned char)*at - '0') < 10; at++)
        *digits = *digits * 10 + digit;
    return at;
}

/* Parses [sign]digits[.digits][e[sign]digits] from text that ends in some other character; `mark` may stand
 * for the point. Returns where the number ends, or NULL if there is none. */
G_ALWAYS_INLINE static inline const char *decimal_parse(const char *at, char mark, Decimal *number)
{
    const bool negative = *at == '-';
    const char *const start = at + (negative | (*at == '+'));
    uint64_t digits = 0;
    at = decimal_digits(start, &digits);
    ptrdiff_t count = at - start;
    int exponent = 0;
    if (*at == '.' || *at == mark) {
        const char *const fraction = at + 1;
        at = decimal_digits(fraction, &digits);
        exponent = (int)(fraction - at);
        count -= exponent;
    }
    if (G_UNLIKELY(count == 0))
        return NULL;
    if (G_UNLIKELY(count >= DECIMAL_MAX_DIGITS))
        digits = decimal_shorten(start, at, &exponent);
    if ((*at | 0x20) == 'e') {
        const bool down = at[1] == '-';
        const char *const power = at + 1 + (down | (at[1] == '+'));
        uint64_t size = 0;
        at = decimal_digits(power, &size);
        if (G_UNLIKELY(at == power || at > power + 3))
            return NULL;
        exponent += down ? -(int)size : (int)size;
    }
    const double size = G_LIKELY(exponent <= 0 && exponent > -DECIMAL_EXACT_POWERS)
                            ? (double)(int64_t)digits / decimal_powers[-exponent]
                            : decimal_scale(digits, exponent);
    *number = (Decimal){size * (1 - 2 * negative), exponent};
    return at;
}

/* The size of one in the number's last digit. */
static inline double decimal_quantum(Decimal number)
{
    return number.exponent <= 0 && number.exponent > -DECIMAL_EXACT_POWERS
               ? 1 / decimal_powers[-number.exponent]
               : decimal_scale(1, number.exponent);
}
