/* An acquisition plugin, "grey:", that computes a flat grey 288p picture where yours would read a device.
 *
 *     cc -shared -fPIC plugin.c -o grey.so $(pkg-config --cflags --libs burstlock) -lm
 *     BURSTLOCK_PLUGIN_PATH=. burstlock measure grey:,sync=0.25 */
#include <burstlock/plugin.h>
#include <math.h>

#define RATE_HZ 20e6
#define LINE_US 64.0
#define FIELD_LINES 312
#define EDGE_US 0.4

struct BlSource {
    double sync_v;
    uint64_t position;
};

static BlSource *open_grey(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    const double sync_v = bl_request_number(request, "sync", 0);
    if (sync_v <= 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "grey: there is no sync of %g V; give a height above 0",
                    sync_v);
        return NULL;
    }
    const size_t channel = bl_info_add_channel(info, "VIDEO", BL_CHANNEL_ANALOG);
    bl_info_set_volts(info, channel, 1, 0);
    bl_info_set_rate(info, RATE_HZ);
    bl_info_set_endless(info);
    bl_info_set_description(info, "the example plugin");

    BlSource *source = g_new0(BlSource, 1);
    source->sync_v = sync_v;
    return source;
}

/* 1 between the two times and 0 outside them, with smooth edges. */
static double box(double time_us, double from_us, double to_us)
{
    const double inside = fmin(time_us - from_us, to_us - time_us) / EDGE_US;
    return 0.5 + 0.5 * sin(G_PI * CLAMP(inside, -0.5, 0.5));
}

static double volts_at(const BlSource *source, uint64_t sample)
{
    const double lines = (double)sample / RATE_HZ * 1e6 / LINE_US;
    const int line = (int)fmod(lines, FIELD_LINES);
    const double time_us = fmod(lines, 1) * LINE_US - 1; /* from the sync's leading edge */
    const double sync = box(time_us, 0, line < 3 ? LINE_US - 4.7 : 4.7);
    const double picture = line >= 20 && line < 308 ? box(time_us, 10.5, 62.4) : 0;
    return 0.35 * picture - source->sync_v * sync;
}

static ptrdiff_t read_grey(BlSource *source, BlBlock *block, GError **error)
{
    (void)error;
    const size_t count = bl_block_capacity(block);
    float *samples = bl_block_samples(block, 0);
    for (size_t i = 0; samples && i < count; i++)
        samples[i] = (float)volts_at(source, source->position + i);
    source->position += count;
    return (ptrdiff_t)count;
}

static void close_grey(BlSource *source)
{
    g_free(source);
}

static const BlOption OPTIONS[] = {
    {.key = "sync",
     .label = "Sync",
     .help = "Its height, in volts",
     .kind = BL_OPTION_NUMBER,
     .fallback = "0.3"},
    {0},
};

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "grey",
    .summary = "A flat grey picture, as an example",
    .target = {.key = "NAME", .label = "Name", .help = "Not used", .kind = BL_OPTION_TEXT},
    .options = OPTIONS,
    .open = open_grey,
    .read = read_grey,
    .close = close_grey,
};
