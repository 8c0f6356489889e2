#include "plugins/usb/hantek.h"

#include <string.h>

#define INTERFACE 0
#define ENDPOINT 0x86
#define REQUEST_TIMEOUT_MS 1000

enum { LOAD_MEMORY = 0xa0, SET_GAIN = 0xe0, SET_RATE = 0xe2, SET_RUNNING = 0xe3, SET_CHANNELS = 0xe4 };

/* The FX2's control register, and its program memory. */
#define CPU_RESET_ADDRESS 0xe600
#define MAX_FIRMWARE_BYTES 0x4000
#define FIRMWARE_PIECE_BYTES 4096
#define RETURN_POLL_US 100000
#define RETURN_POLLS 50

static bool fail(int status, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT, "the Hantek 6022 does not respond (%s); %s",
                libusb_strerror(status),
                status == LIBUSB_ERROR_BUSY ? "close the other program that is using it"
                                            : "unplug it, and plug it in again");
    return false;
}

static bool send_bytes(const Hantek *hantek, uint8_t request, uint16_t address, uint8_t *bytes, size_t size,
                       GError **error)
{
    const int sent = libusb_control_transfer(hantek->handle, LIBUSB_REQUEST_TYPE_VENDOR, request, address, 0,
                                             bytes, size, REQUEST_TIMEOUT_MS);
    return sent == (int)size || fail(sent < 0 ? sent : LIBUSB_ERROR_IO, error);
}

static bool send_byte(const Hantek *hantek, uint8_t request, uint16_t address, uint8_t byte, GError **error)
{
    return send_bytes(hantek, request, address, &byte, 1, error);
}

static bool load_firmware(const Hantek *hantek, GError **error)
{
    const char *name = hantek->instrument->model->firmware;
    g_autofree char *path = usb_firmware_path(name);
    g_autoptr(GMappedFile) file = path ? g_mapped_file_new(path, false, NULL) : NULL;
    const size_t size = file ? g_mapped_file_get_length(file) : 0;
    if (size == 0 || size > MAX_FIRMWARE_BYTES) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "%s is not the scope's firmware; install the package sigrok-firmware-fx2lafw again",
                    path ? path : name);
        return false;
    }
    if (!send_byte(hantek, LOAD_MEMORY, CPU_RESET_ADDRESS, 1, error))
        return false;
    uint8_t *image = (uint8_t *)g_mapped_file_get_contents(file);
    for (size_t at = 0; at < size; at += FIRMWARE_PIECE_BYTES)
        if (!send_bytes(hantek, LOAD_MEMORY, at, image + at, MIN(size - at, FIRMWARE_PIECE_BYTES), error))
            return false;
    /* It may leave the bus before it has acknowledged this. */
    send_byte(hantek, LOAD_MEMORY, CPU_RESET_ADDRESS, 0, NULL);
    return true;
}

static const UsbInstrument *choose(const UsbBus *bus, const char *port, GError **error)
{
    const UsbInstrument *chosen = NULL;
    for (size_t i = 0; i < bus->instruments->len; i++) {
        const UsbInstrument *instrument = &g_array_index(bus->instruments, UsbInstrument, i);
        if (instrument->model->kind != USB_HANTEK || (port && strcmp(port, instrument->port) != 0))
            continue;
        if (chosen) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "there is more than one Hantek 6022; choose with port=%s or port=%s", chosen->port,
                        instrument->port);
            return NULL;
        }
        chosen = instrument;
    }
    if (!chosen)
        g_set_error(
            error, BL_ERROR, BL_ERROR_INSTRUMENT,
            "there is no Hantek 6022 on %s; plug it in, and set a 6022BL to be a scope with its H/P button; "
            "burstlock devices lists what is there",
            port ? "that port" : "the USB bus");
    return chosen;
}

static bool claim(Hantek *hantek, GError **error)
{
    g_autofree char *problem = usb_problem(hantek->instrument);
    if (problem) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT, "%s: %s", hantek->instrument->model->name, problem);
        return false;
    }
    int status = libusb_open(hantek->instrument->device, &hantek->handle);
    if (status == 0) {
        /* The kernel's usbtest driver takes FX2 devices. */
        libusb_set_auto_detach_kernel_driver(hantek->handle, true);
        status = libusb_claim_interface(hantek->handle, INTERFACE);
    }
    return status == 0 || fail(status, error);
}

static Hantek *attach(const char *port, GError **error)
{
    Hantek *hantek = g_new0(Hantek, 1);
    hantek->bus = usb_bus_scan(error);
    hantek->instrument = hantek->bus ? choose(hantek->bus, port, error) : NULL;
    if (hantek->instrument && claim(hantek, error))
        return hantek;
    hantek_free(hantek);
    return NULL;
}

/* It comes back as a new device on the same port, and udev needs a moment more to grant access. */
static Hantek *await_return(const char *port, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) cause = NULL;
    for (int i = 0; i < RETURN_POLLS; i++) {
        g_usleep(RETURN_POLL_US);
        if (g_cancellable_is_cancelled(cancellable)) {
            g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
            return NULL;
        }
        g_clear_error(&cause);
        g_autoptr(Hantek) hantek = attach(port, &cause);
        if (hantek && !hantek->instrument->model->firmware)
            return g_steal_pointer(&hantek);
    }
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT, "the scope did not come back with its firmware: %s",
                cause ? cause->message : "unplug it, and plug it in again");
    return NULL;
}

Hantek *hantek_open(const char *port, GCancellable *cancellable, GError **error)
{
    Hantek *hantek = attach(port, error);
    if (!hantek || !hantek->instrument->model->firmware)
        return hantek;
    g_autofree char *same_port = g_strdup(hantek->instrument->port);
    const bool loaded = load_firmware(hantek, error);
    hantek_free(hantek);
    return loaded ? await_return(same_port, cancellable, error) : NULL;
}

void hantek_free(Hantek *hantek)
{
    if (!hantek)
        return;
    if (hantek->stream) {
        usb_stream_free(hantek->stream);
        /* Any request stops the sampling, and libsigrok takes two channels for granted. */
        send_byte(hantek, SET_CHANNELS, 0, 2, NULL);
    }
    if (hantek->handle) {
        libusb_release_interface(hantek->handle, INTERFACE);
        libusb_close(hantek->handle);
    }
    usb_bus_free(hantek->bus);
    g_free(hantek);
}

bool hantek_start(Hantek *hantek, uint8_t rate_mhz, uint8_t gain, GError **error)
{
    g_clear_pointer(&hantek->stream, usb_stream_free);
    if (!send_byte(hantek, SET_GAIN, 0, gain, error) || !send_byte(hantek, SET_RATE, 0, rate_mhz, error) ||
        !send_byte(hantek, SET_CHANNELS, 0, 1, error))
        return false;
    hantek->stream = usb_stream_start(hantek->bus->context, hantek->handle, ENDPOINT);
    return send_byte(hantek, SET_RUNNING, 0, 1, error);
}
