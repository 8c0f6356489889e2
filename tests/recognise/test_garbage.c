/* Whatever the averages hold, recognising and measuring them is safe, and gives a number or a reason. */
#include "recognise/catalogue.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/synth_patterns.h"

#define ROUNDS 150

static void damage(BlAverage *average, GRand *random)
{
    static const float SIZES_MV[] = {0, 3, 30, 300, 1e6f, 1e30f, INFINITY, NAN};
    const float size_mv = SIZES_MV[g_rand_int_range(random, 0, G_N_ELEMENTS(SIZES_MV))];
    const size_t first = (size_t)g_rand_int_range(random, 0, (gint32)average->count);
    const size_t length = (size_t)pow((double)average->count, g_rand_double(random));
    const bool steady = g_rand_boolean(random);
    for (size_t i = first; i < MIN(first + length, average->count); i++) {
        const float mv = size_mv * (steady ? 1 : (float)g_rand_double_range(random, -1, 1));
        average->luma_mv[i] += mv;
        average->composite_mv[i] += mv;
        if (average->chroma_mv[0])
            average->chroma_mv[0][i] += mv;
    }
    if (g_rand_int_range(random, 0, 4) == 0)
        average->count = MAX(first, 1);
    if (g_rand_int_range(random, 0, 4) == 0)
        average->luma_noise_mv = size_mv;
}

static void check_result(const BlObservation *observation)
{
    g_autoptr(BlResult) result = bl_result_new();
    bl_measure(observation, result);
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        assert_true(measurement->reason ? isnan(measurement->value)
                                        : isfinite(measurement->value + measurement->uncertainty));
    }
    for (size_t i = 0; i < result->curves->len; i++) {
        const BlCurve *curve = result->curves->pdata[i];
        for (size_t k = 0; k < curve->count; k++)
            assert_false(isnan(curve->x[k]));
    }
}

static void test_damaged_test_signals(void **state)
{
    (void)state;
    static const double CUTOFF_MHZ = 4.75;
    const SynthPulses pulses = synth_pulses(&bl_system_525);
    const SynthStairs stairs = synth_insertion_stairs(&bl_system_525);
    const SynthMultiburst multiburst = synth_multiburst(&bl_system_525);
    const SynthThreeLevel chroma = synth_three_level(&bl_system_525);
    SynthLine lines[] = {{0},
                         {0},
                         synth_bars(&bl_system_525, 1),
                         synth_sweep(0.3, 6),
                         synth_sinx(&CUTOFF_MHZ),
                         synth_flat(350)};
    synth_add_pulses(&lines[0], &pulses);
    synth_add_stairs(&lines[0], &stairs);
    synth_add_multiburst(&lines[1], &multiburst);
    synth_add_three_level(&lines[1], &chroma);
    Synth synth = synth_standard(BL_STANDARD_NTSC);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        synth.bands[i] = &lines[i];
    synth.rate_hz = 15e6;
    synth.lines = synth.field_lines;
    synth.noise_mv = 1;
    g_autofree float *samples = synth_render(&synth);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(BlObservation) observation =
            observe_samples(samples, NULL, synth_count(&synth), synth.rate_hz, NULL);
        for (size_t i = 0; i < observation->group_count; i++)
            damage(observation->groups[i], random);
        bl_catalogue_free(observation->catalogue);
        observation->catalogue = bl_catalogue_new(observation);
        check_result(observation);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_damaged_test_signals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
