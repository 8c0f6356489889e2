/* A digitiser's measured errors. docs/calibration.md describes the file.
 *
 * The file holds what was applied and what was read. The corrections are worked out from all of its
 * readings together, so that runs may come in any order. */
#pragma once

#include "core/analyser.h"

#define BL_MAX_READINGS 1000

typedef enum {
    BL_READING_FREQUENCY, /* in Hz */
    BL_READING_LEVEL,     /* a DC level in mV, the digitiser's offset included */
    BL_READING_AMPLITUDE, /* in mV: a sine peak to peak, or at 0 Hz a step */
} BlReadingKind;

typedef struct {
    BlReadingKind kind;
    double at_hz; /* of an amplitude; otherwise NaN */
    double applied, read;
    double uncertainty; /* of the two together, at 95 % */
} BlReading;

typedef struct BlCalibration BlCalibration;

/* A mistake is reported with its line. */
BlCalibration *bl_calibration_load(const char *path, GError **error);
/* `name` stands for the file in errors and reports. */
BlCalibration *bl_calibration_parse(const char *name, const char *bytes, size_t size, GError **error);
void bl_calibration_free(BlCalibration *calibration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlCalibration, bl_calibration_free)

/* Adds readings to the end of a file, which is made if there is none, and returns all that it now holds.
 * `origin` says where they came from. On failure the file is as it was. */
BlCalibration *bl_calibration_add(const char *path, const BlReading *readings, size_t count,
                                  const char *origin, GError **error);

const char *bl_calibration_name(const BlCalibration *calibration);

/* For BlAnalysisOptions. NULL gives no correction. */
BlCorrection bl_calibration_correction(const BlCalibration *calibration);

/* A relative error as in BlCorrection, and how well it is known, at 95 %. Without a reading, 0 and NaN. */
typedef struct {
    double error, accuracy;
} BlKnownError;

BlKnownError bl_calibration_gain(const BlCalibration *calibration);
BlKnownError bl_calibration_timebase(const BlCalibration *calibration);

/* The gain at one frequency over that at DC. */
typedef struct {
    double hz, gain, accuracy;
} BlResponsePoint;

/* The points that were measured, by rising frequency; NULL past the last. */
const BlResponsePoint *bl_calibration_response(const BlCalibration *calibration, size_t index);
/* The relative doubt that the corrected response leaves at a frequency; 0 when none was measured. */
double bl_calibration_response_accuracy(const BlCalibration *calibration, double hz);
