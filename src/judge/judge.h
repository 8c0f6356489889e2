/* Turns a measured result into a judged one: is the board good, and if not, what should be fixed? */
#pragma once

#include "core/result.h"
#include "judge/calibration.h"
#include "judge/limit_file.h"

/* What to judge by. All zeros is valid: findings alone, and no verdict. Nothing here is owned. */
typedef struct {
    const BlLimits *limits;
    /* The one whose correction the analyser was given. Here it only adds its own uncertainty. */
    const BlCalibration *calibration;
    const BlResult *reference;  /* a stored report, for each value to be shown against */
    const char *reference_name; /* its file, for the trace */
    /* The digitiser's stated accuracy, as ± limits; 0 when not stated. What the calibration covers
     * takes its accuracy from the calibration instead. */
    double gain_accuracy_percent, timebase_accuracy_ppm;
} BlCriteria;

/* Call once on each result. In this order it
 * - widens uncertainties by the digitiser's accuracy, or adds the note "digitiser-accuracy" without one;
 * - names the faults of the capture and of the board, and withholds what a fault of the capture spoils;
 * - fills each measurement's reference, limit and verdict. A limit on something that was not measured
 *   adds a measurement without a value, whose verdict is BL_VERDICT_UNCHECKED;
 * - sorts the findings, worst first, with consequences straight after their cause;
 * - sets the trace's limits, calibration, reference and accuracies (NaN when unknown);
 * - with limits, sets the verdict: fail if a limit was broken or a finding is a fault, else pass.
 * Limits and calibrations are only read, so threads may share them. */
void bl_judge(BlResult *result, const BlCriteria *criteria);

/* A stated accuracy as typed: "2", "2%" or "±2 %" with `unit` "%"; "30" or "30ppm" with "ppm". */
bool bl_parse_accuracy(const char *text, const char *unit, double *accuracy, GError **error);
