#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"
#include "support/synth_patterns.h"

static BlResult *measure_line(BlStandardId standard, const SynthLine *line)
{
    Synth synth = synth_standard(standard);
    synth.bands[0] = line;
    synth.lines = 120;
    synth.noise_mv = 3;
    return synth_measure(&synth);
}

static void add_wave(SynthLine *line, double from_us, double to_us, double mhz, double pp_mv)
{
    synth_add(line, (SynthElement){SYNTH_WAVE, from_us, to_us, .luma_mv = pp_mv, .mhz = mhz});
}

static void reads_a_ripple_on_flat_fields_and_bars(G_GNUC_UNUSED void **state)
{
    static const double MHZ[] = {0.33, 0.67, 1.34, 2.5, 3.58, 5.37, 6.7};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(MHZ); i++) {
        const BlStandard *standard = bl_standard(i % 4 < 2 ? BL_STANDARD_NTSC : BL_STANDARD_PAL);
        const double pp_mv = i % 3 ? 8 : 20;
        SynthLine line = i % 2 ? synth_bars(standard->system, 0.75) : synth_flat(200);
        add_wave(&line, SYNTH_PICTURE_FROM_US, SYNTH_PICTURE_TO_US, MHZ[i / 2], pp_mv);
        g_autoptr(BlResult) result = measure_line(standard->id, &line);
        assert_measured(result, "luma.ripple", pp_mv, 0.4);
        assert_measured(result, "luma.ripple_frequency", MHZ[i / 2], 0.002);
    }
}

/* Spikes of 15 mV, one each microsecond. */
static SynthPoint spikes(double t_us, G_GNUC_UNUSED const void *data)
{
    return (SynthPoint){.luma_mv = t_us > 11 && t_us < 61 ? 15 * pow(cos(G_PI * t_us), 8) : 0};
}

static void reads_spikes_at_their_own_rate(G_GNUC_UNUSED void **state)
{
    SynthLine line = synth_flat(100);
    line.paint = spikes;
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line);
    assert_measured(result, "luma.ripple", 15, 0.8);
    assert_measured(result, "luma.ripple_frequency", 1, 0.002);
}

/* Eight steps, each of which rings at a whole multiple of their rate. */
static SynthPoint ringing(double t_us, G_GNUC_UNUSED const void *data)
{
    const double since_us = fmod(t_us - 11, 6.25);
    if (t_us < 11 || t_us > 61)
        return (SynthPoint){0};
    return (SynthPoint){
        .luma_mv = 80 * (ceil((t_us - 11) / 6.25) - exp(-since_us / 0.7) * cos(2 * G_PI * 2.08 * since_us))};
}

static SynthPoint coarse_ramp(double t_us, G_GNUC_UNUSED const void *data)
{
    return (SynthPoint){.luma_mv = t_us > 11 && t_us < 61 ? 700.0 / 32 * floor((t_us - 11) * 32 / 50) : 0};
}

static SynthPoint scenery(double t_us, G_GNUC_UNUSED const void *data)
{
    const double texture_mv = 9 * sin(3.1 * t_us) + 8 * sin(7.7 * t_us + 1) + 7 * sin(0.13 * t_us * t_us);
    return (SynthPoint){.luma_mv = t_us > 11 && t_us < 61 ? 300 + texture_mv : 0};
}

static void distorted_chroma_is_no_ripple(G_GNUC_UNUSED void **state)
{
    SynthLine line = synth_flat(200);
    add_wave(&line, 11, 61, 2 * 315.0 / 88, 10);
    g_autoptr(BlResult) grey = measure_line(BL_STANDARD_NTSC, &line);
    assert_measured(grey, "luma.ripple", 10, 0.4);
    line.elements[0].chroma_mv = 600;
    g_autoptr(BlResult) coloured = measure_line(BL_STANDARD_NTSC, &line);
    assert_false(bl_result_value(coloured, "luma.ripple") > 2);
}

static void other_pictures_raise_no_alarm(G_GNUC_UNUSED void **state)
{
    static const double CUTOFF_MHZ = 6;
    SynthLine lines[] = {synth_flat(0),       synth_flat(350),         synth_flat(350),
                         {.paint = ringing},  {.paint = coarse_ramp},  {.paint = scenery},
                         synth_sweep(0.3, 6), synth_sinx(&CUTOFF_MHZ), synth_bars(&bl_system_625, 1)};
    const SynthMultiburst multiburst = synth_multiburst(&bl_system_625);
    synth_add_multiburst(&lines[0], &multiburst);
    add_wave(&lines[1], 20, 35, 2, 30);
    add_wave(&lines[2], 11, 61, 1, 420);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(BlResult) result = measure_line(BL_STANDARD_PAL, &lines[i]);
        if (bl_result_value(result, "luma.ripple") > 2)
            fail_msg("picture %zu reads %g mV", i, bl_result_value(result, "luma.ripple"));
        assert_non_null(bl_result_find(result, "luma.ripple"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_ripple_on_flat_fields_and_bars),
        cmocka_unit_test(reads_spikes_at_their_own_rate),
        cmocka_unit_test(distorted_chroma_is_no_ripple),
        cmocka_unit_test(other_pictures_raise_no_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
