/* A Hantek 6022BE or 6022BL, running sigrok's fx2lafw firmware. */
#pragma once

#include "plugins/usb/bus.h"
#include "plugins/usb/stream.h"

/* At a gain of 1, by the values of the front end's parts. */
#define HANTEK_VOLTS_PER_CODE 0.04
#define HANTEK_ZERO_CODE 128

typedef struct {
    UsbBus *bus;
    const UsbInstrument *instrument;
    libusb_device_handle *handle;
    UsbStream *stream; /* NULL until started */
} Hantek;

/* Opens the one at `port`, or the only one if that is NULL, and loads its firmware if need be. */
Hantek *hantek_open(const char *port, GCancellable *cancellable, GError **error);
void hantek_free(Hantek *hantek);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Hantek, hantek_free)

/* Streams CH1 afresh, as unsigned bytes. `gain` is 1, 2, 5 or 10. The first chunk may hold stale samples. */
bool hantek_start(Hantek *hantek, uint8_t rate_mhz, uint8_t gain, GError **error);
