/* Linear least squares, by normal equations: for a few well-scaled terms. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define BL_FIT_MAX_TERMS 12

/* Start from {.terms = n}. */
typedef struct {
    size_t terms;
    size_t count;
    double normal[BL_FIT_MAX_TERMS][BL_FIT_MAX_TERMS], moment[BL_FIT_MAX_TERMS], squares;
} BlFit;

typedef struct {
    double coefficient[BL_FIT_MAX_TERMS];
    double variance[BL_FIT_MAX_TERMS]; /* of each coefficient, for data of unit variance */
    double residual;                   /* the sum of squares left over */
} BlFitSolution;

/* One observation `y`, with the value of each term at it. */
void bl_fit_add(BlFit *fit, const double *terms, double y);
/* False if the terms cannot be told apart. */
bool bl_fit_solve(const BlFit *fit, BlFitSolution *solution);
