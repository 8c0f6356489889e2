/* burstlock generate, as a user runs it. */
#include "support/check.h"
#include "support/run.h"

#define BOARD "ad724,standard=pal,fault=hue-offset,rate=27M"

static void the_file_measures_as_the_simulator_does(G_GNUC_UNUSED void **state)
{
    static const char *const NAMES[] = {"board.sr", "board.wav", "board.s16"};
    static const char *const IDS[] = {"sync.amplitude", "subcarrier.frequency", "bars.red.phase"};
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) direct = run_burstlock("measure", "sim:" BOARD ",fields=3", "--json", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        const char *path = scratch_path(scratch, NAMES[i]);
        g_autoptr(Run) saved = run_burstlock("generate", BOARD ",fields=3", "-o", path, NULL);
        assert_status(saved, 0);
        g_autoptr(Run) read = run_burstlock("measure", path, "--json", NULL);
        assert_status(read, 0);
        for (size_t id = 0; id < G_N_ELEMENTS(IDS); id++)
            assert_near(run_value(read, IDS[id]), run_value(direct, IDS[id]), 0.02);
    }
}

static void it_writes_to_a_pipe(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run =
        run_script(scratch, "\"$BURSTLOCK\" generate sim:ideal --rate 20M --fields 2 --as s16 -o - |"
                            "\"$BURSTLOCK\" measure - --format s16 --rate 20M --json");
    assert_status(run, 0);
    assert_near(run_value(run, "line.frequency"), 4.5e6 / 286, 0.01);
}

static void a_refused_address_leaves_no_file(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run =
        run_burstlock("generate", "ad725,standard=pal-m", "-o", scratch_path(scratch, "x.sr"), NULL);
    assert_status(run, 2);
    assert_contains(run->err, "cannot make PAL-M");
    assert_int_equal(scratch_count(scratch), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_file_measures_as_the_simulator_does),
        cmocka_unit_test(it_writes_to_a_pipe),
        cmocka_unit_test(a_refused_address_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
