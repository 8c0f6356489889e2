/* The whole of calibration, through the simulator's digitiser. */
#include "support/check.h"
#include "support/run.h"

#define POOR "gain_error=2,clock_error=30,bandwidth=10M,bits=8,range=1.6,noise=3m"
#define CALIBRATE                                                                                            \
    "\"$BURSTLOCK\" calibrate --output scope.cal --level-accuracy 0.05 --frequency-accuracy 0.1 "
#define MEASURE "\"$BURSTLOCK\" measure --json --fields 4 sim:ideal,standard=pal,pattern=matrix,seed=7," POOR

/* The standard's values, which the ideal encoder makes. */
static const struct {
    const char *id;
    double truth, claim;
} TRUTHS[] = {{"subcarrier.frequency", 4433618.75, 1},
              {"line.frequency", 15625, 0.01},
              {"sync.amplitude", 300, 1},
              {"bars.white.luma", 700, 2},
              {"burst.amplitude", 300, 2},
              {"bars.red.chroma", 885.1, 6},
              {"multiburst.3.amplitude", 420, 3},
              {"multiburst.6.amplitude", 420, 3},
              {"chroma_luma.gain", 100, 1}};

static double uncertainty_of(Run *run, const char *id)
{
    g_autofree char *path = g_strconcat("measurements/", id, "/uncertainty", NULL);
    return run_number(run, path);
}

static void calibrate_and_check(const char *script)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) calibrating = run_script(scratch, script);
    assert_status(calibrating, 0);
    g_autoptr(Run) run = run_script(scratch, MEASURE " --calibration scope.cal");
    assert_status(run, 0);
    assert_null(run_finding(run, "digitiser-accuracy"));
    for (size_t i = 0; i < G_N_ELEMENTS(TRUTHS); i++) {
        const double value = run_value(run, TRUTHS[i].id), uncertainty = uncertainty_of(run, TRUTHS[i].id);
        print_message("%s: %.10g ± %.2g\n", TRUTHS[i].id, value, uncertainty);
        assert_near(value, TRUTHS[i].truth, uncertainty);
        assert_true(uncertainty < TRUTHS[i].claim);
    }
}

static void without_calibration_the_errors_show(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = run_script(scratch, MEASURE);
    assert_near(run_value(run, "sync.amplitude"), 306, 0.5);
    assert_near(fabs(run_value(run, "subcarrier.error")), 133, 1);
    assert_true(run_value(run, "multiburst.6.amplitude") < 380);
    assert_non_null(run_finding(run, "digitiser-accuracy"));
}

static void sines_and_levels_bring_readings_back(G_GNUC_UNUSED void **state)
{
    calibrate_and_check(
        "set -e; for v in 0 0.7; do " CALIBRATE "sim:ideal,signal=dc,level=$v," POOR " --dc $v; done;"
        "for f in 2M 4.4M 6M; do " CALIBRATE "sim:ideal,signal=sine,level=1,frequency=$f," POOR
        " --frequency $f --amplitude 1; done");
}

static void a_video_generator_brings_readings_back(G_GNUC_UNUSED void **state)
{
    calibrate_and_check(CALIBRATE "sim:ideal,standard=pal,pattern=matrix," POOR " --video");
}

static void the_wrong_signal_leaves_no_file(G_GNUC_UNUSED void **state)
{
    static const char *const WRONG[][2] = {
        {"sim:ideal", "which one signal"},
        {"sim:ideal --frequency 1M --amplitude 1", "not one steady sine"},
        {"sim:ideal --dc 0.3", "not a steady level"},
        {"sim:ideal,signal=sine,frequency=1M,level=1 --frequency 2M", "no timebase"},
        {"sim:ideal,signal=sine,frequency=1M,level=1 --amplitude 0.354", "peak to peak"},
        {"sim:ideal,signal=sine,frequency=1M,level=1,range=0.9 --amplitude 1", "range"},
        {"sim:ad725,fault=unterminated --video", "termination is missing"}};
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(WRONG); i++) {
        g_autofree char *script = g_strconcat(CALIBRATE, WRONG[i][0], NULL);
        g_autoptr(Run) run = run_script(scratch, script);
        assert_status(run, 2);
        assert_contains(run->err, WRONG[i][1]);
        assert_int_equal(scratch_count(scratch), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_calibration_the_errors_show),
        cmocka_unit_test(sines_and_levels_bring_readings_back),
        cmocka_unit_test(a_video_generator_brings_readings_back),
        cmocka_unit_test(the_wrong_signal_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
