#include <burstlock/base.h>
#include <string.h>

#include "fixture.h"
#include "report/report.h"
#include "support/check.h"
#include "support/run.h"

static char *stored(void)
{
    g_autoptr(BlResult) result = fixture_result();
    return bl_report_render(result, BL_REPORT_JSON, &(BlReportOptions){0});
}

static void a_report_comes_back_as_it_was(void **state)
{
    (void)state;
    g_autofree char *text = stored();
    g_autoptr(BlResult) result = bl_report_parse("r.json", text, strlen(text), NULL);
    assert_int_equal(result->signal.standard->id, BL_STANDARD_NTSC);
    assert_int_equal(result->verdict, BL_VERDICT_FAIL);
    assert_true(result->signal.calibrated);
    assert_near(bl_result_value(result, "subcarrier.frequency"), 3579545.4545, 1e-6);
    const BlMeasurement *sync = bl_result_find(result, "sync.amplitude");
    assert_int_equal(sync->quantity.unit, BL_UNIT_MV);
    assert_near(sync->uncertainty, 0.4, 1e-12);
    assert_near(sync->limit.max, 329, 0);
    assert_string_equal(bl_result_find(result, "dg.pp")->reason, "no modulated staircase found");
    assert_int_equal(bl_result_finding(result, "unterminated")->severity, BL_SEVERITY_FAULT);
    assert_string_equal(g_array_index(result->trace.labels, BlPair, 0).value, "0042");
}

static void byte_order_marks_and_utf16_are_read(void **state)
{
    (void)state;
    g_autofree char *text = stored();
    g_autofree char *marked = g_strconcat("\xef\xbb\xbf", text, NULL);
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        size_t size;
        g_autofree char *bytes = g_convert(marked, -1, ENCODINGS[i], "UTF-8", NULL, &size, NULL);
        g_autoptr(BlResult) result = bl_report_parse("r.json", bytes, size, NULL);
        assert_non_null(result);
        assert_near(bl_result_value(result, "sync.amplitude"), 570.04, 1e-9);
    }
}

static void assert_refused(const char *text, size_t size, const char *cause)
{
    g_autoptr(GError) error = NULL;
    assert_null(bl_report_parse("r.json", text, size, &error));
    assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_INPUT));
    assert_contains(error->message, "r.json");
    assert_contains(error->message, cause);
}

static void every_truncation_is_refused(void **state)
{
    (void)state;
    g_autofree char *text = stored();
    for (size_t size = 0; size + 1 < strlen(text); size++)
        assert_refused(text, size, "not a Burstlock report");
}

static void what_is_not_a_report_is_refused_with_the_cause(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"[1]", "not a JSON object"},
        {"{}", "\"schema\""},
        {"{\"schema\": 2}", "later Burstlock"},
        {"{\"schema\": 1, \"signal\": {\"standard\": \"pal.\"}}", "\"standard\""},
        {"{\"schema\": 1}", "\"measurements\""},
        {"{\"schema\": 1}\n{\"schema\": 1}", "more follows"},
        {"{\"schema\": 1, \"measurements\": {\"a\": {\"value\": \"1\", \"unit\": \"mV\"}}}", "\"value\""},
        {"{\"schema\": 1, \"measurements\": {\"a\": {\"value\": 1, \"unit\": \"mV\"}}}", "\"a\""},
        {"{\"schema\": 1, \"measurements\": {}, \"verdict\": \"good\"}", "\"verdict\""},
        {"{\"schema\": 1, \"measurements\": {}, \"findings\": [3]}", "\"findings\""},
        {"{\"a\": [[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]}", "nested too deeply"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        assert_refused(CASES[i][0], strlen(CASES[i][0]), CASES[i][1]);
    g_autofree char *huge = g_strnfill(BL_REPORT_MAX_BYTES + 1, ' ');
    assert_refused(huge, BL_REPORT_MAX_BYTES + 1, "16 MiB");
}

static void what_a_later_version_adds_is_skipped(void **state)
{
    (void)state;
    static const char TEXT[] = "{\"schema\": 1, \"new\": [{}], \"measurements\": {"
                               "\"a\": {\"value\": 1, \"uncertainty\": 0, \"unit\": \"ohm\"},"
                               "\"b\": {\"value\": 2, \"uncertainty\": 0, \"unit\": \"mV\", \"new\": 1}}}";
    g_autoptr(BlResult) result = bl_report_parse("r.json", TEXT, strlen(TEXT), NULL);
    assert_null(bl_result_find(result, "a"));
    assert_near(bl_result_value(result, "b"), 2, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_comes_back_as_it_was),
        cmocka_unit_test(byte_order_marks_and_utf16_are_read),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(what_is_not_a_report_is_refused_with_the_cause),
        cmocka_unit_test(what_a_later_version_adds_is_skipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
