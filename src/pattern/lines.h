/* The lines that patterns are made of. Each gives Y, U and V as shares of white. */
#pragma once

#include "core/standard.h"

/* One place on a line. */
typedef struct {
    const BlSystem *system;
    bool legal;
    double us;      /* where it would be in a picture of the system's own width */
    double stretch; /* true microseconds for each of those */
    double top_mhz; /* the highest frequency that can be drawn */
} BlSpot;

typedef BlYuv (*BlPatternLine)(const BlSpot *spot);

BlYuv bl_line_bars(const BlSpot *spot);
BlYuv bl_line_bars75(const BlSpot *spot);
BlYuv bl_line_multiburst(const BlSpot *spot);
BlYuv bl_line_sweep(const BlSpot *spot);
BlYuv bl_line_staircase(const BlSpot *spot);
BlYuv bl_line_steps(const BlSpot *spot);
BlYuv bl_line_ramp(const BlSpot *spot);
BlYuv bl_line_pulse_bar(const BlSpot *spot);
BlYuv bl_line_three_level(const BlSpot *spot);
BlYuv bl_line_sinx(const BlSpot *spot);
BlYuv bl_line_grey(const BlSpot *spot);
BlYuv bl_line_black(const BlSpot *spot);
BlYuv bl_line_white(const BlSpot *spot);
BlYuv bl_line_red(const BlSpot *spot);
BlYuv bl_line_green(const BlSpot *spot);
BlYuv bl_line_blue(const BlSpot *spot);
