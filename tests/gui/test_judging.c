/* Limits, calibration, stated accuracy and a reference, from the window and from its command line. */
#include "captures.h"
#include "driver.h"

/* A digitiser that reads 2 % high. */
static const char calibration[] = "format = burstlock-calibration 1\n"
                                  "amplitude 0 1000 1020 0.1 mV a step of one volt\n";

static void pick(const char *menu, const char *item)
{
    click(menu);
    click(item);
}

static void limits_are_chosen_and_a_stopped_reading_is_judged_again(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "board.dat", 4, 0), "--screen=results");
    assert_true(says("verdict", "MEASURED") && shows("Limits: none"));
    pick("Limits", "ad725");
    await(says("verdict", "PASS") && says("values", "✓ pass|252 to 310"));

    pick("Limits", "From a File…");
    choose_file(scratch_write(scratch, "tight.limits",
                              "format = burstlock-limits 1\ntitle = <b>Ours</b> & tight\n"
                              "sync.amplitude all 280 - 285 mV our <i>own</i> rule\n",
                              -1));
    await(says("verdict", "FAIL") && shows("<b>Ours</b> & tight") && says("values", "✕ FAIL|280 to 285"));
    assert_true(says("findings", "our <i>own</i> rule"));

    pick("Limits", "From a File…");
    choose_file(
        scratch_write(scratch, "broken.limits", "format = burstlock-limits 1\n\nsync.amplitude all x\n", -1));
    await(shows("Cannot use these limits") && shows("broken.limits: line 3"));
    click("Close");
    assert_true(says("verdict", "FAIL") && shows("Limits: tight.limits"));
    pick("Limits", "None");
    await(says("verdict", "MEASURED"));
}

static bool sync_reads(double mv)
{
    return says("activity", "Finished") && fabs(sync_shown_mv() - mv) < 0.5;
}

static void a_calibration_corrects_the_readings(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_write(scratch, "scope.cal", calibration, -1);
    g_autofree char *option = g_strconcat("--calibration=", path, NULL);
    capture_launch(capture_write(scratch, "board.dat", 4, 0), option);
    assert_true(sync_reads(CAPTURE_SYNC_MV / 1.02) && says("corrections", "Calibration: scope.cal"));

    pick("Setup", "Remove the Calibration");
    await(sync_reads(CAPTURE_SYNC_MV) && !find("corrections"));
    pick("Setup", "Load a Calibration…");
    choose_file(path);
    await(sync_reads(CAPTURE_SYNC_MV / 1.02));
}

static double sync_uncertainty_mv(void)
{
    const char *row = strstr(text_in(find("values")), "Sync amplitude|");
    return row ? g_ascii_strtod(strstr(row, "±") + strlen("±"), NULL) : NAN;
}

static void a_stated_accuracy_widens_the_uncertainty(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "board.dat", 4, 0), NULL);
    assert_true(sync_uncertainty_mv() < 1);
    pick("Setup", "Digitiser Accuracy…");
    fill_in("gain-accuracy", "good");
    press("Return");
    await(says("problem", "good"));
    fill_in("gain-accuracy", "3");
    press("Return");
    await(fabs(sync_uncertainty_mv() - 0.03 * CAPTURE_SYNC_MV) < 1);
}

static void a_reference_shows_each_change(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = capture_write(scratch, "board.dat", 4, 0),
               *golden = scratch_path(scratch, "golden.json");
    g_autoptr(Run) stored = run_burstlock("measure", path, "--format=f32", "--rate=" CAPTURE_RATE,
                                          "--scale=0.9m", "--output", golden, NULL);
    assert_status(stored, 0);
    capture_launch(path, NULL);
    pick("Setup", "Load a Reference Report…");
    choose_file(golden);
    await(says("corrections", "Reference: golden.json") && says("values", "mV|+"));
    assert_near(number_after("values", "mV|+"), 0.1 * CAPTURE_SYNC_MV, 0.5);
    pick("Setup", "Remove the Reference");
    await(!says("values", "mV|+"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(limits_are_chosen_and_a_stopped_reading_is_judged_again),
        window_test(a_calibration_corrects_the_readings),
        window_test(a_stated_accuracy_widens_the_uncertainty),
        window_test(a_reference_shows_each_change),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
