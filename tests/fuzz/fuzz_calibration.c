#include <math.h>

#include "fuzz/fuzz.h"
#include "judge/calibration.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlCalibration) calibration = bl_calibration_parse("fuzz", (const char *)data, size, &error);
    g_assert((calibration == NULL) == (error != NULL));
    const BlCorrection correction = bl_calibration_correction(calibration);
    g_assert(fabs(correction.gain_error) < 1 && fabs(correction.timebase_error) < 1);
    for (size_t i = 0; i < correction.response_count; i++) {
        g_assert(correction.response[i].gain > 0.1 && correction.response[i].gain < 2.5);
        g_assert(correction.response[i].hz > (i > 0 ? correction.response[i - 1].hz : 0));
    }
    g_assert(!calibration || isfinite(bl_calibration_response_accuracy(calibration, 4e6)));
    return 0;
}
