/* Keeps a bulk endpoint busy from a thread of its own. The device holds only 85 us of samples, so transfers
 * must always be waiting, however long the reader is away. */
#pragma once

#include <burstlock/base.h>
#include <gio/gio.h>
#include <libusb.h>
#include <stdbool.h>

#define USB_CHUNK_BYTES (256 << 10)

typedef struct {
    size_t size;
    bool after_gap; /* a transfer failed, or the reader fell behind, and bytes before these were lost */
    uint8_t bytes[USB_CHUNK_BYTES];
} UsbChunk;

typedef struct UsbStream UsbStream;

/* A failure to start shows in the first call below. */
UsbStream *usb_stream_start(libusb_context *context, libusb_device_handle *handle, uint8_t endpoint);
void usb_stream_free(UsbStream *stream);

/* The next bytes, which last until the next call. */
const UsbChunk *usb_stream_next(UsbStream *stream, double timeout_s, GCancellable *cancellable,
                                GError **error);
