#include "recording.h"

#include "capture/capture.h"

#define KEPT_S 0.2
#define MOST_BYTES (256u << 20)

struct GuiRecording {
    GMutex lock;
    BlSourceInfo info;
    GQueue blocks; /* of BlBlock, oldest first; counted references */
    uint64_t samples, bytes;
};

static void clear_block(void *data)
{
    BlBlock *block = data;
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_free(block->samples[i]);
}

static void release_block(void *block)
{
    g_atomic_rc_box_release_full(block, clear_block);
}

static uint64_t channels_of(const BlBlock *block)
{
    uint64_t channels = 0;
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        channels |= (uint64_t)(block->samples[i] != NULL) << i;
    return channels;
}

static uint64_t bytes_of(const BlBlock *block)
{
    return sizeof *block + __builtin_popcountll(channels_of(block)) * block->count * sizeof(float);
}

GuiRecording *gui_recording_new(void)
{
    GuiRecording *recording = g_new0(GuiRecording, 1);
    g_mutex_init(&recording->lock);
    return recording;
}

void gui_recording_free(GuiRecording *recording)
{
    gui_recording_clear(recording);
    g_mutex_clear(&recording->lock);
    g_free(recording);
}

void gui_recording_clear(GuiRecording *recording)
{
    gui_recording_start(recording, &(BlSourceInfo){0});
}

void gui_recording_start(GuiRecording *recording, const BlSourceInfo *info)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recording->lock);
    g_queue_clear_full(&recording->blocks, release_block);
    recording->samples = recording->bytes = 0;
    bl_info_clear(&recording->info);
    recording->info = *info;
    recording->info.description = g_strdup(info->description);
    for (size_t i = 0; i < info->channel_count; i++)
        recording->info.channels[i].name = g_strdup(info->channels[i].name);
}

static bool is_full(const GuiRecording *recording)
{
    const BlBlock *oldest = recording->blocks.head->data;
    return recording->bytes > MOST_BYTES ||
           (double)(recording->samples - oldest->count) > KEPT_S * recording->info.rate_hz;
}

void gui_recording_add(GuiRecording *recording, const BlBlock *block)
{
    if (block->count == 0)
        return;
    BlBlock *kept = g_atomic_rc_box_new0(BlBlock);
    kept->capacity = kept->count = block->count;
    kept->begins_record = block->begins_record;
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        kept->samples[i] = g_memdup2(block->samples[i], block->count * sizeof(float));

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recording->lock);
    g_queue_push_tail(&recording->blocks, kept);
    recording->samples += kept->count;
    recording->bytes += bytes_of(kept);
    while (is_full(recording)) {
        BlBlock *oldest = g_queue_pop_head(&recording->blocks);
        recording->samples -= oldest->count;
        recording->bytes -= bytes_of(oldest);
        release_block(oldest);
    }
}

GuiRecording *gui_recording_copy(GuiRecording *recording)
{
    GuiRecording *copy = gui_recording_new();
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recording->lock);
    gui_recording_start(copy, &recording->info);
    for (const GList *link = recording->blocks.head; link; link = link->next)
        g_queue_push_tail(&copy->blocks, g_atomic_rc_box_acquire(link->data));
    copy->samples = recording->samples;
    copy->bytes = recording->bytes;
    return copy;
}

bool gui_recording_save(GuiRecording *recording, const char *path, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recording->lock);
    if (g_queue_is_empty(&recording->blocks)) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_INPUT,
                            "no samples have arrived yet; run the source first");
        return false;
    }
    /* The engine only ever drops channels, so every block has those of the last. */
    const BlCaptureTarget target = {.path = path, .channels = channels_of(recording->blocks.tail->data)};
    g_autoptr(BlCapture) capture = bl_capture_new(&target, &recording->info, error);
    if (!capture)
        return false;
    for (const GList *link = recording->blocks.head; link; link = link->next)
        if (!bl_capture_write(capture, link->data, error))
            return false;
    return bl_capture_finish(capture, error);
}
