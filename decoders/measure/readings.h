/* What the test-signal modules share: arithmetic on estimates, reasons, and the way into the result. */
#pragma once

#include "core/module.h"
#include "recognise/catalogue.h"

#define BL_DEG_PER_RADIAN (180 / G_PI)
#define BL_DB_PER_NEPER (20 / G_LN10)
/* Averages are flat up to this share of the sample rate. */
#define BL_USABLE_SHARE 0.4

typedef struct {
    BlEstimate estimate;
    double method;       /* the 95 % bound on what the method adds to the noise's error */
    double nominal;      /* or NaN */
    const char *spoiled; /* why the value is withheld, or NULL */
} BlReading;

BlMeasurement *bl_reading_set(BlResult *result, const BlQuantity *quantity, BlReading reading);
void bl_reading_withhold_all(BlResult *result, const BlQuantity *quantities, size_t count,
                             const char *reason);

/* Why there is no value when a signal was not found, with the `burstlock pattern` that supplies it. */
const char *bl_reason_absent(const BlObservation *observation, BlResult *result, const char *signal,
                             const char *pattern);
/* The same for a signal that needs chroma: without burst, that is the reason. */
const char *bl_reason_absent_chroma(const BlObservation *observation, BlResult *result, const char *signal,
                                    const char *pattern);
/* NULL unless clipping spoils levels in the span. */
const char *bl_reason_clipped(const BlAverage *average, BlSpan span);
/* NULL unless the capture's rate is below the one needed. */
const char *bl_reason_slow(const BlObservation *observation, BlResult *result, double needed_hz);

/* These take their arguments as independent. */
BlEstimate bl_estimate_difference(BlEstimate a, BlEstimate b);
BlEstimate bl_estimate_ratio(BlEstimate a, BlEstimate b);
BlEstimate bl_estimate_scaled(BlEstimate a, double factor);
BlEstimate bl_estimate_db(BlEstimate ratio);

/* Noise pushes an extreme outwards, the more so the more values contend for it. These two widen the error
 * so that its 95 % interval still holds the truth. `independence`, up to 1, is the share of the values
 * whose noise is their own. */
BlEstimate bl_estimate_spread(const BlEstimate *values, size_t count, double independence);
BlEstimate bl_estimate_largest_size(const BlEstimate *values, size_t count, double independence);

/* Noise in timing the lines blurs their average. This is the gain that undoes it, at one frequency. */
BlEstimate bl_unblurring_gain(const BlAverage *average, double mhz);

/* A packet of chroma against a reference packet. The errors are of that packet's noise alone. */
typedef struct {
    BlEstimate gain, phase_deg;
} BlPacketRatio;

/* Compares within each line as transmitted, positive leading, and only then takes PAL's two sorts of line
 * together. Whatever chroma is in `bare` is taken from every packet, unless that span is absent. */
void bl_compare_packets(const BlAverage *average, const BlSpan *packets, size_t count, size_t reference,
                        BlSpan bare, BlPacketRatio *ratios);

/* A curve of the average's own samples over a span, against time in µs. */
void bl_curve_of_samples(BlResult *result, const char *id, const BlAverage *average, const float *samples_mv,
                         BlSpan span);
/* A curve of values against their number, counted from `first`. */
void bl_curve_of_steps(BlResult *result, const char *id, BlUnit unit, const BlEstimate *values, size_t count,
                       int first);
