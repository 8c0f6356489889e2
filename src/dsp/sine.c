#include "dsp/sine.h"

#include <math.h>

#include "dsp/fft.h"
#include "dsp/fit.h"

#define LEAST_CYCLES 4
#define ROUNDS 4

enum { LEVEL, COSINE, SINE, DRIFT, TERMS };

/* Padding to twice the length brings the peak within a quarter of a cycle over the run. */
static double strongest_cycles_per_sample(const float *samples, size_t count)
{
    const size_t size = 2 * bl_fft_size(count);
    float *padded = bl_fft_new_real(size);
    float complex *bins = bl_fft_new_complex(size / 2 + 1);
    double mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += samples[i] / (double)count;
    for (size_t i = 0; i < count; i++)
        padded[i] = (float)(samples[i] - mean);
    bl_fft_real(size, padded, bins);
    size_t peak = 0;
    for (size_t bin = 1; bin <= size / 2; bin++)
        if (cabsf(bins[bin]) > cabsf(bins[peak]))
            peak = bin;
    bl_fft_free_real(padded);
    bl_fft_free_complex(bins);
    return (double)peak / (double)size;
}

/* One Gauss-Newton step. DRIFT is the phase, in radians, by which the sine gains on `phasor` over the run. */
static bool fit_once(const float *samples, size_t count, double cycles_per_sample, double complex phasor,
                     BlFitSolution *solution)
{
    BlFit fit = {.terms = phasor == 0 ? DRIFT : TERMS};
    const double middle = (double)(count - 1) / 2;
    const double complex step = cexp(2 * M_PI * I * cycles_per_sample);
    double complex turn = cexp(-2 * M_PI * I * cycles_per_sample * middle);
    for (size_t i = 0; i < count; i++, turn *= step) {
        const double terms[TERMS] = {1, creal(turn), -cimag(turn),
                                     -cimag(phasor * turn) * ((double)i - middle) / (double)count};
        bl_fit_add(&fit, terms, samples[i]);
    }
    return bl_fit_solve(&fit, solution);
}

bool bl_fit_sine(const float *samples, size_t count, BlSine *sine)
{
    const double length = (double)count;
    double cycles_per_sample = count > 0 ? strongest_cycles_per_sample(samples, count) : 0;
    if (cycles_per_sample * length < LEAST_CYCLES || (0.5 - cycles_per_sample) * length < LEAST_CYCLES)
        return false;
    double complex phasor = 0;
    BlFitSolution solution;
    for (int round = 0; round <= ROUNDS; round++) {
        if (!fit_once(samples, count, cycles_per_sample, phasor, &solution))
            return false;
        phasor = solution.coefficient[COSINE] + I * solution.coefficient[SINE];
        cycles_per_sample += solution.coefficient[DRIFT] / (2 * M_PI * length);
    }
    const double residual = sqrt(solution.residual / (length - TERMS));
    *sine = (BlSine){.cycles_per_sample = cycles_per_sample,
                     .amplitude = cabs(phasor),
                     .cycles_error = residual * sqrt(solution.variance[DRIFT]) / (2 * M_PI * length),
                     .amplitude_error = residual * sqrt(2 / length),
                     .residual = residual};
    return true;
}
