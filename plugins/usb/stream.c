#include "plugins/usb/stream.h"

#define TRANSFERS 16
/* Two thirds of a second at 24 MB/s. */
#define SPARE_CHUNKS 64
#define WAKE_US 20000

typedef struct {
    UsbStream *stream;
    struct libusb_transfer *transfer;
    UsbChunk *chunk;
} Slot;

struct UsbStream {
    libusb_context *context;
    UsbChunk *chunks;
    GAsyncQueue *spare, *full;
    UsbChunk *lent;        /* to the reader */
    int stopping, failure; /* atomic; a failure is a libusb error */
    GThread *thread;
    /* The thread's own. */
    Slot slots[TRANSFERS];
    int in_flight;
    bool gap, dropping;
};

static void submit(Slot *slot)
{
    slot->transfer->buffer = slot->chunk->bytes;
    const int status = libusb_submit_transfer(slot->transfer);
    if (status == 0)
        slot->stream->in_flight++;
    else
        g_atomic_int_set(&slot->stream->failure, status);
}

static void hand_over(Slot *slot)
{
    UsbStream *stream = slot->stream;
    /* Once behind, let the reader catch up, so that it gets long records rather than scraps. */
    stream->dropping &= g_async_queue_length(stream->full) > SPARE_CHUNKS / 8;
    UsbChunk *spare = stream->dropping ? NULL : g_async_queue_try_pop(stream->spare);
    if (!spare) {
        stream->dropping = stream->gap = true;
        return;
    }
    slot->chunk->size = slot->transfer->actual_length;
    slot->chunk->after_gap = stream->gap;
    g_async_queue_push(stream->full, slot->chunk);
    slot->chunk = spare;
    stream->gap = false;
}

static void LIBUSB_CALL complete(struct libusb_transfer *transfer)
{
    Slot *slot = transfer->user_data;
    UsbStream *stream = slot->stream;
    stream->in_flight--;
    if (g_atomic_int_get(&stream->stopping))
        return;
    if (transfer->status == LIBUSB_TRANSFER_NO_DEVICE || transfer->status == LIBUSB_TRANSFER_STALL) {
        g_atomic_int_set(&stream->failure, transfer->status == LIBUSB_TRANSFER_STALL
                                               ? LIBUSB_ERROR_PIPE
                                               : LIBUSB_ERROR_NO_DEVICE);
        return;
    }
    if (transfer->status != LIBUSB_TRANSFER_COMPLETED)
        stream->gap = true;
    else if (transfer->actual_length > 0)
        hand_over(slot);
    submit(slot);
}

static void handle_events(const UsbStream *stream)
{
    libusb_handle_events_timeout_completed(stream->context, &(struct timeval){.tv_usec = WAKE_US}, NULL);
}

static void *run(void *data)
{
    UsbStream *stream = data;
    while (stream->in_flight > 0 && !g_atomic_int_get(&stream->stopping))
        handle_events(stream);
    for (size_t i = 0; i < TRANSFERS && stream->in_flight > 0; i++)
        libusb_cancel_transfer(stream->slots[i].transfer);
    while (stream->in_flight > 0)
        handle_events(stream);
    return NULL;
}

UsbStream *usb_stream_start(libusb_context *context, libusb_device_handle *handle, uint8_t endpoint)
{
    UsbStream *stream = g_new0(UsbStream, 1);
    stream->context = context;
    stream->chunks = g_new(UsbChunk, TRANSFERS + SPARE_CHUNKS);
    stream->spare = g_async_queue_new();
    stream->full = g_async_queue_new();
    for (size_t i = 0; i < SPARE_CHUNKS; i++)
        g_async_queue_push(stream->spare, &stream->chunks[TRANSFERS + i]);
    for (size_t i = 0; i < TRANSFERS; i++) {
        Slot *slot = &stream->slots[i];
        *slot = (Slot){stream, libusb_alloc_transfer(0), &stream->chunks[i]};
        libusb_fill_bulk_transfer(slot->transfer, handle, endpoint, NULL, USB_CHUNK_BYTES, complete, slot, 0);
        submit(slot);
    }
    stream->thread = g_thread_new("usb", run, stream);
    return stream;
}

void usb_stream_free(UsbStream *stream)
{
    g_atomic_int_set(&stream->stopping, true);
    g_thread_join(stream->thread);
    for (size_t i = 0; i < TRANSFERS; i++)
        libusb_free_transfer(stream->slots[i].transfer);
    g_async_queue_unref(stream->spare);
    g_async_queue_unref(stream->full);
    g_free(stream->chunks);
    g_free(stream);
}

const UsbChunk *usb_stream_next(UsbStream *stream, double timeout_s, GCancellable *cancellable,
                                GError **error)
{
    if (stream->lent)
        g_async_queue_push(stream->spare, g_steal_pointer(&stream->lent));
    const int64_t end_us = g_get_monotonic_time() + (int64_t)(timeout_s * G_USEC_PER_SEC);
    for (;;) {
        const int failure = g_atomic_int_get(&stream->failure);
        const bool late = g_get_monotonic_time() > end_us;
        if ((stream->lent = g_async_queue_timeout_pop(stream->full, WAKE_US)))
            return stream->lent;
        if (g_cancellable_is_cancelled(cancellable))
            g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
        else if (failure != 0)
            g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                        "the scope was lost (%s); check its cable, and plug it in again",
                        libusb_strerror(failure));
        else if (late)
            g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                        "the scope sent nothing for %g s; unplug it, and plug it in again", timeout_s);
        else
            continue;
        return NULL;
    }
}
