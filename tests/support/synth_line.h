/* The picture on one line of synthetic video: a sum of elements, and of a callback if there is one. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include "core/standard.h"

#define SYNTH_MAX_ELEMENTS 32

typedef struct {
    double luma_mv;
    double complex chroma_mv; /* U + jV, of magnitude half the peak-to-peak value */
    double turn_deg;          /* a phase error that arises after PAL's switch */
} SynthPoint;

typedef enum {
    SYNTH_BOX,   /* level between its 50 % points */
    SYNTH_PULSE, /* sin², with those 50 % points */
    SYNTH_WAVE,  /* a sine locked to sync, from phase 0; `luma_mv` is peak to peak */
} SynthForm;

typedef struct {
    SynthForm form;
    double from_us, to_us;
    double edge_ns; /* 10 % to 90 %; 0 means 200 */
    double luma_mv;
    double rise_mv;               /* a box's luma at its end, less that at its start */
    double chroma_mv, chroma_deg; /* peak to peak, from +U */
    double turn_deg;
    double mhz, end_mhz; /* a wave's frequency; it sweeps evenly to `end_mhz` unless that is 0 */
} SynthElement;

typedef struct {
    size_t count;
    SynthElement elements[SYNTH_MAX_ELEMENTS];
    SynthPoint (*paint)(double t_us, const void *data);
    const void *data;
} SynthLine;

void synth_add(SynthLine *line, SynthElement element);
SynthPoint synth_point(const SynthLine *line, double t_us);

/* From 0 to 1 as the error function does: 50 % at `at_us`, and 10 % to 90 % in `edge_ns`. */
double synth_edge(double t_us, double at_us, double edge_ns);

/* The picture of these two has its 50 % points here. */
#define SYNTH_PICTURE_FROM_US 10.6
#define SYNTH_PICTURE_TO_US 61.8

SynthLine synth_flat(double luma_mv);
/* Full white, then colours of `amplitude` (0.75 or 1), without setup. Element i is bar i. */
SynthLine synth_bars(const BlSystem *system, double amplitude);
