/* A production line: the recipe in docs/reports.md, run as it is written there. */
#include "support/check.h"
#include "support/run.h"

#define SUMMARY "\"$BURSTLOCK\" summary "

/* Five good boards, and one without its termination. */
static int run_the_line(void **state)
{
    Scratch *scratch = scratch_new();
    *state = scratch;
    g_autoptr(Run) run = run_script(
        scratch, "export PATH=${BURSTLOCK%/*}:$PATH HOME=$PWD; mkdir captures; for n in 1 2 3 4 5 6; do "
                 "[ $n = 4 ] && fault=unterminated || fault=none; "
                 "burstlock capture sim:ad725,rate=20M,fields=2,seed=$n,fault=$fault -o \"captures/A "
                 "0$n.sr\" || exit; "
                 "done; sed -n '/^    mkdir -p reports$/,/^$/p' \"$BURSTLOCK_SOURCE_DIR/docs/reports.md\" | "
                 "bash > said");
    return run->status;
}

static int clear_the_line(void **state)
{
    scratch_free(*state);
    return 0;
}

static void the_recipe_gives_the_yield_and_names_the_bad_board(void **state)
{
    const char *said = scratch_read(*state, "said");
    assert_contains(said, "Yield 83.3 %");
    assert_true(g_regex_match_simple("reports/A 04.json +serial=A 04 +FAIL\n +unterminated", said, 0, 0));
    assert_true(g_regex_match_simple("\nOutliers(.*\n)+ +Sync amplitude .* serial=A 04\n", said, 0, 0));
    assert_contains(scratch_read(*state, "batch.html"), "Yield 83.3 %");
    assert_contains(scratch_read(*state, "batch.csv"), "\nfault,,unterminated,,1,");
}

static void a_folder_stands_for_its_reports(void **state)
{
    g_autoptr(Run) run = run_script(*state, SUMMARY "reports/*.json --csv | cmp - batch.csv");
    assert_status(run, 0);
}

static void a_bad_report_or_name_stops_it(void **state)
{
    static const char *const CASES[][2] = {
        {"head -c 900 reports/*1.json > cut.json; " SUMMARY "reports cut.json", "cut.json"},
        {SUMMARY "captures", "no .json report"},
        {SUMMARY "reports -o all.json", ".csv"},
        {"cp reports/*1.json one.txt; " SUMMARY "one.txt -o one.txt", "input"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = run_script(*state, CASES[i][0]);
        assert_status(run, 2);
        assert_contains(run->err, CASES[i][1]);
        assert_string_equal(run->out, "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_recipe_gives_the_yield_and_names_the_bad_board),
        cmocka_unit_test(a_folder_stands_for_its_reports),
        cmocka_unit_test(a_bad_report_or_name_stops_it),
    };
    return cmocka_run_group_tests(tests, run_the_line, clear_the_line);
}
