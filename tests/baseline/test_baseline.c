#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"

#define RATE_HZ 18e6

typedef struct {
    double tau_ms; /* of a coupling capacitor; 0 for none */
    double hum_mv, hum_hz, hum_deg;
} Path;

static Synth raster(BlStandardId standard, const SynthLine *picture, double fields)
{
    Synth synth = synth_standard(standard);
    synth.bands[0] = picture;
    synth.rate_hz = RATE_HZ;
    synth.lines = fields * synth.field_lines;
    synth.noise_mv = 2;
    return synth;
}

/* Returns the range of the capacitor's charge over the back porches of the last field. */
static double couple(const Synth *synth, float *samples_mv, double tau_ms)
{
    const double step = -expm1(-1e3 / tau_ms / RATE_HZ), line_samples = RATE_HZ / synth->line_hz;
    const size_t count = synth_count(synth), field = (size_t)(synth->field_lines * line_samples);
    double charge_mv = 0, lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < field; i++)
        charge_mv += step * (samples_mv[i] - charge_mv);
    charge_mv /= 1 - pow(1 - step, (double)field);
    for (size_t i = 0; i < count; i++) {
        const double t_us = 1e6 / synth->line_hz * fmod(synth->start_line + (double)i / line_samples, 1);
        const bool on_porch = fabs(t_us - 8.7) < 0.1 && fabsf(samples_mv[i]) < 5;
        if (i + field >= count && on_porch) {
            lowest = fmin(lowest, charge_mv);
            highest = fmax(highest, charge_mv);
        }
        charge_mv += step * (samples_mv[i] - charge_mv);
        samples_mv[i] -= (float)charge_mv;
    }
    return highest - lowest;
}

static BlResult *measure_through(const Synth *synth, Path path, double *tilt_mv)
{
    Synth clean = *synth;
    clean.noise_mv = clean.offset_mv = 0;
    g_autofree float *samples_mv = synth_render(&clean);
    const size_t count = synth_count(synth);
    *tilt_mv = path.tau_ms > 0 ? couple(synth, samples_mv, path.tau_ms) : 0;
    for (size_t i = 0; i < count; i++)
        samples_mv[i] += (float)(path.hum_mv / 2 *
                                 sin(2 * G_PI * (path.hum_hz * (double)i / RATE_HZ + path.hum_deg / 360)));
    synth_digitise(synth, samples_mv, count);
    BlResult *result = measure_samples(samples_mv, NULL, count, RATE_HZ, NULL);
    assert_non_null(result);
    return result;
}

static void a_still_baseline_has_only_its_level(G_GNUC_UNUSED void **state)
{
    const SynthLine bars = synth_bars(&bl_system_525, 1);
    Synth synth = raster(BL_STANDARD_NTSC, &bars, 2.3);
    synth.offset_mv = 456;
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_measured(result, "blanking.level", 456, 0.1);
    assert_measured(result, "hum.amplitude", 0, 0.4);
    assert_measured(result, "field.tilt", 0, 0.5);
    assert_withheld(result, "hum.frequency", "no clear hum");
    assert_withheld(result, "field.time_constant", "does not sag");
    assert_withheld(result, "field.time_distortion", "field square wave");
}

/* PAL's fields come at 50 Hz, and NTSC's at all but 60. */
static void tells_hum_from_tilt_at_the_field_rate(G_GNUC_UNUSED void **state)
{
    static const struct {
        BlStandardId standard;
        Path path;
    } CASES[] = {{BL_STANDARD_PAL, {0, 100, 50, 20}},    {BL_STANDARD_PAL, {3, 0, 0, 0}},
                 {BL_STANDARD_PAL, {7, 60, 50.1, 200}},  {BL_STANDARD_PAL, {33, 50, 100, 0}},
                 {BL_STANDARD_NTSC, {1.5, 80, 60, 110}}, {BL_STANDARD_NTSC, {33, 20, 49.8, 300}}};
    const SynthLine grey = synth_flat(500);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const Path path = CASES[i].path;
        const Synth synth = raster(CASES[i].standard, &grey, 3.3);
        double tilt_mv;
        g_autoptr(BlResult) result = measure_through(&synth, path, &tilt_mv);
        assert_measured(result, "hum.amplitude", path.hum_mv, 1 + 0.01 * tilt_mv);
        assert_measured(result, "field.tilt", tilt_mv, 1 + 0.03 * tilt_mv);
        if (path.hum_mv > 0)
            assert_measured(result, "hum.frequency", path.hum_hz, 0.1);
        if (path.tau_ms > 0)
            assert_measured(result, "field.time_constant", path.tau_ms, 0.1 * path.tau_ms);
    }
}

static void a_square_wave_tilts_as_a_capacitor_does(G_GNUC_UNUSED void **state)
{
    const SynthLine white = synth_flat(700), black = synth_flat(0);
    Synth synth = raster(BL_STANDARD_PAL, &white, 3.3);
    synth.bands[1] = &black;
    for (int coupled = 0; coupled < 2; coupled++) {
        const double tau_ms = 33;
        double tilt_mv;
        g_autoptr(BlResult) result = measure_through(&synth, (Path){coupled * tau_ms, 30, 50, 0}, &tilt_mv);
        /* The line's mean steps by 0.8 of white for 142 lines in 312.5, and its top decays from there. */
        const double on_ms = 142 * 0.064, half_ms = on_ms / 2 - 0.25;
        const double start = 0.8 * -expm1(-(20 - on_ms) / tau_ms) / -expm1(-20 / tau_ms);
        const double truth = 100 * start * exp(-0.25 / tau_ms) * -expm1(-half_ms / tau_ms);
        assert_measured(result, "field.time_distortion", coupled * truth, 0.15);
    }
}

static void a_short_record_gives_no_hum(G_GNUC_UNUSED void **state)
{
    const Synth synth = raster(BL_STANDARD_PAL, NULL, 0.4);
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_withheld(result, "hum.amplitude", "more than a field");
    assert_withheld(result, "field.tilt", "more than a field");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_baseline_has_only_its_level),
        cmocka_unit_test(tells_hum_from_tilt_at_the_field_rate),
        cmocka_unit_test(a_square_wave_tilts_as_a_capacitor_does),
        cmocka_unit_test(a_short_record_gives_no_hum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
