/* Many boards' reports together: yield, and the mean, spread and outliers of each measurement. */
#pragma once

#include "report/report.h"

typedef struct {
    const char *name;     /* its file */
    const char *labels;   /* "serial=42"; may be empty */
    const char *standard; /* "pal" */
    const char *limits;   /* may be NULL */
    const char *time;     /* may be NULL */
    const char *causes;   /* the ids of its faults and broken limits; may be empty */
    BlVerdict verdict;
} BlBoard;

typedef struct {
    size_t board; /* an index into the summary's boards */
    double value, uncertainty;
    bool outlier;
} BlReading;

/* One measurement on one standard: NTSC and PAL boards are never averaged together. */
typedef struct {
    const BlStandard *standard;
    BlQuantity quantity;
    BlLimit limit;    /* its bounds only; NaN unless every judged report has the same */
    GArray *readings; /* of BlReading; never empty */
    size_t judged, failed;
    double mean, deviation, least, most, median; /* the sample standard deviation is NaN for one board */
    double uncertainty;                          /* the median of the readings' */
    size_t outliers;
} BlSeries;

/* A fault, or a broken limit, and how many boards have it. */
typedef struct {
    const char *id;
    bool is_fault;
    size_t boards;
} BlCause;

typedef struct {
    GArray *boards;    /* of BlBoard, in the order added */
    GPtrArray *series; /* of BlSeries */
    GArray *causes;    /* of BlCause; once finished, commonest first */
    size_t passed, failed;
    GHashTable *index; /* the series by standard, id and unit */
    GStringChunk *strings;
} BlSummary;

BlSummary *bl_summary_new(void);
void bl_summary_free(BlSummary *summary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSummary, bl_summary_free)

/* Copies what it needs. Levels from a capture without volts are left out: they are not millivolts. */
void bl_summary_add(BlSummary *summary, const char *name, const BlResult *result);
/* Works out each series' statistics, after the last report. An outlier is more than 3.5 robust standard
 * deviations from the median, and clear of it by three times the uncertainty; it takes five boards. */
void bl_summary_finish(BlSummary *summary);

/* As text, CSV or HTML only. The caller frees it. */
char *bl_summary_render(const BlSummary *summary, BlReportFormat format, const BlReportOptions *options);
