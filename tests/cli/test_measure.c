/* burstlock measure, run as a user runs it. */
#include <string.h>

#include "support/check.h"
#include "support/run.h"

#define MEASURE "\"$BURSTLOCK\" measure "
#define BOARD "sim:ad725,rate=20M,fields=2"
#define SCHEMA "/usr/bin/python3 -m jsonschema \"$BURSTLOCK_SOURCE_DIR/data/report.schema.json\" "

static int make_capture(void **state)
{
    Scratch *scratch = scratch_new();
    *state = scratch;
    g_autoptr(Run) run = run_script(scratch, "\"$BURSTLOCK\" capture " BOARD " -o board.wav");
    return run->status;
}

static int remove_capture(void **state)
{
    scratch_free(*state);
    return 0;
}

static void the_text_report_is_plain_in_a_pipe_and_coloured_on_a_terminal(void **state)
{
    g_autoptr(Run) piped = run_script(*state, MEASURE "board.wav --limits ad725");
    assert_status(piped, 0);
    assert_true(g_str_has_prefix(piped->out, "NTSC composite, 525 lines, interlaced\n"));
    assert_contains(piped->out, "\nPASS against ad725");
    assert_contains(piped->out, "digitiser-accuracy");
    assert_lacks(piped->out, "\033");
    assert_string_equal(piped->err, "");

    g_autoptr(Run) terminal =
        run_script(*state, "TERM=xterm NO_COLOR= script -qec '" MEASURE "board.wav' log");
    assert_contains(terminal->out, "\033[1mNTSC");
    g_autoptr(Run) refused =
        run_script(*state, "TERM=xterm NO_COLOR=1 script -qec '" MEASURE "board.wav' log");
    assert_lacks(refused->out, "\033[1m");
}

