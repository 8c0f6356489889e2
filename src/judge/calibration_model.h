/* From readings to corrections: what calibration_file.c needs of calibration.c. */
#pragma once

#include "judge/calibration.h"

/* What makes a reading unusable, with the remedy, or NULL. */
const char *bl_reading_flaw(const BlReading *reading);
/* From readings without a flaw, oldest first. Fails if together they give a gain that no digitiser has. */
BlCalibration *bl_calibration_new(const char *name, const BlReading *readings, size_t count, GError **error);
