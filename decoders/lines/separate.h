/* From sums over lines to an average, with luma and chroma apart.
 *
 * At each positive frequency a line is X = Y + B e^(ia), where a is its subcarrier phase. Lines of
 * different phase therefore give Y and B by least squares, with no filter between them: a perfect comb. */
#pragma once

#include "core/analyser.h"
#include "lines/sums.h"

/* What is known only once all lines have been seen. Units are the tape's. */
typedef struct {
    const BlGrid *grid;
    const BlCorrection *correction;
    double scale;     /* mV in a unit of the tape */
    double origin_us; /* where sync's 50 % point lies on the grid */
    double porch_from_us, porch_to_us;
    double subcarrier_hz;
    bool wanders;                    /* the timebase does, so each group has its own frequency */
    double wander_variance;          /* of the phase over a line, in rad² */
    double phase_variance;           /* of each line's reference, from noise, in rad² */
    double luma_noise, chroma_noise; /* rms of equivalent white noise on one line */
    double timing_noise_ns;
} BlSeparation;

/* `sums` must hold a line at least. The caller frees the average. */
BlAverage *bl_separate(const BlSums *sums, const BlSeparation *how);
/* What a spectrum's amplitude at a frequency is multiplied by to undo the digitiser's response. */
double bl_separation_gain(const BlSeparation *how, double hz);
