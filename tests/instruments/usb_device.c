#include "instruments/usb_device.h"

#include <errno.h>
#include <linux/usb/ch9.h>
#include <linux/usbdevice_fs.h>
#include <string.h>
#include <sys/ioctl.h>

#include "support/check.h"

#define SCOPE_ENDPOINT 0x86
#define LOGIC_ENDPOINT 0x82
#define CODES_PER_VOLT 25
#define IDLE_US 1000

/* A transfer that a program has submitted. */
typedef struct {
    UMockdevIoctlClient *client;
    UMockdevIoctlData *header, *buffer;
    bool done;
} Urb;

/* It belongs to its handler, which umockdev's thread may hold for a while after it is unplugged. */
struct UsbDevice {
    GMutex lock; /* over all that follows */
    UsbSetup setup;
    UsbState state;
    UMockdevTestbed *bus; /* NULL once unplugged */
    UMockdevIoctlBase *handler;
    char *node, *sysfs;
    GQueue urbs;
    size_t position; /* in the signal */
    int64_t started_us;
    bool faulted;
};

static bool is_logic(const UsbDevice *device)
{
    return device->setup.vendor == 0x0925;
}

static void publish_descriptors(const UsbDevice *device)
{
    const UsbSetup *setup = &device->setup;
    struct __attribute__((packed)) {
        struct usb_device_descriptor device;
        struct usb_config_descriptor config;
        struct usb_interface_descriptor interface;
        uint8_t endpoint[USB_DT_ENDPOINT_SIZE];
    } all = {
        {USB_DT_DEVICE_SIZE, USB_DT_DEVICE, GUINT16_TO_LE(0x200), 0xff, 0xff, 0xff, 64,
         GUINT16_TO_LE(setup->vendor), GUINT16_TO_LE(setup->product), GUINT16_TO_LE(setup->release), 1, 2, 0,
         1},
        {USB_DT_CONFIG_SIZE, USB_DT_CONFIG, GUINT16_TO_LE(sizeof all - USB_DT_DEVICE_SIZE), 1, 1, 0, 0x80,
         50},
        {USB_DT_INTERFACE_SIZE, USB_DT_INTERFACE, 0, 0, 1, 0xff, 0, 0, 0},
        {USB_DT_ENDPOINT_SIZE, USB_DT_ENDPOINT, is_logic(device) ? LOGIC_ENDPOINT : SCOPE_ENDPOINT,
         USB_ENDPOINT_XFER_BULK, 0, 2, 0},
    };
    umockdev_testbed_set_attribute_binary(device->bus, device->sysfs, "descriptors", (uint8_t *)&all,
                                          sizeof all);
}

static void start(UsbDevice *device)
{
    device->state.running = true;
    device->state.samples_sent = device->position = 0;
    device->started_us = g_get_monotonic_time();
}

/* The boot loader. Returns whether it took the request. */
static bool load_memory(UsbDevice *device, size_t address, const uint8_t *bytes, size_t size)
{
    UsbState *state = &device->state;
    if (address == 0xe600 && bytes[0] == 0 && state->firmware_bytes > 0) {
        device->setup.vendor = 0x1d50;
        device->setup.product = 0x608e;
        device->setup.release = 1;
        publish_descriptors(device);
    } else if (address + size <= sizeof state->firmware) {
        memcpy(state->firmware + address, bytes, size);
        state->firmware_bytes += size;
    }
    return address == 0xe600 || address + size <= sizeof state->firmware;
}

/* As in the firmware, any request stops the sampling. */
static bool obey_scope(UsbDevice *device, uint8_t request, uint8_t value)
{
    UsbState *state = &device->state;
    state->running = false;
    if (request == 0xe0)
        state->gain = value;
    else if (request == 0xe2)
        state->rate_mhz = value;
    else if (request == 0xe3 && value == 1)
        start(device);
    else if (request == 0xe4)
        state->channels = value;
    return device->setup.product == 0x608e && request >= 0xe0 && request <= 0xe6;
}

static int describe_string(unsigned index, uint8_t *bytes)
{
    const char *text = index == 1 ? "sigrok" : index == 2 ? "fx2lafw" : "\x09";
    const size_t length = strlen(text);
    bytes[0] = 2 + 2 * length;
    bytes[1] = USB_DT_STRING;
    for (size_t i = 0; i < length; i++) {
        bytes[2 + 2 * i] = text[i];
        bytes[3 + 2 * i] = 0;
    }
    return bytes[0];
}

