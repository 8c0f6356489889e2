/* usb: against an emulated Hantek 6022. */
#include <string.h>

#include "instruments/usb_device.h"
#include "plugins/usb/stream.h"
#include "support/check.h"
#include "support/run.h"

#define RATE_HZ 24e6
#define LOOP (8 * USB_CHUNK_BYTES)
#define HALF_STEP_V(gain) (0.0201 / (gain))

static UMockdevTestbed *bus;
static Recording *board;

static int set_up(void **state)
{
    (void)state;
    bus = usb_bus_new();
    board = record_board(BOARD, RATE_HZ, LOOP, "CVBS", NULL);
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    recording_free(board);
    g_object_unref(bus);
    return 0;
}

/* With the gain given, only the first chunk is dropped, so the signal's loop comes round here. */
#define LOOP_START (LOOP - USB_CHUNK_BYTES)

static void the_stream_is_unbroken(void **state)
{
    (void)state;
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = board});
    g_autoptr(Recording) got = record("usb:hantek6022,gain=2", NULL, LOOP_START + 3 * LOOP, NULL);
    assert_recorded(got);
    assert_true(got->endless);
    assert_near(got->rate_hz, RATE_HZ, 0);
    assert_int_equal(got->starts->len, 1);
    for (size_t loop = 0; loop < 3; loop++)
        assert_near(recording_error(got, 0, LOOP_START + loop * LOOP, LOOP, board), 0, HALF_STEP_V(2));
    const UsbState after = usb_state(scope);
    assert_int_equal(after.rate_mhz, 24);
    assert_int_equal(after.channels, 2);
    assert_false(after.running);
}

static void a_cold_scope_is_given_its_firmware(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    char image[9000];
    for (size_t i = 0; i < sizeof image; i++)
        image[i] = (char)(i % 251);
    scratch_write(scratch, "fx2lafw-hantek-6022be.fw", image, sizeof image);
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_COLD, .signal = board});
    g_autoptr(Run) run = run_script(scratch, "SIGROK_FIRMWARE_DIR=. \"$BURSTLOCK\" info usb: --rate 16M");
    assert_status(run, 0);
    const UsbState after = usb_state(scope);
    assert_int_equal(after.firmware_bytes, sizeof image);
    assert_memory_equal(after.firmware, image, sizeof image);
    assert_int_equal(after.rate_mhz, 16);

    g_autoptr(UsbDevice) second = usb_plug(bus, (UsbSetup){HANTEK_COLD, .port = 2});
    g_autoptr(Run) refused = run_script(
        scratch, ": > fx2lafw-hantek-6022be.fw; SIGROK_FIRMWARE_DIR=. \"$BURSTLOCK\" info usb:,port=1-2");
    assert_status(refused, 2);
    assert_contains(refused->err, "is not the scope's firmware");
}

static void the_gain_follows_the_signal(void **state)
{
    (void)state;
    static const struct {
        double scale;
        unsigned gain;
    } CASES[] = {{1, 5}, {2.5, 2}, {5, 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(UsbDevice) scope =
            usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = board, .gain = CASES[i].scale});
        g_autoptr(Recording) got = record("usb:", NULL, USB_CHUNK_BYTES, NULL);
        assert_recorded(got);
        assert_int_equal(usb_state(scope).gain, CASES[i].gain);
        assert_int_equal(got->clipped, 0);
    }
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = board});
    g_autoptr(Recording) got = record("usb:,gain=10", NULL, USB_CHUNK_BYTES, NULL);
    assert_true(got->clipped > 1000);
}

static void a_failed_transfer_ends_the_record(void **state)
{
    (void)state;
    g_autoptr(UsbDevice) scope =
        usb_plug(bus, (UsbSetup){HANTEK_LOADED, .signal = board, .fault = USB_BAD_PACKET,
                                 .good_samples = LOOP - USB_CHUNK_BYTES});
    g_autoptr(Recording) got = record("usb:,gain=2", NULL, 2 * LOOP, NULL);
    assert_recorded(got);
    assert_int_equal(got->starts->len, 2);
    assert_near(recording_error(got, 0, g_array_index(got->starts, size_t, 1), LOOP, board), 0,
                HALF_STEP_V(2));
    assert_contains(got->warnings->str, "stream-broken");
}

