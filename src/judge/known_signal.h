/* Calibration readings from signals whose truth is known. Each call appends to `readings`, an array of
 * BlReading, or says why the signal will not do. */
#pragma once

#include "judge/calibration.h"

/* How far the source is trusted, as relative ± limits. */
typedef struct {
    double level, frequency;
} BlSourceAccuracy;

/* One unbroken run of one channel, in stored units. */
typedef struct {
    const float *samples;
    size_t count;
    double rate_hz;
    const BlChannel *channel;
} BlKnownRun;

/* Either of `hz` and `peak_to_peak_mv` may be NaN, for not known. */
bool bl_read_known_sine(const BlKnownRun *run, double hz, double peak_to_peak_mv, BlSourceAccuracy accuracy,
                        GArray *readings, GError **error);
bool bl_read_known_level(const BlKnownRun *run, double level_mv, BlSourceAccuracy accuracy, GArray *readings,
                         GError **error);
/* A judged result, measured without correction, of a generator that makes its standard's nominal values. */
bool bl_read_known_video(const BlResult *result, BlSourceAccuracy accuracy, GArray *readings, GError **error);
