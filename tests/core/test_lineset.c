#include <burstlock/base.h>

#include "core/lineset.h"
#include "support/check.h"
#include "support/run.h"

static void lists_are_read_and_written_in_order(void **state)
{
    (void)state;
    BlLineSet set;
    assert_true(bl_lineset_parse(&set, "330, 17,40 - 120,64,18,1279", NULL));
    assert_int_equal(bl_lineset_count(&set), 85);
    assert_true(bl_lineset_has(&set, 40) && bl_lineset_has(&set, 120));
    assert_false(bl_lineset_has(&set, 39) || bl_lineset_has(&set, 121));
    g_autofree char *text = bl_lineset_format(&set);
    assert_string_equal(text, "17-18,40-120,330,1279");
}

static void a_bad_list_is_refused_with_an_example(void **state)
{
    (void)state;
    static const char *const CASES[] = {"",   "0",     "1280", "9-3", "17,",  "-5",
                                        "5-", "1-2-3", "1.5",  "x",   "17;18"};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        BlLineSet set;
        g_autoptr(GError) error = NULL;
        assert_false(bl_lineset_parse(&set, CASES[i], &error));
        assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_USAGE));
        assert_contains(error->message, "40-120");
    }
}

static void sets_join_and_ignore_impossible_lines(void **state)
{
    (void)state;
    BlLineSet one = {0}, other = {0};
    bl_lineset_add(&one, 63);
    bl_lineset_add(&one, -1);
    bl_lineset_add(&other, 64);
    bl_lineset_add(&other, BL_MAX_LINE + 1);
    bl_lineset_join(&one, &other);
    g_autofree char *text = bl_lineset_format(&one);
    assert_string_equal(text, "63-64");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_are_read_and_written_in_order),
        cmocka_unit_test(a_bad_list_is_refused_with_an_example),
        cmocka_unit_test(sets_join_and_ignore_impossible_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
