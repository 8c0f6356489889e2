/* usb:hantek6022 streams one channel of a Hantek 6022. The scope cannot say when the bus was too slow for
 * it, so those losses are left for the analyser to find in the signal. The plugin also lists the instruments
 * on the bus for burstlock devices. */
#include <burstlock/plugin.h>
#include <math.h>

#include "plugins/usb/hantek.h"

#define DEFAULT_RATE_MHZ 24
/* How far --rate may correct one of the scope's own. */
#define RATE_TOLERANCE 0.01
#define TIMEOUT_S 3
/* More than a field at any rate. */
#define SURVEY_CHUNKS 4

struct BlSource {
    Hantek *hantek;
    GCancellable *cancellable;
    const UsbChunk *chunk;
    size_t given;
};

/* 0 on failure. */
static uint8_t choose_rate_mhz(double given_hz, GError **error)
{
    static const uint8_t RATES_MHZ[] = {16, 24, 30, 48};
    if (given_hz == 0)
        return DEFAULT_RATE_MHZ;
    for (size_t i = 0; i < G_N_ELEMENTS(RATES_MHZ); i++)
        if (fabs(given_hz / (RATES_MHZ[i] * 1e6) - 1) <= RATE_TOLERANCE)
            return RATES_MHZ[i];
    g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE,
                        "the Hantek 6022 cannot take video at that rate; give --rate 16M, 24M, 30M or 48M");
    return 0;
}

static bool next_chunk(BlSource *source, GError **error)
{
    source->chunk = usb_stream_next(source->hantek->stream, TIMEOUT_S, source->cancellable, error);
    source->given = 0;
    return source->chunk != NULL;
}

/* Leaves the first chunk used up, since it begins with whatever the scope held before. */
static bool start(BlSource *source, uint8_t rate_mhz, uint8_t gain, GError **error)
{
    if (!hantek_start(source->hantek, rate_mhz, gain, error) || !next_chunk(source, error))
        return false;
    source->given = source->chunk->size;
    return true;
}

/* Starts at the highest gain that does not clip, and returns it; 0 on failure. Video never fits a gain of 10.
 */
static uint8_t start_fitted(BlSource *source, uint8_t rate_mhz, GError **error)
{
    static const uint8_t GAINS[] = {5, 2};
    for (size_t i = 0; i < G_N_ELEMENTS(GAINS); i++) {
        if (!start(source, rate_mhz, GAINS[i], error))
            return 0;
        bool clipped = false;
        for (int chunk = 0; chunk < SURVEY_CHUNKS && !clipped; chunk++) {
            if (!next_chunk(source, error))
                return 0;
            for (size_t k = 0; k < source->chunk->size; k++)
                clipped |= source->chunk->bytes[k] == 0 || source->chunk->bytes[k] == UINT8_MAX;
        }
        if (!clipped)
            return GAINS[i];
    }
    return start(source, rate_mhz, 1, error) ? 1 : 0;
}

static void usb_close(BlSource *source)
{
    hantek_free(source->hantek);
    g_free(source);
}

static BlSource *usb_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    const double probe = bl_request_number(request, "probe", 1);
    if (probe <= 0) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE, "usb: probe must be above 0; give 1 or 10");
        return NULL;
    }
    GCancellable *cancellable = bl_request_cancellable(request);
    const uint8_t rate_mhz = choose_rate_mhz(bl_request_rate_hz(request), error);
    Hantek *hantek = rate_mhz ? hantek_open(bl_request_text(request, "port"), cancellable, error) : NULL;
    if (!hantek)
        return NULL;
    BlSource *source = g_new(BlSource, 1);
    *source = (BlSource){.hantek = hantek, .cancellable = cancellable};
    uint8_t gain = (uint8_t)bl_request_number(request, "gain", 0);
    if (gain ? !start(source, rate_mhz, gain, error) : !(gain = start_fitted(source, rate_mhz, error))) {
        usb_close(source);
        return NULL;
    }
    g_autofree char *description = g_strdup_printf(
        "%s on USB port %s, gain %u", hantek->instrument->model->name, hantek->instrument->port, gain);
    const double volts_per_code = HANTEK_VOLTS_PER_CODE * probe / gain;
    const size_t channel = bl_info_add_channel(info, "CH1", BL_CHANNEL_ANALOG);
    bl_info_set_volts(info, channel, volts_per_code, -HANTEK_ZERO_CODE * volts_per_code);
    bl_info_set_rails(info, channel, 0, UINT8_MAX);
    bl_info_set_rate(info, rate_mhz * 1e6);
    bl_info_set_endless(info);
    bl_info_set_description(info, description);
    return source;
}

