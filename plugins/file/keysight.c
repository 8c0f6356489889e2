/* The .bin file of Keysight and Agilent scopes, and Rigol's copy of it. After a file header, each channel
 * of each segment has a waveform header, and then buffers with headers of their own. */
#include <inttypes.h>
#include <string.h>

#include "planes.h"
#include "unsupported.h"

/* Offsets in a waveform header, */
enum { AT_TYPE = 4, AT_BUFFERS = 8, AT_POINTS = 12, AT_INTERVAL = 32, AT_X_UNIT = 48, AT_Y_UNIT = 52 };
enum {
    AT_MODEL = 88,
    AT_LABEL = 112,
    AT_SEGMENT = 136,
    WAVEFORM_BYTES = 140,
    MODEL_BYTES = 24,
    LABEL_BYTES = 16
};
/* and in a buffer's. */
enum {
    AT_BUFFER_TYPE = 4,
    AT_POINT_BYTES = 6,
    AT_BUFFER_SIZE = 8,
    BUFFER_BYTES = 12,
    LONG_BUFFER_BYTES = 16
};

enum { TYPE_PEAK_DETECT = 2, TYPE_HORIZONTAL_HISTOGRAM = 4, TYPE_VERTICAL_HISTOGRAM = 5, TYPE_LOGIC = 6 };
enum { BUFFER_MAXIMA = 2, BUFFER_MINIMA = 3, BUFFER_FIRST_LOGIC = 5 };
enum { UNIT_UNKNOWN = 0, UNIT_VOLTS = 1, UNIT_SECONDS = 2 };

#define MAX_BUFFERS 8

typedef struct {
    uint64_t offset, size;
    unsigned type, point_bytes;
} Buffer;

typedef struct {
    char label[LABEL_BYTES + 1];
    uint32_t type, points, x_unit, y_unit, segment;
    double rate_hz;
    size_t buffer_count;
    Buffer buffers[MAX_BUFFERS];
} Waveform;

typedef struct {
    const Opening *opening;
    FormatState *planes;
    uint64_t offset;
    /* The first channel that each distinct waveform gave, and its latest segment. */
    struct {
        char label[LABEL_BYTES + 1];
        uint32_t segment;
        size_t channel;
    } seen[BL_MAX_CHANNELS];
    size_t seen_count;
    bool left_out;
} Reading;

static uint32_t word(const uint8_t *bytes, size_t offset)
{
    return load_unsigned(bytes + offset, 4, false);
}

/* From version 3 on, sizes have 64 bits. */
static size_t file_header_bytes(Bytes head)
{
    return bytes_match(head, 2, "03") || bytes_match(head, 2, "04") ? 16 : 12;
}

static Match keysight_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    if (!(bytes_match(head, 0, "AG") || bytes_match(head, 0, "RG")) || head.size < 4 ||
        !g_ascii_isdigit(head.data[2]) || !g_ascii_isdigit(head.data[3]))
        return MATCH_NO;
    const size_t start = file_header_bytes(head);
    const uint32_t size = head.size >= start + 4 ? word(head.data, start) : 0;
    return size >= AT_LABEL + LABEL_BYTES && size <= UINT8_MAX ? MATCH_CERTAIN : MATCH_LIKELY;
}

static bool refuse_header(const Reading *reading, GError **error)
{
    return input_fail(reading->opening->input, error,
                      "the header at byte %" PRIu64
                      " is damaged or of an unknown version; save it again, or as CSV",
                      reading->offset);
}

