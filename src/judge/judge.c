#include "judge/judge.h"

#include <burstlock/base.h>

static void refuse(const char *what, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s cannot be read yet", what);
}

const char *const *bl_limits_builtin_names(void)
{
    static const char *const names[] = {NULL};
    return names;
}

const char *bl_limits_builtin_text(G_GNUC_UNUSED const char *name)
{
    return NULL;
}

BlLimits *bl_limits_load(const char *name_or_path, GError **error)
{
    refuse(name_or_path, error);
    return NULL;
}

void bl_limits_free(BlLimits *limits)
{
    g_free(limits);
}

const char *bl_limits_name(G_GNUC_UNUSED const BlLimits *limits)
{
    return "";
}

const char *bl_limits_title(G_GNUC_UNUSED const BlLimits *limits)
{
    return "";
}

BlCalibration *bl_calibration_load(const char *path, GError **error)
{
    refuse(path, error);
    return NULL;
}

void bl_calibration_free(BlCalibration *calibration)
{
    g_free(calibration);
}

BlCorrection bl_calibration_correction(G_GNUC_UNUSED const BlCalibration *calibration)
{
    return (BlCorrection){0};
}

bool bl_parse_accuracy(const char *text, G_GNUC_UNUSED const char *unit, double *accuracy, GError **error)
{
    *accuracy = 0;
    refuse(text, error);
    return false;
}

void bl_judge(BlResult *result, const BlCriteria *criteria)
{
    result->trace.reference = bl_result_keep(result, criteria->reference_name);
}
