#include "core/digits.h"

#include <math.h>
#include <string.h>

#define MAX_DECIMALS 6
/* Beyond this a number is written with an exponent, so that it always fits. */
#define LARGEST_FIXED 1e15
/* Keeps 0.3, which is not exact in binary, from counting as 0.2999 or 0.3001. */
#define SLACK 1e-9

int bl_decimals(double value, double uncertainty)
{
    int decimals = 0;
    for (; decimals < MAX_DECIMALS; decimals++) {
        const double scale = pow(10, decimals);
        const bool enough = uncertainty > 0 ? uncertainty * scale >= 3 - SLACK
                                            : !(fabs(value * scale - round(value * scale)) > 1e3 * SLACK);
        if (enough)
            break;
    }
    return decimals;
}

BlDigits bl_digits_fixed(double value, int decimals)
{
    BlDigits digits = {"n/a"};
    if (!isfinite(value))
        return digits;
    char format[8] = "%.6g";
    if (fabs(value) < LARGEST_FIXED)
        g_snprintf(format, sizeof format, "%%.%df", CLAMP(decimals, 0, 15));
    g_ascii_formatd(digits.text, sizeof digits.text, format, value);
    if (digits.text[0] == '-' && !strpbrk(digits.text, "123456789"))
        memmove(digits.text, digits.text + 1, strlen(digits.text));
    return digits;
}

BlDigits bl_digits_signed(double value, int decimals)
{
    const BlDigits plain = bl_digits_fixed(value, decimals);
    BlDigits digits = {"+"};
    g_strlcat(digits.text, plain.text, sizeof digits.text);
    return value > 0 && strpbrk(plain.text, "123456789") ? digits : plain;
}

BlDigits bl_digits(double value, double uncertainty)
{
    return bl_digits_fixed(value, bl_decimals(value, uncertainty));
}

BlDigits bl_digits_uncertainty(double uncertainty)
{
    const int decimals = bl_decimals(0, uncertainty);
    const double scale = pow(10, decimals);
    return bl_digits_fixed(ceil(uncertainty * scale * (1 - SLACK)) / scale, decimals);
}

BlDigits bl_digits_reading(double value, double uncertainty, BlUnit unit)
{
    BlDigits digits = bl_digits(value, uncertainty);
    if (!isfinite(value))
        return digits;
    if (uncertainty > 0) {
        const BlDigits spread = bl_digits_uncertainty(uncertainty);
        g_strlcat(digits.text, " ± ", sizeof digits.text);
        g_strlcat(digits.text, spread.text, sizeof digits.text);
    }
    if (unit != BL_UNIT_NONE && unit != BL_UNIT_DEG)
        g_strlcat(digits.text, " ", sizeof digits.text);
    g_strlcat(digits.text, bl_unit_symbol(unit), sizeof digits.text);
    return digits;
}
