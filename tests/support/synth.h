/* Composite video in closed form, so that tests know the truth. It shares only the standards' tables
 * with the product. Levels are mV above blanking; times run from the 50 % point of the sync's edge.
 *
 *     Synth synth = synth_standard(BL_STANDARD_PAL);
 *     synth.bands[0] = &bars;
 *     g_autoptr(BlResult) result = synth_measure(&synth);    (support/analyse.h)
 */
#pragma once

#include <stdint.h>

#include "core/signal_facts.h"
#include "support/synth_line.h"

#define SYNTH_MAX_BANDS 12
#define SYNTH_MAX_INSERTIONS 6

typedef enum { SYNTH_COMPOSITE, SYNTH_Y_ONLY, SYNTH_C_ONLY } SynthOutput;

typedef struct {
    const BlSystem *system;
    double line_hz, subcarrier_hz;
    double field_lines; /* a whole number is progressive */
    bool alternates;    /* PAL's switch: +V on odd lines of the first frame */
    BlVerticalForm vertical;
    double sch_deg; /* +U is sin(wt + this), from the sync of line 1 */

    double sync_mv, sync_us;
    double sync_fall_ns, sync_rise_ns; /* 10 % to 90 % */
    double equaliser_us, serration_us;
    double burst_mv; /* peak to peak; 0 for none */
    double burst_start_us, burst_us, burst_edge_ns;
    double feedthrough_mv, feedthrough_deg; /* peak to peak, from +U; it ignores PAL's switch */
    double jitter_ns;                       /* rms; each line moves on its own, the subcarrier does not */
    SynthOutput output;

    /* Bands share the picture's height, up to the first NULL. Insertions replace frame lines. */
    const SynthLine *bands[SYNTH_MAX_BANDS];
    struct {
        int number;
        const SynthLine *line;
    } insertions[SYNTH_MAX_INSERTIONS];

    double rate_hz;
    double start_line; /* line periods after the sync of line 1, field 1; not negative */
    double lines;      /* the record's length */
    double offset_mv, noise_mv;
    double step_mv; /* of the quantiser; 0 for none */
    uint32_t seed;
} Synth;

/* The standard's nominal signal, black and noiseless: 2.2 fields at 40 MS/s, from line 100.3. */
Synth synth_standard(BlStandardId id);
/* The same standard's signal with one picture on every line: 40 lines, which is quick and enough to comb. */
Synth synth_showing(BlStandardId id, const SynthLine *line);

size_t synth_count(const Synth *synth);
/* synth_count() samples, in mV. The caller frees them with g_free. */
float *synth_render(const Synth *synth);
/* Adds the offset and the noise, and quantises, as synth_render does last. It serves a test that renders
 * a clean signal, distorts it and then records it. */
void synth_digitise(const Synth *synth, float *samples_mv, size_t count);
