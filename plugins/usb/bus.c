#include "plugins/usb/bus.h"

#include <errno.h>
#include <unistd.h>

#define MAX_HUB_DEPTH 7

const UsbModel USB_MODELS[] = {
    {0x04b4, 0x6022, 0, USB_HANTEK, "Hantek 6022BE", "fx2lafw-hantek-6022be.fw"},
    {0x04b5, 0x6022, 0, USB_HANTEK, "Hantek 6022BE", "fx2lafw-hantek-6022be.fw"},
    {0x1d50, 0x608e, 1, USB_HANTEK, "Hantek 6022BE", NULL},
    {0x04b4, 0x602a, 0, USB_HANTEK, "Hantek 6022BL", "fx2lafw-hantek-6022bl.fw"},
    {0x04b5, 0x602a, 0, USB_HANTEK, "Hantek 6022BL", "fx2lafw-hantek-6022bl.fw"},
    {0x1d50, 0x608e, 3, USB_HANTEK, "Hantek 6022BL", NULL},
    {0x8102, 0x8102, 0, USB_FX2_SCOPE, "Sainsmart DDS120", "fx2lafw-sainsmart-dds120.fw"},
    {0x1d50, 0x608e, 2, USB_FX2_SCOPE, "Sainsmart DDS120", NULL},
    {0x0925, 0x3881, 0, USB_FX2_LOGIC, "Saleae Logic or a clone", "fx2lafw-saleae-logic.fw"},
    {0x04b4, 0x8613, 0, USB_FX2_LOGIC, "Cypress FX2 board", "fx2lafw-cypress-fx2.fw"},
    {0x08a9, 0x0014, 0, USB_FX2_LOGIC, "USBee AX or a clone", "fx2lafw-cwav-usbeeax.fw"},
    {0x1d50, 0x608c, 0, USB_FX2_LOGIC, "sigrok FX2 logic analyser (8 channels)", "fx2lafw-sigrok-fx2-8ch.fw"},
    {0x1d50, 0x608d, 0, USB_FX2_LOGIC, "sigrok FX2 logic analyser (16 channels)",
     "fx2lafw-sigrok-fx2-16ch.fw"},
    {0x1ab1, 0x0588, 0, USB_RIGOL, "Rigol DS1000D/E", NULL},
    {0x1ab1, 0x04ce, 0, USB_RIGOL, "Rigol DS1000Z", NULL},
    {0x1ab1, 0x04b0, 0, USB_RIGOL, "Rigol DS2000", NULL},
    {0x1ab1, 0x04b1, 0, USB_RIGOL, "Rigol DS4000", NULL},
    {0x1ab1, 0x0515, 0, USB_RIGOL, "Rigol MSO5000", NULL},
    {0x1ab1, 0x044d, 0, USB_LAN_ONLY, "Rigol DHO", NULL},
    {0xf4ec, 0xee38, 0, USB_LAN_ONLY, "Siglent SDS1000X-E", NULL},
    {0xf4ed, 0xee3a, 0, USB_LAN_ONLY, "Siglent scope or generator", NULL},
    {0},
};

static const UsbModel *find_model(libusb_device *device)
{
    struct libusb_device_descriptor id;
    if (libusb_get_device_descriptor(device, &id) != 0)
        return NULL;
    for (const UsbModel *model = USB_MODELS; model->name; model++)
        if (model->vendor == id.idVendor && model->product == id.idProduct &&
            (model->release == 0 || model->release == id.bcdDevice))
            return model;
    return NULL;
}

static void name_port(UsbInstrument *instrument)
{
    uint8_t hops[MAX_HUB_DEPTH];
    const int count = libusb_get_port_numbers(instrument->device, hops, MAX_HUB_DEPTH);
    g_autoptr(GString) port = g_string_new(NULL);
    g_string_printf(port, "%u", libusb_get_bus_number(instrument->device));
    for (int i = 0; i < count; i++)
        g_string_append_printf(port, "%c%u", i ? '.' : '-', hops[i]);
    g_strlcpy(instrument->port, port->str, sizeof instrument->port);
}

