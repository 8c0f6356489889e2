/* Monte Carlo: the truth lies within the stated uncertainty about 95 % of the time. */
#include "scene.h"
#include "support/analyse.h"
#include "support/check.h"

#define SCREENS 60

typedef struct {
    unsigned count, covered;
} Tally;

typedef struct {
    Tally all;
    Tally each[SCENE_MAX_TRUTHS];
    Truth names[SCENE_MAX_TRUTHS];
} Coverage;

static void run_screen(Coverage *coverage, SceneOptions options)
{
    options.standard = options.seed % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC;
    g_autofree Scene *scene = scene_new(&options);
    g_autoptr(BlResult) result = synth_measure(&scene->synth);
    assert_non_null(result);
    for (size_t i = 0; i < scene->count; i++) {
        const Truth *truth = &scene->truths[i];
        const BlMeasurement *measurement = bl_result_find(result, truth->id);
        if (!measurement || !(measurement->uncertainty > 0)) {
            fail_msg("seed %u gives no %s", options.seed, truth->id);
            return;
        }
        const bool covered = fabs(measurement->value - truth->value) <= measurement->uncertainty;
        coverage->names[i] = *truth;
        coverage->each[i] = (Tally){coverage->each[i].count + 1, coverage->each[i].covered + covered};
        coverage->all = (Tally){coverage->all.count + 1, coverage->all.covered + covered};
    }
}

/* In 60 trials at 95 %, chance leaves fewer than 50 covered once in 5000. */
static void check_coverage(SceneOptions options, double most)
{
    Coverage coverage = {0};
    for (options.seed = 0; options.seed < SCREENS; options.seed++)
        run_screen(&coverage, options);
    const double share = (double)coverage.all.covered / coverage.all.count;
    print_message("%u values, %.1f %% covered\n", coverage.all.count, 100 * share);
    bool honest = true;
    for (size_t i = 0; i < SCENE_MAX_TRUTHS && coverage.each[i].count > 0; i++) {
        if (coverage.each[i].covered >= 50)
            continue;
        print_error("%s is covered %u times in %d\n", coverage.names[i].id, coverage.each[i].covered,
                    SCREENS);
        honest = false;
    }
    assert_true(honest);
    assert_true(share > 0.93 && share < most);
}

static void test_flawed_signals_on_a_coarse_digitiser(void **state)
{
    (void)state;
    check_coverage((SceneOptions){.rate_hz = 27e6, .noise_mv = 5, .step_mv = 7.8, .fields = 1.2, .flaw = 1},
                   0.98);
}

/* Here every highest-less-lowest value is all bias. */
static void test_perfect_signals_in_noise(void **state)
{
    (void)state;
    check_coverage((SceneOptions){.rate_hz = 24e6, .noise_mv = 8, .fields = 1.2}, 0.98);
}

/* Here the methods' own errors lead. They are bounds, so they may hold every time. */
static void test_clean_captures(void **state)
{
    (void)state;
    check_coverage((SceneOptions){.rate_hz = 27e6, .noise_mv = 0.05, .fields = 1.2, .flaw = 1}, 1.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_flawed_signals_on_a_coarse_digitiser),
        cmocka_unit_test(test_perfect_signals_in_noise),
        cmocka_unit_test(test_clean_captures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
