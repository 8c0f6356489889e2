#include "core/request.h"
#include "support/check.h"
#include "support/run.h"

static const BlOption OPTIONS[] = {
    {.key = "standard", .kind = BL_OPTION_CHOICE, .choices = (const char *const[]){"ntsc", "pal", NULL}},
    {.key = "rate", .kind = BL_OPTION_NUMBER, .fallback = "27M"},
    {.key = "trap", .kind = BL_OPTION_FLAG},
    {.key = "image", .kind = BL_OPTION_FILE},
    {0},
};
static const BlPlugin PLUGIN = {
    .scheme = "demo", .target = {.key = "PART", .fallback = "ideal"}, .options = OPTIONS};
static const BlSourceOptions NONE = {0};

static void an_address_gives_its_target_and_options(void **state)
{
    (void)state;
    g_autoptr(BlRequest) request =
        bl_request_parse(&PLUGIN, "ad725,STANDARD=Pal,trap,rate=1,rate=40M", &NONE, NULL, NULL);
    assert_string_equal(bl_request_target(request), "ad725");
    assert_string_equal(bl_request_text(request, "standard"), "pal");
    assert_true(bl_request_flag(request, "trap"));
    assert_near(bl_request_number(request, "rate", 0), 40e6, 0);
    assert_string_equal(bl_request_key(request, 0), "standard");
    assert_null(bl_request_key(request, 4));
}

static void what_is_left_out_takes_its_default(void **state)
{
    (void)state;
    g_autoptr(BlRequest) request = bl_request_parse(&PLUGIN, "", &NONE, NULL, NULL);
    assert_string_equal(bl_request_target(request), "ideal");
    assert_near(bl_request_number(request, "rate", 0), 27e6, 0);
    assert_false(bl_request_flag(request, "trap"));
    assert_null(bl_request_text(request, "image"));
    assert_non_null(bl_request_cancellable(request));
}

static void a_mistake_names_the_remedy(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {{",standard=secam", "one of ntsc, pal"},
                                           {",rate=fast", "40M"},
                                           {",trap=maybe", "yes or no"},
                                           {",colour=red", "standard, rate, trap, image"},
                                           {",rate", "rate=VALUE"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(bl_request_parse(&PLUGIN, CASES[i][0], &NONE, NULL, &error));
        assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_USAGE));
        assert_contains(error->message, CASES[i][1]);
    }
}

static void escaped_text_comes_back_whole(void **state)
{
    (void)state;
    static const char PATH[] = "a,b=c\\,d\\";
    g_autofree char *escaped = bl_address_escape(PATH);
    g_autofree char *address = g_strdup_printf("%s,image=%s,trap", escaped, escaped);
    g_autoptr(BlRequest) request = bl_request_parse(&PLUGIN, address, &NONE, NULL, NULL);
    assert_string_equal(bl_request_target(request), PATH);
    assert_string_equal(bl_request_text(request, "image"), PATH);
    assert_true(bl_request_flag(request, "trap"));
}

static void the_users_channels_are_listed_without_gaps(void **state)
{
    (void)state;
    g_autoptr(BlRequest) request =
        bl_request_for_path(&PLUGIN, "a,b", &(BlSourceOptions){.chroma_channel = "C", .clock = "D7"}, NULL);
    assert_string_equal(bl_request_target(request), "a,b");
    assert_string_equal(bl_request_channel(request, 0), "C");
    assert_string_equal(bl_request_channel(request, 1), "D7");
    assert_null(bl_request_channel(request, 2));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_address_gives_its_target_and_options),
        cmocka_unit_test(what_is_left_out_takes_its_default),
        cmocka_unit_test(a_mistake_names_the_remedy),
        cmocka_unit_test(escaped_text_comes_back_whole),
        cmocka_unit_test(the_users_channels_are_listed_without_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
