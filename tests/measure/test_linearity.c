/* Staircases, the ramp and three-level chroma, with known faults. */
#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"
#include "support/synth_patterns.h"

static BlResult *measure_stairs(BlStandardId standard, const SynthStairs *stairs)
{
    SynthLine line = {0};
    synth_add_stairs(&line, stairs);
    const Synth synth = synth_showing(standard, &line);
    return synth_measure(&synth);
}

static void test_ten_steps_on_a_pedestal(void **state)
{
    (void)state;
    SynthStairs stairs = synth_full_stairs(&bl_system_625, 10);
    stairs.pedestal_mv = 100;
    for (int i = 1; i <= 10; i++) {
        stairs.risers_mv[i - 1] = 51 - i;
        stairs.gain_percent[i] = 0.2 * i * (6 - i);
        stairs.phase_deg[i] = 0.3 * i;
    }
    /* PAL's lines would cancel this phase error if they were mirrored. */
    for (BlStandardId standard = BL_STANDARD_NTSC; standard <= BL_STANDARD_PAL; standard++) {
        g_autoptr(BlResult) result = measure_stairs(standard, &stairs);
        assert_measured(result, "dg.step3", 1.8, 0.01);
        assert_measured(result, "dg.step10", -8, 0.01);
        assert_measured(result, "dg.pp", 9.8, 0.01);
        assert_measured(result, "dg.pp_over_max", 9.8 / 1.018, 0.01);
        assert_measured(result, "dp.step7", 2.1, 0.01);
        assert_measured(result, "dp.pp", 3, 0.01);
        assert_measured(result, "luma.nonlinearity", 18, 0.02);
        assert_int_equal(bl_result_curve(result, "dp.steps")->count, 11);
        assert_near(bl_result_curve(result, "luma.steps")->y[9], 41, 0.02);
    }
}

static void test_chroma_may_stop_at_the_last_riser(void **state)
{
    (void)state;
    SynthStairs stairs = synth_insertion_stairs(&bl_system_625);
    stairs.gain_percent[4] = 2;
    stairs.gain_percent[5] = -100;
    g_autoptr(BlResult) result = measure_stairs(BL_STANDARD_PAL, &stairs);
    assert_measured(result, "dg.pp", 2, 0.02);
    assert_withheld(result, "dg.step5", "no chroma");
}

static void test_a_plain_staircase_is_preferred_for_luma(void **state)
{
    (void)state;
    SynthStairs modulated = synth_full_stairs(&bl_system_525, 5), plain = modulated;
    modulated.risers_mv[4] *= 0.9;
    plain.risers_mv[0] *= 0.97;
    plain.chroma_mv = 0;
    SynthLine lines[2] = {{0}};
    synth_add_stairs(&lines[0], &modulated);
    synth_add_stairs(&lines[1], &plain);
    Synth synth = synth_standard(BL_STANDARD_NTSC);
    synth.bands[0] = synth.bands[1] = &lines[0];
    synth.bands[2] = &lines[1];
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_measured(result, "luma.nonlinearity", 3, 0.02);
}

/* Gain falls by 4 % with the square of the level, and phase leads by 2° in proportion. */
static SynthPoint paint_ramp(double t_us, const void *data)
{
    const double from_us = *(const double *)data, climb = CLAMP((t_us - from_us) / 40, 0, 1);
    const double gate = synth_edge(t_us, 12, 400) - synth_edge(t_us, 60, 400);
    return (SynthPoint){640 * climb * (1 - synth_edge(t_us, 61.5, 250)),
                        -140 * gate * (1 - 0.04 * climb * climb), 2 * climb * gate};
}

static void test_modulated_ramp(void **state)
{
    (void)state;
    static const double STARTS_US[] = {13, 16, 19};
    for (size_t i = 0; i < G_N_ELEMENTS(STARTS_US); i++) {
        const SynthLine line = {.paint = paint_ramp, .data = &STARTS_US[i]};
        const Synth synth = synth_showing(BL_STANDARD_PAL, &line);
        g_autoptr(BlResult) result = synth_measure(&synth);
        assert_measured(result, "dg.pp", 4, 0.08);
        assert_measured(result, "dg.step5", -1, 0.05);
        assert_measured(result, "dp.pp", 2, 0.04);
        assert_withheld(result, "luma.nonlinearity", "no staircase");
    }
}

static void test_three_level_chroma_under_feedthrough(void **state)
{
    (void)state;
    for (BlStandardId standard = BL_STANDARD_NTSC; standard <= BL_STANDARD_PAL; standard++) {
        const BlSystem *system = bl_standard(standard)->system;
        SynthThreeLevel chroma = synth_three_level(system);
        chroma.mv[2] *= 0.95;
        chroma.turn_deg[0] = -1;
        chroma.turn_deg[2] = 2;
        chroma.shift_mv = -0.01 * system->white_mv;
        SynthLine line = synth_flat(350);
        synth_add_three_level(&line, &chroma);
        Synth synth = synth_showing(standard, &line);
        synth.feedthrough_mv = 30;
        g_autoptr(BlResult) result = synth_measure(&synth);
        assert_measured(result, "chroma.nonlinear_gain", 5, 0.02);
        assert_measured(result, "chroma.nonlinear_phase", 3, 0.02);
        assert_measured(result, "chroma.intermodulation", -1, 0.01);
        assert_near(bl_result_curve(result, "chroma.gain_steps")->y[2], -5, 0.02);
    }
}

/* v - k v³, on which chroma of amplitude A at a level L has gain 1 - k (3 L² + 3 A² / 4). */
static void test_a_compressing_amplifier(void **state)
{
    (void)state;
    const SynthStairs stairs = synth_full_stairs(&bl_system_525, 5);
    SynthLine line = {0};
    synth_add_stairs(&line, &stairs);
    const Synth synth = synth_showing(BL_STANDARD_NTSC, &line);
    g_autofree float *samples = synth_render(&synth);
    for (size_t i = 0; i < synth_count(&synth); i++)
        samples[i] -= samples[i] * samples[i] * samples[i] / 2e7f;
    g_autoptr(BlResult) result = measure_samples(samples, NULL, synth_count(&synth), synth.rate_hz, NULL);
    const double lowest_gain = 1 - 0.75 * pow(stairs.chroma_mv / 2, 2) / 2e7;
    assert_measured(result, "dg.step5", -100 * 3 * pow(bl_system_525.white_mv, 2) / 2e7 / lowest_gain, 0.01);
    assert_measured(result, "dp.pp", 0, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ten_steps_on_a_pedestal),
        cmocka_unit_test(test_chroma_may_stop_at_the_last_riser),
        cmocka_unit_test(test_a_plain_staircase_is_preferred_for_luma),
        cmocka_unit_test(test_modulated_ramp),
        cmocka_unit_test(test_three_level_chroma_under_feedthrough),
        cmocka_unit_test(test_a_compressing_amplifier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
