/* The whole program, through each kind of instrument: a simulated AD725 must read as it does directly. */
#include <signal.h>
#include <string.h>

#include "instruments/lan_scope.h"
#include "instruments/usb_device.h"
#include "support/check.h"
#include "support/run.h"

#define MATRIX BOARD ",pattern=matrix"
#define XNOR BOARD ",vsync=xnor"
/* Four NTSC fields, after which the signal repeats, are a whole number of samples at 24 MS/s. */
#define LOOP_24M 1601600

static UMockdevTestbed *bus;
static Recording *at_50m, *at_24m;

static int set_up(void **state)
{
    (void)state;
    bus = usb_bus_new();
    at_50m = record_board(MATRIX, 50e6, 1400000, "CVBS", NULL);
    at_24m = record_board(MATRIX, 24e6, LOOP_24M, "CVBS", NULL);
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    recording_free(at_50m);
    recording_free(at_24m);
    g_object_unref(bus);
    return 0;
}

typedef struct {
    const char *id;
    double tolerance;
} Agreement;

static void assert_agree(Run *through, Run *direct, const Agreement *agreements)
{
    assert_status(through, 0);
    assert_status(direct, 0);
    assert_string_equal(run_text(through, "signal/standard"), run_text(direct, "signal/standard"));
    for (const Agreement *one = agreements; one->id; one++)
        check_near(one->id, run_value(through, one->id), run_value(direct, one->id), one->tolerance, __FILE__,
                   __LINE__);
}

/* A step of the eight-bit converters is 8 mV. */
static const Agreement VIDEO[] = {
    {"line.frequency", 0.005},  {"subcarrier.frequency", 0.5}, {"sync.amplitude", 0.5}, {"sync.width", 0.002},
    {"burst.amplitude", 1},     {"burst.start", 0.005},        {"bars.white.luma", 1},  {"bars.blue.luma", 1},
    {"bars.red.chroma", 2},     {"bars.red.phase", 0.3},       {"dg.pp", 0.5},          {"dp.pp", 0.3},
    {"luma.nonlinearity", 0.5}, {"multiburst.3.amplitude", 2}, {"pulse.ratio", 0.5},    {0}};

static Run *measure(const char *address)
{
    return run_burstlock("measure", address, "--json", "--fields", "4", NULL);
}

static void scpi_reads_as_the_board_does(void **state)
{
    (void)state;
    static const char *const SCOPES[][2] = {{"DS1054Z", "depth=1.2M"},
                                            {"MSO5074", "depth=1M"},
                                            {"DHO804", "depth=1M"},
                                            {"SDS1104X-E", "depth=1.4M"}};
    g_autoptr(Run) direct = measure(MATRIX ",rate=50M");
    for (size_t i = 0; i < G_N_ELEMENTS(SCOPES); i++) {
        g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = SCOPES[i][0], .signal = at_50m});
        g_autoptr(Run) through = measure(lan_scpi(scope, SCOPES[i][1]));
        assert_agree(through, direct, VIDEO);
        assert_null(run_finding(through, "samples-lost"));
    }
}

static void sigrok_reads_as_the_board_does(void **state)
{
    (void)state;
    g_autoptr(Run) direct = measure(MATRIX ",rate=50M");
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){.model = "MSO5074", .signal = at_50m});
    g_autoptr(Run) through = measure(lan_sigrok(scope, "depth=1M"));
    assert_agree(through, direct, VIDEO);
    assert_null(run_finding(through, "samples-lost"));
}

static void usb_reads_as_the_board_does(void **state)
{
    (void)state;
    g_autoptr(Run) direct = measure(MATRIX ",rate=24M");
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = at_24m});
    g_autoptr(Run) through = measure("usb:hantek6022");
    assert_agree(through, direct, VIDEO);
    assert_null(run_finding(through, "samples-lost"));
}

/* libsigrok gives an FX2 a tenth of a second to answer, which a busy computer's emulator can miss. */
static Run *run_fx2(const char *const *arguments)
{
    for (int tries_left = 5;; tries_left--) {
        g_autoptr(Run) run = run_program(NULL, arguments);
        if (!strstr(run->err, "LIBUSB_ERROR_TIMEOUT") || tries_left == 0)
            return g_steal_pointer(&run);
    }
}

static void a_logic_analyser_times_the_syncs(void **state)
{
    (void)state;
    static const Agreement SYNCS[] = {{"line.frequency", 0.01}, {"field.lines", 0},    {"sync.width", 0.005},
                                      {"hsync.width", 0.005},   {"vsync.width", 0.05}, {0}};
    g_autoptr(Recording) syncs = record_board(XNOR, 24e6, LOOP_24M, "HSYNC", "VSYNC");
    g_autoptr(UsbDevice) analyser = usb_plug(bus, (UsbSetup){SALEAE_LOGIC, .signal = syncs});
    g_autoptr(Run) direct =
        run_burstlock("measure", XNOR ",rate=24M", "--hsync", "HSYNC", "--vsync", "VSYNC", "--json", NULL);
    g_autoptr(Run) through =
        run_fx2((const char *[]){g_getenv("BURSTLOCK"), "measure", "sigrok:fx2lafw:conn=0925.3881", "--hsync",
                                 "D0", "--vsync", "D1", "--json", NULL});
    assert_agree(through, direct, SYNCS);
    assert_near(run_number(through, "source/sample_rate"), 24e6, 0);
    assert_near(run_value(through, "line.frequency"), 4.5e6 / 286, 0.01);
    assert_int_equal(usb_state(analyser).rate_mhz, 24);
}

