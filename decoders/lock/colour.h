/* Finds the burst on a few hundred lines: where it is, whether it swings, and its frequency.
 *
 * The phase from one burst to the next is precise, but gives the frequency only modulo the line rate,
 * or half of it for PAL. The slope of the phase inside the burst chooses among those. */
#pragma once

#include "lock/line.h"

/* In samples and units of the tape. */
typedef struct {
    bool present, alternates;
    double hz, error_hz;
    double doubt_hz;  /* the distance to another frequency that fits almost as well, or 0 */
    double from, to;  /* the burst, after the sync's leading edge */
    double amplitude; /* half of peak to peak */
    double swing_rad; /* between PAL's two bursts */
    double step_rad;  /* rms change of phase from line to line that the frequency does not explain */
    double noise;     /* variance of white noise that matches the scatter of its amplitude */
} BlColour;

BlColour bl_colour_find(const BlTape *tape, BlSyncShape shape, const BlLine *lines, size_t count);
/* Whether two findings, both present, can be of one signal. */
bool bl_colour_same(const BlColour *a, const BlColour *b, double line_hz);

const BlStandard *bl_identify(const BlSystem *system, double line_hz, const BlColour *colour);
