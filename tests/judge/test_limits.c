#include <string.h>

#include "judge/board.h"
#include "judge/finding_ids.h"
#include "judge/quantities.h"
#include "support/check.h"
#include "support/run.h"

#define HEAD "format = burstlock-limits 1\n"

static BlLimits *parse(const char *text)
{
    BlLimits *limits = bl_limits_parse("mine", text, strlen(text), NULL);
    assert_non_null(limits);
    return limits;
}

static BlResult *judged(const char *text, double sync_mv, BlCriteria criteria)
{
    const Board board = board_typical(BL_STANDARD_NTSC);
    BlResult *result = board_result(&board);
    put(result, "sync.amplitude", sync_mv, 1);
    g_autoptr(BlLimits) limits = text ? parse(text) : NULL;
    criteria.limits = limits;
    bl_judge(result, &criteria);
    return result;
}

static void built_in_limits_hold_the_data_sheets(G_GNUC_UNUSED void **state)
{
    static const struct {
        const char *name, *id;
        BlStandardId standard;
        double min, max;
    } ROWS[] = {{"AD725", "sync.amplitude", BL_STANDARD_NTSC, 252, 310},
                {"ad725", "burst.amplitude", BL_STANDARD_PAL, 221, 362},
                {"ad724", "burst.amplitude", BL_STANDARD_NTSC, 170, 330},
                {"ad723", "sync.amplitude", BL_STANDARD_PAL, 230, 385},
                {"ad723", "sync.width", BL_STANDARD_PAL_N, 2.8, 5.3},
                {"broadcast", "subcarrier.error", BL_STANDARD_PAL, -5, 5}};
    for (size_t i = 0; i < G_N_ELEMENTS(ROWS); i++) {
        g_autoptr(BlLimits) limits = bl_limits_load(ROWS[i].name, NULL);
        const BlStandard *standard = bl_standard(ROWS[i].standard);
        const BlLimit *limit =
            bl_limits_find(limits, ROWS[i].id, &(BlSignal){.standard = standard, .system = standard->system});
        assert_near(limit->min, ROWS[i].min, 0);
        assert_near(limit->max, ROWS[i].max, 0);
    }
}

static void verdicts_follow_the_uncertainty(G_GNUC_UNUSED void **state)
{
    static const struct {
        double mv, gain_accuracy;
        BlVerdict verdict;
    } CASES[] = {{280, 0, BL_VERDICT_PASS},       {289.5, 0, BL_VERDICT_MARGINAL},
                 {290.5, 0, BL_VERDICT_MARGINAL}, {292, 0, BL_VERDICT_FAIL},
                 {268, 0, BL_VERDICT_FAIL},       {292, 2, BL_VERDICT_MARGINAL},
                 {286, 2, BL_VERDICT_MARGINAL},   {297, 2, BL_VERDICT_FAIL}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(BlResult) result = judged(HEAD "sync.amplitude all 270 - 290 mV", CASES[i].mv,
                                            (BlCriteria){.gain_accuracy_percent = CASES[i].gain_accuracy});
        assert_int_equal(bl_result_find(result, "sync.amplitude")->verdict, CASES[i].verdict);
        assert_int_equal(result->verdict,
                         CASES[i].verdict == BL_VERDICT_FAIL ? BL_VERDICT_FAIL : BL_VERDICT_PASS);
    }
}

static void stated_accuracy_widens_what_it_touches(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) result =
        judged(NULL, 300, (BlCriteria){.gain_accuracy_percent = 2, .timebase_accuracy_ppm = 25});
    assert_near(bl_result_find(result, "sync.amplitude")->uncertainty, hypot(1, 6), 1e-9);
    assert_near(bl_result_find(result, "subcarrier.error")->uncertainty, 89.49, 0.01);
    assert_near(bl_result_find(result, "bars.red.phase")->uncertainty, 0.2, 0);
    assert_null(bl_result_finding(result, "digitiser-accuracy"));
    assert_int_equal(result->verdict, BL_VERDICT_NONE);

    double accuracy;
    assert_true(bl_parse_accuracy("±2.5 %", "%", &accuracy, NULL));
    assert_near(accuracy, 2.5, 0);
    assert_false(bl_parse_accuracy("2,5", "%", &accuracy, NULL));
    assert_false(bl_parse_accuracy("30%", "ppm", &accuracy, NULL));
}

