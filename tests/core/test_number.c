#include <glib.h>

#include "core/digits.h"
#include "core/number.h"
#include "core/text.h"
#include "support/check.h"

static void numbers_take_si_prefixes(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } CASES[] = {{"40e6", 40e6}, {"40M", 40e6}, {"6.25m", 6.25e-3}, {"14318181.818", 14318181.818},
                 {"-2k", -2e3},  {"5G", 5e9},   {"68u", 68e-6},     {"68µ", 68e-6},
                 {"18p", 18e-12}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double value = NAN;
        assert_true(bl_parse_number(CASES[i].text, &value));
        assert_near(value / CASES[i].value, 1, 1e-15);
    }
}

static void what_is_not_a_number_is_refused(void **state)
{
    (void)state;
    static const char *const CASES[] = {"", "M", "1,5", "4x", "nan", "inf", "1e999", "1e308G", "1MM", "1 2"};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double value = 7;
        assert_false(bl_parse_number(CASES[i], &value));
        assert_near(value, 7, 0);
    }
}

static void si_text_has_four_digits(void **state)
{
    (void)state;
    static const struct {
        double value;
        const char *text;
    } CASES[] = {{62.5e6, "62.5 MHz"}, {14318181.8, "14.32 MHz"}, {999999, "1 MHz"},
                 {0, "0 Hz"},          {-0.002, "-2 mHz"},        {47e-6, "47 µHz"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *text = bl_format_si(CASES[i].value, "Hz");
        assert_string_equal(text, CASES[i].text);
    }
}

static void digits_follow_the_uncertainty(void **state)
{
    (void)state;
    assert_string_equal(bl_digits_reading(279.1234, 0.4, BL_UNIT_MV).text, "279.1 ± 0.4 mV");
    assert_string_equal(bl_digits_reading(279.1234, 0.3, BL_UNIT_MV).text, "279.1 ± 0.3 mV");
    assert_string_equal(bl_digits_reading(279.1234, 0.123, BL_UNIT_MV).text, "279.12 ± 0.13 mV");
    assert_string_equal(bl_digits_reading(3579545.4541, 0.0041, BL_UNIT_HZ).text, "3579545.454 ± 0.005 Hz");
    assert_string_equal(bl_digits_reading(3579545.4545, 107.2, BL_UNIT_HZ).text, "3579545 ± 108 Hz");
    assert_string_equal(bl_digits_reading(-0.01, 0.5, BL_UNIT_DEG).text, "0.0 ± 0.5°");
    assert_string_equal(bl_digits_reading(262.5, 0, BL_UNIT_LINES).text, "262.5 lines");
    assert_string_equal(bl_digits_reading(6, 0, BL_UNIT_NONE).text, "6");
    assert_string_equal(bl_digits_reading(NAN, NAN, BL_UNIT_MV).text, "n/a");
    assert_string_equal(bl_digits_reading(1e300, 1e299, BL_UNIT_MV).text, "1e+300 ± 1e+299 mV");
    assert_string_equal(bl_digits_signed(1.5, 2).text, "+1.50");
    assert_string_equal(bl_digits_signed(0.001, 2).text, "0.00");
    assert_string_equal(bl_digits_signed(-1.5, 1).text, "-1.5");
}

static void an_uncertainty_is_never_shown_smaller_than_it_is(void **state)
{
    (void)state;
    for (int step = 0; step < 2000; step++) {
        const double uncertainty = 1e-5 * pow(1.01, step);
        const double shown = g_ascii_strtod(bl_digits_uncertainty(uncertainty).text, NULL);
        assert_true(shown >= uncertainty * (1 - 1e-8) && shown <= uncertainty * 1.34);
    }
}

static void text_cannot_drive_a_terminal(void **state)
{
    (void)state;
    g_autofree char *safe = bl_printable("µ\033[2J\n\xff\xc2\x9b\xef\xbf\xbf板\xe2");
    assert_string_equal(safe, "µ\\x1b[2J\\x0a\\xff\\xc2\\x9b\\xef\\xbf\\xbf板\\xe2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_take_si_prefixes),
        cmocka_unit_test(what_is_not_a_number_is_refused),
        cmocka_unit_test(si_text_has_four_digits),
        cmocka_unit_test(digits_follow_the_uncertainty),
        cmocka_unit_test(an_uncertainty_is_never_shown_smaller_than_it_is),
        cmocka_unit_test(text_cannot_drive_a_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
