#include "scene.h"

#include <math.h>

typedef struct {
    Scene *scene;
    const BlSystem *system;
    GRand *random;
    double flaw;
} Draft;

static void expect(const Draft *draft, double value, const char *format, ...) G_GNUC_PRINTF(3, 4);

static void expect(const Draft *draft, double value, const char *format, ...)
{
    g_assert(draft->scene->count < SCENE_MAX_TRUTHS);
    Truth *truth = &draft->scene->truths[draft->scene->count++];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(truth->id, sizeof truth->id, format, arguments);
    va_end(arguments);
    truth->value = value;
}

static double draw(const Draft *draft, double low, double high)
{
    return g_rand_double_range(draft->random, low, high);
}

static double off(const Draft *draft, double size)
{
    return draft->flaw * draw(draft, -size, size);
}

static double highest(const double *values, size_t count, int sign)
{
    double top = -INFINITY;
    for (size_t i = 0; i < count; i++)
        top = fmax(top, sign * values[i]);
    return top;
}

static double spread(const double *values, size_t count)
{
    return highest(values, count, 1) + highest(values, count, -1);
}

static void draft_raster(const Draft *draft)
{
    Synth *synth = &draft->scene->synth;
    const double clock = 1 + draw(draft, -50e-6, 50e-6);
    synth->line_hz *= clock;
    synth->subcarrier_hz = synth->subcarrier_hz * clock + draw(draft, 40, 300);
    synth->sync_mv = draw(draft, 260, 310);
    synth->sync_us = draw(draft, 4.4, 4.9);
    synth->sync_fall_ns = draw(draft, 140, 250);
    synth->sync_rise_ns = draw(draft, 140, 250);
    synth->burst_mv = draw(draft, 240, 310);
    synth->burst_start_us = draw(draft, 5.5, 5.8);
    synth->burst_us = draw(draft, 2.2, 2.55);
    synth->start_line = draw(draft, 0, 4 * draft->system->lines);
    synth->offset_mv = draw(draft, -400, -300);
    expect(draft, synth->line_hz, "line.frequency");
    expect(draft, synth->subcarrier_hz, "subcarrier.frequency");
    expect(draft, synth->sync_mv, "sync.amplitude");
    expect(draft, synth->sync_us, "sync.width");
    expect(draft, synth->sync_fall_ns, "sync.fall_time");
    expect(draft, synth->sync_rise_ns, "sync.rise_time");
    expect(draft, synth->burst_mv, "burst.amplitude");
    expect(draft, synth->burst_start_us, "burst.start");
    expect(draft, synth->burst_us, "burst.width");
}

static void draft_bars(const Draft *draft, SynthLine *line)
{
    *line = synth_bars(draft->system, 0.75);
    for (int i = 0; i < BL_BAR_COUNT; i++) {
        SynthElement *bar = &line->elements[i];
        bar->luma_mv *= 1 + off(draft, 0.025);
        expect(draft, bar->luma_mv, "bars.%s.luma", bl_bars[i].name);
        if (i == 0 || i == BL_BAR_COUNT - 1)
            continue;
        bar->chroma_mv *= 1 + off(draft, 0.05);
        bar->chroma_deg += off(draft, 4);
        expect(draft, bar->chroma_mv, "bars.%s.chroma", bl_bars[i].name);
        expect(draft, bar->chroma_deg, "bars.%s.phase", bl_bars[i].name);
    }
}

static double sine_squared(double t_us, double width_us)
{
    return fabs(t_us) < width_us ? pow(cos(G_PI / 2 * t_us / width_us), 2) : 0;
}

static double k_factor_percent(const SynthPulses *pulses, double t_us)
{
    double worst = 0;
    for (int i = -1000; i <= 1000; i++) {
        const double at_us = i * t_us / 100;
        const double share = sine_squared(at_us, pulses->pulse_width_us) +
                             pulses->echo * sine_squared(at_us - pulses->echo_us, pulses->pulse_width_us);
        worst = fmax(worst, abs(i) < 200 ? 0 : 100 * fabs(share) * fmin(1, abs(i) / 800.0));
    }
    return worst;
}

static void draft_pulses(const Draft *draft, SynthLine *line)
{
    const double t_us = draft->system->t_ns / 1e3;
    SynthPulses pulses = synth_pulses(draft->system);
    pulses.bar_mv *= 1 + off(draft, 0.04);
    pulses.tilt = off(draft, 0.02);
    pulses.pulse_ratio += off(draft, 0.06);
    pulses.pulse_width_us *= 1 + fabs(off(draft, 0.1));
    pulses.echo = off(draft, 0.03);
    pulses.echo_us = t_us * draw(draft, 5, 7) * (g_rand_boolean(draft->random) ? 1 : -1);
    pulses.chroma_gain += off(draft, 0.12);
    pulses.chroma_delay_us = off(draft, 0.06);
    synth_add_pulses(line, &pulses);
    expect(draft, pulses.bar_mv, "bar.amplitude");
    expect(draft, 100 * fabs(pulses.tilt) * (0.5 - 1 / (pulses.bar_to_us - pulses.bar_from_us)),
           "bar.line_time_distortion");
    expect(draft, 100 * pulses.pulse_ratio, "pulse.ratio");
    expect(draft, 1e3 * pulses.pulse_width_us, "pulse.width");
    expect(draft, k_factor_percent(&pulses, t_us), "pulse.k_factor");
    expect(draft, 100 * pulses.chroma_gain, "chroma_luma.gain");
    expect(draft, 1e3 * pulses.chroma_delay_us, "chroma_luma.delay");
}

