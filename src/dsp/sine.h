/* The one steady sine in a run of samples, by least squares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double cycles_per_sample, amplitude;  /* from the mean to the peak */
    double cycles_error, amplitude_error; /* standard errors, taking what is left as white noise */
    double residual;                      /* rms */
} BlSine;

/* False unless the strongest frequency makes at least four cycles, and is that far below half the rate. */
bool bl_fit_sine(const float *samples, size_t count, BlSine *sine);
