#include "plugins/sigrok/helper/feed.h"

#include <math.h>

#include "plugins/sigrok/helper/analog.h"
#include "plugins/sigrok/helper/config.h"
#include "plugins/sigrok/helper/tell.h"

#define PIECE_SAMPLES 65536

typedef struct {
    const Device *device;
    const Plan *plan;
    double patience_s;
    double rate_hz;
    uint64_t *counts;  /* a channel, in this record */
    uint64_t expected; /* of this record; 0 if unknown */
    uint64_t records;  /* that held samples on every channel */
    bool receiving, bad_encoding;
    float volts[PIECE_SAMPLES];
    uint8_t levels[PIECE_SAMPLES];
} Feed;

static bool is_stopping(const Feed *feed)
{
    return g_cancellable_is_cancelled(bl_request_cancellable(feed->device->request));
}

static void tell_rate(Feed *feed, double rate_hz)
{
    feed->rate_hz = rate_hz;
    if (rate_hz > 0)
        tell((Message){.kind = MESSAGE_RATE, .values = {rate_hz}}, NULL);
}

static void ask_rate(Feed *feed)
{
    tell_rate(feed, (double)config_get_count((Place){feed->device->instance, NULL}, SR_CONF_SAMPLERATE));
}

static void tell_rails(size_t channel, double lowest_v, double highest_v)
{
    tell((Message){.kind = MESSAGE_RAILS, .channel = channel, .values = {lowest_v, highest_v}}, NULL);
}

static void begin_channel(Feed *feed, size_t channel)
{
    if (!feed->receiving)
        tell_text(MESSAGE_STAGE, feed->patience_s, "sending samples");
    feed->receiving = true;
    ScpiPreamble preamble;
    size_t points;
    if (feed->device->relay && relay_describe(feed->device->relay, &preamble, &points)) {
        tell_rate(feed, preamble.rate_hz);
        /* Half a step inside, so that rounding in the driver cannot hide a clipped sample. */
        tell_rails(channel, (0.5 - preamble.zero_code) * preamble.volts_per_code,
                   (UINT8_MAX - 0.5 - preamble.zero_code) * preamble.volts_per_code);
        feed->expected = points ? points : feed->expected;
    } else if (feed->rate_hz == 0) {
        /* Some drivers know it only now. Those that would disturb a transfer by asking have said before. */
        ask_rate(feed);
    }
    if (feed->plan->rail_v > 0)
        tell_rails(channel, -feed->plan->rail_v, feed->plan->rail_v);
}

static void tell_samples(Feed *feed, size_t channel, const void *samples, size_t count, size_t sample_bytes)
{
    if (feed->counts[channel] == 0)
        begin_channel(feed, channel);
    feed->counts[channel] += count;
    tell((Message){.kind = MESSAGE_SAMPLES, .channel = channel, .size = count * sample_bytes}, samples);
}

static void count_samples(const Feed *feed, uint64_t *fewest, uint64_t *most)
{
    *fewest = UINT64_MAX;
    *most = 0;
    for (size_t i = 0; i < feed->device->channels->len; i++) {
        *fewest = MIN(*fewest, feed->counts[i]);
        *most = MAX(*most, feed->counts[i]);
    }
}

static void tell_shortfall(const Feed *feed, uint64_t fewest)
{
    g_autofree char *text = NULL;
    if (feed->plan->streams)
        text =
            g_strdup_printf("The %s stopped streaming after %" G_GUINT64_FORMAT " samples, and was started "
                            "again. If it recurs, lower --rate or give it a USB port of its own.",
                            feed->device->name, fewest);
    else if (fewest < feed->expected)
        text = g_strdup_printf("The %s sent only %" G_GUINT64_FORMAT " of a frame's %" G_GUINT64_FORMAT
                               " samples. They were used; if it recurs, choose a smaller depth or rate.",
                               feed->device->name, fewest, feed->expected);
    if (text)
        tell_text(MESSAGE_SHORT, 0, text);
}

/* A frame that is cut short ends like any other, so its samples are counted: against what was asked for,
 * against the other channels, and against earlier frames. */
static void end_record(Feed *feed)
{
    uint64_t fewest, most;
    count_samples(feed, &fewest, &most);
    if (most == 0)
        return;
    if (!feed->plan->streams)
        feed->expected = MAX(feed->expected, feed->plan->samples ? 0 : most);
    if (!is_stopping(feed))
        tell_shortfall(feed, fewest);
    tell((Message){.kind = MESSAGE_RECORD}, NULL);
    feed->records += fewest > 0;
    for (size_t i = 0; i < feed->device->channels->len; i++)
        feed->counts[i] = 0;
}

static void take_analog(Feed *feed, const struct sr_datafeed_analog *packet)
{
    const Device *device = feed->device;
    size_t position = 0;
    for (const GSList *item = packet->meaning->channels; item; item = item->next, position++) {
        unsigned channel = 0;
        if (!g_ptr_array_find(device->channels, item->data, &channel) &&
            !device->quirks->mislabels_lone_channel)
            continue;
        for (size_t first = 0; first < packet->num_samples && !feed->bad_encoding; first += PIECE_SAMPLES) {
            const size_t count = MIN(packet->num_samples - first, PIECE_SAMPLES);
            feed->bad_encoding = !analog_to_volts(packet, position, first, count, feed->volts);
            if (!feed->bad_encoding)
                tell_samples(feed, channel, feed->volts, count, sizeof(float));
        }
    }
    uint64_t fewest, most;
    count_samples(feed, &fewest, &most);
    if (device->quirks->packets_are_records && fewest == most)
        end_record(feed);
    if (device->quirks->waits_between_blocks && g_main_current_source())
        g_source_set_ready_time(g_main_current_source(), 0);
}

