/* Test patterns as R, G and B against time in the line. A pattern is a stack of equally tall bands, and
 * every line of a band is the same. */
#pragma once

#include <burstlock/base.h>
#include <stddef.h>

#include "core/standard.h"

typedef enum {
    BL_PATTERN_BARS,
    BL_PATTERN_BARS75,
    BL_PATTERN_MATRIX,
    BL_PATTERN_MULTIBURST,
    BL_PATTERN_SWEEP,
    BL_PATTERN_STAIRCASE,
    BL_PATTERN_STEPS,
    BL_PATTERN_RAMP,
    BL_PATTERN_PULSE_BAR,
    BL_PATTERN_THREE_LEVEL,
    BL_PATTERN_SINX,
    BL_PATTERN_FIELD_SQUARE,
    BL_PATTERN_FLAT,
    BL_PATTERN_BLACK,
    BL_PATTERN_WHITE,
    BL_PATTERN_RED,
    BL_PATTERN_GREEN,
    BL_PATTERN_BLUE,
    BL_PATTERN_COUNT,
} BlPattern;

/* Indexed by BlPattern; ends in NULL. */
extern const char *const bl_pattern_names[BL_PATTERN_COUNT + 1];

/* BL_PATTERN_COUNT if there is none of that name. */
BlPattern bl_pattern_named(const char *name);
/* What it shows, in a line. */
const char *bl_pattern_summary(BlPattern pattern);
size_t bl_pattern_band_count(BlPattern pattern);

/* Where a pattern is drawn, and by what. In a picture wider or narrower than the system's, the elements
 * move in proportion, but frequencies, edges and pulses keep their true size. */
typedef struct {
    const BlSystem *system;
    double start_us, end_us; /* the picture, from the sync's leading edge */
    bool legal;              /* R, G and B stay from 0 to 1, as a DAC's must; else the studio form */
    double pixel_hz;         /* frequencies stay within what this clock can carry; 0 for no limit */
} BlCanvas;

/* The studio form on the system's whole active line. */
BlCanvas bl_canvas(const BlSystem *system);
/* Makes the picture `width` pixels wide about its centre. With a `pixel_hz` of 0 they fill it as it is.
 * Fails if they would reach into the burst or the next sync. */
bool bl_canvas_fit(BlCanvas *canvas, size_t width, double pixel_hz, GError **error);
/* The highest frequency that its pixel clock carries; infinite without one. */
double bl_canvas_top_mhz(const BlCanvas *canvas);

enum { BL_RED, BL_GREEN, BL_BLUE, BL_PRIMARIES };

/* Black is 0 and white is 1. */
typedef struct {
    double level[BL_PRIMARIES];
} BlRgb;

/* `band` counts from the top. Black outside the picture. */
BlRgb bl_pattern_colour(BlPattern pattern, size_t band, const BlCanvas *canvas, double time_us);
