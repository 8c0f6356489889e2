/* Values as people read them: with as many digits as their uncertainty supports, the same in every locale. */
#pragma once

#include "core/result.h"

/* Short text, returned by value, so that `bl_digits(v, u).text` can stand as an argument. It lasts to the
 * end of the statement; keep the struct in a variable to use it longer. */
typedef struct {
    char text[96];
} BlDigits;

/* Decimal places that show one digit of the uncertainty, or two when it starts with 1 or 2. An exact value,
 * whose uncertainty is 0 or NaN, gets as many as it needs. From 0 to 6. */
int bl_decimals(double value, double uncertainty);

/* "-1.50", never "-0.00"; "n/a" for NaN. The signed form writes "+1.50". */
BlDigits bl_digits_fixed(double value, int decimals);
BlDigits bl_digits_signed(double value, int decimals);

/* The value alone, as "279.1". */
BlDigits bl_digits(double value, double uncertainty);
/* The uncertainty to the same places, rounded up, as "0.4". */
BlDigits bl_digits_uncertainty(double uncertainty);
/* "279.1 ± 0.4 mV", "103.2 ± 0.3°" or "262.5 lines". */
BlDigits bl_digits_reading(double value, double uncertainty, BlUnit unit);