static void take_logic(Feed *feed, const struct sr_datafeed_logic *packet)
{
    const size_t size = packet->unitsize, total = size ? packet->length / size : 0;
    for (size_t first = 0; first < total; first += PIECE_SAMPLES) {
        const size_t count = MIN(total - first, PIECE_SAMPLES);
        for (size_t i = 0; i < feed->device->channels->len; i++) {
            const struct sr_channel *channel = feed->device->channels->pdata[i];
            const size_t bit = channel->index;
            if (channel->type != SR_CHANNEL_LOGIC || bit / 8 >= size)
                continue;
            const uint8_t *bytes = (const uint8_t *)packet->data + first * size + bit / 8;
            for (size_t k = 0; k < count; k++)
                feed->levels[k] = bytes[k * size] >> bit % 8 & 1;
            tell_samples(feed, i, feed->levels, count, 1);
        }
    }
}

static void take_meta(Feed *feed, const struct sr_datafeed_meta *packet)
{
    for (const GSList *item = packet->config; item; item = item->next) {
        const struct sr_config *config = item->data;
        if (config->key == SR_CONF_SAMPLERATE)
            tell_rate(feed, (double)g_variant_get_uint64(config->data));
    }
}

static void take_packet(const struct sr_dev_inst *instance, const struct sr_datafeed_packet *packet,
                        void *data)
{
    (void)instance;
    Feed *feed = data;
    if (packet->type == SR_DF_ANALOG)
        take_analog(feed, packet->payload);
    else if (packet->type == SR_DF_LOGIC)
        take_logic(feed, packet->payload);
    else if (packet->type == SR_DF_META)
        take_meta(feed, packet->payload);
    else if (packet->type == SR_DF_FRAME_BEGIN || packet->type == SR_DF_FRAME_END ||
             packet->type == SR_DF_END)
        end_record(feed);
}

static gboolean stop_session(GCancellable *cancellable, void *session)
{
    (void)cancellable;
    sr_session_stop(session);
    return G_SOURCE_REMOVE;
}

static bool run_once(Feed *feed, struct sr_session *session, GError **error)
{
    const char *advice = feed->plan->advice;
    g_autofree char *stage = *advice ? g_strdup_printf("waiting for a trigger (%s)", advice) : NULL;
    tell_text(MESSAGE_STAGE, feed->patience_s, stage ? stage : "waiting for samples");
    feed->receiving = false;
    if (!feed->device->relay)
        ask_rate(feed);
    forget_complaints();
    const uint64_t before = feed->records;
    const bool ran = sr_session_start(session) == SR_OK && sr_session_run(session) == SR_OK;
    if ((ran && feed->records > before) || is_stopping(feed))
        return true;
    g_autofree char *what = g_strdup_printf("the %s %s", feed->device->name,
                                            feed->bad_encoding ? "sent samples in an unknown encoding"
                                            : ran              ? "sent no samples"
                                                               : "would not start");
    return fail_in_driver(error, BL_ERROR_INSTRUMENT, what, "check its cable and its settings");
}

static void tell_source(const Device *device, const Plan *plan, bool endless)
{
    const char *serial = sr_dev_inst_sernum_get(device->instance);
    const bool numbered = serial && *serial;
    g_autofree char *description =
        g_strdup_printf("%s%s%s, through libsigrok %s (%s)", device->name, numbered ? ", serial " : "",
                        numbered ? serial : "", sr_package_version_string_get(), device->driver->name);
    tell_text(MESSAGE_SOURCE, endless, description);
    if (*plan->advice) {
        g_autofree char *sentence = g_strconcat(plan->advice, ".", NULL);
        tell_text(MESSAGE_ADVICE, 0, sentence);
    }
}

bool feed_run(struct sr_context *context, const Device *device, const Plan *plan, GError **error)
{
    struct sr_session *session;
    if (sr_session_new(context, &session) != SR_OK || sr_session_dev_add(session, device->instance) != SR_OK)
        return fail_in_driver(error, BL_ERROR_INSTRUMENT, "libsigrok would not start",
                              "try it with sigrok-cli");
    const double frames = bl_request_number(device->request, "frames", INFINITY);
    g_autofree uint64_t *counts = g_new0(uint64_t, device->channels->len);
    g_autofree Feed *feed = g_new0(Feed, 1);
    feed->device = device;
    feed->plan = plan;
    feed->patience_s = bl_request_number(device->request, "timeout", 0) + GRACE_S;
    feed->counts = counts;
    feed->expected = plan->samples;
    sr_session_datafeed_callback_add(session, take_packet, feed);
    g_autoptr(GSource) stopper = g_cancellable_source_new(bl_request_cancellable(device->request));
    g_source_set_callback(stopper, G_SOURCE_FUNC(stop_session), session, NULL);
    g_source_attach(stopper, NULL);

    tell_source(device, plan, !plan->once && isinf(frames));
    bool ok;
    do
        ok = run_once(feed, session, error);
    while (ok && !plan->once && (double)feed->records + 1 <= frames && !is_stopping(feed));
    g_source_destroy(stopper);
    sr_session_destroy(session);
    return ok;
}
