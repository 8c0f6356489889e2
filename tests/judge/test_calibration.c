#include <string.h>

#include "dsp/sine.h"
#include "judge/board.h"
#include "support/check.h"
#include "support/run.h"

static BlCalibration *parse(const char *rows, GError **error)
{
    g_autofree char *text = g_strconcat("format = burstlock-calibration 1\n", rows, NULL);
    return bl_calibration_parse("scope.cal", text, strlen(text), error);
}

static void fits_a_sine_within_its_stated_error(G_GNUC_UNUSED void **state)
{
    enum { TRIALS = 200, COUNT = 3000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int covered = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double cycles = g_rand_double_range(random, 0.002, 0.49),
                     phase = g_rand_double_range(random, 0, 7);
        float samples[COUNT];
        for (int i = 0; i < COUNT; i++)
            samples[i] =
                (float)(20 + 100 * sin(2 * G_PI * cycles * i + phase) + g_rand_double_range(random, -3, 3));
        BlSine sine;
        assert_true(bl_fit_sine(samples, COUNT, &sine));
        assert_near(sine.amplitude, 100, 0.2);
        covered += fabs(sine.cycles_per_sample - cycles) < 1.96 * sine.cycles_error;
        covered += fabs(sine.amplitude - 100) < 1.96 * sine.amplitude_error;
    }
    assert_near(covered / (2.0 * TRIALS), 0.95, 0.04);
}

static void two_levels_cancel_the_offset(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlCalibration) one = parse("level - 1000 1024 1 mV", NULL);
    assert_near(bl_calibration_gain(one).error, 0.024, 1e-12);
    assert_true(bl_calibration_gain(one).accuracy > 0.004);
    assert_true(isnan(bl_calibration_timebase(one).accuracy));
    g_autoptr(BlCalibration) two = parse("level - 1000 1024 1 mV\nlevel - 0 4 0.01 mV", NULL);
    assert_near(bl_calibration_gain(two).error, 0.02, 1e-12);
    assert_near(bl_calibration_gain(two).accuracy, 0.001, 1e-6);
}

static void later_and_better_readings_win(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlCalibration) calibration = parse("frequency - 10e6 10000100 0.1 Hz last year\n"
                                                 "frequency - 10e6 9999700.009 1 Hz today\n"
                                                 "frequency - 1e6 999950 5 Hz a poorer source",
                                                 NULL);
    assert_near(bl_calibration_correction(calibration).timebase_error, 30e-6, 1e-10);
    assert_near(bl_calibration_timebase(calibration).accuracy, 1e-7, 1e-12);
}

static void follows_a_low_pass_between_points(G_GNUC_UNUSED void **state)
{
    /* 2 % of gain, and one pole at 10 MHz. */
    g_autoptr(BlCalibration) calibration = parse("amplitude 6e6 1000 874.643 1 mV\n"
                                                 "amplitude 0 1000 1020 1 mV\n"
                                                 "amplitude 3e6 1000 976.983 1 mV",
                                                 NULL);
    const BlCorrection correction = bl_calibration_correction(calibration);
    assert_near(correction.gain_error, 0.02, 1e-12);
    assert_true(correction.response_count > 2);
    for (size_t i = 0; i < correction.response_count; i++) {
        const double hz = correction.response[i].hz;
        assert_near(correction.response[i].gain, 1 / hypot(1, hz / 10e6),
                    bl_calibration_response_accuracy(calibration, hz) + 1e-4);
    }
    assert_true(bl_calibration_response_accuracy(calibration, 8e6) > 1 - hypot(1, 0.6) / hypot(1, 0.8));
}

static void enters_the_uncertainties(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlCalibration) calibration = parse("amplitude 0 1000 1020 10 mV", NULL);
    const Board board = board_typical(BL_STANDARD_NTSC);
    g_autoptr(BlResult) result = board_result(&board);
    bl_judge(result, &(BlCriteria){.calibration = calibration, .gain_accuracy_percent = 3});
    assert_near(bl_result_find(result, "sync.amplitude")->uncertainty, hypot(0.2, 2.79), 1e-9);
    assert_string_equal(result->trace.calibration, "scope.cal");
    assert_contains(bl_result_finding(result, "digitiser-accuracy")->message, "Absolute frequencies are");
}

static void refuses_what_no_digitiser_reads(G_GNUC_UNUSED void **state)
{
    static const char *const MISTAKES[][2] = {{"frequency - 10e6 5e6 1 Hz", "line 2: no timebase"},
                                              {"level - 1000 1,02 1 mV", "line 2: the value read"},
                                              {"level - 1 1.02 0.001 V", "line 2: the unit"},
                                              {"amplitude - 1000 1020 1 mV", "line 2: an amplitude needs"},
                                              {"amplitude 1e6 1000 1020 - mV", "line 2: a reading needs"},
                                              {"gain = 1.02", "line 2: \"gain\" is no reading"},
                                              {"amplitude 1e3 1000 500 1 mV", "gain error of -50 %"},
                                              {"", "no reading"}};
    for (size_t i = 0; i < G_N_ELEMENTS(MISTAKES); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(parse(MISTAKES[i][0], &error));
        assert_contains(error->message, MISTAKES[i][1]);
    }
}

static void adding_loses_nothing(G_GNUC_UNUSED void **state)
{
    static const char MINE[] = "format = burstlock-calibration 1\n# CH1, 200 mV/div\nlevel - 0 4 1 mV";
    g_autoptr(Scratch) scratch = scratch_new();
    const BlReading good = {BL_READING_LEVEL, NAN, 1000, 1024, 1},
                    bad = {BL_READING_LEVEL, NAN, 1000, 2000, 1};
    const char *path = scratch_write(scratch, "scope.cal", MINE, -1);
    assert_null(bl_calibration_add(path, &bad, 1, "", NULL));
    assert_string_equal(scratch_read(scratch, "scope.cal"), MINE);
    g_autoptr(BlCalibration) added = bl_calibration_add(path, &good, 1, "a\nlevel - 0 50 1 mV", NULL);
    assert_near(bl_calibration_gain(added).error, 0.02, 1e-9);
    assert_contains(scratch_read(scratch, "scope.cal"), MINE);

    assert_null(bl_calibration_add(scratch_write(scratch, "data.csv", "0,1\n", -1), &good, 1, "", NULL));
    assert_string_equal(scratch_read(scratch, "data.csv"), "0,1\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fits_a_sine_within_its_stated_error),
        cmocka_unit_test(two_levels_cancel_the_offset),
        cmocka_unit_test(later_and_better_readings_win),
        cmocka_unit_test(follows_a_low_pass_between_points),
        cmocka_unit_test(enters_the_uncertainties),
        cmocka_unit_test(refuses_what_no_digitiser_reads),
        cmocka_unit_test(adding_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
