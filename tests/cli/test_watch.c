/* burstlock watch, on a recording whose story is known: a board, a pulled cable, then a faster crystal. */
#include <string.h>

#include "support/check.h"
#include "support/run.h"

#define WATCH "\"$BURSTLOCK\" watch "
#define STORY "story.f32 --format f32 --rate 20M --scale 1 --interval 0.1 "

enum { TIME, ELAPSED, STANDARD, FIELDS, VERDICT, FINDINGS, FIRST_VALUE };

/* Each part is 0.2 s long. */
static int make_story(void **state)
{
    Scratch *scratch = scratch_new();
    *state = scratch;
    g_autoptr(Run) run = run_script(
        scratch,
        "for ppm in 0 20; do \"$BURSTLOCK\" capture sim:ad724,rate=20M,clock=crystal,ppm=$ppm --fields 13 "
        "-o $ppm.f32 || exit; done; for f in 0.f32 /dev/zero 20.f32; do head -c 16000000 $f; done > "
        "story.f32");
    return run->status;
}

static int remove_story(void **state)
{
    scratch_free(*state);
    return 0;
}

static char *cell(const char *csv, unsigned row, unsigned column)
{
    g_auto(GStrv) rows = g_strsplit(csv, "\n", -1);
    assert_true(row < g_strv_length(rows));
    g_auto(GStrv) cells = g_strsplit(rows[row], ",", -1);
    assert_true(column < g_strv_length(cells));
    return g_strdup(cells[column]);
}

static double number(const char *csv, unsigned row, unsigned column)
{
    g_autofree char *text = cell(csv, row, column);
    return *text ? g_ascii_strtod(text, NULL) : NAN;
}

static void rows_follow_the_signal_through_a_loss(void **state)
{
    g_autoptr(Run) run = run_script(*state, WATCH STORY "--values subcarrier.error_ppm");
    assert_status(run, 0);
    assert_true(g_str_has_prefix(run->out,
                                 "time,elapsed_s,standard,fields,verdict,findings,subcarrier.error_ppm,"
                                 "subcarrier.error_ppm.uncertainty\n"));
    /* A row ends with the first block of samples that completes its interval. */
    for (unsigned row = 1; row <= 6; row++)
        assert_in_range(lround(1e3 * number(run->out, row, ELAPSED)), 100 * row, 100 * row + 9);
    assert_near(number(run->out, 1, FIRST_VALUE), 0, 0.1);
    g_autofree char *lost = cell(run->out, 3, STANDARD);
    assert_string_equal(lost, "none");
    assert_true(isnan(number(run->out, 3, FIRST_VALUE)));
    assert_near(number(run->out, 6, FIRST_VALUE), 20, 0.1);
}

static void with_limits_a_loss_of_video_fails(void **state)
{
    g_autoptr(Run) before = run_script(*state, WATCH STORY "--limits ad724 --count 1");
    assert_status(before, 0);
    g_autoptr(Run) whole = run_script(*state, WATCH STORY "--limits ad724");
    assert_status(whole, 1);
}

static void json_lines_hold_one_object_each(void **state)
{
    g_autoptr(Run) run = run_script(*state, WATCH "sim:ideal,rate=20M,fields=20 --interval 0.1 "
                                                  "--values 'bars.*.phase' --count 2 --json | tail -n +2");
    assert_status(run, 0);
    assert_in_range(lround(1e3 * run_number(run, "elapsed_s")), 200, 209);
    assert_null(run_json(run, "measurements/bars.red.luma"));
    assert_near(run_value(run, "bars.red.phase"), 103.48, 0.1);
}

static void a_terminal_gets_a_table_that_is_redrawn(void **state)
{
    g_autoptr(Run) run = run_script(*state, "TERM=xterm script -qec '" WATCH STORY "' log");
    assert_status(run, 0);
    assert_contains(run->out, "since start");
    assert_contains(run->out, "NO VIDEO");
    assert_contains(run->out, "A\033[J");
}

static void an_interrupt_leaves_whole_rows(void **state)
{
    g_autoptr(Run) run = run_script(
        *state, ": > log.csv; " WATCH "sim:ad725,rate=20M --values '*' --interval 10m >> log.csv & "
                "until [ $(wc -l < log.csv) -gt 3 ]; do sleep 0.02; done; kill -INT $!; "
                "wait $! && awk -F, '{print NF}' log.csv | uniq | wc -l");
    assert_status(run, 0);
    assert_string_equal(run->out, "1\n");
    assert_true(g_str_has_suffix(scratch_read(*state, "log.csv"), "\n"));
}

static void it_ends_when_it_cannot_go_on(void **state)
{
    static const struct {
        const char *script;
        int status;
    } CASES[] = {
        {WATCH "sim:ad725,rate=20M --interval 10m | head -n 2", 0},
        {WATCH "sim:ad725,rate=20M --interval 1000 --fields 2", 0},
        {WATCH "sim:ad725,rate=20M --interval 10m > /dev/full", 2},
        {WATCH STORY "--values sync.height", 2},
        {WATCH STORY "--json --csv", 2},
        {"head -c 400000 /dev/zero | " WATCH "- --format s8 --rate 20M", 3},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = run_script(*state, CASES[i].script);
        assert_status(run, CASES[i].status);
        assert_int_equal(strlen(run->err) > 0, CASES[i].status != 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_follow_the_signal_through_a_loss),
        cmocka_unit_test(with_limits_a_loss_of_video_fails),
        cmocka_unit_test(json_lines_hold_one_object_each),
        cmocka_unit_test(a_terminal_gets_a_table_that_is_redrawn),
        cmocka_unit_test(an_interrupt_leaves_whole_rows),
        cmocka_unit_test(it_ends_when_it_cannot_go_on),
    };
    return cmocka_run_group_tests(tests, make_story, remove_story);
}
