/* Samples straight through the analyser and the modules, with no source or engine between. */
#pragma once

#include "core/analyser.h"
#include "support/synth.h"

/* One record of calibrated mV, with no rails. `chroma_mv` is the C of an S-video pair, or NULL; `options`
 * may be NULL. Both return NULL when no video was found. */
BlObservation *observe_samples(const float *video_mv, const float *chroma_mv, size_t count, double rate_hz,
                               const BlAnalysisOptions *options);
BlResult *measure_samples(const float *video_mv, const float *chroma_mv, size_t count, double rate_hz,
                          const BlAnalysisOptions *options);

/* Renders the signal first. */
BlObservation *synth_observe(const Synth *synth);
BlResult *synth_measure(const Synth *synth);
