/* A pair of axes with a grid, and the things that are plotted on them. Marks are clipped to the axes, and
 * values that are not finite are left out. */
#pragma once

#include "plot/canvas.h"

typedef struct {
    double low, high;
} BlRange;

/* Holds nothing yet. */
#define BL_EMPTY_RANGE ((BlRange){INFINITY, -INFINITY})

/* Each widens the range to take in the finite values among those given. */
void bl_range_add(BlRange *range, double value);
void bl_range_add_all(BlRange *range, const double *values, size_t count);
/* With a margin, at least `least_span` wide, and ending on round numbers so that it seldom moves. */
BlRange bl_range_rounded(BlRange range, double least_span);
/* The same, with zero in the middle. */
BlRange bl_range_about_zero(BlRange range, double least_reach);
/* The least of 1, 2, 5, 10 ... that is at least `value`. */
double bl_round_up(double value);

typedef struct {
    BlRange range;
    const char *unit; /* NULL for an axis without numbers or grid */
    double per_unit;  /* values to each unit shown; 0 is 1 */
} BlAxis;

typedef struct {
    const char *caption; /* or NULL */
    BlAxis x, y;
    BlAxis right; /* a second scale for y; its range is not used */
    double strip; /* pixels kept free between the caption and the axes */
} BlChartSpec;

typedef struct {
    const BlCanvas *canvas;
    BlPlotGeometry map;
    BlRect caption; /* the strip above the axes, less what the caption took */
} BlChart;

/* The height in ems that labels take above and below the axes. */
#define BL_CHART_MARGINS 3.4

/* Draws the axes, with their labels inside `box`. */
BlChart bl_chart_begin(const BlCanvas *canvas, BlRect box, const BlChartSpec *spec);

/* In pixels, kept within a distance of the axes that cairo can draw. */
double bl_chart_x(const BlChart *chart, double x);
double bl_chart_y(const BlChart *chart, double y);

/* By rising x. Where many points share a pixel, their extremes are drawn. */
void bl_chart_trace(const BlChart *chart, const double *x, const double *y, size_t count, BlPen pen);
void bl_chart_curve(const BlChart *chart, const BlCurve *curve, BlPen pen);

/* Band-limited samples, the first at `start` on the x axis. */
typedef struct {
    const float *values;
    size_t count;
    double start, step;
    double zero; /* subtracted from each */
    bool logic;  /* they are two levels, and would ring if taken as band-limited */
} BlSamples;

void bl_chart_samples(const BlChart *chart, const BlSamples *samples, BlPen pen);

/* A line across the chart at one y or one x, with a label that may be NULL. */
void bl_chart_level(const BlChart *chart, double y, BlPen pen, const char *label);
void bl_chart_marker(const BlChart *chart, double x, BlPen pen, const char *label);
/* Dashed limits between two x, shaded on their outer sides. Either end of `allowed` may be NaN. */
void bl_chart_limits(const BlChart *chart, BlRange x, BlRange allowed);
/* A measured point, with its uncertainty as a whisker. */
void bl_chart_point(const BlChart *chart, double x, double y, double uncertainty, BlInk ink);
/* A label under the x axis. */
void bl_chart_category(const BlChart *chart, double x, double room, const char *label);
/* Adds a sample of a pen and its meaning to the caption's strip, from the right, while there is room. */
void bl_chart_legend(BlChart *chart, BlPen pen, const char *label);

/* The extent of a curve, which may be NULL. */
BlRange bl_curve_x_range(const BlCurve *curve);
BlRange bl_curve_y_range(const BlCurve *curve);
/* Plots a curve of evenly spaced, band-limited samples, with what lies between them. */
void bl_chart_sampled_curve(const BlChart *chart, const BlCurve *curve, BlPen pen);
