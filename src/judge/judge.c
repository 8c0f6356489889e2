#include "judge/judge.h"

#include "judge/accuracy.h"
#include "judge/diagnosis.h"
#include "judge/verdicts.h"

void bl_judge(BlResult *result, const BlCriteria *criteria)
{
    bl_apply_accuracy(result, criteria);
    bl_diagnose(result, criteria->limits);
    if (criteria->limits) {
        bl_apply_limits(result, criteria->limits);
        result->trace.limits = bl_result_keep(result, bl_limits_name(criteria->limits));
    }
    if (criteria->reference) {
        bl_apply_reference(result, criteria->reference);
        result->trace.reference = bl_result_keep(result, criteria->reference_name);
    }
    if (criteria->calibration)
        result->trace.calibration = bl_result_keep(result, bl_calibration_name(criteria->calibration));
    bl_note_unknown_accuracy(result);
    bl_sort_findings(result);
}
