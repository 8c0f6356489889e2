/* scpi: against emulated scopes. */
#include "instruments/lan_scope.h"
#include "support/check.h"
#include "support/run.h"

#define RATE_HZ 50e6
#define LONGEST 1400000
/* Half a step of 200 mV a division, and rounding. */
#define HALF_STEP_V 0.00401

static Recording *composite, *s_video;

static int record_boards(void **state)
{
    (void)state;
    composite = record_board(BOARD, RATE_HZ, LONGEST, "CVBS", NULL);
    s_video = record_board(BOARD, RATE_HZ, LONGEST, "Y", "C");
    return 0;
}

static int free_boards(void **state)
{
    (void)state;
    recording_free(composite);
    recording_free(s_video);
    return 0;
}

static void every_model_gives_its_memory_in_volts(void **state)
{
    (void)state;
    static const struct {
        const char *model, *options;
        size_t points;
        double half_step_v;
    } CASES[] = {{"DS1054Z", "frames=2,depth=1.2M", 1200000, HALF_STEP_V},
                 {"MSO5074", "frames=2,depth=1M", 1000000, HALF_STEP_V},
                 {"DHO804", "frames=2,depth=1M", 1000000, 0.00022},
                 {"SDS1104X-E", "frames=2,depth=1.4M", 1400000, HALF_STEP_V}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const size_t points = CASES[i].points;
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){CASES[i].model, composite, .peak_detect = true});
        g_autoptr(Recording) got = record(lan_scpi(scope, CASES[i].options), NULL, SIZE_MAX, NULL);
        assert_recorded(got);
        assert_contains(got->description, CASES[i].model);
        assert_near(got->rate_hz, RATE_HZ, 1e-3);
        assert_false(got->endless);
        assert_int_equal(got->count, 2 * points);
        assert_int_equal(got->starts->len, 2);
        assert_int_equal(g_array_index(got->starts, size_t, 1), points);
        assert_near(recording_error(got, 0, 0, points, composite), 0, CASES[i].half_step_v);
        assert_near(recording_error(got, 0, points, points, composite), 0, CASES[i].half_step_v);
        assert_int_equal(got->clipped, 0);
        assert_string_equal(got->warnings->str, "");
    }
}

static void the_default_is_deep_memory(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        size_t points;
    } CASES[] = {
        {"DS1054Z", 12000000}, {"MSO5074", 10000000}, {"DHO804", 10000000}, {"SDS1104X-E", 14000000}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = CASES[i].model});
        g_autoptr(BlReader) reader =
            bl_reader_open(lan_scpi(scope, "frames=1,vdiv=0.2,offset=0"), &(BlSourceOptions){0}, NULL, NULL);
        assert_non_null(reader);
        assert_int_equal(bl_reader_info(reader)->length, CASES[i].points);
        assert_near(bl_reader_info(reader)->rate_hz, 100e6, 1e-3);
    }
}

static void two_channels_share_the_memory(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {{"DS1054Z", "depth=600k"}, {"SDS1104X-E", "depth=700k"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = CASES[i][0], .signal = s_video});
        const BlSourceOptions options = {.channel = "ch1", .chroma_channel = "2"};
        g_autoptr(Recording) got = record(lan_scpi(scope, CASES[i][1]), &options, 600000, NULL);
        assert_recorded(got);
        assert_true(got->endless);
        assert_near(recording_error(got, 0, 0, 600000, s_video), 0, HALF_STEP_V);
        assert_near(recording_error(got, 1, 0, 600000, s_video), 0, HALF_STEP_V);
    }
}

static void the_range_follows_the_signal(void **state)
{
    (void)state;
    static const struct {
        double gain;
        const char *setting;
    } CASES[] = {{2, ":CHAN1:SCAL 0.5"}, {10, ":CHAN1:SCAL 2"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"MSO5074", composite, .gain = CASES[i].gain});
        g_autoptr(Recording) got = record(lan_scpi(scope, "depth=1M,frames=1"), NULL, SIZE_MAX, NULL);
        assert_recorded(got);
        assert_true(lan_heard(scope, CASES[i].setting));
        assert_int_equal(got->clipped, 0);
    }
}

