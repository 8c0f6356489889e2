#include "notes.h"

#include <inttypes.h>

BlCaptureNotes *notes_parse(const Input *input, const char *text, size_t size, GError **error)
{
    g_autoptr(GError) cause = NULL;
    BlCaptureNotes *notes = bl_capture_notes_parse(text, size, &cause);
    if (!notes)
        input_fail(input, error, "the notes saved with the capture cannot be read: %s; save it again",
                   cause->message);
    return notes;
}

BlCaptureNotes *notes_read(Input *input, uint64_t size, GError **error)
{
    if (size > BL_NOTES_MAX_BYTES) {
        input_fail(input, error, "the capture's notes are over the limit of %d MiB; save it again",
                   BL_NOTES_MAX_BYTES >> 20);
        return NULL;
    }
    g_autofree char *text = g_malloc(size + 1);
    if (!input_read_exactly(input, input_tell(input), (uint8_t *)text, size, "its notes", error))
        return NULL;
    return notes_parse(input, text, size, error);
}

bool notes_apply(const BlCaptureNotes *notes, const Opening *opening, GError **error)
{
    BlSourceInfo *info = opening->info;
    const BlSourceInfo *saved = &notes->info;
    if (saved->length != info->length || saved->channel_count != info->channel_count)
        return input_fail(opening->input, error,
                          "the file is cut short or was edited: it holds %zu × %" PRIu64
                          " samples, and was saved with %zu × %" PRIu64 "; copy or save it again",
                          info->channel_count, info->length, saved->channel_count, saved->length);
    for (size_t i = 0; i < saved->channel_count; i++) {
        g_free(info->channels[i].name);
        info->channels[i] = saved->channels[i];
        info->channels[i].name = g_strdup(saved->channels[i].name);
    }
    bl_info_set_rate(info, saved->rate_hz);
    if (saved->description) {
        g_autofree char *description = g_strdup_printf("%s, from %s", info->description, saved->description);
        bl_info_set_description(info, description);
    }
    g_array_append_vals(opening->record_starts, notes->record_starts->data, notes->record_starts->len);
    return true;
}
