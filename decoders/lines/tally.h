/* Everything that is accumulated about one signal, across records and gaps. */
#pragma once

#include "core/analyser.h"
#include "lines/fields.h"
#include "lines/groups.h"
#include "lines/history.h"
#include "lock/raster.h"

typedef struct {
    BlSyncShape shape;
    bool inverted;
    const BlSystem *system;
    BlGrid grid;
    BlCarrier carrier;
    float *samples; /* one line on the grid */

    BlSums horizontal;
    BlGroups groups;
    BlFields fields;
    BlHistory history;

    BlTrend edges;  /* sync times against line index */
    BlTrend cycles; /* subcarrier phase at sync against line index, less `cycles_per_line` for each */
    double cycles_per_line;
    double standard_cycles; /* a line, in its standard; NaN if it has none */
    double complex sch;     /* the sum of e^(2ip) */
    double sch_lines;
    BlMean height, noise, edge_variance, start_variance;

    uint32_t run;
    bool run_open;
    int64_t run_index; /* of the run's first line */
    double run_edge;
    uint64_t spanned, lines, records; /* line periods; those with an ordinary sync; records with any */
    uint64_t steps, steps_in_vertical, dropouts, pictures_moved;
} BlTally;

BlTally *bl_tally_new(const BlTape *tape, BlSyncShape shape, const BlSystem *system, const BlColour *colour);
void bl_tally_free(BlTally *tally);

/* Whether syncs of this shape, on the tape as it is now, can be of the same signal. */
bool bl_tally_fits(const BlTally *tally, const BlTape *tape, BlSyncShape shape);
/* Burst has appeared on a signal that had none. */
void bl_tally_gain_colour(BlTally *tally, const BlTape *tape, const BlColour *colour);

/* One line, and what is needed to make sense of it. */
typedef struct {
    const BlTape *tape;
    const BlRaster *raster;
    BlLine *line;
    BlLine *next;            /* NULL at the end of lock */
    const BlLineSet *wanted; /* lines to group; NULL for none, empty for all */
} BlTallyInput;

BlBurst bl_tally_add(BlTally *tally, const BlTallyInput *input);
double bl_tally_fields(const BlTally *tally);
