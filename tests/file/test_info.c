/* burstlock info, as a user runs it. */
#include "support/check.h"
#include "support/run.h"

static Run *info_of(const char *text, const char *option)
{
    g_autoptr(Scratch) scratch = scratch_new();
    return run_burstlock("info", scratch_write(scratch, "a.csv", text, -1), option, NULL);
}

static void json_gives_each_channel_in_volts(void **state G_GNUC_UNUSED)
{
    g_autoptr(Run) run =
        info_of("Time (us),A (mV),D0,B (V)\n0,-250,0,NaN\n0.02,700,1,NaN\n0.04,inf,1,NaN\n", "--json");
    assert_status(run, 0);
    assert_near(run_number(run, "source/sample_rate"), 50e6, 0);
    assert_near(run_number(run, "source/samples"), 3, 0);
    assert_true(json_node_get_boolean(run_json(run, "source/calibrated")));
    assert_string_equal(run_text(run, "source/channels/0/name"), "A");
    assert_near(run_number(run, "source/channels/0/min"), -0.25, 0);
    assert_near(run_number(run, "source/channels/0/max"), 0.7, 0);
    assert_near(run_number(run, "source/channels/0/not_finite"), 1, 0);
    assert_string_equal(run_text(run, "source/channels/1/kind"), "logic");
    assert_true(json_node_is_null(run_json(run, "source/channels/2/min")));
}

static void it_says_which_setting_to_change(void **state G_GNUC_UNUSED)
{
    g_autoptr(Run) run = info_of("Time (us),A\x1b[2J (V)\n0,0.5\n2,0.25\n4,0.5\n", NULL);
    assert_status(run, 0);
    assert_contains(run->out, "500 kS/s is too slow");
    assert_contains(run->out, "6 µs is too short");
    assert_contains(run->out, "Memory");
    assert_lacks(run->out, "\x1b");
}

static void it_needs_no_rate_and_counts_clipping(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = run_script(
        scratch, "printf '\\x00\\x10\\xff\\xff' | \"$BURSTLOCK\" info - --format u8 --scale=-1m --json");
    assert_status(run, 0);
    assert_true(json_node_is_null(run_json(run, "source/sample_rate")));
    assert_near(run_number(run, "source/channels/0/min"), -0.255, 0);
    assert_near(run_number(run, "source/channels/0/clipped"), 3, 0);
    assert_contains(run->out, "--rate");
}

static void an_endless_source_is_looked_at_briefly(void **state G_GNUC_UNUSED)
{
    g_autoptr(Run) run = run_burstlock("info", "sim:ideal", "--rate", "20M", "--json", NULL);
    assert_status(run, 0);
    assert_true(json_node_get_boolean(run_json(run, "source/endless")));
    assert_near(run_number(run, "source/samples"), 8 * 0.02 * 20e6, 0);
    assert_int_equal(json_array_get_length(json_node_get_array(run_json(run, "findings"))), 0);

    g_autoptr(Run) piped = run_burstlock("info", "/dev/zero", "--format", "s8", "--rate", "20M", "--duration",
                                         "1m", "--json", NULL);
    assert_near(run_number(piped, "source/samples"), 20000, 0);
    assert_lacks(piped->out, "too short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_gives_each_channel_in_volts),
        cmocka_unit_test(it_says_which_setting_to_change),
        cmocka_unit_test(it_needs_no_rate_and_counts_clipping),
        cmocka_unit_test(an_endless_source_is_looked_at_briefly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
