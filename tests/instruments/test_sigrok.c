/* sigrok: through the real libsigrok: rigol-ds against an emulated scope, and demo. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "instruments/lan_scope.h"
#include "plugins/sigrok/helper/analog.h"
#include "support/check.h"
#include "support/run.h"

#define RATE_HZ 50e6
#define POINTS 1000000
/* Half a step of 200 mV a division, and rounding. */
#define HALF_STEP_V 0.00401

static Recording *s_video;

static int record_boards(void **state)
{
    (void)state;
    s_video = record_board(BOARD, RATE_HZ, 1200000, "Y", "C");
    return 0;
}

static int free_boards(void **state)
{
    (void)state;
    recording_free(s_video);
    return 0;
}

/* Our own child, or 0. */
static pid_t helper_pid(void)
{
    g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);
    g_autofree char *mark = g_strdup_printf("\nPPid:\t%d\n", getpid());
    for (const char *name; (name = g_dir_read_name(processes));) {
        g_autofree char *path = g_build_filename("/proc", name, "status", NULL);
        g_autofree char *status = NULL;
        if (g_ascii_isdigit(*name) && g_file_get_contents(path, &status, NULL, NULL) && strstr(status, mark))
            return (pid_t)strtol(name, NULL, 10);
    }
    return 0;
}

static void rigol_frames_are_whole_records(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "MSO5074", .signal = s_video});
    const BlSourceOptions options = {.channel = "1", .chroma_channel = "CH2"};
    g_autoptr(Recording) got =
        record(lan_sigrok(scope, "depth=1M,frames=2,triggerslope=r"), &options, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_contains(got->description, "Rigol MSO5074, serial EMULATED01, through libsigrok");
    assert_true(lan_heard(scope, ":TRIG:EDGE:SLOP POS"));
    assert_near(got->rate_hz, RATE_HZ, 1e-3);
    assert_int_equal(got->count, 2 * POINTS);
    assert_int_equal(got->starts->len, 2);
    assert_int_equal(g_array_index(got->starts, size_t, 1), POINTS);
    for (size_t channel = 0; channel < 2; channel++)
        for (size_t frame = 0; frame < 2; frame++)
            assert_near(recording_error(got, channel, frame * POINTS, POINTS, s_video), 0, HALF_STEP_V);
    assert_int_equal(got->clipped, 0);
    assert_string_equal(got->warnings->str, "");
    assert_int_equal(helper_pid(), 0);
}

static void a_ds1000z_is_read_at_the_depth_that_the_driver_assumes(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "DS1054Z"});
    g_autoptr(Recording) got = record(lan_sigrok(scope, "frames=1,vdiv=0.2,offset=0"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_int_equal(got->count, 12000000);
    assert_near(got->rate_hz, 100e6, 1e-3);
    assert_string_equal(got->warnings->str, "");
    g_autoptr(Recording) shallow = record(lan_sigrok(scope, "depth=1.2M,vdiv=0.2,offset=0"), NULL, 1, NULL);
    assert_refused(shallow, BL_ERROR_USAGE, "only at a memory depth of 12 Mpts");
}

static void clipping_shows_at_the_rails(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "MSO5074", .signal = s_video});
    g_autoptr(Recording) got = record(lan_sigrok(scope, "depth=1M,vdiv=50m"), NULL, POINTS, NULL);
    assert_recorded(got);
    assert_true(got->endless);
    assert_true(got->clipped > 1000);
}

static void a_scope_that_cannot_be_set_up_gets_advice(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "DS4024", .signal = s_video});
    g_autoptr(Recording) got = record(lan_sigrok(scope, "frames=1"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_true(lan_heard(scope, ":CHAN1:SCAL 0.200") && lan_heard(scope, ":CHAN1:COUP DC"));
    assert_true(lan_heard(scope, ":CHAN3:DISP OFF") && lan_heard(scope, ":WAV:MODE RAW"));
    assert_int_equal(got->count, 500000);
    assert_near(got->rate_hz, 25e6, 1e-3);
    assert_contains(got->warnings->str, "instrument-setup: libsigrok cannot set");
    g_autoptr(Recording) refused = record(lan_sigrok(scope, "offset=0.3"), NULL, 1, NULL);
    assert_refused(refused, BL_ERROR_USAGE, "set it on the panel");
}

static void a_short_frame_is_noticed(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"MSO5074", s_video, .fault = LAN_SHORT_RECORD});
    g_autoptr(Recording) got = record(lan_sigrok(scope, "depth=1M,frames=2"), NULL, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_int_equal(got->count, 2 * LAN_SHORT_POINTS);
    assert_near(recording_error(got, 0, LAN_SHORT_POINTS, LAN_SHORT_POINTS, s_video), 0, HALF_STEP_V);
    assert_contains(got->warnings->str,
                    "short-frame: The Rigol MSO5074 sent only 600000 of a frame's 1000000");
}

