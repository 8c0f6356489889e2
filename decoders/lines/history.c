#include "lines/history.h"

#include <math.h>

#include "dsp/trend.h"

void bl_history_add(BlHistory *history, const BlHistoryEntry *entry)
{
    if (!history->entries)
        history->entries = g_new(BlHistoryEntry, BL_HISTORY_LINES);
    history->entries[history->added++ % BL_HISTORY_LINES] = *entry;
}

void bl_history_clear(BlHistory *history)
{
    g_free(history->entries);
    *history = (BlHistory){0};
}

static const BlHistoryEntry *entry_at(const BlHistory *history, size_t place)
{
    const uint64_t oldest = history->added - MIN(history->added, BL_HISTORY_LINES);
    return &history->entries[(oldest + place) % BL_HISTORY_LINES];
}

static void describe_run(const BlHistory *history, size_t from, size_t to, double cycles_per_line,
                         BlLineRecord *records)
{
    const BlHistoryEntry *first = entry_at(history, from);
    BlTrend times = {0}, drifts = {0};
    BlMean slip = {0};
    for (size_t i = from; i < to; i++) {
        const BlHistoryEntry *entry = entry_at(history, i);
        const double line = (double)(entry->index - first->index);
        bl_trend_add(&times, line, entry->record.time_s - first->record.time_s);
        if (isnan(entry->drift_rad))
            continue;
        bl_trend_add(&drifts, entry->record.time_s, entry->drift_rad);
        bl_mean_add(&slip, entry->cycles - cycles_per_line * line);
    }
    for (size_t i = from; i < to; i++) {
        const BlHistoryEntry *entry = entry_at(history, i);
        const double line = (double)(entry->index - first->index);
        BlLineRecord *record = &records[i];
        record->late_ns = (float)(1e9 * (record->time_s - first->record.time_s - bl_trend_at(&times, line)));
        record->burst_deg = (float)((entry->drift_rad - bl_trend_at(&drifts, record->time_s)) * 180 / G_PI);
        record->sch_deg = (float)(360 * (entry->cycles - cycles_per_line * line - slip.mean));
    }
}

void bl_history_describe(const BlHistory *history, double scale, double cycles_per_line,
                         BlObservation *observation)
{
    const size_t count = observation->history_count = MIN(history->added, BL_HISTORY_LINES);
    BlLineRecord *records = observation->history = g_new(BlLineRecord, count);
    for (size_t i = 0, run_from = 0; i < count; i++) {
        records[i] = entry_at(history, i)->record;
        records[i].blanking_mv *= (float)scale;
        records[i].tip_mv *= (float)scale;
        records[i].picture_mv *= (float)scale;
        records[i].burst_mv *= (float)scale;
        if (i + 1 == count || entry_at(history, i + 1)->record.run != records[i].run) {
            describe_run(history, run_from, i + 1, cycles_per_line, records);
            run_from = i + 1;
        }
    }
}
