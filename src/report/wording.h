/* What the reports say about a result, worded once for every format. The caller frees each `char *`. */
#pragma once

#include "core/digits.h"
#include "report/table.h"

/* `value` less `other`; for a phase, the short way round. */
double bl_difference(const BlQuantity *quantity, double value, double other);
/* The value less its reference, and the uncertainty of that. NaN without both. */
double bl_change(const BlMeasurement *measurement);
double bl_change_uncertainty(const BlMeasurement *measurement);

bool bl_has_limit(const BlLimit *limit);
/* "243 to 329", "≥ 243" or "≤ 329"; empty with neither bound. */
BlDigits bl_limit_text(const BlLimit *limit);
/* "350.2 ± 0.4 mV; the limit is 243 to 329 (its origin)", or why there is no value to judge. */
char *bl_judgement_text(const BlMeasurement *measurement);

/* The measurements that failed, then the marginal, then the unchecked. It does not own them. */
GPtrArray *bl_limits_not_met(const BlResult *result);
/* Its id, with what caused it or that the capture did. */
char *bl_finding_heading(const BlFinding *finding);

/* A whole result's: "PASS", "FAIL" or "MEASURED". */
const char *bl_verdict_word(BlVerdict verdict);
BlTone bl_verdict_tone(BlVerdict verdict);
BlTone bl_severity_tone(BlSeverity severity);
/* "1 field" or "8 fields", after `separator` unless `text` is empty. Nothing for 0. */
void bl_append_count(GString *text, const char *separator, uint64_t count, const char *one, const char *many);

/* "NTSC composite, 525 lines, interlaced". */
char *bl_signal_text(const BlResult *result);
/* "against ad725: 12 limits met, 1 broken; 1 fault", to follow the verdict. */
char *bl_tally_text(const BlResult *result);
/* "board=rev B, serial=42". */
char *bl_pairs_text(const GArray *pairs);

/* The tables that the text and HTML reports share. */

/* A group's measured values; it may have no rows. `title` heads the first column and must outlive it. */
BlTable *bl_group_table(const BlResult *result, BlGroup group, const char *title);

typedef struct {
    const char *key;   /* for programs: "sample_rate" */
    const char *title; /* for people: "Sample rate" */
    char *text;
} BlFact;

/* Each is an array of BlFact that owns its texts. */

/* Where the result came from and how it was made, without the user's labels. */
GArray *bl_trace_facts(const BlResult *result);
/* What has no value: each title is a reason, and its text lists what that reason covers. */
GArray *bl_missing_facts(const BlResult *result);