/* Returns the bytes moved, or -1 to stall. */
static int control(UsbDevice *device, uint8_t *packet)
{
    const uint8_t request = packet[1];
    const int value = packet[2] | packet[3] << 8, size = packet[6] | packet[7] << 8;
    uint8_t *bytes = packet + sizeof(struct usb_ctrlrequest);
    if (request == USB_REQ_GET_DESCRIPTOR && value >> 8 == USB_DT_STRING)
        return describe_string(value & 0xff, bytes);
    if (request == 0xa0)
        return load_memory(device, value, bytes, size) ? size : -1;
    if (!is_logic(device))
        return size == 1 && obey_scope(device, request, bytes[0]) ? size : -1;
    if (request == 0xb0 || request == 0xb2) {
        memset(bytes, 1, size); /* the versions of the firmware and of the chip */
    } else if (request == 0xb1) {
        device->state.rate_mhz = (bytes[0] & 0x40 ? 48 : 30) / ((bytes[1] << 8 | bytes[2]) + 1);
        start(device);
    }
    return request >= 0xb0 && request <= 0xb2 ? size : -1;
}

static uint8_t next_sample(UsbDevice *device)
{
    const Recording *signal = device->setup.signal;
    if (!signal)
        return is_logic(device) ? 0 : 128;
    const size_t at = device->position++ % signal->count;
    if (is_logic(device))
        return (recording_samples(signal, 0)[at] != 0) | (recording_samples(signal, 1)[at] != 0) << 1;
    const double gain = device->state.gain * (device->setup.gain > 0 ? device->setup.gain : 1);
    const long code = 128 + lrint(recording_samples(signal, 0)[at] * gain * CODES_PER_VOLT);
    return CLAMP(code, 0, UINT8_MAX);
}

/* Completes a bulk transfer, if its samples have had the time to be taken. */
static void fill(UsbDevice *device, Urb *urb)
{
    struct usbdevfs_urb *header = (struct usbdevfs_urb *)urb->header->data;
    UsbState *state = &device->state;
    const size_t width = is_logic(device) ? 1 : state->channels, count = header->buffer_length / width;
    const UsbFault fault =
        state->samples_sent >= device->setup.good_samples ? device->setup.fault : USB_HEALTHY;
    const int64_t taken = (g_get_monotonic_time() - device->started_us) * state->rate_mhz;
    if (!state->running || fault == USB_FALLS_SILENT || taken < (int64_t)(state->samples_sent + count) ||
        header->endpoint != (is_logic(device) ? LOGIC_ENDPOINT : SCOPE_ENDPOINT))
        return;
    urb->done = true;
    if (fault == USB_SKIPS && !device->faulted)
        device->position += USB_SKIPPED_SAMPLES;
    for (size_t i = 0; i < count; i++)
        urb->buffer->data[i * width] = next_sample(device);
    state->samples_sent += count;
    header->status = fault == USB_UNPLUGGED                        ? -ESHUTDOWN
                     : fault == USB_BAD_PACKET && !device->faulted ? -EPROTO
                                                                   : 0;
    header->actual_length = header->status ? 0 : header->buffer_length;
    device->faulted |= fault != USB_HEALTHY;
}

static void free_urb(void *data)
{
    Urb *urb = data;
    umockdev_ioctl_data_unref(urb->header);
    umockdev_ioctl_data_unref(urb->buffer);
    g_object_unref(urb->client);
    g_free(urb);
}

/* These return an errno. */
static int submit(UsbDevice *device, UMockdevIoctlClient *client)
{
    if (device->setup.fault == USB_UNPLUGGED && device->faulted)
        return ENODEV;
    UMockdevIoctlData *data = umockdev_ioctl_data_resolve(umockdev_ioctl_client_get_arg(client), 0,
                                                          sizeof(struct usbdevfs_urb), NULL);
    if (!data)
        return EFAULT;
    struct usbdevfs_urb *header = (struct usbdevfs_urb *)data->data;
    UMockdevIoctlData *buffer =
        umockdev_ioctl_data_resolve(data, offsetof(struct usbdevfs_urb, buffer), header->buffer_length, NULL);
    if (!buffer) {
        umockdev_ioctl_data_unref(data);
        return EFAULT;
    }
    Urb urb = {g_object_ref(client), data, buffer, header->type == USBDEVFS_URB_TYPE_CONTROL};
    if (urb.done) {
        const int moved = control(device, buffer->data);
        header->status = moved < 0 ? -EPIPE : 0;
        header->actual_length = MAX(moved, 0);
    }
    g_queue_push_tail(&device->urbs, g_memdup2(&urb, sizeof urb));
    return 0;
}

static int discard(UsbDevice *device, UMockdevIoctlClient *client)
{
    gulong address;
    memcpy(&address, umockdev_ioctl_client_get_arg(client)->data, sizeof address);
    for (const GList *item = device->urbs.head; item; item = item->next) {
        Urb *urb = item->data;
        if (urb->client == client && urb->header->client_addr == address && !urb->done) {
            ((struct usbdevfs_urb *)urb->header->data)->status = -ENOENT;
            urb->done = true;
            return 0;
        }
    }
    return EINVAL;
}

static Urb *first_urb(const UsbDevice *device, const UMockdevIoctlClient *client, bool done)
{
    for (const GList *item = device->urbs.head; item; item = item->next)
        if (((Urb *)item->data)->client == client && ((Urb *)item->data)->done == done)
            return item->data;
    return NULL;
}