static void the_panel_can_be_kept(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "DS1054Z", .signal = composite});
    g_autoptr(Recording) got = record(lan_scpi(scope, "setup=no,frames=1"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_false(lan_heard(scope, ":CHAN3:DISP OFF"));
    assert_int_equal(got->count, 600000);
    assert_true(got->clipped > 1000);

    g_autoptr(LanScope) peak = lan_scope_new((LanSetup){"SDS1104X-E", composite, .peak_detect = true});
    g_autoptr(Recording) refused = record(lan_scpi(peak, "setup=no"), NULL, 1, NULL);
    assert_refused(refused, BL_ERROR_INSTRUMENT, "peak detect");
}

static void a_short_record_is_used_and_told(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"MSO5074", composite, .fault = LAN_SHORT_RECORD});
    g_autoptr(Recording) got = record(lan_scpi(scope, "depth=1M,frames=2"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_int_equal(got->count, 2 * LAN_SHORT_POINTS);
    assert_int_equal(g_array_index(got->starts, size_t, 1), LAN_SHORT_POINTS);
    assert_contains(got->warnings->str, "short-frame: The MSO5074 sent only 600000 of a frame's 1000000");
}

static void short_blocks_lose_nothing(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"SDS1104X-E", composite, .fault = LAN_SMALL_BLOCKS});
    g_autoptr(Recording) got = record(lan_scpi(scope, "depth=1.4M,frames=1"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_int_equal(got->starts->len, 1);
    assert_near(recording_error(got, 0, 0, LONGEST, composite), 0, HALF_STEP_V);
}

static void failures_are_named_and_spare_what_came_before(void **state)
{
    (void)state;
    static const struct {
        LanFault fault;
        BlError code;
        const char *message;
    } CASES[] = {{LAN_SILENT, BL_ERROR_INSTRUMENT, "did not answer"},
                 {LAN_HANGS_UP, BL_ERROR_INSTRUMENT, "dropped the connection at \":WAV:DATA?\""},
                 {LAN_BREAKS_OFF, BL_ERROR_INSTRUMENT, "broke off its answer to \":WAV:DATA?\""},
                 {LAN_GARBAGE, BL_ERROR_INSTRUMENT, "\"Command \\033[31merror\\n\", which makes no sense"},
                 {LAN_NEVER_TRIGGERS, BL_ERROR_NO_VIDEO, "did not trigger"},
                 {LAN_KNOB_TURNED, BL_ERROR_INSTRUMENT, "changed between frames"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope =
            lan_scope_new((LanSetup){"MSO5074", composite, .fault = CASES[i].fault, .good_frames = 1});
        g_autoptr(Recording) got = record(lan_scpi(scope, "depth=1M,timeout=3"), NULL, SIZE_MAX, NULL);
        assert_refused(got, CASES[i].code, CASES[i].message);
        assert_int_equal(got->count, 1000000);
    }
}

static void with_nothing_connected_the_trigger_is_forced(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {{"MSO5074", "depth=1M"}, {"SDS1104X-E", "depth=1.4M"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = CASES[i][0]});
        g_autoptr(Recording) got = record(lan_scpi(scope, CASES[i][1]), NULL, 1000, NULL);
        assert_recorded(got);
        assert_near(recording_samples(got, 0)[999], 0, HALF_STEP_V);
    }
}

static void ctrl_c_ends_any_wait(void **state)
{
    (void)state;
    static const LanFault FAULTS[] = {LAN_SILENT, LAN_BREAKS_OFF, LAN_NEVER_TRIGGERS};
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"MSO5074", composite, .fault = FAULTS[i]});
        g_autoptr(Recording) got =
            record_until_interrupted(lan_scpi(scope, "depth=1M,timeout=3600"), lan_has_failed, scope);
        assert_refused(got, BL_ERROR_CANCELLED, "interrupted");
    }
}

