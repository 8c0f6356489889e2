/* Connecting an instrument, and losing it or its signal. The instrument is rig.c. */
#include "captures.h"
#include "driver.h"

static void set_rig(Scratch *scratch, const char *state)
{
    scratch_write(scratch, "loop.state", state, -1);
}

static void launch_rig(Scratch *scratch)
{
    g_autofree char *address = g_strconcat("rig:", capture_write(scratch, "loop", 4, 0), NULL);
    launch(address, NULL);
}

static void await_fresh_values(void)
{
    await(says("lock", "Locked") && !find("banner") && says("verdict", "MEASURED") &&
          !says("averaged", "stale"));
    assert_near(sync_shown_mv(), CAPTURE_SYNC_MV, 0.5);
}

static void await_stale_values(const char *cause)
{
    await(says("banner", cause) && says("lock", cause) && says("waveform", "STALE"));
    assert_true(says("verdict", "STALE") && says("averaged", "stale"));
    assert_near(sync_shown_mv(), CAPTURE_SYNC_MV, 0.5);
}

static void the_dialog_is_built_from_the_plugin(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *loop = capture_write(scratch, "a,b", 4, 0);
    launch(NULL);
    click("Connect an instrument");
    click("rig");
    await(shows("A test rig") && shows("It has no firmware"));
    click("Rig <i>one</i>");
    await(says("Probe", "x10") && says("Loop", "first"));

    fill_in("Loop", loop);
    fill_in("Trim", "much");
    click("Open");
    await(says("problem", "trim cannot be \"much\""));
    fill_in("Trim", "0.11");
    click("Invert");
    assert_true(says("address", "a\\,b,probe=x10,trim=0.11,invert=yes"));
    click("Invert");
    click("Open");
    await(says("lock", "Locked"));
    assert_near(sync_shown_mv(), 1.1 * CAPTURE_SYNC_MV, 0.5);
    quit();

    launch(NULL);
    press("<Control>i");
    await(says("Trim", "0.11") && says("Loop", loop));
}

static void a_lost_signal_is_marked_and_recovers(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    launch_rig(scratch);
    await_fresh_values();
    set_rig(scratch, "flat");
    await_stale_values("No signal");
    set_rig(scratch, "");
    await_fresh_values();
    quit();
}

static void a_lost_instrument_is_opened_again(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    set_rig(scratch, "gone");
    launch_rig(scratch);
    await(says("banner", "No instrument") && says("banner", "rig <b>is unplugged</b> & off"));
    set_rig(scratch, "");
    await_fresh_values();
    set_rig(scratch, "gone");
    await_stale_values("Instrument lost");
    set_rig(scratch, "");
    await_fresh_values();
    quit();
}

static void a_silent_instrument_holds_nothing_up(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    launch_rig(scratch);
    await_fresh_values();
    set_rig(scratch, "silent");
    await_stale_values("Waiting for samples");
    click("Stop");
    await(says("activity", "Stopped"));
    click("Run");
    await(says("activity", "Running"));
    quit();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(the_dialog_is_built_from_the_plugin),
        window_test(a_lost_signal_is_marked_and_recovers),
        window_test(a_lost_instrument_is_opened_again),
        window_test(a_silent_instrument_holds_nothing_up),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
