/* One end of the digitiser's range. A CSV or a float file does not state it, and an amplifier may clip
 * before it, so it is also inferred: samples pile up on one extreme value of a signal that is noisy
 * everywhere else. */
#pragma once

#include "dsp/kernels.h"

typedef struct {
    float side;   /* -1 for the low rail, 1 for the high one; the levels below are times this */
    float stated; /* infinite when unknown */
    float level;  /* samples at or past this are clipped */
    float extreme, runner_up;
    size_t at_extreme, at_runner_up, surveyed;
    size_t still_run; /* this many equal samples in a row show a signal without noise */
    size_t still_runs;
    bool exact; /* the samples are logic, so no rail is inferred */
} BlRail;

BlRail bl_rail_make(float side, double stated, double rate_hz);
/* Shows it the next samples, with their extremes. True if any of them is clipped. */
bool bl_rail_watch(BlRail *rail, const float *samples, size_t count, BlExtremes found);

static inline bool bl_rail_touched(const BlRail *rail, float sample)
{
    return sample * rail->side >= rail->level;
}