static void a_failing_scope_spares_what_came_before(void **state)
{
    (void)state;
    static const struct {
        LanFault fault;
        BlError code;
        const char *message;
    } CASES[] = {{LAN_SILENT, BL_ERROR_INSTRUMENT, "for 3 s"},
                 {LAN_HANGS_UP, BL_ERROR_INSTRUMENT, "dropped the connection"},
                 {LAN_NEVER_TRIGGERS, BL_ERROR_NO_VIDEO, "did not trigger"},
                 {LAN_KNOB_TURNED, BL_ERROR_INSTRUMENT, "changed between frames"}};
    g_autoptr(Recording) fast = record_board(BOARD, 2 * RATE_HZ, 2 * POINTS, "CVBS", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(LanScope) scope =
            lan_scope_new((LanSetup){"MSO5074", fast, .fault = CASES[i].fault, .good_frames = 1});
        g_autoptr(Recording) got = record(lan_sigrok(scope, "depth=1M,timeout=3"), NULL, SIZE_MAX, NULL);
        assert_refused(got, CASES[i].code, CASES[i].message);
        assert_int_equal(got->count, POINTS);
        assert_int_equal(helper_pid(), 0);
    }
}

/* With no relay, this driver waits for an answer for ever. */
static char *stuck_address(const LanScope *scope, const char *timeout)
{
    return g_strdup_printf("sigrok:siglent-sds:conn=tcp-raw/127.0.0.1/%u,timeout=%s", lan_port(scope),
                           timeout);
}

static void a_driver_that_hangs_is_killed(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "SDS1104X-E", .fault = LAN_SILENT});
    g_autofree char *brief = stuck_address(scope, "0.2");
    g_autoptr(Recording) late = record(brief, NULL, 1, NULL);
    assert_refused(late, BL_ERROR_INSTRUMENT, "while looking for the instrument, and was stopped");
    assert_int_equal(helper_pid(), 0);

    g_autoptr(LanScope) other = lan_scope_new((LanSetup){.model = "SDS1104X-E", .fault = LAN_SILENT});
    g_autofree char *patient = stuck_address(other, "3600");
    g_autoptr(Recording) stopped = record_until_interrupted(patient, lan_has_failed, other);
    assert_refused(stopped, BL_ERROR_CANCELLED, "interrupted");
    assert_int_equal(helper_pid(), 0);
}

static void a_driver_that_dies_is_reported(void **state)
{
    (void)state;
    g_autoptr(BlReader) reader =
        bl_reader_open("sigrok:demo", &(BlSourceOptions){.rate_hz = 1e6}, NULL, NULL);
    assert_non_null(reader);
    const pid_t helper = helper_pid();
    assert_true(helper > 0);
    assert_int_equal(kill(helper, SIGKILL), 0);
    g_autoptr(Recording) got = record_from(reader, SIZE_MAX);
    assert_refused(got, BL_ERROR_INSTRUMENT, "libsigrok died");
    assert_true(got->count > 0);
}

