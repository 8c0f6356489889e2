#include "instruments/recording.h"

#include <stdio.h>

#include "support/check.h"
#include "support/run.h"

static Recording *recording_new(void)
{
    Recording *recording = g_new0(Recording, 1);
    for (size_t i = 0; i < RECORDING_CHANNELS; i++)
        recording->channels[i] = g_array_new(false, false, sizeof(float));
    recording->starts = g_array_new(false, false, sizeof(size_t));
    recording->warnings = g_string_new(NULL);
    return recording;
}

static void keep_channel(Recording *recording, size_t slot, const BlChannel *channel, const float *samples,
                         size_t count)
{
    GArray *kept = g_array_set_size(recording->channels[slot], recording->count + count);
    for (size_t i = 0; i < count; i++) {
        g_array_index(kept, float, recording->count + i) =
            (float)(samples[i] * channel->volts_per_unit + channel->offset_v);
        recording->clipped +=
            slot == 0 && (samples[i] <= channel->rail_low || samples[i] >= channel->rail_high);
    }
}

Recording *record_from(BlReader *reader, size_t most)
{
    Recording *recording = recording_new();
    const BlSourceInfo *info = bl_reader_info(reader);
    recording->rate_hz = info->rate_hz;
    recording->endless = info->endless;
    recording->description = g_strdup(info->description);
    int chosen[RECORDING_CHANNELS];
    uint64_t wanted = 0;
    for (size_t i = 0; i < RECORDING_CHANNELS; i++) {
        const char *name = bl_request_channel(bl_reader_request(reader), i);
        chosen[i] = name ? bl_reader_find_channel(reader, name, NULL) : i < info->channel_count ? (int)i : -1;
        wanted |= chosen[i] < 0 ? 0 : UINT64_C(1) << chosen[i];
    }
    g_autoptr(BlBlock) block = bl_reader_new_block(reader, wanted);
    for (bool more = true; more && recording->count < most;) {
        more = bl_reader_read(reader, block, &recording->error) && block->count > 0;
        for (size_t i = 0; block->warnings && i < block->warnings->len; i++) {
            const BlWarning *warning = &g_array_index(block->warnings, BlWarning, i);
            g_string_append_printf(recording->warnings, "%s: %s\n", warning->id, warning->message);
        }
        if (more && block->begins_record)
            g_array_append_val(recording->starts, recording->count);
        const size_t count = MIN(block->count, most - recording->count);
        for (size_t i = 0; i < RECORDING_CHANNELS; i++)
            if (chosen[i] >= 0)
                keep_channel(recording, i, &info->channels[chosen[i]], block->samples[chosen[i]], count);
        recording->count += count;
    }
    return recording;
}

Recording *record(const char *address, const BlSourceOptions *options, size_t most, GCancellable *cancellable)
{
    GError *error = NULL;
    g_autoptr(BlReader) reader =
        bl_reader_open(address, options ? options : &(BlSourceOptions){0}, cancellable, &error);
    if (reader)
        return record_from(reader, most);
    Recording *recording = recording_new();
    recording->error = error;
    return recording;
}

Recording *record_board(const char *address, double rate_hz, size_t count, const char *first,
                        const char *second)
{
    const BlSourceOptions options = {.rate_hz = rate_hz, .channel = first, .chroma_channel = second};
    g_autoptr(GError) error = NULL;
    g_autoptr(BlReader) reader = bl_reader_open(address, &options, NULL, &error);
    if (!reader)
        fail_msg("%s", error->message);
    recording_free(record_from(reader, 1));
    Recording *recording = record_from(reader, count);
    assert_recorded(recording);
    return recording;
}

void recording_free(Recording *recording)
{
    for (size_t i = 0; i < RECORDING_CHANNELS; i++)
        g_array_unref(recording->channels[i]);
    g_array_unref(recording->starts);
    g_string_free(recording->warnings, true);
    g_free(recording->description);
    g_clear_error(&recording->error);
    g_free(recording);
}

const float *recording_samples(const Recording *recording, size_t channel)
{
    return &g_array_index(recording->channels[channel], float, 0);
}

double recording_error(const Recording *recording, size_t channel, size_t first, size_t count,
                       const Recording *truth)
{
    assert_true(count > 0 && first + count <= recording->channels[channel]->len && count <= truth->count);
    const float *got = recording_samples(recording, channel) + first,
                *wanted = recording_samples(truth, channel);
    float worst = 0;
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(got[i] - wanted[i]) <= worst) && !isnan(worst))
            worst = fabsf(got[i] - wanted[i]);
    return worst;
}

void check_recording(const Recording *recording, int code, const char *part, const char *file, int line)
{
    const GError *error = recording->error;
    if (error ? !g_error_matches(error, BL_ERROR, code) : code >= 0) {
        fprintf(stderr, "expected error %d, got %d: %s\n", code, error ? error->code : -1,
                error ? error->message : "none");
        _fail(file, line);
    }
    if (error)
        check_contains(error->message, part, true, file, line);
}

typedef struct {
    bool (*ready)(void *data);
    void *data;
    GCancellable *cancellable;
} Interruption;

static void *interrupt(void *data)
{
    const Interruption *interruption = data;
    while (!interruption->ready(interruption->data) && !g_cancellable_is_cancelled(interruption->cancellable))
        g_usleep(5000);
    g_cancellable_cancel(interruption->cancellable);
    return NULL;
}

Recording *record_until_interrupted(const char *address, bool (*ready)(void *data), void *data)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Interruption interruption = {ready, data, cancellable};
    GThread *thread = g_thread_new("interrupt", interrupt, &interruption);
    Recording *recording = record(address, NULL, SIZE_MAX, cancellable);
    g_cancellable_cancel(cancellable);
    g_thread_join(thread);
    return recording;
}
