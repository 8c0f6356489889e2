/* burstlock devices, on an emulated bus. */
#include <linux/capability.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>

#include "instruments/usb_device.h"
#include "plugins/usb/bus.h"
#include "support/check.h"
#include "support/run.h"

static UMockdevTestbed *bus;

static int set_up(void **state)
{
    (void)state;
    bus = usb_bus_new();
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    g_object_unref(bus);
    return 0;
}

/* Runs a script, and joins the lines that were wrapped. */
static Run *list(const Scratch *scratch, const char *script)
{
    Run *run = run_script(scratch, script);
    assert_status(run, 0);
    g_autoptr(GRegex) spaces = g_regex_new("\\s+", 0, 0, NULL);
    g_autofree char *wrapped = run->out;
    run->out = g_regex_replace_literal(spaces, wrapped, -1, 0, " ", 0, NULL);
    return run;
}

static void plugins_are_listed_with_their_options(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) all = list(scratch, "\"$BURSTLOCK\" devices");
    assert_contains(all->out, "scpi:HOST[,KEY=VALUE]...");
    assert_contains(all->out, "One of auto, 1, 2, 5, 10. Default: auto");
    assert_contains(all->out, "None found on USB");
    g_autoptr(Run) one = list(scratch, "\"$BURSTLOCK\" devices sim");
    assert_contains(one->out, "pattern=CHOICE");
    assert_lacks(one->out, "scpi:");
    g_autoptr(Run) none = run_burstlock("devices", "simm", NULL);
    assert_status(none, 2);
    assert_contains(none->err, "there is no plugin \"simm\"");
}

static void instruments_are_listed_untouched(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "fx2lafw-saleae-logic.fw", "x", -1);
    UsbDevice *devices[] = {
        usb_plug(bus, (UsbSetup){HANTEK_LOADED, .port = 1}),
        usb_plug(bus, (UsbSetup){HANTEK_COLD, .port = 2}),
        usb_plug(bus, (UsbSetup){SALEAE_LOGIC, .port = 3, .full_speed = true}),
        usb_plug(bus, (UsbSetup){.vendor = 0x1ab1, .product = 0x04ce, .port = 4, .full_speed = true}),
        usb_plug(bus, (UsbSetup){.vendor = 0xf4ec, .product = 0xee38, .port = 5}),
        usb_plug(bus, (UsbSetup){.vendor = 0x046d, .product = 0xc077, .port = 6}),
        usb_plug(bus, (UsbSetup){HANTEK_LOADED, .port = 7}),
    };
    g_autofree char *interface =
        umockdev_testbed_add_device(bus, "usb", "1-7:1.0", usb_sysfs(devices[6]), NULL, NULL);
    umockdev_testbed_set_attribute_link(bus, interface, "driver", "../../../bus/usb/drivers/usbfs");
    g_autoptr(Run) run =
        list(scratch, "SIGROK_FIRMWARE_DIR=. XDG_DATA_DIRS=$PWD XDG_DATA_HOME=$PWD \"$BURSTLOCK\" devices");
    assert_contains(run->out, "Hantek 6022BE, USB port 1-1 Ready. usb:hantek6022,port=1-1");
    assert_contains(run->out, "1-2 Will not work: its firmware, fx2lafw-hantek-6022be.fw, is missing");
    assert_contains(run->out, "1-3 Will not work: its link is too slow");
    assert_contains(run->out, "Rigol DS1000Z, USB port 1-4 Ready. sigrok:rigol-ds:conn=usbtmc/1ab1.04ce");
    assert_contains(run->out, "1-5 Will not work: it is not read over USB");
    assert_lacks(run->out, "1-6");
    assert_contains(run->out, "1-7 Will not work: another program is using it");
    umockdev_testbed_remove_device(bus, interface);
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        assert_int_equal(usb_state(devices[i]).calls, 0);
        usb_unplug(devices[i]);
    }
}

static void missing_permission_is_explained(void **state)
{
    (void)state;
    /* Root's children are to be refused like anyone else. */
    if (geteuid() == 0 && prctl(PR_CAPBSET_READ, CAP_DAC_OVERRIDE) &&
        prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE) != 0)
        skip();
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(UsbDevice) scope = usb_plug(bus, (UsbSetup){HANTEK_LOADED});
    g_autofree char *root = umockdev_testbed_get_root_dir(bus);
    g_autofree char *node = g_strconcat(root, usb_node(scope), NULL);
    assert_int_equal(chmod(node, 0444), 0);
    g_autoptr(Run) run = list(scratch, "\"$BURSTLOCK\" devices usb");
    assert_contains(run->out, "no permission to use /dev/bus/usb/001/002; install 60-burstlock.rules");
}

static void a_plugin_that_will_not_load_is_survived(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    /* The loader takes these in place of the real libraries, and refuses them. */
    scratch_write(scratch, "libusb-1.0.so.0", "", 0);
    g_autoptr(Run) run = list(scratch, "LD_LIBRARY_PATH=$PWD \"$BURSTLOCK\" devices");
    assert_contains(run->out, "usb: Will not work: a plugin will not load");
    assert_contains(run->out, "libusb-1.0.so.0");
    assert_contains(run->out, "scpi:HOST");
    if (strstr(run->out, "sigrok:DRIVER"))
        assert_contains(run->out, "sigrok: Will not work: libsigrok ended while starting");
}

static void the_udev_rules_cover_every_instrument(void **state)
{
    (void)state;
    g_autofree char *path =
        g_build_filename(g_getenv("BURSTLOCK_SOURCE_DIR"), "plugins/usb/60-burstlock.rules", NULL);
    g_autofree char *rules = NULL;
    assert_true(g_file_get_contents(path, &rules, NULL, NULL));
    for (const UsbModel *model = USB_MODELS; model->name; model++) {
        g_autofree char *rule = g_strdup_printf("ATTR{idVendor}==\"%04x\", ATTR{idProduct}==\"%04x\"",
                                                model->vendor, model->product);
        if (model->kind != USB_LAN_ONLY)
            assert_contains(rules, rule);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plugins_are_listed_with_their_options),
        cmocka_unit_test(instruments_are_listed_untouched),
        cmocka_unit_test(a_plugin_that_will_not_load_is_survived),
        cmocka_unit_test(the_udev_rules_cover_every_instrument),
        /* Last, because it gives up a privilege. */
        cmocka_unit_test(missing_permission_is_explained),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
