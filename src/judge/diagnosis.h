/* Naming faults. Each finder reports what it sees; bl_diagnose then folds consequences under their causes. */
#pragma once

#include "judge/finding_ids.h"
#include "judge/limit_file.h"

typedef struct {
    bool found;
    BlSeverity severity;
    BlFindingId cause; /* set by a finder that knows it */
    const char *message, *advice;
} BlSymptom;

typedef struct {
    BlResult *result;
    const BlSignal *signal;
    const BlLimits *limits; /* may be NULL */
    const char *part;       /* "AD725", or "encoder" */
    double scale;           /* what probe and termination have done to every level */
    BlSymptom symptoms[BL_FINDING_COUNT];
} BlDiagnosis;

/* Adds the findings, and withholds what faults of the capture spoil. `limits` may be NULL. */
void bl_diagnose(BlResult *result, const BlLimits *limits);
/* Worst first, with consequences straight after their cause. */
void bl_sort_findings(BlResult *result);

/* `advice` must last as long as the result. */
BlSymptom *bl_symptom(BlDiagnosis *diagnosis, BlFindingId id, BlSeverity severity, const char *advice,
                      const char *format, ...) G_GNUC_PRINTF(5, 6);
/* A level with the probe and the termination divided out, or NaN. */
double bl_true_level_mv(const BlDiagnosis *diagnosis, const char *id);
/* How far a value is from zero for certain: its size less its uncertainty. NaN when there is none. */
double bl_at_least(const BlDiagnosis *diagnosis, const char *id);
bool bl_part_is(const BlDiagnosis *diagnosis, const char *part);

/* In the order in which they must run. */
void bl_find_capture_faults(BlDiagnosis *diagnosis);
void bl_find_level_faults(BlDiagnosis *diagnosis);
void bl_find_sync_faults(BlDiagnosis *diagnosis);
void bl_find_subcarrier_faults(BlDiagnosis *diagnosis);
void bl_find_baseline_faults(BlDiagnosis *diagnosis);
void bl_find_colour_faults(BlDiagnosis *diagnosis);