static void a_logic_analyser_that_stalls_is_started_again(void **state)
{
    (void)state;
    g_autoptr(Recording) syncs = record_board(BOARD, 24e6, LOOP_24M, "HSYNC", "VSYNC");
    g_autoptr(UsbDevice) analyser = usb_plug(
        bus, (UsbSetup){SALEAE_LOGIC, .signal = syncs, .fault = USB_FALLS_SILENT, .good_samples = 1000000});
    g_autoptr(Run) run = run_fx2((const char *[]){g_getenv("BURSTLOCK"), "measure", "sigrok:fx2lafw",
                                                  "--hsync", "D0", "--fields", "4", "--json", NULL});
    assert_status(run, 0);
    assert_contains(run_finding(run, "short-frame"), "warning");
    assert_near(run_value(run, "line.frequency"), 4.5e6 / 286, 0.01);
}

static void libsigrok_drives_the_hantek_too(void **state)
{
    (void)state;
    g_autoptr(Run) direct = measure(MATRIX ",rate=24M");
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = at_24m});
    g_autoptr(Run) through = run_fx2((const char *[]){
        g_getenv("BURSTLOCK"), "measure", "sigrok:hantek-6xxx,frames=1", "--rate", "24M", "--json", NULL});
    /* The driver takes a step for 1/255 of 5 V, where the scope's is 20 mV. */
    assert_agree(through, direct, (const Agreement[]){{"line.frequency", 0.005}, {"sync.amplitude", 8}, {0}});
    assert_int_equal(usb_state(scope).gain, 2);
}

static void lost_blocks_are_found_from_the_signal(void **state)
{
    (void)state;
    g_autoptr(Run) direct = measure(MATRIX ",rate=24M");
    g_autoptr(UsbDevice) scope = usb_plug(
        bus, (UsbSetup){HANTEK_LOADED, .signal = at_24m, .fault = USB_SKIPS, .good_samples = 1000000});
    g_autoptr(Run) through = measure("usb:,gain=5");
    assert_non_null(run_finding(through, "samples-lost"));
    assert_agree(through, direct, VIDEO);
}

static void a_lost_instrument_costs_no_measurement(void **state)
{
    (void)state;
    g_autoptr(Run) direct = measure(MATRIX ",rate=50M");
    g_autoptr(LanScope) scope =
        lan_scope_new((LanSetup){"MSO5074", at_50m, .fault = LAN_HANGS_UP, .good_frames = 2});
    g_autoptr(Run) through = measure(lan_sigrok(scope, "depth=1M"));
    assert_agree(through, direct, VIDEO);
    assert_contains(run_finding(through, "instrument-lost"), "warning");
}

static void a_wrong_sample_rate_is_reported(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope = lan_scope_new((LanSetup){"MSO5074", at_50m, .claimed_rate = 1.25});
    g_autoptr(Run) run = measure(lan_sigrok(scope, "depth=1M"));
    assert_contains(run_finding(run, "sample-rate-suspect"), "fault");
    g_autoptr(Run) direct = measure(MATRIX ",rate=50M");
    g_autoptr(Run) corrected = run_burstlock("measure", lan_sigrok(scope, "depth=1M"), "--rate", "50M",
                                             "--fields", "4", "--json", NULL);
    assert_agree(corrected, direct, VIDEO);
}

static void no_video_is_exit_status_3(void **state)
{
    (void)state;
    g_autoptr(LanScope) idle = lan_scope_new((LanSetup){.model = "MSO5074"});
    g_autoptr(LanScope) stuck = lan_scope_new((LanSetup){.model = "SDS1104X-E", .fault = LAN_NEVER_TRIGGERS});
    g_autoptr(UsbDevice) flat = usb_plug(bus, (UsbSetup){HANTEK_LOADED});
    const char *const addresses[] = {lan_sigrok(idle, "depth=1M"), lan_scpi(stuck, ""),
                                     "usb:", "sigrok:demo"};
    for (size_t i = 0; i < G_N_ELEMENTS(addresses); i++) {
        g_autoptr(Run) run = measure(addresses[i]);
        assert_status(run, 3);
    }
}

static void ctrl_c_stops_a_silent_instrument(void **state)
{
    (void)state;
    g_autoptr(LanScope) scope =
        lan_scope_new((LanSetup){"MSO5074", at_50m, .fault = LAN_SILENT, .good_frames = 1});
    g_autoptr(GSubprocess) program = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, g_getenv("BURSTLOCK"),
        "measure", lan_sigrok(scope, "depth=1M,timeout=3600"), "--fields", "100", NULL);
    while (!lan_has_failed(scope) && g_subprocess_get_identifier(program))
        g_usleep(10000);
    g_subprocess_send_signal(program, SIGINT);
    assert_true(g_subprocess_wait(program, NULL, NULL));
    assert_true(g_subprocess_get_if_exited(program));
    assert_int_equal(g_subprocess_get_exit_status(program), 130);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scpi_reads_as_the_board_does),
        cmocka_unit_test(sigrok_reads_as_the_board_does),
        cmocka_unit_test(usb_reads_as_the_board_does),
        cmocka_unit_test(a_logic_analyser_times_the_syncs),
        cmocka_unit_test(a_logic_analyser_that_stalls_is_started_again),
        cmocka_unit_test(libsigrok_drives_the_hantek_too),
        cmocka_unit_test(lost_blocks_are_found_from_the_signal),
        cmocka_unit_test(a_lost_instrument_costs_no_measurement),
        cmocka_unit_test(a_wrong_sample_rate_is_reported),
        cmocka_unit_test(no_video_is_exit_status_3),
        cmocka_unit_test(ctrl_c_stops_a_silent_instrument),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
