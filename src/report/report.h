/* Reports: one judged result, written as text, JSON, CSV, JUnit or HTML. docs/reports.md describes each. */
#pragma once

#include "core/observation.h"
#include "core/result.h"

#define BL_REPORT_SCHEMA 1

typedef enum {
    BL_REPORT_TEXT,
    BL_REPORT_JSON,
    BL_REPORT_CSV,
    BL_REPORT_JUNIT,
    BL_REPORT_HTML,
} BlReportFormat;

/* By the name's extension, in either case: .txt, .json, .csv, .xml or .html. */
bool bl_report_format_of_path(const char *path, BlReportFormat *format, GError **error);

/* All zeros is what a file wants. */
typedef struct {
    bool colour; /* text: for a terminal */
    int width;   /* text: the columns that sentences are wrapped to; 0 is 100 */
    bool curves; /* JSON: include them */
    /* HTML: what the plots are drawn from, analysed with `keep_frame`. Without it there are fewer. */
    const BlObservation *observation;
} BlReportOptions;

/* The whole report, as UTF-8. The caller frees it. */
char *bl_report_render(const BlResult *result, BlReportFormat format, const BlReportOptions *options);

/* Writes it in the format that the name gives, whole or not at all. `input`, the source's address, is never
 * replaced. It and `observation` may be NULL. */
bool bl_report_save(const BlResult *result, const BlObservation *observation, const char *path,
                    const char *input, GError **error);

#define BL_REPORT_MAX_BYTES (16 << 20)
#define BL_REPORT_MAX_DEPTH 16
#define BL_REPORT_MAX_ENTRIES 4096 /* of measurements, findings and labels, each */

/* Reads a stored JSON report back: its standard, scan, measurements, findings, verdict, labels, time,
 * checksum and the name of its limits. `name` stands for the file in errors. */
BlResult *bl_report_load(const char *path, GError **error);
BlResult *bl_report_parse(const char *name, const char *bytes, size_t size, GError **error);
