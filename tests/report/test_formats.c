/* Each format is read back by a parser that is not ours: Python's, or libxml2. */
#include <string.h>

#include "fixture.h"
#include "report/report.h"
#include "support/check.h"
#include "support/run.h"

static const char HOSTILE[] = "=1+1,\"<script>alert('&')</script>\";@SUM(A1) \033[2J\n\xff]]>";

static char *render(const BlResult *result, BlReportFormat format)
{
    return bl_report_render(result, format, &(BlReportOptions){0});
}

/* Saves the result under `name`, and returns what the script prints. */
static Run *read_back(const BlResult *result, const char *name, const char *script)
{
    g_autoptr(Scratch) scratch = scratch_new();
    assert_true(bl_report_save(result, NULL, scratch_path(scratch, name), NULL, NULL));
    Run *run = run_script(scratch, script);
    assert_status(run, 0);
    return run;
}

static BlResult *hostile_result(void)
{
    BlResult *result = fixture_result();
    result->source.address = result->source.description = result->source.channel = HOSTILE;
    result->trace.limits = bl_result_find(result, "sync.amplitude")->limit.origin = HOSTILE;
    bl_result_add_pair(result, result->trace.labels, HOSTILE, HOSTILE);
    bl_result_add_finding(result, &(BlFinding){.id = "odd", .message = HOSTILE, .advice = HOSTILE});
    return result;
}

static void text_gives_value_ire_nominal_and_deviation(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = fixture_result();
    g_autofree char *text = render(result, BL_REPORT_TEXT);
    assert_true(g_str_has_prefix(text, "NTSC composite, 525 lines, interlaced\n"));
    static const char *const LINES[] = {
        "Sync amplitude +570\\.0 ± 0\\.4 +mV +79\\.81 +285\\.7 +\\+284\\.3 ",
        "\\+284\\.3 +\\+290\\.0 ± 0\\.5 +243 to 329 +FAIL\n",
        "Blue phase +2\\.0 ± 0\\.5 +° +347\\.0 +\\+15\\.0\n +the bars are noisy\n",
        "Frequency +3579545\\.45 ± 0\\.04 +Hz +3579245 to 3579845 +pass\n",
        "Differential gain\n +no modulated staircase found\n",
        "fault +unterminated: Everything is twice nominal\\.\n +→ Fit the 75 Ω load\\.\n",
        "\nFAIL against ad725: 1 fault, 1 limit broken, 1 limit met, 1 marginal, 1 not checked\n$",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(LINES); i++)
        if (!g_regex_match_simple(LINES[i], text, 0, 0))
            fail_msg("no %s", LINES[i]);

    result->signal.system = &bl_system_625;
    g_autofree char *pal = render(result, BL_REPORT_TEXT);
    assert_lacks(pal, "IRE");
}

static void colour_changes_nothing_but_colour(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = hostile_result();
    g_autofree char *plain = render(result, BL_REPORT_TEXT);
    g_autofree char *coloured = bl_report_render(result, BL_REPORT_TEXT, &(BlReportOptions){.colour = true});
    assert_lacks(plain, "\033");
    assert_contains(coloured, "\033[1;31mFAIL\033[0m");
    g_autoptr(GRegex) codes = g_regex_new("\033\\[[0-9;]+m", 0, 0, NULL);
    g_autofree char *stripped = g_regex_replace_literal(codes, coloured, -1, 0, "", 0, NULL);
    assert_string_equal(stripped, plain);
}

static void every_format_is_traceable(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = fixture_result();
    const char *const facts[] = {"board.csv", "Rigol CSV",   result->trace.checksum, "40-120", "ad725",
                                 "scope.cal", "golden.json", "2026-01-31T12:00:00Z", "serial", "0042"};
    for (BlReportFormat format = BL_REPORT_TEXT; format <= BL_REPORT_HTML; format++) {
        g_autofree char *text = render(result, format);
        for (size_t i = 0; i < G_N_ELEMENTS(facts); i++)
            assert_contains(text, facts[i]);
    }
}

