#include "dsp/resample.h"
#include "support/check.h"

#define COUNT 600
#define POINTS 203

/* The worst departure from a sine of that frequency and gain. */
static double worst_error(BlKernel kernel, double cycles_a_sample, double gain, double step)
{
    float samples[COUNT], out[POINTS];
    for (int i = 0; i < COUNT; i++)
        samples[i] = (float)sin(2 * G_PI * cycles_a_sample * i + 1);
    g_autoptr(BlResampler) resampler = bl_resampler_new(kernel);
    bl_resample(resampler, samples, COUNT, 50.37, step, out, POINTS);
    double worst = 0;
    for (int i = 0; i < POINTS; i++)
        worst = fmax(worst, fabs(out[i] - gain * sin(2 * G_PI * cycles_a_sample * (50.37 + i * step) + 1)));
    return worst;
}

static void test_interpolates_sines(void **state)
{
    (void)state;
    for (int i = 0; i <= 16; i++) {
        assert_near(worst_error((BlKernel){.length = 16, .cutoff = 0.5}, 0.02 * i, 1, 0.137), 0, 0.005);
        assert_near(worst_error((BlKernel){.length = 8, .cutoff = 0.5}, 0.01 * i, 1, 2.31), 0, 0.005);
    }
}

static void test_window_parts_dc_from_a_carrier(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++) {
        const double cycle = 4 + 1.9 * i;
        const BlKernel low = {.length = 3 * cycle}, band = {.length = 3 * cycle, .centre = 1 / cycle};
        assert_near(worst_error(low, 0, 1, 0.7), 0, 1e-5);
        assert_near(worst_error(low, 1 / cycle, 0, 0.7), 0, 0.002);
        assert_near(worst_error(band, 0, 0, 0.7), 0, 0.002);
        assert_near(worst_error(band, 1 / cycle, 1, 0.7), 0, 0.005);
    }
}

static void test_ends_continue(void **state)
{
    (void)state;
    g_autofree float *samples = g_new(float, 64);
    for (int i = 0; i < 64; i++)
        samples[i] = i < 32 ? 3 : 7;
    float out[POINTS];
    g_autoptr(BlResampler) resampler = bl_resampler_new((BlKernel){.length = 16, .cutoff = 0.5});
    bl_resample(resampler, samples, 64, -70.5, 1, out, POINTS);
    for (int i = 0; i < POINTS; i++)
        if (abs(i - 102) > 8)
            assert_near(out[i], i < 102 ? 3 : 7, 1e-5);
    assert_near(out[102], 5, 1e-5);

    bl_resample(resampler, samples, 1, -1e30, 1e29, out, POINTS);
    assert_near(out[0] + out[POINTS - 1], 6, 1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_interpolates_sines),
        cmocka_unit_test(test_window_parts_dc_from_a_carrier),
        cmocka_unit_test(test_ends_continue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
