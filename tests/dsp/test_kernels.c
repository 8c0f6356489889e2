/* Every vector kernel against its plain twin, on random data of awkward lengths and alignments. */
#include <glib.h>

#include "dsp/probe.h"
#include "support/check.h"

#define SIZE 6000
#define ROUNDS 60

typedef struct {
    GRand *random;
    const BlKernels *fast;
    const float *x, *taps;
    size_t count;
    float ours[SIZE], plain[SIZE]; /* alike at the start, so that a stray write shows */
} Trial;

static size_t draw(const Trial *trial, int least, int most)
{
    return (size_t)g_rand_int_range(trial->random, least, most + 1);
}

static void try_all_sets(void (*run)(Trial *trial))
{
    static float data[SIZE];
    static Trial trial;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    assert_non_null(bl_kernels_variant(1));
    for (size_t set = 1; bl_kernels_variant(set); set++) {
        for (int round = 0; round < ROUNDS; round++) {
            trial.random = random;
            trial.fast = bl_kernels_variant(set);
            for (size_t i = 0; i < SIZE; i++) {
                data[i] = (float)g_rand_double_range(random, -1, 1);
                trial.ours[i] = trial.plain[i] = data[i] / 2;
            }
            trial.x = data + draw(&trial, 0, 17);
            trial.taps = data + SIZE - 100;
            trial.count = round % 2 ? draw(&trial, 0, 40) : draw(&trial, 0, 1600);
            run(&trial);
            for (size_t i = 0; i < SIZE; i++)
                assert_near(trial.ours[i], trial.plain[i], 2e-5);
        }
    }
}

static void run_extremes(Trial *trial)
{
    const BlExtremes ours = trial->fast->extremes(trial->x, trial->count);
    const BlExtremes plain = bl_kernels_plain.extremes(trial->x, trial->count);
    assert_true(ours.finite && ours.lowest == plain.lowest && ours.highest == plain.highest);
    float spoiled[SIZE] = {0};
    spoiled[draw(trial, 0, (int)trial->count)] = trial->count % 2 ? NAN : -INFINITY;
    assert_false(trial->fast->extremes(spoiled, trial->count + 1).finite);
}

static void run_elementwise(Trial *trial)
{
    const BlKernels *const sets[] = {trial->fast, &bl_kernels_plain};
    for (size_t i = 0; i < 2; i++) {
        float *out = i ? trial->plain : trial->ours;
        sets[i]->scale(trial->x, 1.5f, -0.25f, out + 1, trial->count);
        sets[i]->accumulate(trial->x, -0.7f, out + 3, trial->count);
        sets[i]->add_squares(trial->x, out + 2, trial->count);
        sets[i]->detrend(trial->x, 0.3f, 1e-3f, trial->x + 5, out + SIZE / 2, trial->count);
    }
}

static void run_fir(Trial *trial)
{
    const size_t taps = draw(trial, 1, 70);
    trial->fast->fir(trial->x, trial->taps, taps, 0.5f, trial->ours, trial->count);
    bl_kernels_plain.fir(trial->x, trial->taps, taps, 0.5f, trial->plain, trial->count);
}

static void run_halve(Trial *trial)
{
    trial->fast->halve(trial->x, trial->taps, trial->ours, trial->count);
    bl_kernels_plain.halve(trial->x, trial->taps, trial->plain, trial->count);
}

static void run_strided(Trial *trial)
{
    const size_t taps = BL_KERNEL_PAD * draw(trial, 1, 5), hop = draw(trial, 1, 30),
                 count = trial->count % 150;
    trial->fast->strided(trial->x, trial->taps, taps, hop, trial->ours, count);
    bl_kernels_plain.strided(trial->x, trial->taps, taps, hop, trial->plain, count);
}

static void run_moments(Trial *trial)
{
    BlProbe probe = bl_probe_make(draw(trial, 2, 160), 0.6);
    const size_t hop = draw(trial, 1, 80), count = trial->count % 60;
    BlMoments ours[60], plain[60];
    trial->fast->moments(trial->x, &probe, hop, ours, count);
    bl_kernels_plain.moments(trial->x, &probe, hop, plain, count);
    for (size_t i = 0; i < count; i++) {
        assert_near(ours[i].mean, plain[i].mean, 1e-6);
        assert_near(cabsf(bl_probe_tone(ours[i]) - bl_probe_tone(plain[i])), 0, 1e-6);
        assert_near(ours[i].square, plain[i].square, 1e-6);
    }
    bl_probe_clear(&probe);
}

static void test_vector_kernels_match_their_twins(G_GNUC_UNUSED void **state)
{
    void (*const runs[])(Trial *) = {run_extremes, run_elementwise, run_fir,
                                     run_halve,    run_strided,     run_moments};
    for (size_t i = 0; i < G_N_ELEMENTS(runs); i++)
        try_all_sets(runs[i]);
}

static void test_a_probe_reads_a_tone_on_any_level(G_GNUC_UNUSED void **state)
{
    enum { LENGTH = 91 };
    float x[LENGTH + BL_KERNEL_PAD] = {0};
    for (int i = 0; i < LENGTH; i++)
        x[i] = (float)(900 + 140 * sin(0.56 * (i - (LENGTH - 1) / 2.0) + 1.1));
    BlProbe probe = bl_probe_make(LENGTH, 0.56);
    const BlMoments moments = bl_probe_read(&probe, x);
    assert_near(moments.mean, 900, 0.1);
    assert_near(cabsf(bl_probe_tone(moments)), 140, 0.02);
    assert_near(cargf(bl_probe_tone(moments)), 1.1, 2e-4);
    bl_probe_clear(&probe);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_vector_kernels_match_their_twins),
                                       cmocka_unit_test(test_a_probe_reads_a_tone_on_any_level)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
