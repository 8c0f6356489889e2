/* The latest lines, one record each, for what varies more slowly than a line. */
#pragma once

#include "core/observation.h"

#define BL_HISTORY_LINES 5000

/* Levels are in the tape's units, and what is taken against a steady rate is still raw. */
typedef struct {
    BlLineRecord record;
    int64_t index;
    double drift_rad; /* of the burst against any steady tone */
    double cycles;    /* of the subcarrier at the sync, from any origin */
} BlHistoryEntry;

/* Start from all zeros. */
typedef struct {
    BlHistoryEntry *entries;
    uint64_t added;
} BlHistory;

void bl_history_add(BlHistory *history, const BlHistoryEntry *entry);
void bl_history_clear(BlHistory *history);
/* `scale` is mV in a unit of the tape; `cycles_per_line` is what a locked subcarrier would gain. */
void bl_history_describe(const BlHistory *history, double scale, double cycles_per_line,
                         BlObservation *observation);
