/* A display drawn into memory, and ways to find its trace there. They hold for the dark theme. */
#pragma once

#include "plot/plot.h"

typedef struct {
    BlDisplay *display;
    cairo_surface_t *surface;
    double width, height, density;
    BlPlotGeometry geometry;
} Shot;

Shot *shot_new(BlViewId view, int width, int height, double density);
void shot_free(Shot *shot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shot, shot_free)

/* Fails the test if cairo is left in error. */
void shot_draw(Shot *shot, const BlScene *scene, const BlPlotSettings *settings);
/* With an empty result. */
void shot_observe(Shot *shot, const BlObservation *observation, const BlPlotSettings *settings);

/* At a logical position: 0xRRGGBB, and how much trace there is, from 0 to 255. */
uint32_t shot_pixel(const Shot *shot, double x, double y);
int shot_trace(const Shot *shot, double x, double y);
/* The most trace within a pixel and a half of a point given in the geometry's values. */
int shot_trace_near(const Shot *shot, double x_value, double y_value);
/* The lowest and highest values that the trace reaches between two values of x. NaN if there is none. */
void shot_extent(const Shot *shot, double from, double to, double *low, double *high);