static bool read_buffer(Reading *reading, Buffer *buffer, GError **error)
{
    Input *input = reading->opening->input;
    uint8_t header[LONG_BUFFER_BYTES];
    if (!input_read_exactly(input, reading->offset, header, sizeof(uint32_t), "a header", error))
        return false;
    const uint32_t header_bytes = word(header, 0);
    if (header_bytes != BUFFER_BYTES && header_bytes != LONG_BUFFER_BYTES)
        return refuse_header(reading, error);
    if (!input_read_exactly(input, reading->offset, header, header_bytes, "a header", error))
        return false;
    *buffer = (Buffer){reading->offset + header_bytes,
                       load_unsigned(header + AT_BUFFER_SIZE, header_bytes - AT_BUFFER_SIZE, false),
                       load_unsigned(header + AT_BUFFER_TYPE, 2, false),
                       load_unsigned(header + AT_POINT_BYTES, 2, false)};
    if (buffer->size > input_size(input) - buffer->offset)
        return input_fail_short(input, input_size(input), "its samples", error);
    reading->offset = buffer->offset + buffer->size;
    return true;
}

static void describe(BlSourceInfo *info, const uint8_t *header)
{
    g_autofree char *model = g_strndup((const char *)header + AT_MODEL, MODEL_BYTES);
    model[strcspn(model, ":")] = '\0';
    g_autofree char *description = g_strconcat(".bin file of ", *g_strstrip(model) ? model : "a scope", NULL);
    bl_info_set_description(info, description);
}

static bool read_waveform(Reading *reading, Waveform *waveform, GError **error)
{
    uint8_t header[WAVEFORM_BYTES];
    if (!input_read_exactly(reading->opening->input, reading->offset, header, sizeof header, "a header",
                            error))
        return false;
    const uint32_t header_bytes = word(header, 0);
    *waveform = (Waveform){.type = word(header, AT_TYPE),
                           .points = word(header, AT_POINTS),
                           .x_unit = word(header, AT_X_UNIT),
                           .y_unit = word(header, AT_Y_UNIT),
                           .segment = header_bytes >= WAVEFORM_BYTES ? word(header, AT_SEGMENT) : 0,
                           .rate_hz = rate_from_interval(load_double(header + AT_INTERVAL, false)),
                           .buffer_count = word(header, AT_BUFFERS)};
    if (header_bytes < AT_LABEL + LABEL_BYTES || waveform->buffer_count == 0 ||
        waveform->buffer_count > MAX_BUFFERS)
        return refuse_header(reading, error);
    memcpy(waveform->label, header + AT_LABEL, LABEL_BYTES);
    g_strstrip(waveform->label);
    if (!reading->opening->info->description)
        describe(reading->opening->info, header);
    reading->offset += header_bytes;
    for (size_t i = 0; i < waveform->buffer_count; i++)
        if (!read_buffer(reading, &waveform->buffers[i], error))
            return false;
    return true;
}

static bool is_logic(const Waveform *waveform)
{
    return waveform->buffers[0].point_bytes == 1 &&
           (waveform->type == TYPE_LOGIC || waveform->buffers[0].type >= BUFFER_FIRST_LOGIC);
}

static size_t channel_count(const Waveform *waveform)
{
    return is_logic(waveform) ? 8 * waveform->buffer_count : 1;
}

static size_t add_channels(Reading *reading, const Waveform *waveform)
{
    const size_t first = reading->opening->info->channel_count;
    const bool numbered = waveform->label[strspn(waveform->label, "0123456789")] == '\0';
    g_autofree char *name = !*waveform->label ? g_strdup_printf("CH%zu", reading->seen_count + 1)
                                              : g_strconcat(numbered ? "CH" : "", waveform->label, NULL);
    for (size_t i = 0; i < channel_count(waveform); i++) {
        PlaneChannel channel = {.coding = {is_logic(waveform) ? BL_SAMPLE_U8 : BL_SAMPLE_F32, false},
                                .logic = is_logic(waveform),
                                .bit = i % 8,
                                .unit = {waveform->y_unit == UNIT_VOLTS ? QUANTITY_VOLTS : QUANTITY_OTHER, 1},
                                .gain = 1};
        g_snprintf(channel.name, sizeof channel.name, channel.logic ? "%s.%zu" : "%s", name, i);
        planes_add_channel(reading->planes, &channel);
    }
    return first;
}

