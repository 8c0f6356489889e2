/* Positions and levels are from ITU-T J.63. */
#include "support/synth_patterns.h"

#include <glib.h>
#include <math.h>

#define RISER_EDGE_NS 250
#define CHROMA_EDGE_NS 400

static void add_level(SynthLine *line, double from_us, double to_us, double mv)
{
    synth_add(line,
              (SynthElement){.from_us = from_us, .to_us = to_us, .edge_ns = RISER_EDGE_NS, .luma_mv = mv});
}

static SynthStairs even_stairs(SynthStairs stairs, double height_mv)
{
    for (size_t i = 0; i < stairs.risers; i++)
        stairs.risers_mv[i] = height_mv / (double)stairs.risers;
    return stairs;
}

SynthStairs synth_insertion_stairs(const BlSystem *system)
{
    const bool ntc7 = system->lines == 525;
    return even_stairs((SynthStairs){.risers = 5,
                                     .first_us = ntc7 ? 46 : 40,
                                     .tread_us = ntc7 ? 3 : 4,
                                     .end_us = 61.8,
                                     .chroma_from_us = ntc7 ? 42 : 30,
                                     .chroma_to_us = ntc7 ? 61 : 60,
                                     .chroma_mv = 0.4 * system->white_mv,
                                     .chroma_deg = ntc7 ? 180 : 60},
                       system->white_mv * (ntc7 ? 0.9 : 1));
}

SynthStairs synth_full_stairs(const BlSystem *system, size_t risers)
{
    const double tread_us = 48 / ((double)risers + 1);
    return even_stairs((SynthStairs){.risers = risers,
                                     .first_us = 12 + tread_us,
                                     .tread_us = tread_us,
                                     .end_us = 61,
                                     .chroma_from_us = 12,
                                     .chroma_to_us = 60,
                                     .chroma_mv = 0.4 * system->white_mv,
                                     .chroma_deg = 180},
                       system->white_mv);
}

void synth_add_stairs(SynthLine *line, const SynthStairs *stairs)
{
    add_level(line, stairs->chroma_from_us - 1, stairs->end_us, stairs->pedestal_mv);
    for (size_t i = 0; i <= stairs->risers; i++) {
        const double riser_us = stairs->first_us + (double)i * stairs->tread_us;
        if (i < stairs->risers)
            add_level(line, riser_us, stairs->end_us, stairs->risers_mv[i]);
        synth_add(line,
                  (SynthElement){.from_us = i == 0 ? stairs->chroma_from_us : riser_us - stairs->tread_us,
                                 .to_us = i == stairs->risers ? stairs->chroma_to_us : riser_us,
                                 .edge_ns = CHROMA_EDGE_NS,
                                 .chroma_mv = stairs->chroma_mv * (1 + stairs->gain_percent[i] / 100),
                                 .chroma_deg = stairs->chroma_deg,
                                 .turn_deg = stairs->phase_deg[i]});
    }
}

SynthPulses synth_pulses(const BlSystem *system)
{
    const bool ntc7 = system->lines == 525;
    return (SynthPulses){.bar_from_us = 12,
                         .bar_to_us = ntc7 ? 30 : 22,
                         .bar_mv = system->white_mv,
                         .pulse_us = ntc7 ? 34 : 26,
                         .pulse_width_us = 2e-3 * system->t_ns,
                         .pulse_ratio = 1,
                         .modulated_us = ntc7 ? 37 : 32,
                         .modulated_width_us = ntc7 ? 1.5625 : 2,
                         .chroma_gain = 1};
}

static SynthElement sine_squared(double at_us, double width_us, double luma_mv)
{
    return (SynthElement){.form = SYNTH_PULSE,
                          .from_us = at_us - width_us / 2,
                          .to_us = at_us + width_us / 2,
                          .luma_mv = luma_mv};
}

void synth_add_pulses(SynthLine *line, const SynthPulses *pulses)
{
    const double pulse_mv = pulses->bar_mv * pulses->pulse_ratio;
    synth_add(line, (SynthElement){.from_us = pulses->bar_from_us,
                                   .to_us = pulses->bar_to_us,
                                   .luma_mv = pulses->bar_mv * (1 - pulses->tilt / 2),
                                   .rise_mv = pulses->bar_mv * pulses->tilt});
    synth_add(line, sine_squared(pulses->pulse_us, pulses->pulse_width_us, pulse_mv));
    synth_add(line, sine_squared(pulses->pulse_us + pulses->echo_us, pulses->pulse_width_us,
                                 pulse_mv * pulses->echo));
    if (pulses->modulated_width_us == 0)
        return;
    synth_add(line, sine_squared(pulses->modulated_us, pulses->modulated_width_us, pulses->bar_mv / 2));
    SynthElement chroma =
        sine_squared(pulses->modulated_us + pulses->chroma_delay_us, pulses->modulated_width_us, 0);
    chroma.chroma_mv = pulses->bar_mv * pulses->chroma_gain;
    chroma.chroma_deg = 60.7;
    synth_add(line, chroma);
}

