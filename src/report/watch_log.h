/* Chosen values over time: a row of CSV or JSON for each interval, or a table of the latest and the extremes.
 */
#pragma once

#include "core/result.h"
#include "report/table.h"

typedef enum { BL_WATCH_TABLE, BL_WATCH_CSV, BL_WATCH_JSON } BlWatchFormat;

typedef struct BlWatchLog BlWatchLog;

/* `patterns` are ids, in which * and ? are wild, ending in NULL; NULL chooses a usual few. They are looked up
 * in `first`, which fixes the columns. A pattern that matches nothing is an error. */
BlWatchLog *bl_watch_log_new(BlWatchFormat format, const char *const *patterns, const BlResult *first,
                             GError **error);
void bl_watch_log_free(BlWatchLog *log);

/* Appends whole lines: one row, after the header if it is the first, or the whole table. `result` is NULL
 * for an interval without video. `elapsed_s` is the interval's end. */
void bl_watch_log_add(BlWatchLog *log, const BlPage *page, const char *time, double elapsed_s,
                      const BlResult *result);
