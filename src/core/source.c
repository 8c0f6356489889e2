#include "core/source.h"

#include <math.h>

size_t bl_info_add_channel(BlSourceInfo *info, const char *name, BlChannelKind kind)
{
    if (info->channel_count == BL_MAX_CHANNELS) {
        info->too_many_channels = true;
        return BL_MAX_CHANNELS - 1;
    }
    info->channels[info->channel_count] = (BlChannel){.name = g_utf8_make_valid(name, -1),
                                                      .kind = kind,
                                                      .volts_per_unit = 1,
                                                      .rail_low = -INFINITY,
                                                      .rail_high = INFINITY};
    return info->channel_count++;
}

void bl_info_set_volts(BlSourceInfo *info, size_t channel, double volts_per_unit, double offset_v)
{
    g_return_if_fail(channel < info->channel_count);
    info->channels[channel].calibrated = true;
    info->channels[channel].volts_per_unit = volts_per_unit;
    info->channels[channel].offset_v = offset_v;
}

void bl_info_set_rails(BlSourceInfo *info, size_t channel, double lowest, double highest)
{
    g_return_if_fail(channel < info->channel_count);
    info->channels[channel].rail_low = lowest;
    info->channels[channel].rail_high = highest;
}

void bl_info_set_chroma(BlSourceInfo *info, size_t channel)
{
    g_return_if_fail(channel < info->channel_count);
    info->channels[channel].chroma = true;
}

void bl_info_set_rate(BlSourceInfo *info, double rate_hz)
{
    info->rate_hz = rate_hz;
}

void bl_info_set_length(BlSourceInfo *info, uint64_t samples)
{
    info->length = samples;
}

void bl_info_set_endless(BlSourceInfo *info)
{
    info->endless = true;
}

void bl_info_set_description(BlSourceInfo *info, const char *text)
{
    g_free(info->description);
    info->description = g_utf8_make_valid(text, -1);
}

void bl_info_clear(BlSourceInfo *info)
{
    for (size_t i = 0; i < info->channel_count; i++)
        g_free(info->channels[i].name);
    g_free(info->description);
    *info = (BlSourceInfo){0};
}

BlBlock *bl_block_new(uint64_t wanted, size_t capacity)
{
    BlBlock *block = g_new0(BlBlock, 1);
    block->capacity = capacity;
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        if (wanted >> i & 1)
            block->samples[i] = g_new0(float, capacity);
    return block;
}

void bl_block_rewind(BlBlock *block)
{
    block->count = 0;
    block->begins_record = false;
    g_clear_pointer(&block->warnings, g_array_unref);
}

void bl_block_free(BlBlock *block)
{
    if (!block)
        return;
    bl_block_rewind(block);
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_free(block->samples[i]);
    g_free(block);
}

size_t bl_block_capacity(const BlBlock *block)
{
    return block->capacity;
}

float *bl_block_samples(BlBlock *block, size_t channel)
{
    return channel < BL_MAX_CHANNELS ? block->samples[channel] : NULL;
}

void bl_block_begin_record(BlBlock *block)
{
    block->begins_record = true;
}

static void clear_warning(void *data)
{
    BlWarning *warning = data;
    g_free(warning->id);
    g_free(warning->message);
}

void bl_block_warn(BlBlock *block, const char *id, const char *message)
{
    if (!block->warnings) {
        block->warnings = g_array_new(false, false, sizeof(BlWarning));
        g_array_set_clear_func(block->warnings, clear_warning);
    }
    const BlWarning warning = {g_strdup(id), g_utf8_make_valid(message, -1)};
    g_array_append_val(block->warnings, warning);
}
