#include "fixture.h"
#include "report/summary.h"
#include "support/check.h"
#include "support/run.h"

/* One board for each value. Those above 329 fail. */
static void add_boards(BlSummary *summary, BlStandardId standard, const BlQuantity *quantity,
                       const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autoptr(BlResult) result = bl_result_new();
        result->signal.standard = bl_standard(standard);
        result->signal.calibrated = true;
        result->trace.limits = "ad725";
        result->verdict = values[i] > 329 ? BL_VERDICT_FAIL : BL_VERDICT_PASS;
        bl_result_set(result, quantity, values[i], 0.2)->verdict = result->verdict;
        bl_result_add_pair(result, result->trace.labels, "note", "<b>");
        bl_summary_add(summary, bl_result_printf(result, "=%zu.json", i), result);
    }
    bl_summary_finish(summary);
}

static void mean_spread_and_outliers(void **state)
{
    (void)state;
    static const double VALUES[] = {282, 284, 284, 284, 285, 285, 287, 349};
    g_autoptr(BlSummary) summary = bl_summary_new();
    add_boards(summary, BL_STANDARD_NTSC, &FIXTURE_SYNC, VALUES, G_N_ELEMENTS(VALUES));
    const BlSeries *series = summary->series->pdata[0];
    assert_near(series->mean, 292.5, 1e-12);
    assert_near(series->deviation, sqrt(3662.0 / 7), 1e-12);
    assert_near(series->median, 284.5, 0);
    assert_near(series->least, 282, 0);
    assert_near(series->most, 349, 0);
    assert_int_equal(series->failed, 1);
    assert_int_equal(series->outliers, 1);
    assert_true(g_array_index(series->readings, BlReading, 7).outlier);

    g_autofree char *text = bl_summary_render(summary, BL_REPORT_TEXT, &(BlReportOptions){0});
    assert_contains(text, "Yield 87.5 %: 7 of 8 passed against ad725");
    g_autofree char *csv = bl_summary_render(summary, BL_REPORT_CSV, &(BlReportOptions){0});
    assert_contains(csv, "\nsummary,,yield,%,8,87.5,");
    assert_contains(csv, "\nmeasurement,ntsc,sync.amplitude,mV,8,292.5,22.87");
    assert_contains(csv, "\noutlier,ntsc,sync.amplitude,mV,,349,,,,,,,'=7.json,");
    g_autofree char *html = bl_summary_render(summary, BL_REPORT_HTML, &(BlReportOptions){0});
    assert_contains(html, "note=&lt;b&gt;");
}

static void a_difference_within_the_uncertainty_is_no_outlier(void **state)
{
    (void)state;
    static const double VALUES[] = {285, 285, 285, 285, 285, 285.5};
    g_autoptr(BlSummary) summary = bl_summary_new();
    add_boards(summary, BL_STANDARD_NTSC, &FIXTURE_SYNC, VALUES, G_N_ELEMENTS(VALUES));
    assert_int_equal(((const BlSeries *)summary->series->pdata[0])->outliers, 0);
}

static void phases_average_across_zero(void **state)
{
    (void)state;
    g_autoptr(BlSummary) summary = bl_summary_new();
    add_boards(summary, BL_STANDARD_NTSC, &FIXTURE_PHASE, (const double[]){3, 359, 1}, 3);
    const BlSeries *series = summary->series->pdata[0];
    assert_near(series->mean, 1, 1e-12);
    assert_near(series->deviation, 2, 1e-12);
}

static void standards_and_unscaled_levels_are_kept_apart(void **state)
{
    (void)state;
    g_autoptr(BlSummary) summary = bl_summary_new();
    add_boards(summary, BL_STANDARD_NTSC, &FIXTURE_SYNC, (const double[]){285, 287}, 2);
    add_boards(summary, BL_STANDARD_PAL, &FIXTURE_SYNC, (const double[]){300}, 1);
    g_autoptr(BlResult) unscaled = fixture_result();
    unscaled->signal.calibrated = false;
    bl_summary_add(summary, "unscaled.json", unscaled);
    bl_summary_finish(summary);
    assert_near(((const BlSeries *)summary->series->pdata[0])->mean, 286, 1e-12);
    assert_near(((const BlSeries *)summary->series->pdata[1])->mean, 300, 1e-12);
    assert_string_equal(g_array_index(summary->causes, BlCause, 0).id, "unterminated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mean_spread_and_outliers),
        cmocka_unit_test(a_difference_within_the_uncertainty_is_no_outlier),
        cmocka_unit_test(phases_average_across_zero),
        cmocka_unit_test(standards_and_unscaled_levels_are_kept_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