static void json_meets_its_schema_and_keeps_text_exactly(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = hostile_result();
    g_autoptr(Run) run = read_back(result, "r.json",
                                   "/usr/bin/python3 -m jsonschema -i r.json "
                                   "\"$BURSTLOCK_SOURCE_DIR/data/report.schema.json\" && cat r.json");
    g_autofree char *valid = g_utf8_make_valid(HOSTILE, -1);
    assert_string_equal(run_text(run, "source/address"), valid);
    assert_string_equal(run_text(run, "trace/labels/serial"), "0042");
    assert_near(run_value(run, "subcarrier.frequency"), 3579545.4545, 1e-6);
    assert_near(run_number(run, "measurements/sync.amplitude/reference/difference"), 290.04, 1e-9);
    assert_near(run_number(run, "measurements/sync.amplitude/reference/difference_uncertainty"), 0.5, 1e-9);
    assert_true(JSON_NODE_HOLDS_NULL(run_json(run, "measurements/dg.pp/value")));
    assert_string_equal(run_text(run, "measurements/dg.pp/verdict"), "unchecked");
}

static void the_schema_refuses_a_value_without_an_uncertainty(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = fixture_result();
    g_autoptr(Run) run = read_back(result, "r.json",
                                   "sed -i 's/\"uncertainty\": 0.04, //' r.json && ! /usr/bin/python3 -m "
                                   "jsonschema -i r.json \"$BURSTLOCK_SOURCE_DIR/data/report.schema.json\"");
    assert_contains(run->err, "'uncertainty' is a required property");
}

static void csv_is_rectangular_and_holds_no_formula(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = hostile_result();
    bl_result_set(result, &FIXTURE_PHASE, -1.5, 0.5);
    g_autoptr(Run) run = read_back(
        result, "r.csv",
        "/usr/bin/python3 -c \"import csv\n"
        "def rows(separator): return list(csv.reader(open('r.csv', encoding='utf-8'), delimiter=separator))\n"
        "print({len(row) for row in rows(',')})\n"
        "print([cell for row in rows(',') + rows(';') for cell in row if cell.startswith(tuple('=+-@'))])\n"
        "print([row[2:5] for row in rows(',') if row[1] == 'sync.amplitude'])\"");
    assert_string_equal(run->out, "{14}\n['-1.5']\n[['570.04', '0.4', 'mV']]\n");
}

static void junit_counts_failures_and_never_passes_the_unchecked(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = hostile_result();
    g_autoptr(Run) run =
        read_back(result, "r.xml",
                  "xmllint --xpath 'concat(count(//testcase), \"=\", //testsuite/@tests, \" \", "
                  "count(//failure), \"=\", "
                  "//testsuite/@failures, \" \", //testcase[skipped]/@name, \" \", count(//script), \" \", "
                  "//property[@name=\"label.serial\"]/@value)' r.xml");
    assert_string_equal(g_strchomp(run->out), "5=5 2=2 dg.pp 0 0042");
}

static void html_leads_with_the_verdict_and_fetches_nothing(void **state)
{
    (void)state;
    g_autoptr(BlResult) result = hostile_result();
    g_autofree char *html = render(result, BL_REPORT_HTML);
    assert_true(g_utf8_validate(html, -1, NULL));
    assert_lacks(html, "<script");
    assert_contains(html, "&lt;script&gt;");
    assert_false(g_regex_match_simple("href=|url\\(|src=\"(?!data:)", html, 0, 0));
    const char *verdict = strstr(html, "<b>FAIL</b>"), *finding = strstr(html, "Everything is twice");
    assert_true(verdict && verdict < finding && finding < strstr(html, "<table"));
}

static void the_extension_picks_the_format(void **state)
{
    (void)state;
    BlReportFormat format;
    assert_true(bl_report_format_of_path("a.b/Board.XML", &format, NULL));
    assert_int_equal(format, BL_REPORT_JUNIT);
    g_autoptr(GError) error = NULL;
    assert_false(bl_report_format_of_path("a.json/board", &format, &error));
    assert_contains(error->message, ".html");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_gives_value_ire_nominal_and_deviation),
        cmocka_unit_test(colour_changes_nothing_but_colour),
        cmocka_unit_test(every_format_is_traceable),
        cmocka_unit_test(json_meets_its_schema_and_keeps_text_exactly),
        cmocka_unit_test(the_schema_refuses_a_value_without_an_uncertainty),
        cmocka_unit_test(csv_is_rectangular_and_holds_no_formula),
        cmocka_unit_test(junit_counts_failures_and_never_passes_the_unchecked),
        cmocka_unit_test(html_leads_with_the_verdict_and_fetches_nothing),
        cmocka_unit_test(the_extension_picks_the_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
