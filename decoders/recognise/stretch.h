/* Means and sine fits over a stretch of an averaged line, with the errors that its noise implies.
 *
 * Each fades in and out over the stretch's first and last half microsecond, so that neither a nearby edge
 * nor a ripple at another frequency leaks in. A stretch that holds no samples gives NaN. */
#pragma once

#include "core/observation.h"

typedef struct {
    double from_us, to_us;
} BlSpan;

static inline double bl_span_us(BlSpan span)
{
    return span.to_us - span.from_us;
}

static inline double bl_span_centre_us(BlSpan span)
{
    return (span.from_us + span.to_us) / 2;
}

static inline BlSpan bl_span_inset(BlSpan span, double margin_us)
{
    return (BlSpan){span.from_us + margin_us, span.to_us - margin_us};
}

static inline BlSpan bl_span_around(double centre_us, double reach_us)
{
    return (BlSpan){centre_us - reach_us, centre_us + reach_us};
}

/* The samples that lie in a span: from `first` up to, but without, `end`. */
typedef struct {
    size_t first, end;
} BlSampleRange;

BlSampleRange bl_stretch_samples(const BlAverage *average, BlSpan span);

/* `samples` runs beside the average's own. The error leaves out that of blanking, which differences lose. */
BlEstimate bl_stretch_level(const BlAverage *average, const float *samples, BlSpan span);

/* U + jV, and the standard error of either part. */
typedef struct {
    double complex mv;
    double error_mv;
} BlVector;

/* `side` must be one that the average has. */
BlVector bl_stretch_chroma(const BlAverage *average, int side, BlSpan span);

/* A sine whose frequency is `mhz` at `at_us`, and changes evenly. */
typedef struct {
    double at_us, mhz, mhz_per_us;
} BlChirp;

/* level + Re((wave + drift τ) exp(j φ(τ))), where τ and the chirp's phase φ count from its `at_us`. */
typedef struct {
    double level_mv;
    double complex wave_mv, drift_mv_per_us;
    double wave_error_mv, drift_error_mv_per_us; /* of either part */
    double residual_mv;                          /* rms */
} BlWave;

BlWave bl_stretch_wave(const BlAverage *average, const float *samples, BlSpan span, BlChirp chirp);
/* The same, with a second sine near `image_mhz` fitted too and left out, unless that is 0. A slow pixel
 * clock leaves such an image, as far above half its frequency as the wave is below. */
BlWave bl_stretch_wave_beside(const BlAverage *average, const float *samples, BlSpan span, BlChirp chirp,
                              double image_mhz);

/* A steady sine, whose frequency is sought near `mhz`. Its amplitude is peak to peak, at the centre. */
typedef struct {
    BlEstimate mhz, amplitude_mv;
    double residual_mv;
} BlTone;

BlTone bl_stretch_tone(const BlAverage *average, const float *samples, BlSpan span, double mhz,
                       double image_mhz);

/* The Fourier transform, at one frequency, of what stands above a level; and the same weighted by time, from
 * which group delay follows. Time counts from the span's centre. The window here is a bell, (1 - x²)³. */
typedef struct {
    double complex mv_us, mv_us2;
} BlTransform;

BlTransform bl_stretch_transform(const BlAverage *average, const float *samples, BlSpan span, double level_mv,
                                 double mhz);

/* The top of a pulse, on the interpolated signal, within a span. `sign` is -1 for one that points down. */
typedef struct {
    double at_us, mv;
} BlPeak;

BlPeak bl_stretch_peak(const BlAverage *average, const float *samples, BlSpan span, int sign);

/* Where the signal first crosses a level on either side of a time, within `reach_us`; else NaN. */
BlSpan bl_stretch_width(const BlAverage *average, const float *samples, double centre_us, double reach_us,
                        double level_mv);
