/* A digitiser's measured errors. docs/calibration.md describes the file. */
#pragma once

#include "core/analyser.h"

typedef struct BlCalibration BlCalibration;

/* A mistake is reported as "PATH:LINE: ...". */
BlCalibration *bl_calibration_load(const char *path, GError **error);
void bl_calibration_free(BlCalibration *calibration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlCalibration, bl_calibration_free)

/* For BlAnalysisOptions. NULL gives no correction. */
BlCorrection bl_calibration_correction(const BlCalibration *calibration);
