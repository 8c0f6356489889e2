/* libburstlock through its public header, and the two examples. */
#include <burstlock/burstlock.h>

#include "support/check.h"
#include "support/run.h"

#define BOARD "sim:ad725,rate=20M,fields=2"

static const char *examples_folder;

static void it_reads_what_the_command_line_reads(void **state)
{
    (void)state;
    BlSettings *settings = bl_settings_new();
    assert_true(bl_settings_set(settings, "limits", "ad725", NULL));
    assert_true(bl_settings_set(settings, "gain-accuracy", "1%", NULL));
    assert_true(bl_settings_set(settings, "label", "serial=0042", NULL));
    bl_settings_set_checksum(settings, true);
    g_autoptr(BlAnalysis) analysis = bl_analysis_run(BOARD ",fault=unterminated", settings, NULL, NULL);
    bl_settings_free(settings);
    g_autoptr(Run) run =
        run_burstlock("measure", BOARD ",fault=unterminated", "--limits", "ad725", "--json", NULL);

    assert_string_equal(bl_analysis_standard(analysis), "ntsc");
    assert_string_equal(bl_analysis_scan(analysis), run_text(run, "signal/scan"));
    assert_string_equal(bl_analysis_verdict(analysis), "fail");
    size_t count = 0;
    while (bl_analysis_id(analysis, count))
        count++;
    assert_int_equal(count, json_object_get_size(json_node_get_object(run_json(run, "measurements"))));
    const double sync_mv = bl_analysis_value(analysis, "sync.amplitude");
    assert_near(sync_mv, run_value(run, "sync.amplitude"), 1e-6);
    assert_near(bl_analysis_uncertainty(analysis, "sync.amplitude"), 0.01 * sync_mv, 0.002 * sync_mv);
    assert_string_equal(bl_analysis_unit(analysis, "sync.amplitude"), "mV");
    assert_string_equal(bl_analysis_limit_verdict(analysis, "sync.amplitude"), "fail");
    assert_null(bl_analysis_reason(analysis, "sync.amplitude"));
    assert_string_equal(bl_analysis_finding_id(analysis, 0), "unterminated");
    assert_string_equal(bl_analysis_finding_severity(analysis, 0), "fault");
    assert_string_equal(bl_analysis_finding_advice(analysis, 0), run_text(run, "findings/0/advice"));
    assert_null(bl_analysis_finding_severity(analysis, 1000));
    assert_true(isnan(bl_analysis_value(analysis, "nothing")));
    assert_null(bl_analysis_unit(analysis, "nothing"));

    g_autofree char *json = bl_analysis_json(analysis);
    assert_contains(json, "samples-sha256:");
    g_autoptr(Scratch) scratch = scratch_new();
    assert_true(bl_analysis_save(analysis, scratch_path(scratch, "r.csv"), NULL));
    assert_contains(scratch_read(scratch, "r.csv"), "label,serial,0042");
}

static void mistakes_come_back_as_errors(void **state)
{
    (void)state;
    g_autoptr(BlSettings) settings = bl_settings_new();
    g_autoptr(GError) error = NULL;
    assert_false(bl_settings_set(settings, "rate", "-1", NULL));
    assert_false(bl_settings_set(settings, "colour", "red", &error));
    assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_USAGE));
    g_clear_error(&error);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    assert_null(bl_analysis_run(BOARD, NULL, cancellable, &error));
    assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_CANCELLED));
}

static void the_example_plugin_serves_the_program_and_the_example_embedder(void **state)
{
    (void)state;
    g_autofree char *search = g_strconcat("BURSTLOCK_PLUGIN_PATH=", examples_folder, NULL);
    g_autoptr(Run) run = run_program(NULL, (const char *[]){"env", search, g_getenv("BURSTLOCK"), "measure",
                                                            "grey:,sync=0.25", "--json", NULL});
    assert_status(run, 0);
    assert_near(run_value(run, "sync.amplitude"), 250, 0.1);
    assert_near(run_value(run, "field.lines"), 312, 0.01);

    g_autofree char *embed = g_build_filename(examples_folder, "embed", NULL);
    g_autoptr(Run) embedded = run_program(NULL, (const char *[]){"env", search, embed, "grey:", NULL});
    assert_status(embedded, 0);
    assert_contains(embedded->out, "mono-625, progressive\nsync.amplitude: 300.0");
}

int main(int argc, char **argv)
{
    examples_folder = argc > 1 ? argv[1] : ".";
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_reads_what_the_command_line_reads),
        cmocka_unit_test(mistakes_come_back_as_errors),
        cmocka_unit_test(the_example_plugin_serves_the_program_and_the_example_embedder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
