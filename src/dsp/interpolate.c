#include "dsp/interpolate.h"

#include <glib.h>
#include <math.h>

#define PHASES 128
#define KAISER_BETA 9.0

typedef float Table[PHASES + 1][BL_SINC_MAX_TAPS];

static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; k < 24; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

static void fill(Table table, size_t count)
{
    const double half = (double)count / 2;
    for (size_t phase = 0; phase <= PHASES; phase++) {
        double taps[BL_SINC_MAX_TAPS], sum = 0;
        for (size_t i = 0; i < count; i++) {
            const double x = (double)i - (half - 1) - (double)phase / PHASES;
            taps[i] = (x == 0 ? 1 : sin(G_PI * x) / (G_PI * x)) *
                      bessel_i0(KAISER_BETA * sqrt(fmax(0, 1 - x * x / (half * half))));
            sum += taps[i];
        }
        for (size_t i = 0; i < count; i++)
            table[phase][i] = (float)(taps[i] / sum);
    }
}

void bl_sinc_taps(double fraction, size_t count, float *taps)
{
    static Table short_table, long_table;
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        fill(short_table, BL_SINC_MAX_TAPS / 2);
        fill(long_table, BL_SINC_MAX_TAPS);
        g_once_init_leave(&ready, 1);
    }
    const size_t phase = MIN((size_t)(fraction * PHASES), PHASES - 1);
    const float share = (float)(fraction * PHASES - (double)phase);
    const float *below = (count == BL_SINC_MAX_TAPS ? long_table : short_table)[phase];
    const float *above = (count == BL_SINC_MAX_TAPS ? long_table : short_table)[phase + 1];
    for (size_t i = 0; i < count; i++)
        taps[i] = below[i] + share * (above[i] - below[i]);
}

double bl_interpolate(const float *samples, size_t count, double index)
{
    if (count == 0 || isnan(index))
        return NAN;
    index = CLAMP(index, 0, (double)count - 1);
    float taps[BL_SINC_MAX_TAPS];
    bl_sinc_taps(index - floor(index), BL_SINC_MAX_TAPS, taps);
    const ptrdiff_t first = (ptrdiff_t)index - (BL_SINC_MAX_TAPS / 2 - 1);
    double sum = 0;
    for (ptrdiff_t i = 0; i < BL_SINC_MAX_TAPS; i++)
        sum += (double)taps[i] * samples[CLAMP(first + i, 0, (ptrdiff_t)count - 1)];
    return sum;
}

/* Regula falsi between two neighbouring samples that lie on either side of the level. */
static double refine(const float *samples, size_t count, double level, double a, double b)
{
    double at_a = samples[(size_t)a] - level, at_b = samples[(size_t)b] - level, at = a;
    for (int round = 0; round < 6 && at_a != at_b; round++) {
        at = a + (b - a) * at_a / (at_a - at_b);
        const double value = bl_interpolate(samples, count, at) - level;
        if ((value < 0) == (at_a < 0)) {
            a = at;
            at_a = value;
        } else {
            b = at;
            at_b = value;
        }
    }
    return at;
}

double bl_crossing(const float *samples, size_t count, double level, double from, double to)
{
    if (count < 2 || isnan(from) || isnan(to))
        return NAN;
    const ptrdiff_t last = lround(CLAMP(to, 0, (double)count - 1));
    ptrdiff_t i = lround(CLAMP(from, 0, (double)count - 1));
    for (const ptrdiff_t step = last > i ? 1 : -1; i != last; i += step)
        if ((samples[i] < level) != (samples[i + step] < level))
            return refine(samples, count, level, (double)i, (double)(i + step));
    return NAN;
}
