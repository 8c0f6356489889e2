/* Filtering and resampling in one pass, from a table of taps: quick, and good to about 0.3 %.
 * It serves the displays; a measurement wants dsp/interpolate.h. */
#pragma once

#include <glib.h>
#include <stddef.h>

/* A sinc under a Blackman window. Frequencies are in cycles a sample. The gain falls from 1 to 0 over
 * 5.5 / `length` around the cutoff. With no cutoff it is the window alone, which does not ring, and has
 * a null at 3 / `length`. */
typedef struct {
    double length; /* in samples */
    double cutoff;
    double centre; /* if not 0, the same shape as a band-pass around this */
} BlKernel;

/* Interpolators: for band-limited samples, flat to a third of their rate; and for logic levels. */
#define BL_KERNEL_FLAT ((BlKernel){.length = 16, .cutoff = 0.5})
#define BL_KERNEL_STEPS ((BlKernel){.length = 2})

typedef struct BlResampler BlResampler;

BlResampler *bl_resampler_new(BlKernel kernel);
void bl_resampler_free(BlResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlResampler, bl_resampler_free)

/* The filtered signal at indices start, start + step ... `step` is positive and `count` is not 0. Beyond
 * either end, the end sample is taken to continue. */
void bl_resample(const BlResampler *resampler, const float *samples, size_t count, double start, double step,
                 float *out, size_t out_count);
