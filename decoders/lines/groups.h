/* Sorts lines into groups of like ones, in bounded memory. When there is no room, the group with the
 * fewest lines makes way, and one in the vertical interval last. */
#pragma once

#include "lines/noise.h"

#define BL_MAX_GROUPS 96

typedef struct {
    BlLikeness likeness;
    BlLook look;
    BlSums sums;
    BlNoiseSums noise;
    BlLineSet where;
    bool inserted;                  /* it began in the vertical interval */
    uint64_t first_seen, last_seen; /* on the count of all lines */
} BlLineGroup;

typedef struct {
    BlBins bins;
    BlNoiseGate gate;
    size_t line_samples;
    BlLineGroup *groups[BL_MAX_GROUPS];
    size_t count, latest;
} BlGroups;

void bl_groups_init(BlGroups *groups, const BlGrid *grid);
void bl_groups_clear(BlGroups *groups);
/* How many samples later the line's picture is than that of the group it resembles, or 0. */
double bl_groups_lag(const BlGroups *groups, const BlGridLine *samples, const BlSignature *signature,
                     float noise);
/* `clock` counts all lines, whether or not they are added. */
void bl_groups_add(BlGroups *groups, const BlGridLine *samples, const BlSignature *signature, BlLook look,
                   const BlLine *line, uint64_t clock);
/* Lists up to `most` groups last seen at or after `since`, most lines first. Returns how many. */
size_t bl_groups_list(const BlGroups *groups, uint64_t since, const BlLineGroup **list, size_t most);