static int reap(UsbDevice *device, UMockdevIoctlClient *client)
{
    if (!first_urb(device, client, true) && first_urb(device, client, false))
        fill(device, first_urb(device, client, false));
    Urb *urb = first_urb(device, client, true);
    if (!urb)
        return EAGAIN;
    UMockdevIoctlData *pointer =
        umockdev_ioctl_data_resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof(void *), NULL);
    if (!pointer)
        return EFAULT;
    umockdev_ioctl_data_set_ptr(pointer, 0, urb->header);
    umockdev_ioctl_data_unref(pointer);
    g_queue_remove(&device->urbs, urb);
    free_urb(urb);
    return 0;
}

static int tell_capabilities(UMockdevIoctlClient *client)
{
    uint32_t all = USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER;
    UMockdevIoctlData *data =
        umockdev_ioctl_data_resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof all, NULL);
    if (!data)
        return EFAULT;
    umockdev_ioctl_data_update(data, 0, (uint8_t *)&all, sizeof all);
    umockdev_ioctl_data_unref(data);
    return 0;
}

static int answer(UsbDevice *device, UMockdevIoctlClient *client)
{
    device->state.calls++;
    switch (umockdev_ioctl_client_get_request(client)) {
    case USBDEVFS_GET_CAPABILITIES:
        return tell_capabilities(client);
    case USBDEVFS_SUBMITURB:
        return submit(device, client);
    case USBDEVFS_DISCARDURB:
        return discard(device, client);
    case USBDEVFS_REAPURBNDELAY:
        return reap(device, client);
    case USBDEVFS_GETDRIVER:
        return ENODATA;
    default:
        return 0;
    }
}

static gboolean handle_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, void *data)
{
    (void)handler;
    UsbDevice *device = data;
    g_mutex_lock(&device->lock);
    const int failure = device->bus ? answer(device, client) : ENODEV;
    g_mutex_unlock(&device->lock);
    /* The emulated node always polls as ready, so a program that waits would spin. */
    if (failure == EAGAIN)
        g_usleep(IDLE_US);
    umockdev_ioctl_client_complete(client, failure ? -1 : 0, failure);
    return true;
}

static void free_device(void *data, GClosure *closure)
{
    (void)closure;
    UsbDevice *device = data;
    g_queue_clear_full(&device->urbs, free_urb);
    g_mutex_clear(&device->lock);
    g_free(device->node);
    g_free(device->sysfs);
    g_free(device);
}

/* umockdev complains when a program is killed in the middle of a call, as a slow helper is meant to be. */
static gboolean is_fatal(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    (void)domain;
    (void)level;
    (void)data;
    return !g_str_has_prefix(message, "umockdev-ioctl.vala");
}

UMockdevTestbed *usb_bus_new(void)
{
    g_test_log_set_fatal_handler(is_fatal, NULL);
    UMockdevTestbed *bus = umockdev_testbed_new();
    /* Otherwise the tests would meet whatever is really plugged in. */
    if (!umockdev_in_mock_environment())
        g_error("this test must run under umockdev-wrapper");
    return bus;
}

UsbDevice *usb_plug(UMockdevTestbed *bus, UsbSetup setup)
{
    const unsigned port = MAX(setup.port, 1);
    UsbDevice *device = g_new(UsbDevice, 1);
    *device = (UsbDevice){.setup = setup,
                          .state = {.gain = 1, .channels = 2},
                          .bus = bus,
                          .handler = umockdev_ioctl_base_new(),
                          .node = g_strdup_printf("/dev/bus/usb/001/%03u", port + 1),
                          .sysfs = g_strdup_printf("/sys/devices/1-%u", port)};
    g_mutex_init(&device->lock);
    g_autofree char *text = g_strdup_printf(
        "P: /devices/1-%u\nN: %s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\n"
        "E: DEVNAME=%s\nA: busnum=1\nA: devnum=%u\nA: speed=%d\n"
        "A: bConfigurationValue=1\n",
        port, device->node + strlen("/dev/"), device->node, port + 1, setup.full_speed ? 12 : 480);
    assert_true(umockdev_testbed_add_from_string(bus, text, NULL));
    publish_descriptors(device);
    g_signal_connect_data(device->handler, "handle-ioctl", G_CALLBACK(handle_ioctl), device, free_device, 0);
    assert_true(umockdev_testbed_attach_ioctl(bus, device->node, device->handler, NULL));
    return device;
}

void usb_unplug(UsbDevice *device)
{
    g_mutex_lock(&device->lock);
    UMockdevTestbed *bus = g_steal_pointer(&device->bus);
    g_mutex_unlock(&device->lock);
    umockdev_testbed_detach_ioctl(bus, device->node, NULL);
    umockdev_testbed_remove_device(bus, device->sysfs);
    g_object_unref(device->handler);
}

UsbState usb_state(UsbDevice *device)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&device->lock);
    return device->state;
}

const char *usb_node(const UsbDevice *device)
{
    return device->node;
}

const char *usb_sysfs(const UsbDevice *device)
{
    return device->sysfs;
}
