/* A chart of a few steps, bars or packets side by side, with a row of their values along the top. */
#pragma once

#include "plot/screen.h"

#define BL_MOST_STEPS 16

typedef struct {
    char name[16];
    double y, uncertainty;
    double shown;   /* the value in the row */
    double nominal; /* marked with a line, unless NaN */
    BlRange allowed;
    BlVerdict verdict;
    const BlColour *colour; /* drawn as a column of this colour; with NULL, as a point */
} BlStep;

typedef struct {
    const char *caption, *unit;
    double least_span;
    bool about_zero;             /* values are errors: zero is in the middle, and they are signed */
    bool joined;                 /* as a staircase */
    const BlMeasurement *spread; /* the highest less the lowest, whose limit is drawn as a band; or NULL */
    size_t count;
    BlStep steps[BL_MOST_STEPS];
} BlSteps;

/* Adds a step, taking its uncertainty, limits and verdict from `measurement` unless that is NULL. Beyond
 * BL_MOST_STEPS the last is replaced. */
BlStep *bl_steps_add(BlSteps *steps, const char *name, double y, const BlMeasurement *measurement);
/* One step for each point of a curve, named by its x. `id_prefix` and x make the id of its measurement. */
void bl_steps_add_curve(BlSteps *steps, const BlResult *result, const char *curve_id, const char *id_prefix);
void bl_steps_draw(const BlSteps *steps, const BlCanvas *canvas, BlRect box);
