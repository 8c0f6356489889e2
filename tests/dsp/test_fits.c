/* Fits and interpolation, against closed forms. */
#include <glib.h>

#include "dsp/fit.h"
#include "dsp/interpolate.h"
#include "dsp/trend.h"
#include "support/check.h"

static void test_a_fit_recovers_its_terms(G_GNUC_UNUSED void **state)
{
    BlFit fit = {.terms = 3};
    for (int i = 0; i < 64; i++) {
        const double a = 2 * G_PI * i / 16, terms[] = {1, sin(a), cos(a)};
        bl_fit_add(&fit, terms, 5 - 2 * sin(a) + 3 * cos(a) + (i % 2 ? 0.5 : -0.5));
    }
    BlFitSolution solution;
    assert_true(bl_fit_solve(&fit, &solution));
    assert_near(solution.coefficient[1], -2, 1e-12);
    assert_near(solution.variance[0], 1 / 64.0, 1e-12);
    assert_near(solution.variance[2], 2 / 64.0, 1e-12);
    assert_near(solution.residual, 16, 1e-9);

    BlFit twins = {.terms = 2};
    for (int i = 0; i < 8; i++)
        bl_fit_add(&twins, (const double[]){i, 2 * i}, i);
    assert_false(bl_fit_solve(&twins, &solution));
}

static void test_runs_share_a_slope_but_not_an_intercept(G_GNUC_UNUSED void **state)
{
    BlTrend trend = {0};
    for (int run = 0; run < 3; run++) {
        bl_trend_break(&trend);
        /* + - - + has no slope of its own. */
        for (int i = 0; i < 400; i++)
            bl_trend_add(&trend, i, 1e6 * run + 0.25 * i + ((i + 1) / 2 % 2 ? -1 : 1));
    }
    const BlTrendFit fit = bl_trend_fit(&trend);
    assert_near(fit.slope, 0.25, 1e-9);
    assert_near(fit.variance, 1200 / 1196.0, 1e-6);
    assert_near(fit.slope_error, sqrt(12 / (3 * pow(400, 3))), 3e-6);
}

static void test_the_slopes_error_allows_for_wander(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int covered = 0;
    for (int trial = 0; trial < 400; trial++) {
        BlTrend trend = {0};
        double wander = 0;
        for (int i = 0; i < 1000; i++)
            bl_trend_add(&trend, i, wander = 0.9 * wander + g_rand_double_range(random, -1, 1));
        const BlTrendFit fit = bl_trend_fit(&trend);
        covered += fabs(fit.slope) < 1.96 * fit.slope_error;
    }
    assert_in_range(covered, 368, 394);
}

static void test_the_median_of_shuffled_values(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int count = 1; count <= 200; count++) {
        /* Each value stands three times. */
        double values[200] = {0};
        for (int i = 0; i < count; i++) {
            const int other = g_rand_int_range(random, 0, i + 1);
            values[i] = values[other];
            values[other] = floor(i / 3.0);
        }
        assert_near(bl_median(values, count),
                    (floor(floor((count - 1) / 2.0) / 3) + floor(floor(count / 2.0) / 3)) / 2, 0);
    }
}

static void test_interpolation_is_flat_over_its_band(G_GNUC_UNUSED void **state)
{
    float x[128];
    for (int percent = 1; percent <= 40; percent += 3) {
        const double radians = 2 * G_PI * percent / 100;
        for (int i = 0; i < 128; i++)
            x[i] = (float)sin(radians * (i - 64.37));
        for (int step = 0; step < 30; step++)
            assert_near(bl_interpolate(x, 128, 60 + 0.13 * step), sin(radians * (0.13 * step - 4.37)), 2e-4);
        assert_near(bl_crossing(x, 128, 0, 65, 64), 64.37, 1e-3);
    }
    assert_true(isnan(bl_crossing(x, 128, 2, 0, 127)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_a_fit_recovers_its_terms),
                                       cmocka_unit_test(test_runs_share_a_slope_but_not_an_intercept),
                                       cmocka_unit_test(test_the_slopes_error_allows_for_wander),
                                       cmocka_unit_test(test_the_median_of_shuffled_values),
                                       cmocka_unit_test(test_interpolation_is_flat_over_its_band)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