static void each_outcome_has_its_status(void **state)
{
    static const struct {
        const char *script;
        int status;
        const char *complaint;
    } CASES[] = {
        {MEASURE BOARD ",fault=unterminated", 0, ""},
        {MEASURE BOARD ",fault=unterminated --limits ad725", 1, ""},
        {MEASURE, 2, "needs SOURCE"},
        {MEASURE "board.wav board.wav", 2, "too many"},
        {MEASURE "board.wav --jason", 2, "measure --help"},
        {MEASURE "absent.csv", 2, "absent.csv"},
        {MEASURE "board.wav --rate 1,5", 2, "--rate"},
        {MEASURE "board.wav --fields 0", 2, "--fields"},
        {MEASURE "board.wav --lines 0", 2, "40-120"},
        {MEASURE "board.wav --label serial", 2, "KEY=VALUE"},
        {MEASURE "board.wav --gain-accuracy lots", 2, "lots"},
        {MEASURE "board.wav --reference board.wav", 2, "not a Burstlock report"},
        {MEASURE "board.wav -o report.pdf", 2, ".html"},
        {MEASURE "board.wav -o absent/report.json", 2, "absent/report.json"},
        {MEASURE "board.wav > /dev/full", 2, "standard output"},
        {"head -c 400000 /dev/zero | " MEASURE "- --format s8 --rate 20M", 3, "burstlock: "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = run_script(*state, CASES[i].script);
        assert_status(run, CASES[i].status);
        assert_contains(run->err, CASES[i].complaint);
    }
}

static void a_reader_that_leaves_changes_no_verdict(void **state)
{
    g_autoptr(Run) run = run_script(*state, MEASURE BOARD ",fault=unterminated --limits ad725 | true");
    assert_status(run, 1);
    assert_string_equal(run->err, "");
}

static void every_file_records_the_captures_checksum(void **state)
{
    g_autoptr(Run) run =
        run_script(*state, MEASURE "board.wav -q --label serial=0042 -o r.txt -o r.json -o r.csv "
                                   "-o r.xml -o r.html && sha256sum board.wav | head -c 64");
    assert_status(run, 0);
    assert_int_equal(strlen(run->out), 64);
    static const char *const NAMES[] = {"r.txt", "r.json", "r.csv", "r.xml", "r.html"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        assert_contains(scratch_read(*state, NAMES[i]), run->out);
        assert_contains(scratch_read(*state, NAMES[i]), "0042");
    }
    assert_contains(scratch_read(*state, "r.html"), "alt=\"Vectorscope\"");
}

static void a_pipes_checksum_is_that_of_its_samples(void **state)
{
    g_autoptr(Run) sum = run_script(*state, "\"$BURSTLOCK\" capture board.wav -o board.f32 >/dev/null && "
                                            "sha256sum board.f32 | head -c 64");
    assert_status(sum, 0);
    g_autoptr(Run) run =
        run_script(*state, "cat board.f32 | " MEASURE "- --format f32 --rate 20M --json --checksum");
    assert_true(g_str_has_prefix(run_text(run, "trace/checksum"), "samples-sha256:"));
    assert_string_equal(run_text(run, "trace/settings/rate"), "20000000");
    assert_contains(run_text(run, "trace/checksum"), sum->out);
}

static void real_reports_meet_the_schema(void **state)
{
    g_autoptr(Run) run = run_script(
        *state, MEASURE BOARD
        ",pattern=matrix,standard=pal --limits ad725 --curves --json > a.json && " MEASURE BOARD
        " --hsync HSYNC -q -o b.json && " MEASURE BOARD ",fault=unterminated --reference a.json "
        "--gain-accuracy 2% --timebase-accuracy 30 -q -o c.json && " SCHEMA "-i a.json -i b.json -i c.json");
    assert_status(run, 0);
    assert_contains(scratch_read(*state, "a.json"), "\"x_unit\"");
}

static void a_reference_gives_the_difference(void **state)
{
    g_autoptr(Run) run = run_script(*state, MEASURE "board.wav -q -o before.json && " MEASURE BOARD
                                                    ",gain_error=2 --reference before.json --json");
    assert_status(run, 0);
    const double before = run_number(run, "measurements/sync.amplitude/reference/value");
    assert_near(run_number(run, "measurements/sync.amplitude/reference/difference"), 0.02 * before, 0.3);
}

static void no_input_is_ever_replaced(void **state)
{
    g_autoptr(Run) setup = run_script(*state, "cp board.wav in.csv && " MEASURE "in.csv -q -o golden.json && "
                                              "sha256sum in.csv golden.json > sums");
    assert_status(setup, 0);
    static const char *const SCRIPTS[] = {MEASURE "in.csv -o ./in.csv", MEASURE "file:in.csv -o in.csv",
                                          MEASURE "file:in.csv, -o in.csv", MEASURE "- -o in.csv < in.csv",
                                          MEASURE "in.csv --reference golden.json -o golden.json"};
    for (size_t i = 0; i < G_N_ELEMENTS(SCRIPTS); i++) {
        g_autoptr(Run) run = run_script(*state, SCRIPTS[i]);
        assert_status(run, 2);
        assert_contains(run->err, "input");
    }
    g_autoptr(Run) check = run_script(*state, "sha256sum --check sums");
    assert_status(check, 0);
}

static void a_full_disk_or_an_interrupt_leaves_no_file(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) full = run_script(scratch, "ulimit -f 1; " MEASURE BOARD " -q -o r.json");
    assert_status(full, 2);
    assert_contains(full->err, "make room");
    g_autoptr(Run) stopped = run_script(scratch, MEASURE "sim:ad725 --fields 1M -o r.json & "
                                                         "until ls -A | grep -q .; do sleep 0.02; done; "
                                                         "kill -INT $!; wait $!");
    assert_status(stopped, 130);
    assert_int_equal(scratch_count(scratch), 0);
}

static void the_locale_changes_neither_numbers_nor_names(void **state)
{
    g_autoptr(Run) run = run_script(
        *state,
        "mkdir locales && localedef -i de_DE -f ISO-8859-1 locales/de && export LOCPATH=$PWD/locales && "
        "[ \"$(LC_ALL=de locale decimal_point)\" = , ] && cp board.wav $'µ\\xe9.wav' && "
        "for l in de C; do env LC_ALL=$l " MEASURE "$'µ\\xe9.wav' --label Größe=µ --fields 2.0 -o ß.csv "
        "| grep -v Time > $l.txt && grep -v ,time, ß.csv >> $l.txt || exit; done && cmp de.txt C.txt");
    assert_status(run, 0);
    assert_contains(scratch_read(*state, "de.txt"), "label,Größe,µ,");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_text_report_is_plain_in_a_pipe_and_coloured_on_a_terminal),
        cmocka_unit_test(each_outcome_has_its_status),
        cmocka_unit_test(a_reader_that_leaves_changes_no_verdict),
        cmocka_unit_test(every_file_records_the_captures_checksum),
        cmocka_unit_test(a_pipes_checksum_is_that_of_its_samples),
        cmocka_unit_test(real_reports_meet_the_schema),
        cmocka_unit_test(a_reference_gives_the_difference),
        cmocka_unit_test(no_input_is_ever_replaced),
        cmocka_unit_test(a_full_disk_or_an_interrupt_leaves_no_file),
        cmocka_unit_test(the_locale_changes_neither_numbers_nor_names),
    };
    return cmocka_run_group_tests(tests, make_capture, remove_capture);
}
