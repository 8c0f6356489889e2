/* The standard test signals as synthetic lines. Each has a nominal form, which a test then flaws. */
#pragma once

#include "support/synth_line.h"

#define SYNTH_MAX_RISERS 10
#define SYNTH_PACKETS 6

typedef struct {
    size_t risers;
    double first_us, tread_us, end_us;
    double pedestal_mv; /* from 1 µs before the chroma */
    double risers_mv[SYNTH_MAX_RISERS];
    double chroma_from_us, chroma_to_us;
    double chroma_mv, chroma_deg; /* 0 mV for a plain staircase */
    double gain_percent[SYNTH_MAX_RISERS + 1], phase_deg[SYNTH_MAX_RISERS + 1];
} SynthStairs;

/* As in the NTC-7 composite, or J.63 line 330. */
SynthStairs synth_insertion_stairs(const BlSystem *system);
/* Modulated, and across the whole line. */
SynthStairs synth_full_stairs(const BlSystem *system, size_t risers);
void synth_add_stairs(SynthLine *line, const SynthStairs *stairs);

typedef struct {
    double bar_from_us, bar_to_us, bar_mv;
    double tilt; /* the bar's end less its start, as a share of it */
    double pulse_us, pulse_width_us, pulse_ratio;
    double echo, echo_us;                    /* as a share of the pulse, and after it */
    double modulated_us, modulated_width_us; /* a width of 0 leaves it out */
    double chroma_gain, chroma_delay_us;
} SynthPulses;

/* As in the NTC-7 composite, or J.63 line 17. */
SynthPulses synth_pulses(const BlSystem *system);
void synth_add_pulses(SynthLine *line, const SynthPulses *pulses);

typedef struct {
    double flag_mv, low_flag_mv; /* from 12 µs; the second, unless 0, from 16 */
    double pedestal_mv;
    struct {
        double from_us, to_us, mhz, mv;
    } packets[SYNTH_PACKETS];
} SynthMultiburst;

/* As in the NTC-7 combination, or J.63 line 18. */
SynthMultiburst synth_multiburst(const BlSystem *system);
void synth_add_multiburst(SynthLine *line, const SynthMultiburst *multiburst);

/* It has no pedestal of its own. */
typedef struct {
    double edges_us[4];
    double mv[3], turn_deg[3];
    double shift_mv; /* of luma under the largest packet */
} SynthThreeLevel;

/* As in the NTC-7 combination, or J.63 line 331. */
SynthThreeLevel synth_three_level(const BlSystem *system);
void synth_add_three_level(SynthLine *line, const SynthThreeLevel *chroma);

/* 420 mV on grey, from 12 to 60 µs. */
SynthLine synth_sweep(double from_mhz, double to_mhz);
/* An upward pulse at 24 µs and a downward one at 48, flat to a frequency that must outlive the line. */
SynthLine synth_sinx(const double *cutoff_mhz);
