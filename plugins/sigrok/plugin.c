/* sigrok:DRIVER[:KEY=VALUE]... takes samples from libsigrok, which runs in a helper process because its
 * drivers can block for ever or crash. Drivers send one channel after another; here they are lined up. */
#include <burstlock/plugin.h>
#include <math.h>
#include <string.h>

#include "core/request.h"
#include "core/source.h"
#include "plugins/scpi/setup.h"
#include "plugins/sigrok/child.h"

/* What one channel may run ahead of the others. */
#define MAX_QUEUE_BYTES (256 << 20)

typedef struct {
    size_t sample_bytes; /* 1 for logic */
    GByteArray *bytes;
    size_t taken; /* bytes */
} Queue;

struct BlSource {
    Child *child;
    BlSourceInfo *info; /* only while opening */
    size_t channel_count;
    Queue queues[BL_MAX_CHANNELS];
    double rate_hz;
    char *advice, *shortfall; /* for the next block, or NULL */
    bool begins_record, ended;
};

static size_t samples_ready(const BlSource *source)
{
    size_t ready = source->channel_count ? SIZE_MAX : 0;
    for (size_t i = 0; i < source->channel_count; i++) {
        const Queue *queue = &source->queues[i];
        ready = MIN(ready, (queue->bytes->len - queue->taken) / queue->sample_bytes);
    }
    return ready;
}

static bool enqueue(Queue *queue, const char *bytes, size_t size, GError **error)
{
    if (queue->taken > 0 && queue->taken >= queue->bytes->len / 2) {
        g_byte_array_remove_range(queue->bytes, 0, queue->taken);
        queue->taken = 0;
    }
    if (queue->bytes->len - queue->taken + size > MAX_QUEUE_BYTES) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "one channel ran more than %d MiB ahead of another; choose a smaller memory depth, or "
                    "fewer channels",
                    MAX_QUEUE_BYTES >> 20);
        return false;
    }
    g_byte_array_append(queue->bytes, (const uint8_t *)bytes, size);
    return true;
}

static void describe(BlSource *source, const Message *message, const char *text)
{
    BlSourceInfo *info = source->info;
    if (message->kind == MESSAGE_SOURCE) {
        bl_info_set_description(info, text);
        if (message->values[0] != 0)
            bl_info_set_endless(info);
    } else if (message->kind == MESSAGE_CHANNEL) {
        const bool logic = message->values[0] != 0;
        const size_t channel = bl_info_add_channel(info, text, logic ? BL_CHANNEL_LOGIC : BL_CHANNEL_ANALOG);
        if (!logic)
            bl_info_set_volts(info, channel, 1, 0);
        if (source->channel_count < BL_MAX_CHANNELS)
            source->queues[source->channel_count++] =
                (Queue){.sample_bytes = logic ? 1 : sizeof(float), .bytes = g_byte_array_new()};
    } else if (message->channel < source->channel_count) {
        bl_info_set_rails(info, message->channel, message->values[0], message->values[1]);
    }
}

static bool note_rate(BlSource *source, double rate_hz, GError **error)
{
    if (source->info)
        source->rate_hz = rate_hz;
    if (source->rate_hz == 0 || source->rate_hz == rate_hz)
        return true;
    g_set_error_literal(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                        "the instrument's sample rate changed between frames; leave its panel alone, and "
                        "start again");
    return false;
}

static void replace(char **text, const char *with)
{
    g_free(*text);
    *text = g_strdup(with);
}

static bool take_message(BlSource *source, const Message *message, const char *bytes, GError **error)
{
    switch (message->kind) {
    case MESSAGE_SOURCE:
    case MESSAGE_CHANNEL:
    case MESSAGE_RAILS:
        if (source->info)
            describe(source, message, bytes);
        break;
    case MESSAGE_RATE:
        return note_rate(source, message->values[0], error);
    case MESSAGE_SAMPLES:
        return message->channel >= source->channel_count ||
               enqueue(&source->queues[message->channel], bytes, message->size, error);
    case MESSAGE_RECORD:
        /* Whatever is left has no partner on some other channel. */
        for (size_t i = 0; i < source->channel_count; i++)
            source->queues[i].taken = source->queues[i].bytes->len;
        source->begins_record = true;
        break;
    case MESSAGE_SHORT:
        replace(&source->shortfall, bytes);
        break;
    case MESSAGE_ADVICE:
        replace(&source->advice, bytes);
        break;
    default:
        source->ended = true;
    }
    return true;
}

