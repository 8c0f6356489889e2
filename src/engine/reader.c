#include "engine/reader.h"

#include <math.h>

#include "engine/plugins.h"

/* Large enough to spread the cost of a read, small enough to stay in cache. */
#define BLOCK_SAMPLES 32768

struct BlReader {
    char *address;
    const BlPlugin *plugin;
    BlRequest *request;
    BlSource *source;
    BlSourceInfo info;
    bool started, ended;
};

static bool apply_options(BlReader *reader, GError **error)
{
    const BlSourceOptions *options = bl_request_options(reader->request);
    BlSourceInfo *info = &reader->info;
    if (options->rate_hz != 0)
        info->rate_hz = options->rate_hz;
    if (!(info->rate_hz >= 0 && info->rate_hz <= BL_MAX_RATE_HZ)) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s: a sample rate of %g is not between 0 and %g; give the true one with --rate",
                    reader->address, info->rate_hz, BL_MAX_RATE_HZ);
        return false;
    }
    if (info->too_many_channels || info->channel_count == 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "%s has %s channels; record from 1 to %d",
                    reader->address, info->channel_count ? "too many" : "no", BL_MAX_CHANNELS);
        return false;
    }
    for (size_t i = 0; i < info->channel_count; i++) {
        const BlChannel *channel = &info->channels[i];
        if (options->scale_v != 0 && channel->kind == BL_CHANNEL_ANALOG)
            bl_info_set_volts(info, i, options->scale_v, 0);
        if (!isnormal(channel->volts_per_unit) || !isfinite(channel->offset_v)) {
            g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                        "%s: the voltage scale of %s is unusable; give one with --scale", reader->address,
                        channel->name);
            return false;
        }
    }
    return true;
}

/* Takes the request, which may be NULL after a failed parse. */
static BlReader *start(const char *address, const BlPlugin *plugin, BlRequest *request, GError **error)
{
    if (!request)
        return NULL;
    g_autoptr(BlReader) reader = g_new0(BlReader, 1);
    reader->address = g_strdup(address);
    reader->plugin = plugin;
    reader->request = request;
    reader->source = plugin->open(request, &reader->info, error);
    return reader->source && apply_options(reader, error) ? g_steal_pointer(&reader) : NULL;
}

BlReader *bl_reader_open_plugin(const BlPlugin *plugin, const char *text, const BlSourceOptions *options,
                                GCancellable *cancellable, GError **error)
{
    g_autofree char *address = g_strconcat(plugin->scheme, ":", text, NULL);
    return start(address, plugin, bl_request_parse(plugin, text, options, cancellable, error), error);
}

BlReader *bl_reader_open(const char *address, const BlSourceOptions *options, GCancellable *cancellable,
                         GError **error)
{
    const size_t length = bl_address_scheme_length(address);
    const bool is_path = length == 0;
    g_autofree char *scheme = is_path ? g_strdup("file") : g_strndup(address, length);
    const BlPlugin *plugin = bl_plugin_load(scheme, error);
    if (!plugin)
        return NULL;
    return is_path ? start(address, plugin, bl_request_for_path(plugin, address, options, cancellable), error)
                   : bl_reader_open_plugin(plugin, address + length + 1, options, cancellable, error);
}

void bl_reader_free(BlReader *reader)
{
    if (!reader)
        return;
    if (reader->source)
        reader->plugin->close(reader->source);
    bl_info_clear(&reader->info);
    bl_request_free(reader->request);
    g_free(reader->address);
    g_free(reader);
}

const char *bl_reader_address(const BlReader *reader)
{
    return reader->address;
}

const BlSourceInfo *bl_reader_info(const BlReader *reader)
{
    return &reader->info;
}

const BlRequest *bl_reader_request(const BlReader *reader)
{
    return reader->request;
}

bool bl_reader_require_rate(const BlReader *reader, GError **error)
{
    if (reader->info.rate_hz > 0)
        return true;
    g_set_error(error, BL_ERROR, BL_ERROR_NEEDS_RATE,
                "%s does not state its sample rate; give it with --rate, as in --rate 40M", reader->address);
    return false;
}

int bl_reader_find_channel(const BlReader *reader, const char *name, GError **error)
{
    const BlSourceInfo *info = &reader->info;
    for (size_t i = 0; i < info->channel_count; i++)
        if (g_ascii_strcasecmp(info->channels[i].name, name) == 0)
            return (int)i;
    guint64 number;
    if (g_ascii_string_to_unsigned(name, 10, 1, info->channel_count, &number, NULL))
        return (int)number - 1;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < info->channel_count; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "", info->channels[i].name);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s has no channel \"%s\"; choose from %s", reader->address,
                name, names->str);
    return -1;
}

BlBlock *bl_reader_new_block(const BlReader *reader, uint64_t wanted)
{
    const uint64_t present = BL_ALL_CHANNELS >> (BL_MAX_CHANNELS - reader->info.channel_count);
    return bl_block_new(wanted & present, BLOCK_SAMPLES);
}

bool bl_reader_read(BlReader *reader, BlBlock *block, GError **error)
{
    bl_block_rewind(block);
    if (g_cancellable_is_cancelled(bl_request_cancellable(reader->request))) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
        return false;
    }
    if (reader->ended)
        return true;
    const ptrdiff_t count = reader->plugin->read(reader->source, block, error);
    reader->ended = count <= 0;
    if (count < 0)
        return false;
    block->count = MIN((size_t)count, block->capacity);
    block->begins_record |= !reader->started;
    reader->started = true;
    return true;
}
