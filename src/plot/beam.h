/* The waveform monitor's beam: it sweeps stretches of a frame across the phosphor. */
#pragma once

#include "plot/phosphor.h"

typedef struct {
    double origin;         /* the index in the frame that stands at 0 µs on the screen */
    double from_us, to_us; /* the part that is swept */
    double zero_mv;
} BlStretch;

typedef struct {
    const BlFrame *frame;
    BlFilter filter;
    bool logic;           /* the samples are two levels, and would ring if taken as band-limited */
    double subcarrier_hz; /* what the filters are tuned to */
    const BlStretch *stretches;
    size_t count;
    size_t layers; /* how many of the stretches lie over each other */
} BlBeam;

/* Fills the phosphor's dwell, so that each column of it sums to 1. `density` is the canvas's. */
void bl_beam_sweep(const BlBeam *beam, const BlPlotGeometry *geometry, double density, BlPhosphor *phosphor);