UsbBus *usb_bus_scan(GError **error)
{
    g_autoptr(UsbBus) bus = g_new0(UsbBus, 1);
    bus->instruments = g_array_new(false, false, sizeof(UsbInstrument));
    ssize_t count = libusb_init(&bus->context);
    if (count == 0)
        count = libusb_get_device_list(bus->context, &bus->devices);
    if (count < 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the USB bus cannot be seen (%s); in a container or a virtual machine, pass /dev/bus/usb "
                    "through",
                    libusb_strerror((int)count));
        return NULL;
    }
    for (ssize_t i = 0; i < count; i++) {
        UsbInstrument instrument = {.model = find_model(bus->devices[i]), .device = bus->devices[i]};
        if (!instrument.model)
            continue;
        name_port(&instrument);
        g_array_append_val(bus->instruments, instrument);
    }
    return g_steal_pointer(&bus);
}

void usb_bus_free(UsbBus *bus)
{
    if (!bus)
        return;
    if (bus->devices)
        libusb_free_device_list(bus->devices, true);
    if (bus->context)
        libusb_exit(bus->context);
    g_array_unref(bus->instruments);
    g_free(bus);
}

static char *existing(char *path)
{
    if (access(path, R_OK) == 0)
        return path;
    g_free(path);
    return NULL;
}

char *usb_firmware_path(const char *name)
{
    const char *chosen = g_getenv("SIGROK_FIRMWARE_DIR");
    char *path = chosen ? existing(g_build_filename(chosen, name, NULL)) : NULL;
    if (!path)
        path = existing(g_build_filename(g_get_user_data_dir(), "sigrok-firmware", name, NULL));
    for (const char *const *folder = g_get_system_data_dirs(); *folder && !path; folder++)
        path = existing(g_build_filename(*folder, "sigrok-firmware", name, NULL));
    return path;
}

/* The kernel shows a claim through libusb as the driver "usbfs". */
static bool is_claimed(const UsbInstrument *instrument)
{
    g_autofree char *link = g_strdup_printf("/sys/bus/usb/devices/%s:1.0/driver", instrument->port);
    g_autofree char *driver = g_file_read_link(link, NULL);
    return driver && g_str_has_suffix(driver, "/usbfs");
}

static void add_problem(GString *problems, const char *problem)
{
    g_string_append_printf(problems, "%s%s", problems->len ? ". Also, " : "", problem);
}

char *usb_problem(const UsbInstrument *instrument)
{
    const UsbModel *model = instrument->model;
    if (model->kind == USB_LAN_ONLY)
        return g_strdup("it is not read over USB; connect its LAN port and use scpi:HOST");
    GString *problems = g_string_new(NULL);
    g_autofree char *node =
        g_strdup_printf("/dev/bus/usb/%03u/%03u", libusb_get_bus_number(instrument->device),
                        libusb_get_device_address(instrument->device));
    if (access(node, R_OK | W_OK) != 0)
        g_string_printf(problems,
                        errno == ENOENT ? "there is no %s; in a container, pass the device through"
                                        : "you have no permission to use %s; install 60-burstlock.rules in "
                                          "/etc/udev/rules.d, join the group plugdev, and plug it in again",
                        node);
    g_autofree char *firmware = model->firmware ? usb_firmware_path(model->firmware) : NULL;
    if (model->firmware && !firmware) {
        g_autofree char *problem = g_strdup_printf(
            "its firmware, %s, is missing; install the package sigrok-firmware-fx2lafw", model->firmware);
        add_problem(problems, problem);
    }
    /* A scope with a memory is merely slower on a slow link. */
    const int speed = libusb_get_device_speed(instrument->device);
    if (model->kind != USB_RIGOL && (speed == LIBUSB_SPEED_LOW || speed == LIBUSB_SPEED_FULL))
        add_problem(problems, "its link is too slow, 12 Mb/s at most where streaming needs 480; try another "
                              "cable or port, without a hub or an isolator");
    if (is_claimed(instrument))
        add_problem(problems, "another program is using it; close that program");
    return g_string_free(problems, problems->len == 0);
}
