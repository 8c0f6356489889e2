/* The writers behind bl_report_render. Each appends to `out`. */
#pragma once

#include "report/json_writer.h"
#include "report/report.h"

void bl_write_text(GString *out, const BlResult *result, const BlReportOptions *options);
void bl_write_json(GString *out, const BlResult *result, const BlReportOptions *options);
void bl_write_csv(GString *out, const BlResult *result);
void bl_write_junit(GString *out, const BlResult *result);
void bl_write_html(GString *out, const BlResult *result, const BlReportOptions *options);

/* The members that a measurement has both in a report and in a row of `watch`. */
void bl_json_reading(BlJson *json, const BlMeasurement *measurement);