static ptrdiff_t usb_read(BlSource *source, BlBlock *block, GError **error)
{
    if (source->given == source->chunk->size && !next_chunk(source, error))
        return -1;
    if (source->given == 0 && source->chunk->after_gap) {
        bl_block_begin_record(block);
        bl_block_warn(block, "stream-broken",
                      "The stream broke, because a transfer failed or the computer fell behind. The pieces "
                      "were taken apart. If it recurs, try --rate 16M.");
    }
    const size_t count = MIN(source->chunk->size - source->given, bl_block_capacity(block));
    const uint8_t *bytes = source->chunk->bytes + source->given;
    float *samples = bl_block_samples(block, 0);
    for (size_t i = 0; samples && i < count; i++)
        samples[i] = bytes[i];
    source->given += count;
    return (ptrdiff_t)count;
}

/* An address that reaches this instrument and disturbs no other, or NULL. */
static char *address_of(const UsbInstrument *instrument)
{
    const UsbModel *model = instrument->model;
    switch (model->kind) {
    case USB_HANTEK:
        return g_strdup_printf("usb:hantek6022,port=%s", instrument->port);
    case USB_FX2_LOGIC:
        return g_strdup_printf("sigrok:fx2lafw:conn=%04x.%04x", model->vendor, model->product);
    case USB_FX2_SCOPE:
        return g_strdup_printf("sigrok:hantek-6xxx:conn=%04x.%04x", model->vendor, model->product);
    case USB_RIGOL:
        return g_strdup_printf("sigrok:rigol-ds:conn=usbtmc/%04x.%04x", model->vendor, model->product);
    default:
        return NULL;
    }
}

static bool usb_list_devices(BlDeviceFound found, void *data, GError **error)
{
    g_autoptr(UsbBus) bus = usb_bus_scan(error);
    for (size_t i = 0; bus && i < bus->instruments->len; i++) {
        const UsbInstrument *instrument = &g_array_index(bus->instruments, UsbInstrument, i);
        g_autofree char *name = g_strdup_printf("%s, USB port %s", instrument->model->name, instrument->port);
        g_autofree char *address = address_of(instrument);
        g_autofree char *problem = usb_problem(instrument);
        found(name, address, problem, data);
    }
    return bus != NULL;
}

static const char *const MODELS[] = {"hantek6022", NULL};
static const char *const GAINS[] = {"auto", "1", "2", "5", "10", NULL};

static const BlOption OPTIONS[] = {
    {"gain", "Gain",
     "The range is 5.1 V either side of 0, divided by this; auto takes the highest that does not clip",
     BL_OPTION_CHOICE, GAINS, "auto"},
    {"probe", "Probe factor", "1 for a cable, 10 for a 10x probe", BL_OPTION_NUMBER, NULL, "1"},
    {"port", "USB port", "Chooses between several scopes, as burstlock devices names them", BL_OPTION_TEXT,
     NULL, NULL},
    {0},
};

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "usb",
    .summary = "CH1 of a Hantek 6022BE or 6022BL, streamed at 24 MS/s",
    .target = {"MODEL", "Model", "The kind of scope", BL_OPTION_CHOICE, MODELS, "hantek6022"},
    .options = OPTIONS,
    .open = usb_open,
    .read = usb_read,
    .close = usb_close,
    .list_devices = usb_list_devices,
};
