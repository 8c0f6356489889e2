/* The back porch, line by line, split into hum, the sag of a coupling capacitor, and slow settling.
 *
 * Fields come at mains rate, so frequency cannot tell hum from sag. Shape does: a capacitor's sag follows
 * from the picture's own level through one time constant, with corners at the vertical interval. */
#pragma once

#include "core/observation.h"

typedef struct {
    const BlLineRecord *lines; /* the longest unbroken run of the history */
    size_t count;
    double *sag_mv, *hum_mv, *residual_mv; /* for each line; what they leave is steady or settling */
    double noise_mv;                       /* rms, of one line's back porch */
    BlEstimate hum_pp_mv;                  /* of the strongest of mains and its next two harmonics */
    BlEstimate hum_hz;                     /* NaN unless the hum stands clear of its error */
    BlEstimate time_constant_ms;           /* NaN unless the sag is a capacitor's */
} BlBaseline;

/* NULL unless some run lasts a whole field. It points into the observation. */
BlBaseline *bl_baseline_new(const BlObservation *observation);
void bl_baseline_free(BlBaseline *baseline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlBaseline, bl_baseline_free)
