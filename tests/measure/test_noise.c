/* Noise of known density and colour, added to flat fields. */
#include <string.h>

#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"

static Synth flat_field(const SynthLine *line, double noise_mv)
{
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.bands[0] = line;
    synth.lines = synth.field_lines;
    synth.subcarrier_hz += 130;
    synth.feedthrough_mv = 15;
    synth.noise_mv = noise_mv;
    return synth;
}

static double white_snr_db(const Synth *synth)
{
    return 20 * log10(700 / synth->noise_mv) - 10 * log10(4.99e6 / (synth->rate_hz / 2));
}

static void test_white_noise_from_35_to_75_db(void **state)
{
    (void)state;
    SynthLine line = synth_flat(340);
    line.elements[0].rise_mv = 10;
    for (int i = 0; i < 3; i++) {
        const Synth synth = flat_field(&line, 25 / pow(10, i));
        g_autoptr(BlResult) result = synth_measure(&synth);
        assert_measured(result, "noise.snr_unweighted", white_snr_db(&synth), 0.1);
        assert_measured(result, "noise.snr_weighted", white_snr_db(&synth) + 7.44, 0.15);
        assert_non_null(
            strstr(bl_result_find(result, "noise.snr_weighted")->note, "digitiser's own may dominate"));
        const BlCurve *spectrum = bl_result_curve(result, "noise.spectrum");
        for (size_t k = 0; k < spectrum->count; k++)
            assert_near(spectrum->y[k], -white_snr_db(&synth), 1.5);
    }
}

/* The mean of four samples has a power gain of (sin 4x / 4 sin x)², where x = π f / rate. */
static void test_noise_that_falls_off_is_the_boards(void **state)
{
    (void)state;
    const SynthLine line = synth_flat(350);
    const Synth clean = flat_field(&line, 0), noisy = flat_field(&line, 5);
    const size_t count = synth_count(&clean);
    g_autofree float *samples = synth_render(&clean), *noise = g_new0(float, count + 3);
    synth_digitise(&noisy, noise, count + 3);
    for (size_t i = 0; i < count; i++)
        samples[i] += (noise[i] + noise[i + 1] + noise[i + 2] + noise[i + 3]) / 4;
    double gain = 0;
    for (int i = 1; i <= 500; i++) {
        const double x = G_PI * 1e4 * i / clean.rate_hz;
        gain += pow(sin(4 * x) / (4 * sin(x)), 2) / 500;
    }
    g_autoptr(BlResult) result = measure_samples(samples, NULL, count, clean.rate_hz, NULL);
    assert_measured(result, "noise.snr_unweighted", white_snr_db(&noisy) - 10 * log10(gain), 0.1);
    assert_null(bl_result_find(result, "noise.snr_unweighted")->note);
}

static void test_chroma_am_noise_is_told_from_pm(void **state)
{
    (void)state;
    SynthLine line = synth_flat(210);
    line.elements[0].chroma_mv = 660;
    line.elements[0].chroma_deg = 103;
    Synth luma = flat_field(&line, 0.05), chroma = flat_field(&line, 0);
    luma.output = SYNTH_Y_ONLY;
    chroma.output = SYNTH_C_ONLY;
    chroma.feedthrough_mv = 0;
    g_autofree float *samples = synth_render(&luma), *chroma_mv = synth_render(&chroma);
    /* 1 % rms of AM, at a frequency that is locked to nothing. */
    for (size_t i = 0; i < synth_count(&luma); i++)
        samples[i] +=
            chroma_mv[i] * (float)(1 + 0.01 * G_SQRT2 * sin(2 * G_PI * 123.4e3 * (double)i / luma.rate_hz));
    g_autoptr(BlResult) result = measure_samples(samples, NULL, synth_count(&luma), luma.rate_hz, NULL);
    assert_measured(result, "noise.chroma_am", -40, 0.5);
    assert_true(bl_result_value(result, "noise.chroma_pm") < -60);
}

static void test_grey_gives_no_chroma_noise(void **state)
{
    (void)state;
    const SynthLine line = synth_flat(350);
    const Synth synth = flat_field(&line, 1);
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_withheld(result, "noise.chroma_am", "put the \"red\" pattern on the board");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_white_noise_from_35_to_75_db),
        cmocka_unit_test(test_noise_that_falls_off_is_the_boards),
        cmocka_unit_test(test_chroma_am_noise_is_told_from_pm),
        cmocka_unit_test(test_grey_gives_no_chroma_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
