#include "dsp/fit.h"

#include <math.h>

typedef double Matrix[BL_FIT_MAX_TERMS][BL_FIT_MAX_TERMS];

void bl_fit_add(BlFit *fit, const double *terms, double y)
{
    for (size_t i = 0; i < fit->terms; i++) {
        for (size_t j = 0; j <= i; j++)
            fit->normal[i][j] += terms[i] * terms[j];
        fit->moment[i] += terms[i] * y;
    }
    fit->squares += y * y;
    fit->count++;
}

static bool cholesky(const BlFit *fit, Matrix lower)
{
    for (size_t i = 0; i < fit->terms; i++) {
        for (size_t j = 0; j <= i; j++) {
            double sum = fit->normal[i][j];
            for (size_t k = 0; k < j; k++)
                sum -= lower[i][k] * lower[j][k];
            if (j == i && !(sum > 1e-12 * fit->normal[i][i]))
                return false;
            lower[i][j] = j == i ? sqrt(sum) : sum / lower[j][j];
        }
    }
    return true;
}

bool bl_fit_solve(const BlFit *fit, BlFitSolution *solution)
{
    Matrix lower = {{0}}, inverse = {{0}};
    *solution = (BlFitSolution){.residual = fit->squares};
    if (!cholesky(fit, lower))
        return false;
    for (size_t i = 0; i < fit->terms; i++) {
        double projection = 0;
        for (size_t j = 0; j <= i; j++) {
            double sum = i == j;
            for (size_t k = j; k < i; k++)
                sum -= lower[i][k] * inverse[k][j];
            inverse[i][j] = sum / lower[i][i];
            projection += inverse[i][j] * fit->moment[j];
        }
        for (size_t j = 0; j <= i; j++) {
            solution->coefficient[j] += inverse[i][j] * projection;
            solution->variance[j] += inverse[i][j] * inverse[i][j];
        }
        solution->residual -= projection * projection;
    }
    solution->residual = fmax(solution->residual, 0);
    return true;
}