/* The waveform's first channel: that of an earlier segment with its label, or else a new one. */
static size_t find_channel(Reading *reading, const Waveform *waveform)
{
    size_t i = 0;
    while (i < reading->seen_count && (strcmp(reading->seen[i].label, waveform->label) != 0 ||
                                       reading->seen[i].segment >= waveform->segment))
        i++;
    if (i == BL_MAX_CHANNELS)
        return i;
    if (i == reading->seen_count) {
        reading->seen[i].channel = add_channels(reading, waveform);
        memcpy(reading->seen[i].label, waveform->label, sizeof waveform->label);
        reading->seen_count++;
    }
    reading->seen[i].segment = waveform->segment;
    return reading->seen[i].channel;
}

static bool is_samples(const Waveform *waveform)
{
    return waveform->type != TYPE_HORIZONTAL_HISTOGRAM && waveform->type != TYPE_VERTICAL_HISTOGRAM &&
           (waveform->x_unit == UNIT_SECONDS || waveform->x_unit == UNIT_UNKNOWN) &&
           (is_logic(waveform) ||
            (waveform->buffers[0].point_bytes == sizeof(float) && waveform->type != TYPE_LOGIC));
}

static bool add_waveform(Reading *reading, const Waveform *waveform, GError **error)
{
    Input *input = reading->opening->input;
    BlSourceInfo *info = reading->opening->info;
    const unsigned buffer_type = waveform->buffers[0].type;
    if (waveform->type == TYPE_PEAK_DETECT || buffer_type == BUFFER_MAXIMA || buffer_type == BUFFER_MINIMA)
        return refuse_peak_detect(input, "the waveform's type", error);
    if (!is_samples(waveform) || (info->channel_count > 0 && waveform->rate_hz != info->rate_hz)) {
        if (!reading->left_out)
            input_warn(input, "channel-left-out",
                       "Waveform \"%s\" is not samples at the rate of the others, and was left out.",
                       waveform->label);
        reading->left_out = true;
        return true;
    }
    bl_info_set_rate(info, waveform->rate_hz);
    const size_t first = find_channel(reading, waveform);
    if (first + channel_count(waveform) > info->channel_count)
        return input_fail(input, error, "it has over %d channels, or its segments differ; save fewer",
                          BL_MAX_CHANNELS);
    for (size_t i = 0; i < channel_count(waveform); i++) {
        const Buffer *buffer = &waveform->buffers[i / 8];
        if (buffer->size != (uint64_t)waveform->points * waveform->buffers[0].point_bytes)
            return input_fail(input, error,
                              "the file is damaged: the samples at byte %" PRIu64
                              " are not as many as its header says; save it again",
                              buffer->offset);
        if (!planes_add_run(reading->planes, first + i, buffer->offset, waveform->points, error))
            return false;
    }
    return true;
}

static bool add_waveforms(Reading *reading, GError **error)
{
    const Opening *opening = reading->opening;
    Bytes head;
    if (!input_need(opening->input, 16, "its header", &head, error))
        return false;
    reading->offset = file_header_bytes(head);
    for (uint32_t left = word(head.data, reading->offset - 4); left > 0; left--) {
        Waveform waveform;
        if (!read_waveform(reading, &waveform, error) || !add_waveform(reading, &waveform, error))
            return false;
    }
    return opening->info->channel_count > 0 ||
           input_fail(opening->input, error,
                      "it holds no samples in time, but a spectrum, a histogram or an unknown coding; save "
                      "the input channel itself, or save it as CSV");
}

static FormatState *keysight_open(const Opening *opening, GError **error)
{
    Reading reading = {.opening = opening, .planes = planes_new(opening, error)};
    return reading.planes ? planes_finish(reading.planes, add_waveforms(&reading, error), error) : NULL;
}

const Format keysight_format = {keysight_probe, keysight_open, planes_read, planes_close};