static size_t open_files(void)
{
    g_autoptr(GDir) folder = g_dir_open("/proc/self/fd", 0, NULL);
    size_t count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

static void closing_leaves_nothing_behind(void **state)
{
    (void)state;
    const size_t before = open_files();
    for (int i = 0; i < 6; i++)
        recording_free(record(i % 2 ? "sigrok:demo" : "sigrok:none", NULL, 1, NULL));
    assert_int_equal(open_files(), before);
    assert_int_equal(helper_pid(), 0);
}

static void demo_takes_its_own_options(void **state)
{
    (void)state;
    const BlSourceOptions options = {.channel = "A0", .hsync = "D0", .rate_hz = 2e6};
    g_autoptr(Recording) got =
        record("sigrok:demo:analog_channels=1,limit_samples=50k", &options, SIZE_MAX, NULL);
    assert_recorded(got);
    assert_false(got->endless);
    assert_int_equal(got->count, 50000);
    assert_int_equal(got->starts->len, 1);
    size_t highs = 0;
    for (size_t i = 0; i < got->count; i++) {
        assert_near(fabsf(recording_samples(got, 0)[i]), 10, 0);
        highs += recording_samples(got, 1)[i] == 1;
    }
    assert_in_range(highs, 1000, 49000);
    assert_string_equal(got->warnings->str, "");

    g_autoptr(Recording) framed =
        record("sigrok:demo,limit_frames=3,samplerate=1M,pattern=sine", NULL, SIZE_MAX, NULL);
    assert_recorded(framed);
    assert_near(framed->rate_hz, 1e6, 0);
    assert_int_equal(framed->starts->len, 3);
    assert_int_equal(framed->count, 3000);
    assert_near(recording_samples(framed, 0)[0], 0, 1e-6);
}

static void mistakes_are_explained(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"sigrok:", "has no driver \"\""},
        {"sigrok:riglo", "has no driver \"riglo\""},
        {"sigrok:demo:colour=red", "analog_channels"},
        {"sigrok:demo,colour=red", "choose from limit_samples"},
        {"sigrok:demo,pattern=plaid", "choose from square, sine"},
        {"sigrok:demo,samplerate=fast", "samplerate cannot be \"fast\""},
        {"sigrok:demo,channels=A0+Q", "has no channel \"Q\"; choose from D0"},
        {"sigrok:rigol-ds:conn=tcp-raw", "is incomplete"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Recording) got = record(CASES[i][0], NULL, 1, NULL);
        assert_refused(got, BL_ERROR_USAGE, CASES[i][1]);
    }
}

static void every_encoding_becomes_volts(void **state)
{
    (void)state;
    /* Each holds two channels; the second's second sample is the one read. */
    static const struct {
        uint8_t size;
        bool is_signed, is_float, is_bigendian;
        uint8_t bytes[8];
        double value;
    } CASES[] = {{1, false, false, false, {0xfe}, 254},
                 {2, true, false, true, {0xff, 0xfe}, -2},
                 {4, true, false, false, {0xfd, 0xff, 0xff, 0xff}, -3},
                 {4, true, true, true, {0x3f, 0xc0, 0, 0}, 1.5},
                 {8, true, true, false, {0, 0, 0, 0, 0, 0, 0x04, 0xc0}, -2.5}};
    GSList second = {0}, first = {.next = &second};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        uint8_t data[32] = {0};
        memcpy(data + 3 * CASES[i].size, CASES[i].bytes, CASES[i].size);
        struct sr_analog_encoding encoding = {CASES[i].size,         CASES[i].is_signed, CASES[i].is_float,
                                              CASES[i].is_bigendian, .scale = {1, 4},    .offset = {-1, 2}};
        const struct sr_datafeed_analog packet = {data, 2, &encoding,
                                                  &(struct sr_analog_meaning){.channels = &first}, NULL};
        float volts;
        assert_true(analog_to_volts(&packet, 1, 1, 1, &volts));
        assert_near(volts, CASES[i].value / 4 - 0.5, 0);
        encoding.unitsize = 0;
        assert_false(analog_to_volts(&packet, 1, 1, 1, &volts));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rigol_frames_are_whole_records),
        cmocka_unit_test(a_ds1000z_is_read_at_the_depth_that_the_driver_assumes),
        cmocka_unit_test(clipping_shows_at_the_rails),
        cmocka_unit_test(a_scope_that_cannot_be_set_up_gets_advice),
        cmocka_unit_test(a_short_frame_is_noticed),
        cmocka_unit_test(a_failing_scope_spares_what_came_before),
        cmocka_unit_test(a_driver_that_hangs_is_killed),
        cmocka_unit_test(a_driver_that_dies_is_reported),
        cmocka_unit_test(closing_leaves_nothing_behind),
        cmocka_unit_test(demo_takes_its_own_options),
        cmocka_unit_test(mistakes_are_explained),
        cmocka_unit_test(every_encoding_becomes_volts),
    };
    return cmocka_run_group_tests(tests, record_boards, free_boards);
}