static void draft_stairs(const Draft *draft, SynthLine *line)
{
    SynthStairs stairs = synth_insertion_stairs(draft->system);
    for (size_t i = 1; i <= stairs.risers; i++) {
        stairs.risers_mv[i - 1] *= 1 + off(draft, 0.02);
        stairs.gain_percent[i] = off(draft, 2.5);
        stairs.phase_deg[i] = off(draft, 2.5);
        expect(draft, stairs.gain_percent[i], "dg.step%zu", i);
        expect(draft, stairs.phase_deg[i], "dp.step%zu", i);
    }
    synth_add_stairs(line, &stairs);
    const double gain_pp = spread(stairs.gain_percent, stairs.risers + 1);
    expect(draft, gain_pp, "dg.pp");
    expect(draft, gain_pp / (1 + highest(stairs.gain_percent, stairs.risers + 1, 1) / 100), "dg.pp_over_max");
    expect(draft, spread(stairs.phase_deg, stairs.risers + 1), "dp.pp");
    expect(draft, 100 * spread(stairs.risers_mv, stairs.risers) / highest(stairs.risers_mv, stairs.risers, 1),
           "luma.nonlinearity");
}

static void draft_multiburst(const Draft *draft, SynthLine *line)
{
    SynthMultiburst multiburst = synth_multiburst(draft->system);
    for (size_t i = 0; i < SYNTH_PACKETS; i++) {
        multiburst.packets[i].mv *= 1 - fabs(off(draft, 0.08 * (double)i));
        expect(draft, multiburst.packets[i].mv, "multiburst.%zu.amplitude", i + 1);
        expect(draft, multiburst.packets[i].mhz, "multiburst.%zu.frequency", i + 1);
    }
    synth_add_multiburst(line, &multiburst);
    expect(draft, multiburst.flag_mv - multiburst.low_flag_mv, "multiburst.flag");
}

static void draft_three_level(const Draft *draft, SynthLine *line)
{
    SynthThreeLevel chroma = synth_three_level(draft->system);
    const double errors[] = {off(draft, 0.03), off(draft, 0.03)};
    chroma.mv[0] *= 1 + errors[0];
    chroma.mv[2] *= 1 + errors[1];
    for (size_t i = 0; i < 3; i++)
        chroma.turn_deg[i] = off(draft, 2);
    chroma.shift_mv = off(draft, 8);
    *line = synth_flat(350);
    synth_add_three_level(line, &chroma);
    expect(draft, 100 * fmax(fabs(errors[0]), fabs(errors[1])), "chroma.nonlinear_gain");
    expect(draft, spread(chroma.turn_deg, 3), "chroma.nonlinear_phase");
    expect(draft, 100 * chroma.shift_mv / draft->system->white_mv, "chroma.intermodulation");
}

static void draft_sinx(const Draft *draft, SynthLine *line)
{
    draft->scene->cutoff_mhz = draft->system->lines == 525 ? 4.75 : 6;
    *line = synth_sinx(&draft->scene->cutoff_mhz);
    expect(draft, 0, "sinx.response");
    expect(draft, 0, "sinx.group_delay");
}

/* The noise is white, and the unified network takes 7.44 dB from that between 10 kHz and 5 MHz. */
static void draft_flat(const Draft *draft, SynthLine *line)
{
    const Synth *synth = &draft->scene->synth;
    const double power_mv2 =
        (pow(synth->noise_mv, 2) + pow(synth->step_mv, 2) / 12) * 4.99e6 / (synth->rate_hz / 2);
    const double unweighted_db = 10 * log10(pow(draft->system->white_mv, 2) / power_mv2);
    *line = synth_flat(draw(draft, 300, 400));
    line->elements[0].rise_mv = 2 * synth->step_mv; /* so that the quantiser's error is spread evenly */
    expect(draft, unweighted_db, "noise.snr_unweighted");
    expect(draft, unweighted_db + 7.44, "noise.snr_weighted");
}

Scene *scene_new(const SceneOptions *options)
{
    static void (*const DRAFTERS[SCENE_BANDS])(const Draft *, SynthLine *) = {
        draft_bars, draft_pulses, draft_stairs, draft_multiburst, draft_three_level, draft_sinx, draft_flat};
    Scene *scene = g_new0(Scene, 1);
    Synth *synth = &scene->synth;
    *synth = synth_standard(options->standard);
    synth->rate_hz = options->rate_hz;
    synth->noise_mv = options->noise_mv;
    synth->step_mv = options->step_mv;
    synth->lines = options->fields * synth->field_lines;
    synth->seed = options->seed;
    const Draft draft = {scene, synth->system, g_rand_new_with_seed(options->seed + 1000), options->flaw};
    draft_raster(&draft);
    for (size_t i = 0; i < SCENE_BANDS; i++) {
        DRAFTERS[i](&draft, &scene->bands[i]);
        synth->bands[i] = &scene->bands[i];
    }
    g_rand_free(draft.random);
    return scene;
}