SynthMultiburst synth_multiburst(const BlSystem *system)
{
    const double half = system->white_mv / 2;
    if (system->lines == 525)
        return (SynthMultiburst){2 * half,
                                 0,
                                 half,
                                 {{18, 23, 0.5, half},
                                  {24, 27, 1, half},
                                  {28, 31, 2, half},
                                  {32, 35, 3, half},
                                  {36, 39, 3.58, half},
                                  {40, 43, 4.2, half}}};
    return (SynthMultiburst){560,
                             140,
                             half,
                             {{24, 28, 0.5, 420},
                              {30, 35, 1, 420},
                              {36, 41, 2, 420},
                              {42, 47, 4, 420},
                              {48, 53, 4.8, 420},
                              {54, 59, 5.8, 420}}};
}

void synth_add_multiburst(SynthLine *line, const SynthMultiburst *multiburst)
{
    const bool two_flags = multiburst->low_flag_mv > 0;
    add_level(line, 12, 16, multiburst->flag_mv);
    add_level(line, 16, 20, multiburst->low_flag_mv);
    add_level(line, two_flags ? 20 : 16, 61.8, multiburst->pedestal_mv);
    for (size_t i = 0; i < SYNTH_PACKETS; i++)
        synth_add(line, (SynthElement){.form = SYNTH_WAVE,
                                       .from_us = multiburst->packets[i].from_us,
                                       .to_us = multiburst->packets[i].to_us,
                                       .edge_ns = RISER_EDGE_NS,
                                       .luma_mv = multiburst->packets[i].mv,
                                       .mhz = multiburst->packets[i].mhz});
}

SynthThreeLevel synth_three_level(const BlSystem *system)
{
    const double fifth = system->white_mv / 5;
    return system->lines == 525
               ? (SynthThreeLevel){.edges_us = {46, 50, 54, 60}, .mv = {fifth, 2 * fifth, 4 * fifth}}
               : (SynthThreeLevel){.edges_us = {14, 18, 22, 28}, .mv = {fifth, 3 * fifth, 5 * fifth}};
}

void synth_add_three_level(SynthLine *line, const SynthThreeLevel *chroma)
{
    for (size_t i = 0; i < 3; i++)
        synth_add(line, (SynthElement){.from_us = chroma->edges_us[i],
                                       .to_us = chroma->edges_us[i + 1],
                                       .edge_ns = CHROMA_EDGE_NS,
                                       .luma_mv = i == 2 ? chroma->shift_mv : 0,
                                       .chroma_mv = chroma->mv[i],
                                       .chroma_deg = 75,
                                       .turn_deg = chroma->turn_deg[i]});
}

SynthLine synth_sweep(double from_mhz, double to_mhz)
{
    SynthLine line = synth_flat(350);
    synth_add(&line, (SynthElement){.form = SYNTH_WAVE,
                                    .from_us = 12,
                                    .to_us = 60,
                                    .luma_mv = 420,
                                    .mhz = from_mhz,
                                    .end_mhz = to_mhz});
    return line;
}

static double fading_sinc(double t_us, double cutoff_mhz)
{
    const double x = 2 * G_PI * cutoff_mhz * t_us;
    return (fabs(x) < 1e-6 ? 1 : sin(x) / x) * exp(-t_us * t_us / 50);
}

static SynthPoint paint_sinx(double t_us, const void *data)
{
    const double cutoff_mhz = *(const double *)data;
    const double gate = synth_edge(t_us, 12, RISER_EDGE_NS) - synth_edge(t_us, 60, RISER_EDGE_NS);
    return (SynthPoint){.luma_mv = 480 * gate *
                                   (fading_sinc(t_us - 24, cutoff_mhz) - fading_sinc(t_us - 48, cutoff_mhz))};
}

SynthLine synth_sinx(const double *cutoff_mhz)
{
    SynthLine line = {.paint = paint_sinx, .data = cutoff_mhz};
    add_level(&line, 12, 36, 150);
    add_level(&line, 36, 60, 550);
    return line;
}
