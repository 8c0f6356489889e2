/* From a bare start to a running simulator: its controls, and run, stop and single. */
#include "driver.h"

/* The lowest rate at which PAL can be measured, to spare the machine. */
#define SOURCE "sim:ad725,rate=18M"

static void a_bare_start_offers_three_ways_in(void **state G_GNUC_UNUSED)
{
    launch(NULL);
    assert_true(shows("Open a file") && shows("Connect an instrument"));
    assert_true(says("source", "No source"));

    click("Try a simulated part");
    await(says("verdict", "PASS"));
    assert_true(find("waveform") && find("vectorscope") && find("picture"));
    assert_true(says("source", "sim:ad725") && says("rate", "MS/s") && says("signal", "NTSC"));
    assert_true(says("lock", "Locked to sync and burst") && says("averaged", "averaged"));
    assert_true(shows("Limits: ad725"));

    press("<Control>w");
    await(shows("Try a simulated part"));
    quit();
}

static void part_pattern_and_fault_change_live(void **state G_GNUC_UNUSED)
{
    launch(SOURCE, NULL);
    await(says("verdict", "PASS"));
    const double sync_mv = number_after("values", "Sync amplitude|");

    choose("Fault", "unterminated");
    await(says("verdict", "FAIL") && says("findings", "Fault: unterminated"));
    assert_near(number_after("values", "Sync amplitude|") / sync_mv, 2, 0.02);
    assert_true(says("screens", "✕"));
    choose("Fault", "none");
    await(says("verdict", "PASS") && !says("screens", "✕"));

    assert_false(says("values", "Differential gain"));
    choose("Pattern", "staircase");
    await(says("values", "Differential gain"));
    choose("Standard", "pal");
    await(says("signal", "PAL"));
    choose("Part", "ad724");
    await(shows("Limits: ad724") && says("source", "sim:ad724,rate=18M,pattern=staircase,standard=pal"));
}

static void a_setting_that_the_part_refuses_can_be_undone(void **state G_GNUC_UNUSED)
{
    launch(SOURCE, NULL);
    await(says("verdict", "PASS"));
    choose("Standard", "pal-m");
    await(find("banner") && says("verdict", "STALE"));
    choose("Standard", "ntsc");
    await(!find("banner") && says("verdict", "PASS") && says("activity", "Running"));
}

static bool count_has_fallen(double *most_fields)
{
    const double fields = number_after("averaged", "");
    *most_fields = MAX(*most_fields, fields);
    return fields < *most_fields;
}

static void run_stop_and_single(void **state G_GNUC_UNUSED)
{
    /* A rate that is locked to nothing, so that no two frames look alike. */
    launch("sim:ideal,rate=15M", NULL);
    await(says("lock", "Locked"));
    const guint32 look = look_of("waveform");
    await(look_of("waveform") != look);

    click("Stop");
    await(says("activity", "Stopped"));
    choose("Averaging", "Average 64 fields");
    press("s");
    await(says("activity", "Stopped") && number_after("averaged", "") == 64);

    choose("Averaging", "Average until reset");
    press("space");
    await(says("activity", "Running") && number_after("averaged", "") > 80);
    double most_fields = number_after("averaged", "");
    click("Reset");
    await(count_has_fallen(&most_fields));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(a_bare_start_offers_three_ways_in),
        window_test(part_pattern_and_fault_change_live),
        window_test(a_setting_that_the_part_refuses_can_be_undone),
        window_test(run_stop_and_single),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
