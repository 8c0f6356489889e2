/* The other tests trust the synthetic signal, so it is held here against formulas worked by hand. */
#include <glib.h>

#include "support/check.h"
#include "support/synth.h"

static double sample_at(const Synth *synth, const float *samples, int line, double t_us)
{
    return samples[lround(((line - 1 - synth->start_line) / synth->line_hz + t_us / 1e6) * synth->rate_hz)];
}

static void test_levels_and_edges_lie_where_stated(void **state)
{
    (void)state;
    const SynthLine grey = synth_flat(350);
    Synth synth = synth_standard(BL_STANDARD_MONO_625);
    synth.bands[0] = &grey;
    synth.start_line = 0;
    synth.lines = 40;
    g_autofree float *samples = synth_render(&synth);
    assert_near(sample_at(&synth, samples, 30, 0), -150, 0.01);
    assert_near(sample_at(&synth, samples, 30, 0.1), -270, 0.01);
    assert_near(sample_at(&synth, samples, 30, 4.7), -150, 0.01);
    assert_near(sample_at(&synth, samples, 30, 30), 350, 0.01);
    assert_near(sample_at(&synth, samples, 10, 30), 0, 0.01);
    assert_near(sample_at(&synth, samples, 1, 27.3), -150, 0.01);
    assert_near(sample_at(&synth, samples, 4, 34.35), -150, 0.01);
}

static void test_pal_burst_swings_about_minus_u(void **state)
{
    (void)state;
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.start_line = 0;
    synth.lines = 40;
    synth.sch_deg = 20;
    g_autofree float *samples = synth_render(&synth);
    for (int line = 31; line <= 32; line++) {
        const double turns = 4.43361875 * ((line - 1) * 64 + 6.7) + (20 + (line % 2 ? 135 : -135)) / 360.0;
        assert_near(sample_at(&synth, samples, line, 6.7), 150 * sin(2 * G_PI * turns), 0.01);
    }
}

static void test_noise_has_the_stated_rms(void **state)
{
    (void)state;
    Synth synth = synth_standard(BL_STANDARD_MONO_525);
    synth.output = SYNTH_C_ONLY;
    synth.lines = 100;
    synth.noise_mv = 4;
    synth.step_mv = 6;
    g_autofree float *samples = synth_render(&synth);
    double squares = 0;
    for (size_t i = 0; i < synth_count(&synth); i++)
        squares += samples[i] * samples[i];
    assert_near(squares / synth_count(&synth), 16 + 36 / 12.0, 0.15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_levels_and_edges_lie_where_stated),
        cmocka_unit_test(test_pal_burst_swings_about_minus_u),
        cmocka_unit_test(test_noise_has_the_stated_rms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
