/* A streaming least-squares line: one slope, with an intercept for each run of points. */
#pragma once

#include <stdint.h>

/* Start from all zeros. Precision is best if the expected slope has been taken out of y. */
typedef struct {
    /* The run in hand. */
    double count, mean_x, mean_y, xx, xy, last_x, last_y;
    /* Finished runs. */
    double done_xx, done_xy;
    /* All runs. */
    double points, runs, residual;
    double steps, step_xx, step_xy, step_yy; /* between neighbours */
} BlTrend;

void bl_trend_add(BlTrend *trend, double x, double y);
/* The next point begins a new run. */
void bl_trend_break(BlTrend *trend);

typedef struct {
    double slope;
    double slope_error;   /* allows for residuals that wander, and for few points */
    double variance;      /* of the points about the line */
    double step_variance; /* the part of that which is new at each point */
    double degrees;       /* of freedom */
} BlTrendFit;

/* All NaN when there are too few points. */
BlTrendFit bl_trend_fit(const BlTrend *trend);
/* The line through the run in hand, at x. */
double bl_trend_at(const BlTrend *trend, double x);

/* A streaming mean and variance. Start from all zeros. */
typedef struct {
    double count, mean, squares;
} BlMean;

void bl_mean_add(BlMean *mean, double value);
/* NaN with fewer than two values. */
double bl_mean_variance(const BlMean *mean);

/* Student's 95 % point over the normal one: widens a standard error that few values gave. */
double bl_few_points_factor(double degrees);

/* Reorders the values. NaN if there are none. */
double bl_median(double *values, uint64_t count);