static void mistakes_are_explained(void **state)
{
    (void)state;
    static const struct {
        const char *model, *options;
        BlSourceOptions source;
        const char *message;
    } CASES[] = {{"MSO5074", "depth=3M", {0}, "does not take a memory depth of 3 Mpts"},
                 {"MSO5072", "", {.channel = "CH3"}, "choose from CH1 to CH2"},
                 {"MSO5074", "timeout=0", {0}, "timeout=0 is out of range"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = CASES[i].model, .signal = composite});
        g_autoptr(Recording) got = record(lan_scpi(scope, CASES[i].options), &CASES[i].source, 1, NULL);
        assert_refused(got, BL_ERROR_USAGE, CASES[i].message);
    }
    g_autoptr(Recording) nameless = record("scpi:", NULL, 1, NULL);
    assert_refused(nameless, BL_ERROR_USAGE, "names no scope");
}

static void a_rate_of_the_users_own_is_remarked_on(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "MSO5074", .signal = composite});
    g_autoptr(Recording) got =
        record(lan_scpi(scope, "depth=1M"), &(BlSourceOptions){.rate_hz = 40e6}, 1, NULL);
    assert_recorded(got);
    assert_near(got->rate_hz, 40e6, 0);
    assert_contains(got->warnings->str, "rate-overridden: The MSO5074 says that it samples at 50 MS/s");
}

static void a_stranger_is_only_asked_its_name(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "DP832"});
    g_autoptr(Recording) got = record(lan_scpi(scope, ""), NULL, 1, NULL);
    assert_refused(got, BL_ERROR_INSTRUMENT, "is a RIGOL TECHNOLOGIES DP832");
    assert_false(lan_heard(scope, ":RUN"));
}

static void a_closed_port_is_explained(void **state)
{
    (void)state;
    g_autoptr(GSocket) closed = lan_reserve("127.0.0.1", 0);
    g_autofree char *address = g_strdup_printf("scpi:127.0.0.1:%u", lan_socket_port(closed));
    g_autoptr(Recording) got = record(address, NULL, 1, NULL);
    assert_refused(got, BL_ERROR_INSTRUMENT, "no scope answers");
}

static void without_a_port_each_makers_is_tried(void **state)
{
    (void)state;
    /* A loopback address of this process's own, on which both ports are ours before either is tried. */
    const unsigned pid = getpid();
    g_autofree char *host =
        g_strdup_printf("127.%u.%u.%u", 128 + (pid >> 16 & 63), pid >> 8 & 255, pid & 255);
    g_autoptr(GSocket) rigol = lan_reserve(host, 5555);
    g_autoptr(GSocket) siglent = rigol ? lan_reserve(host, 5025) : NULL;
    if (!siglent) {
        g_clear_object(&rigol);
        g_clear_pointer(&host, g_free);
        skip();
    }
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"SDS1104X-E", composite, .socket = siglent});
    g_autofree char *address = g_strdup_printf("scpi:%s,depth=1.4M", host);
    g_autoptr(Recording) got = record(address, NULL, 1, NULL);
    assert_recorded(got);
    assert_contains(got->description, "Siglent");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_gives_its_memory_in_volts),
        cmocka_unit_test(the_default_is_deep_memory),
        cmocka_unit_test(two_channels_share_the_memory),
        cmocka_unit_test(the_range_follows_the_signal),
        cmocka_unit_test(the_panel_can_be_kept),
        cmocka_unit_test(a_short_record_is_used_and_told),
        cmocka_unit_test(short_blocks_lose_nothing),
        cmocka_unit_test(failures_are_named_and_spare_what_came_before),
        cmocka_unit_test(with_nothing_connected_the_trigger_is_forced),
        cmocka_unit_test(ctrl_c_ends_any_wait),
        cmocka_unit_test(mistakes_are_explained),
        cmocka_unit_test(a_rate_of_the_users_own_is_remarked_on),
        cmocka_unit_test(a_stranger_is_only_asked_its_name),
        cmocka_unit_test(a_closed_port_is_explained),
        cmocka_unit_test(without_a_port_each_makers_is_tried),
    };
    return cmocka_run_group_tests(tests, record_boards, free_boards);
}