static void a_slow_reader_gets_long_records(void **state)
{
    (void)state;
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED});
    g_autoptr(BlReader) reader =
        bl_reader_open("usb:,gain=2", &(BlSourceOptions){.rate_hz = 48e6}, NULL, NULL);
    assert_non_null(reader);
    while (usb_state(scope).samples_sent < 70 * USB_CHUNK_BYTES)
        g_usleep(10000);
    g_autoptr(Recording) got = record_from(reader, 66 * USB_CHUNK_BYTES);
    assert_recorded(got);
    assert_int_equal(got->starts->len, 2);
    assert_true(g_array_index(got->starts, size_t, 1) >= 60 * USB_CHUNK_BYTES);
    assert_contains(got->warnings->str, "stream-broken");
}

static void a_lost_scope_spares_what_came_before(void **state)
{
    (void)state;
    static const struct {
        UsbFault fault;
        const char *message;
    } CASES[] = {{USB_UNPLUGGED, "the scope was lost"}, {USB_FALLS_SILENT, "sent nothing for 3 s"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(UsbDevice) scope =
            usb_plug(bus, (UsbSetup){HANTEK_LOADED, .fault = CASES[i].fault, .good_samples = LOOP});
        g_autoptr(Recording) got = record("usb:,gain=2", NULL, SIZE_MAX, NULL);
        assert_refused(got, BL_ERROR_INSTRUMENT, CASES[i].message);
        assert_int_equal(got->count, LOOP_START);
    }
}

static bool is_running(void *scope)
{
    return usb_state(scope).running;
}

static void ctrl_c_ends_the_wait(void **state)
{
    (void)state;
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .fault = USB_FALLS_SILENT});
    g_autoptr(Recording) got = record_until_interrupted("usb:", is_running, scope);
    assert_refused(got, BL_ERROR_CANCELLED, "interrupted");
    assert_false(usb_state(scope).running);
}

static void mistakes_are_explained(void **state)
{
    (void)state;
    g_autoptr(Recording) absent = record("usb:", NULL, 1, NULL);
    assert_refused(absent, BL_ERROR_INSTRUMENT, "there is no Hantek 6022 on the USB bus");
    g_autoptr(UsbDevice) slow = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .full_speed = true});
    g_autoptr(UsbDevice) other = usb_plug(bus, (UsbSetup){HANTEK_LOADED, .port = 2});
    g_autoptr(Recording) several = record("usb:", NULL, 1, NULL);
    assert_refused(several, BL_ERROR_USAGE, "choose with port=");
    g_autoptr(Recording) too_slow = record("usb:,port=1-1", NULL, 1, NULL);
    assert_refused(too_slow, BL_ERROR_INSTRUMENT, "its link is too slow");
    g_autoptr(Recording) odd_rate = record("usb:,port=1-2", &(BlSourceOptions){.rate_hz = 20e6}, 1, NULL);
    assert_refused(odd_rate, BL_ERROR_USAGE, "--rate 16M, 24M");
    assert_int_equal(usb_state(slow).calls + usb_state(other).calls, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stream_is_unbroken),
        cmocka_unit_test(a_cold_scope_is_given_its_firmware),
        cmocka_unit_test(the_gain_follows_the_signal),
        cmocka_unit_test(a_failed_transfer_ends_the_record),
        cmocka_unit_test(a_slow_reader_gets_long_records),
        cmocka_unit_test(a_lost_scope_spares_what_came_before),
        cmocka_unit_test(ctrl_c_ends_the_wait),
        cmocka_unit_test(mistakes_are_explained),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