static void what_is_not_checked_never_passes(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) some = judged(HEAD "dg.pp all - - 1 %\nsync.width all 4 - 5 us\n"
                                           "sync.amplitude all - 100 - mV typical only",
                                      280, (BlCriteria){0});
    assert_int_equal(bl_result_find(some, "dg.pp")->verdict, BL_VERDICT_UNCHECKED);
    assert_int_equal(bl_result_find(some, "sync.amplitude")->verdict, BL_VERDICT_NONE);
    assert_string_equal(bl_result_find(some, "sync.amplitude")->limit.origin, "typical only");
    assert_int_equal(some->verdict, BL_VERDICT_PASS);

    g_autoptr(BlResult) none =
        judged(HEAD "dg.pp all - - 1 %\nsync.width pal 4 - 5 us", 280, (BlCriteria){0});
    assert_string_equal(faults_of(none), "nothing-checked");

    const Board board = board_typical(BL_STANDARD_PAL);
    g_autoptr(BlResult) uncalibrated = board_result(&board);
    uncalibrated->signal.calibrated = false;
    judge_by(uncalibrated, "ad725");
    assert_contains(bl_result_find(uncalibrated, "burst.amplitude")->limit.unchecked, "--scale");
    assert_int_equal(bl_result_find(uncalibrated, "sync.width")->verdict, BL_VERDICT_PASS);
}

static void an_accepted_finding_does_not_fail(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) result = judged(
        HEAD "standards = pal\naccept = standard-unsupported\nsync.width all 4 - 5 us", 280, (BlCriteria){0});
    assert_int_equal(bl_result_finding(result, "standard-unsupported")->severity, BL_SEVERITY_WARNING);
    assert_int_equal(result->verdict, BL_VERDICT_PASS);
}

static void values_stand_beside_a_reference(G_GNUC_UNUSED void **state)
{
    const Board board = board_typical(BL_STANDARD_PAL);
    g_autoptr(BlResult) golden = board_result(&board);
    g_autoptr(BlResult) result = judged(NULL, 280, (BlCriteria){.reference = golden, .reference_name = "g"});
    assert_near(bl_result_find(result, "sync.amplitude")->reference, 291, 0);
    assert_contains(bl_result_finding(result, "reference-differs")->message, "PAL");
    golden->signal.calibrated = false;
    g_autoptr(BlResult) unlike = judged(NULL, 280, (BlCriteria){.reference = golden});
    assert_true(isnan(bl_result_find(unlike, "sync.amplitude")->reference));
    assert_near(bl_result_find(unlike, "sync.width")->reference, 4.7, 0);
}

static void mistakes_name_their_line(G_GNUC_UNUSED void **state)
{
    static const char *const MISTAKES[][2] = {{"sync.amplitdue all 1 - 2 mV", "mean sync.amplitude?"},
                                              {"sync.width all 2,8 - 5,3 us", "decimal point"},
                                              {"sync.width;all;2.8;-;5.3;us", "spaces or tabs"},
                                              {"sync.width\tall\t2.8\t\t5.3\tus", "\"us\" is not a number"},
                                              {"sync.width 2.8 - 5.3 us", "second column"},
                                              {"sync.width all 2800 - 5300 ns", "its unit: us"},
                                              {"sync.width all 5 - 4 us", "out of order"},
                                              {"sync.width all nan - inf us", "not a number"},
                                              {"sync.width all 2.8 - 5.", "its unit"},
                                              {"sync.width all 2.8", "ends before"},
                                              {"sync.width all 2.8 - 5.3 \xb5s", "UTF-8"},
                                              {"line.frequency all 15 600 - 15 800 Hz", "its unit"},
                                              {"DG.PP ALL - - 2 %", "line 3 already"},
                                              {"sync.width = 4", "no setting"},
                                              {"standards = secam", "secam"},
                                              {"accept = hums", "hums"}};
    for (size_t i = 0; i < G_N_ELEMENTS(MISTAKES); i++) {
        g_autofree char *text = g_strconcat("# mine\r\n" HEAD "dg.pp all - - 1 %\n\r", MISTAKES[i][0], NULL);
        g_autoptr(GError) error = NULL;
        assert_null(bl_limits_parse("mine", text, strlen(text), &error));
        assert_contains(error->message, "mine: line 5: ");
        assert_contains(error->message, MISTAKES[i][1]);
    }
}

