/* Like lines, averaged: luma on sync time, chroma on subcarrier phase.
 *
 * Levels are mV above the back porch. Time 0 is the 50 % point of the sync's leading edge. The samples
 * are band-limited, so they may be interpolated. */
#pragma once

#include <complex.h>

#include "core/lineset.h"

/* A value with its standard error. NaN when it was not seen. */
typedef struct {
    double value, error;
} BlEstimate;

/* Random noise on flat lines: what repeats with sync or with the subcarrier, and tilt, are left out. */
typedef struct {
    size_t count; /* 0 unless the lines are flat and there are enough of them */
    double step_hz;
    double *density; /* one-sided, in mV²/Hz, at 0, step_hz, 2 step_hz ... up to half the rate */
    double degrees;  /* of freedom in each bin: its relative standard error is 1 / sqrt(degrees) */
} BlNoiseSpectrum;

typedef struct {
    double rate_hz;  /* the capture's, halved until it is under 80 MS/s */
    double start_us; /* of sample 0; about -2 */
    size_t count;    /* to the next sync */

    /* With `combed`, the lines' subcarrier phases differed, and `luma_mv` is all that is locked to sync,
     * at full bandwidth: a 3.58 MHz multiburst packet stays in it. Otherwise (one line, or the same
     * phase on each) luma and chroma are split by a filter, and fine luma detail is true only in
     * `composite_mv`. Without burst the two are the same, and `combed` is set. */
    bool combed;
    float *luma_mv;
    float *composite_mv; /* luma plus chroma, at the subcarrier phase of one real line */

    /* U + jV as transmitted, of magnitude half the peak-to-peak value, within ± subcarrier_hz of the
     * subcarrier. [0] is NTSC's lines (burst at 180°) or PAL's +V lines (135°); [1] is PAL's -V lines
     * (225°), not mirrored. Either is NULL when there were no such lines. */
    float complex *chroma_mv[2];
    double subcarrier_hz; /* 0 without burst */

    uint64_t lines, chroma_lines[2];
    BlLineSet where;
    uint64_t first_seen, last_seen; /* in line periods from the start */

    /* The noise left after averaging, as the rms of white noise of the same density: a mean of n samples
     * of luma, or of either part of chroma, has this over sqrt(n). */
    double luma_noise_mv, chroma_noise_mv[2];
    double blanking_noise_mv; /* standard error of the zero that all of luma shares */
    double timing_noise_ns;   /* rms error of aligning one line: it blurs the average by this much */

    float *clipped; /* for each sample, the share of the digitiser's samples near it that were on a rail */

    BlNoiseSpectrum noise;
    /* Where flat lines carry colour: the rms scatter of the envelope along and across its own vector,
     * within about 400 kHz of the subcarrier, over the vector's length. Otherwise NaN. */
    double chroma_am_noise, chroma_pm_noise;
} BlAverage;

void bl_average_free(BlAverage *average);

static inline double bl_average_time_us(const BlAverage *average, double index)
{
    return average->start_us + index * 1e6 / average->rate_hz;
}

static inline double bl_average_index(const BlAverage *average, double time_us)
{
    return (time_us - average->start_us) * average->rate_hz / 1e6;
}

/* Means between two times, under a Hann window: of `luma_mv` or `composite_mv`, and of one kind of chroma.
 * The errors are from noise alone; chroma's is of either part. */
BlEstimate bl_average_level(const BlAverage *average, const float *samples_mv, double from_us, double to_us);
double complex bl_average_chroma(const BlAverage *average, size_t kind, double from_us, double to_us,
                                 double *error_mv);

/* Luma at full bandwidth. */
static inline const float *bl_average_detail(const BlAverage *average)
{
    return average->combed ? average->luma_mv : average->composite_mv;
}

/* Whether enough samples between two times were on a rail to spoil a level taken there. */
bool bl_average_clipped(const BlAverage *average, double from_us, double to_us);