/* Until every channel has a sample, or the source ends. */
static bool fill(BlSource *source, GError **error)
{
    while (!source->ended && samples_ready(source) == 0) {
        Message message;
        const char *bytes = child_receive(source->child, &message, error);
        if (!bytes || !take_message(source, &message, bytes, error))
            return false;
    }
    return true;
}

static void pass_warning(BlBlock *block, const char *id, char **text)
{
    if (*text)
        bl_block_warn(block, id, *text);
    g_clear_pointer(text, g_free);
}

static ptrdiff_t sigrok_read(BlSource *source, BlBlock *block, GError **error)
{
    const bool filled = fill(source, error);
    pass_warning(block, "instrument-setup", &source->advice);
    pass_warning(block, "short-frame", &source->shortfall);
    if (!filled)
        return -1;
    if (source->begins_record)
        bl_block_begin_record(block);
    source->begins_record = false;
    const size_t count = MIN(samples_ready(source), bl_block_capacity(block));
    for (size_t i = 0; i < source->channel_count && count > 0; i++) {
        Queue *queue = &source->queues[i];
        const uint8_t *bytes = queue->bytes->data + queue->taken;
        float *samples = bl_block_samples(block, i);
        if (samples && queue->sample_bytes == sizeof(float))
            memcpy(samples, bytes, count * sizeof(float));
        else if (samples)
            for (size_t k = 0; k < count; k++)
                samples[k] = bytes[k];
        queue->taken += count * queue->sample_bytes;
    }
    return (ptrdiff_t)count;
}

static void sigrok_close(BlSource *source)
{
    child_free(source->child);
    for (size_t i = 0; i < source->channel_count; i++)
        g_byte_array_unref(source->queues[i].bytes);
    g_free(source->advice);
    g_free(source->shortfall);
    g_free(source);
}

static Child *start_helper(const BlRequest *request, GError **error)
{
    g_autofree char *target = bl_address_escape(bl_request_target(request));
    g_autoptr(GString) address = g_string_new(target);
    for (size_t i = 0; bl_request_key(request, i); i++) {
        const char *key = bl_request_key(request, i);
        g_autofree char *item = g_strconcat(key, "=", bl_request_text(request, key), NULL);
        g_autofree char *escaped = bl_address_escape(item);
        g_string_append_printf(address, ",%s", escaped);
    }
    const BlSourceOptions *options = bl_request_options(request);
    char rate[G_ASCII_DTOSTR_BUF_SIZE];
    const char *arguments[] = {address->str,     g_ascii_dtostr(rate, sizeof rate, options->rate_hz),
                               options->channel, options->chroma_channel,
                               options->hsync,   options->vsync,
                               options->clock,   NULL};
    for (size_t i = 0; i + 1 < G_N_ELEMENTS(arguments); i++)
        if (!arguments[i])
            arguments[i] = "";
    return child_start(arguments, bl_request_cancellable(request), error);
}

static BlSource *sigrok_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    Child *child = scope_check_request(request, error) ? start_helper(request, error) : NULL;
    if (!child)
        return NULL;
    BlSource *source = g_new0(BlSource, 1);
    source->child = child;
    source->info = info;
    if (!fill(source, error)) {
        sigrok_close(source);
        return NULL;
    }
    bl_info_set_rate(info, source->rate_hz);
    source->info = NULL;
    return source;
}

/* Lists nothing, because a libsigrok scan talks to devices; usb: knows those that libsigrok drives. This
 * only finds out whether libsigrok is there. */
static bool sigrok_list_devices(BlDeviceFound found, void *data, GError **error)
{
    (void)found;
    (void)data;
    g_autoptr(Child) child = child_start((const char *const[]){NULL}, NULL, error);
    Message message;
    return child && child_receive(child, &message, error);
}

static const char *const DRIVERS[] = {"fx2lafw", "rigol-ds:conn=tcp-raw/HOST/5555", "hantek-6xxx", "demo",
                                      NULL};
static const BlOption OPTIONS[] = {SCOPE_OPTIONS, {0}};

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "sigrok",
    .summary = "Any scope or logic analyser that libsigrok drives",
    .target = {"DRIVER", "Driver", "A libsigrok driver and its scan options, as sigrok-cli -d takes them",
               BL_OPTION_TEXT, DRIVERS, NULL},
    .options = OPTIONS,
    .passes_options = true,
    .open = sigrok_open,
    .read = sigrok_read,
    .close = sigrok_close,
    .list_devices = sigrok_list_devices,
};
