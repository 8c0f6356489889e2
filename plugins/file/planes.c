#include "planes.h"

#include <inttypes.h>

#define RUN_SAMPLES 32768

struct FormatState {
    Opening opening;
    PlaneChannel channels[BL_MAX_CHANNELS];
    GArray *offsets[BL_MAX_CHANNELS]; /* of uint64_t: where each record starts in the file */
    GArray *lengths;                  /* of uint64_t: the samples in each record */
    size_t record;
    uint64_t done; /* of that record */
    uint8_t bytes[RUN_SAMPLES * sizeof(float)];
};

FormatState *planes_new(const Opening *opening, GError **error)
{
    if (!input_make_seekable(opening->input, error))
        return NULL;
    FormatState *planes = g_new0(FormatState, 1);
    planes->opening = *opening;
    planes->lengths = g_array_new(false, false, sizeof(uint64_t));
    return planes;
}

/* Scopes of 8 bits save them in the top of a word, and some stop one short of the lowest code. */
static void declare_rails(SampleCoding coding, BlSourceInfo *info, size_t channel)
{
    const BlSampleTraits *type = &bl_sample_traits[coding.type];
    if (coding.type == BL_SAMPLE_F32)
        return;
    const double code = (type->highest - type->lowest + 1) / 256;
    bl_info_set_rails(info, channel, type->lowest + code, type->highest + 1 - code);
}

size_t planes_add_channel(FormatState *planes, const PlaneChannel *channel)
{
    BlSourceInfo *info = planes->opening.info;
    const size_t index =
        bl_info_add_channel(info, channel->name, channel->logic ? BL_CHANNEL_LOGIC : BL_CHANNEL_ANALOG);
    if (info->too_many_channels)
        return index;
    planes->channels[index] = *channel;
    planes->offsets[index] = g_array_new(false, false, sizeof(uint64_t));
    if (channel->logic)
        return index;
    declare_rails(channel->coding, info, index);
    if (channel->unit.quantity == QUANTITY_VOLTS)
        bl_info_set_volts(info, index, channel->gain * channel->unit.factor,
                          channel->offset * channel->unit.factor);
    return index;
}

static bool refuse_unequal(const FormatState *planes, size_t channel, GError **error)
{
    return input_fail(planes->opening.input, error,
                      "channel %s differs in length from the others; save one channel at a time",
                      planes->channels[channel].name);
}

bool planes_add_run(FormatState *planes, size_t channel, uint64_t offset, uint64_t count, GError **error)
{
    const Input *input = planes->opening.input;
    const size_t record = planes->offsets[channel]->len;
    if (planes->opening.info->too_many_channels)
        return input_fail(input, error, "it has over %d channels; save fewer", BL_MAX_CHANNELS);
    if (record == MAX_RECORDS)
        return input_fail(input, error, "it has over %d segments; save fewer", MAX_RECORDS);
    if (count == 0)
        return input_fail(input, error,
                          "there are no samples at byte %" PRIu64 "; trigger the scope before saving",
                          offset);
    if (offset > input_size(input) ||
        count > (input_size(input) - offset) / sample_size(planes->channels[channel].coding))
        return input_fail_short(input, input_size(input), "its samples", error);
    if (record == planes->lengths->len)
        g_array_append_val(planes->lengths, count);
    g_array_append_val(planes->offsets[channel], offset);
    return count == g_array_index(planes->lengths, uint64_t, record) ||
           refuse_unequal(planes, channel, error);
}

FormatState *planes_finish(FormatState *planes, bool good, GError **error)
{
    BlSourceInfo *info = planes->opening.info;
    for (size_t i = 0; good && i < info->channel_count; i++)
        good = planes->offsets[i]->len == planes->lengths->len || refuse_unequal(planes, i, error);
    if (!good) {
        planes_close(planes);
        return NULL;
    }
    uint64_t length = 0;
    for (size_t i = 0; i < planes->lengths->len; i++) {
        if (i > 0)
            g_array_append_val(planes->opening.record_starts, length);
        length += g_array_index(planes->lengths, uint64_t, i);
    }
    bl_info_set_length(info, length);
    return planes;
}

ptrdiff_t planes_read(FormatState *planes, BlBlock *block, size_t most, GError **error)
{
    if (planes->record == planes->lengths->len)
        return 0;
    const uint64_t length = g_array_index(planes->lengths, uint64_t, planes->record);
    const size_t count = MIN(MIN(most, RUN_SAMPLES), length - planes->done);
    for (size_t i = 0; i < planes->opening.info->channel_count; i++) {
        const PlaneChannel *channel = &planes->channels[i];
        float *samples = bl_block_samples(block, i);
        if (!samples)
            continue;
        const size_t size = sample_size(channel->coding);
        const uint64_t offset =
            g_array_index(planes->offsets[i], uint64_t, planes->record) + planes->done * size;
        if (!input_read_exactly(planes->opening.input, offset, planes->bytes, count * size, "its samples",
                                error))
            return -1;
        if (channel->logic)
            samples_unpack_bit(planes->bytes, size, channel->bit, count, samples);
        else
            samples_convert(channel->coding, planes->bytes, count, samples);
    }
    planes->done += count;
    if (planes->done == length) {
        planes->record++;
        planes->done = 0;
    }
    return (ptrdiff_t)count;
}

void planes_close(FormatState *planes)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_clear_pointer(&planes->offsets[i], g_array_unref);
    g_array_unref(planes->lengths);
    g_free(planes);
}
