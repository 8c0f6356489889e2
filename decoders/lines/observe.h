/* Turns a tally into an observation, without disturbing it. */
#pragma once

#include "lines/tally.h"

typedef struct {
    const BlAnalysisOptions *options;
    double capture_rate_hz;
    bool calibrated, logic;
} BlObserving;

/* mV in a unit of the tape, to a fraction of a percent. */
double bl_tally_rough_scale(const BlTally *tally, bool calibrated);
/* Leaves what only the analyser knows at zero. The tally's horizontal sums must hold a line. */
BlObservation *bl_tally_observe(const BlTally *tally, const BlObserving *observing);