static void reads_the_file_however_it_was_saved(G_GNUC_UNUSED void **state)
{
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    static const char TEXT[] = "\ufeffFORMAT=Burstlock-Limits 1\r\n"
                               "Sync.Width\tNTSC\t\u22122.5\u00a0-  5.25\tµS\tboard #3 # why\r";
    for (size_t i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        size_t size;
        g_autofree char *bytes = g_convert(TEXT, -1, ENCODINGS[i], "UTF-8", NULL, &size, NULL);
        g_autoptr(BlLimits) limits = bl_limits_parse("mine", bytes, size, NULL);
        const BlSignal signal = {.standard = bl_standard(BL_STANDARD_NTSC), .system = &bl_system_525};
        const BlLimit *limit = bl_limits_find(limits, "sync.width", &signal);
        assert_near(limit->min, -2.5, 0);
        assert_near(limit->max, 5.25, 0);
        assert_string_equal(limit->origin, "board #3");
    }
}

static void a_printed_file_can_be_edited_and_used(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) list = run_burstlock("limits", NULL);
    assert_contains(list->out, "broadcast");
    g_autoptr(Run) run =
        run_script(scratch, "\"$BURSTLOCK\" limits ad725 | sed 's/279 *310/- 260/' > mine &&"
                            "\"$BURSTLOCK\" measure sim:ad725 --fields 2 --limits mine --json");
    assert_status(run, 1);
    assert_string_equal(run_text(run, "measurements/sync.amplitude/verdict"), "fail");
    g_autoptr(Run) newer =
        run_burstlock("limits", scratch_write(scratch, "2", "format = burstlock-limits 2", -1), NULL);
    assert_status(newer, 2);
    assert_contains(newer->err, "newer Burstlock");
    g_autoptr(Run) absent = run_burstlock("limits", "ad726", NULL);
    assert_status(absent, 2);
    assert_contains(absent->err, "ad723, ad724");
}

static void limits_can_name_every_measurement(G_GNUC_UNUSED void **state)
{
    g_autoptr(Run) run =
        run_burstlock("measure", "sim:ad725,pattern=matrix,output=svideo,vsync=xnor", "--fields", "2",
                      "--hsync", "HSYNC", "--vsync", "VSYNC", "--channel", "Y", "--json", NULL);
    assert_status(run, 0);
    JsonObject *measurements = json_node_get_object(run_json(run, "measurements"));
    g_autoptr(GList) ids = json_object_get_members(measurements);
    assert_true(g_list_length(ids) > 100);
    for (const GList *id = ids; id; id = id->next) {
        BlQuantity quantity;
        if (!bl_known_quantity(id->data, &quantity))
            fail_msg("add %s to src/judge/quantities.c", (const char *)id->data);
        assert_string_equal(
            json_object_get_string_member(json_object_get_object_member(measurements, id->data), "unit"),
            bl_unit_name(quantity.unit));
    }
}

static void every_finding_is_documented(G_GNUC_UNUSED void **state)
{
    g_autofree char *path = g_build_filename(g_getenv("BURSTLOCK_SOURCE_DIR"), "docs", "findings.md", NULL);
    g_autofree char *page = NULL;
    assert_true(g_file_get_contents(path, &page, NULL, NULL));
    for (BlFindingId id = BL_FINDING_NONE + 1; id < BL_FINDING_COUNT; id++) {
        g_autofree char *quoted = g_strconcat("`", bl_finding_name(id), "`", NULL);
        assert_contains(page, quoted);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_limits_hold_the_data_sheets),
        cmocka_unit_test(verdicts_follow_the_uncertainty),
        cmocka_unit_test(stated_accuracy_widens_what_it_touches),
        cmocka_unit_test(what_is_not_checked_never_passes),
        cmocka_unit_test(an_accepted_finding_does_not_fail),
        cmocka_unit_test(values_stand_beside_a_reference),
        cmocka_unit_test(mistakes_name_their_line),
        cmocka_unit_test(reads_the_file_however_it_was_saved),
        cmocka_unit_test(a_printed_file_can_be_edited_and_used),
        cmocka_unit_test(limits_can_name_every_measurement),
        cmocka_unit_test(every_finding_is_documented),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
