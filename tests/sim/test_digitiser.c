/* The simulated digitiser, on signals that are known exactly. */
#include <string.h>

#include "simulate.h"
#include "support/check.h"

#define ALL ((1 << (VSYNC + 1)) - 1)

static void a_sine_comes_through_at_any_rate(G_GNUC_UNUSED void **state)
{
    static const char *const RATES[] = {"14318181.818", "27M", "125M", "5G"};
    for (size_t i = 0; i < G_N_ELEMENTS(RATES); i++) {
        g_autofree char *address = g_strconcat(
            "ideal,signal=sine,frequency=5M,level=0.8,noise=0,bits=16,fields=0.02,rate=", RATES[i], NULL);
        g_autoptr(Recording) recording = simulate(address, 1);
        const Tone tone = fit_tone(recording, 0, 5e6, 0, 300);
        assert_near(cabs(tone.wave_mv), 800, 0.1);
        assert_near(tone.residual_mv, 0, 0.03);
    }
}

static void its_errors_are_as_asked(G_GNUC_UNUSED void **state)
{
    g_autoptr(Recording) recording = simulate(
        "ideal,signal=sine,frequency=4M,gain_error=2,clock_error=30,bandwidth=8M,noise=0,bits=16,fields=1",
        1);
    /* A clock that runs fast makes every frequency read low. */
    const Tone tone = fit_tone(recording, 0, 4e6 / (1 + 30e-6), 0, 16000);
    assert_near(cabs(tone.wave_mv), 1020 / hypot(1, 0.5), 0.5);
    assert_near(tone.residual_mv, 0, 0.05);
}

static void noise_is_white_and_gaussian(G_GNUC_UNUSED void **state)
{
    g_autoptr(Recording) recording = simulate("ideal,signal=dc,level=0.25,noise=3m,bits=16,fields=2", 1);
    const float *samples = recording->samples[0];
    double mean = 0, power = 0, fourth = 0, neighbours = 0;
    for (size_t i = 1; i < recording->count; i++) {
        const double x = (samples[i] - 250) / 3, share = 1.0 / (double)(recording->count - 1);
        mean += share * x;
        power += share * x * x;
        fourth += share * pow(x, 4);
        neighbours += share * x * (samples[i - 1] - 250) / 3;
    }
    assert_near(mean, 0, 0.004);
    assert_near(power, 1, 0.006);
    assert_near(fourth, 3, 0.05);
    assert_near(neighbours, 0, 0.004);
}

static void bits_and_range_set_the_step_and_the_rails(G_GNUC_UNUSED void **state)
{
    g_autoptr(Recording) recording = simulate("ideal,signal=sine,level=2,range=1.6,bits=8,fields=0.01", 1);
    float low = 0, high = 0;
    for (size_t i = 0; i < recording->count; i++) {
        assert_near(remainder(recording->samples[0][i], 6.25), 0, 1e-3);
        low = fminf(low, recording->samples[0][i]);
        high = fmaxf(high, recording->samples[0][i]);
    }
    assert_near(low, -128 * 6.25, 1e-3);
    assert_near(high, 127 * 6.25, 1e-3);
}

static bool same(const Recording *a, const Recording *b, size_t channel)
{
    return a->count == b->count &&
           memcmp(a->samples[channel], b->samples[channel], a->count * sizeof(float)) == 0;
}

static void samples_depend_on_the_seed_and_nothing_else(G_GNUC_UNUSED void **state)
{
    const char *address = "ad725,standard=pal,timing=asynchronous,vsync=xnor,fault=samples-lost,bandwidth="
                          "20M,rate=18M,fields=2.2";
    g_autoptr(Recording) whole = simulate(address, ALL);
    g_autoptr(Recording) pieces = simulate_in_blocks(address, ALL, 37);
    for (size_t channel = CVBS; channel <= VSYNC; channel++) {
        g_autoptr(Recording) alone = simulate_in_blocks(address, 1U << channel, 5000);
        assert_true(same(whole, pieces, channel));
        assert_true(same(whole, alone, channel));
    }
    g_autofree char *reseeded = g_strconcat(address, ",seed=2", NULL);
    g_autoptr(Recording) other = simulate(reseeded, 1 << CVBS);
    assert_false(same(whole, other, CVBS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sine_comes_through_at_any_rate),
        cmocka_unit_test(its_errors_are_as_asked),
        cmocka_unit_test(noise_is_white_and_gaussian),
        cmocka_unit_test(bits_and_range_set_the_step_and_the_rails),
        cmocka_unit_test(samples_depend_on_the_seed_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
