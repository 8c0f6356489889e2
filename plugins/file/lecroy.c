/* LeCroy .trc: one channel, after a WAVEDESC block of template LECROY_2_3. A sequence's segments are records.
 */
#include <string.h>

#include "planes.h"
#include "unsupported.h"

#define MAX_PREFIX_BYTES 64 /* "#9" and a length, or a whole reply header */

/* Offsets in the descriptor. */
enum {
    AT_TEMPLATE = 16,
    AT_WORDS = 32,
    AT_LOW_BYTE_FIRST = 34,
    AT_BLOCK_SIZES = 36, /* of the descriptor and of each block before the samples */
    AT_DATA_SIZE = 60,
    AT_INSTRUMENT = 76,
    AT_FIRST_VALID = 124,
    AT_LAST_VALID = 128,
    AT_SPARSING = 136,
    AT_SEGMENTS = 144,
    AT_GAIN = 156,
    AT_OFFSET = 160,
    AT_INTERVAL = 176,
    AT_Y_UNIT = 196,
    AT_X_UNIT = 244,
    AT_RECORD_TYPE = 316,
    AT_SOURCE = 344,
    DESCRIPTOR_BYTES = 346,
};
enum { NAME_BYTES = 16, UNIT_BYTES = 48, INPUT_CHANNELS = 8 };
enum { RECORD_HISTOGRAM = 2, RECORD_COMPLEX = 5, RECORD_EXTREMA = 6, RECORD_PEAK_DETECT = 9 };

typedef struct {
    uint64_t offset;
    uint8_t bytes[DESCRIPTOR_BYTES];
    bool big_endian;
} Descriptor;

/* MAX_PREFIX_BYTES if there is none. */
static size_t find_descriptor(Bytes head)
{
    size_t offset = 0;
    while (offset < MAX_PREFIX_BYTES && !bytes_match(head, offset, "WAVEDESC"))
        offset++;
    return offset;
}

static Match lecroy_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    return find_descriptor(head) < MAX_PREFIX_BYTES ? MATCH_CERTAIN : MATCH_NO;
}

static uint64_t field(const Descriptor *descriptor, size_t offset, size_t size)
{
    return load_unsigned(descriptor->bytes + offset, size, descriptor->big_endian);
}

static double real(const Descriptor *descriptor, size_t offset)
{
    return load_float(descriptor->bytes + offset, descriptor->big_endian);
}

static Unit unit(const Descriptor *descriptor, size_t offset)
{
    const char *text = (const char *)descriptor->bytes + offset;
    return unit_parse(text, strnlen(text, UNIT_BYTES));
}

static bool read_descriptor(Input *input, Descriptor *descriptor, GError **error)
{
    Bytes head;
    if (!input_peek(input, PROBE_BYTES, &head, error))
        return false;
    descriptor->offset = find_descriptor(head);
    if (!input_read_exactly(input, descriptor->offset, descriptor->bytes, DESCRIPTOR_BYTES, "its header",
                            error))
        return false;
    descriptor->big_endian = field(descriptor, AT_LOW_BYTE_FIRST, 2) == 0;
    if (!bytes_match(head, descriptor->offset + AT_TEMPLATE, "LECROY_2") ||
        field(descriptor, AT_WORDS, 2) > 1 || field(descriptor, AT_BLOCK_SIZES, 4) < DESCRIPTOR_BYTES)
        return input_fail(input, error,
                          "its WAVEDESC header is damaged, or not of template LECROY_2; save it as CSV");
    const uint64_t type = field(descriptor, AT_RECORD_TYPE, 2);
    if (type == RECORD_EXTREMA || type == RECORD_PEAK_DETECT)
        return refuse_peak_detect(input, "RECORD_TYPE in the header", error);
    if (type == RECORD_HISTOGRAM || type == RECORD_COMPLEX ||
        unit(descriptor, AT_X_UNIT).quantity != QUANTITY_SECONDS)
        return refuse_not_waveform(input, "RECORD_TYPE or HORUNIT in the header", error);
    return true;
}

static PlaneChannel describe(const Descriptor *descriptor, BlSourceInfo *info)
{
    g_autofree char *description =
        g_strdup_printf(".trc file of %.*s", NAME_BYTES, (const char *)descriptor->bytes + AT_INSTRUMENT);
    bl_info_set_description(info, description);
    /* The interval of a thinned-out transfer may be that of the points kept, or of all: do not guess. */
    if (field(descriptor, AT_SPARSING, 4) <= 1)
        bl_info_set_rate(
            info, rate_from_interval(real(descriptor, AT_INTERVAL) * unit(descriptor, AT_X_UNIT).factor));
    PlaneChannel channel = {
        .name = "Trace",
        .coding = {field(descriptor, AT_WORDS, 2) ? BL_SAMPLE_S16 : BL_SAMPLE_S8, descriptor->big_endian},
        .unit = unit(descriptor, AT_Y_UNIT),
        .gain = real(descriptor, AT_GAIN),
        .offset = -real(descriptor, AT_OFFSET)};
    const unsigned source = field(descriptor, AT_SOURCE, 2);
    if (source < INPUT_CHANNELS)
        g_snprintf(channel.name, sizeof channel.name, "C%u", source + 1);
    return channel;
}

static bool add_segments(FormatState *planes, const Opening *opening, GError **error)
{
    Descriptor descriptor = {0};
    if (!read_descriptor(opening->input, &descriptor, error))
        return false;
    const PlaneChannel channel = describe(&descriptor, opening->info);
    planes_add_channel(planes, &channel);
    uint64_t offset = descriptor.offset;
    for (size_t at = AT_BLOCK_SIZES; at < AT_DATA_SIZE; at += 4)
        offset += field(&descriptor, at, 4);
    const size_t size = sample_size(channel.coding);
    const uint64_t count = field(&descriptor, AT_DATA_SIZE, 4) / size;
    const uint64_t segments = MAX(field(&descriptor, AT_SEGMENTS, 4), 1);
    const uint64_t first = field(&descriptor, AT_FIRST_VALID, 4), last = field(&descriptor, AT_LAST_VALID, 4);
    if (segments == 1 && first < last && last < count)
        return planes_add_run(planes, 0, offset + first * size, last - first + 1, error);
    if (count % segments != 0)
        return input_fail(opening->input, error,
                          "the file is damaged: its samples do not divide among its segments; save it again");
    for (uint64_t i = 0; i < segments; i++)
        if (!planes_add_run(planes, 0, offset + i * (count / segments) * size, count / segments, error))
            return false;
    return true;
}

static FormatState *lecroy_open(const Opening *opening, GError **error)
{
    FormatState *planes = planes_new(opening, error);
    return planes ? planes_finish(planes, add_segments(planes, opening, error), error) : NULL;
}

const Format lecroy_format = {lecroy_probe, lecroy_open, planes_read, planes_close};
