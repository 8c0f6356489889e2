/* Band-limited interpolation by a windowed sinc. */
#pragma once

#include <stddef.h>

#define BL_SINC_MAX_TAPS 32

/* Taps that give the value `fraction` (0 to 1) of a sample past sample count / 2 - 1 of the `count`
 * that they cover. `count` is 16 or 32: flat to 1e-4 up to 0.31 or 0.40 of the sample rate. */
void bl_sinc_taps(double fraction, size_t count, float *taps);

/* The value at any index. Beyond either end, the end sample is taken to continue. */
double bl_interpolate(const float *samples, size_t count, double index);

/* Where the interpolated signal first crosses `level`, going from index `from` towards `to`, which
 * may be the lower. NaN if it does not. */
double bl_crossing(const float *samples, size_t count, double level, double from, double to);
