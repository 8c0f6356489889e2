/* A Hann window that reads the level of a stretch of samples, and the size and phase of a tone in it. */
#pragma once

#include <complex.h>

#include "dsp/kernels.h"

/* Covers `length` samples, at least 2, and pads `count` beyond that. `radians` is the tone's advance
 * in one sample. The plain window sums to 1. */
BlProbe bl_probe_make(size_t length, double radians);
void bl_probe_clear(BlProbe *probe);

/* The sum of the plain window's squares: what it leaves of white noise's variance. */
double bl_probe_noise_gain(const BlProbe *probe);

/* A e^(ip) for a tone A sin(wt + p), with t = 0 in the middle of the window's `length`. */
static inline float complex bl_probe_tone(BlMoments moments)
{
    return __builtin_complex(moments.sine, moments.cosine);
}

/* The probe applied once, from x[0]. */
BlMoments bl_probe_read(const BlProbe *probe, const float *x);
