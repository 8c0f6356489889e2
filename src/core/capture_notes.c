#include "core/capture_notes.h"

#include <math.h>
#include <string.h>

#define VERSION 1
#define CAPTURE "burstlock capture"

BlCaptureNotes *bl_capture_notes_new(void)
{
    BlCaptureNotes *notes = g_new0(BlCaptureNotes, 1);
    notes->record_starts = g_array_new(false, false, sizeof(uint64_t));
    return notes;
}

void bl_capture_notes_free(BlCaptureNotes *notes)
{
    if (!notes)
        return;
    bl_info_clear(&notes->info);
    g_array_unref(notes->record_starts);
    g_free(notes->coding);
    g_free(notes);
}

static char *channel_group(size_t index)
{
    return g_strdup_printf("channel %zu", index + 1);
}

static void print_channel(GKeyFile *keys, const char *group, const BlChannel *channel)
{
    g_key_file_set_string(keys, group, "name", channel->name);
    if (channel->kind == BL_CHANNEL_LOGIC)
        g_key_file_set_boolean(keys, group, "logic", true);
    if (channel->chroma)
        g_key_file_set_boolean(keys, group, "chroma", true);
    if (channel->calibrated) {
        g_key_file_set_double(keys, group, "volts_per_unit", channel->volts_per_unit);
        g_key_file_set_double(keys, group, "offset_v", channel->offset_v);
    }
    if (isfinite(channel->rail_low))
        g_key_file_set_double(keys, group, "rail_low", channel->rail_low);
    if (isfinite(channel->rail_high))
        g_key_file_set_double(keys, group, "rail_high", channel->rail_high);
}

char *bl_capture_notes_print(const BlCaptureNotes *notes)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_set_integer(keys, CAPTURE, "version", VERSION);
    if (notes->info.description)
        g_key_file_set_string(keys, CAPTURE, "source", notes->info.description);
    g_key_file_set_string(keys, CAPTURE, "format", notes->coding);
    g_key_file_set_double(keys, CAPTURE, "rate_hz", notes->info.rate_hz);
    g_key_file_set_uint64(keys, CAPTURE, "samples", notes->info.length);
    g_autoptr(GString) starts = g_string_new("0");
    for (size_t i = 0; i < notes->record_starts->len; i++)
        g_string_append_printf(starts, " %" G_GUINT64_FORMAT,
                               g_array_index(notes->record_starts, guint64, i));
    g_key_file_set_value(keys, CAPTURE, "record_starts", starts->str);
    for (size_t i = 0; i < notes->info.channel_count; i++) {
        g_autofree char *group = channel_group(i);
        print_channel(keys, group, &notes->info.channels[i]);
    }
    return g_key_file_to_data(keys, NULL, NULL);
}

static bool refuse(const char *group, const char *key, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "\"%s\" under [%s] is missing or wrong", key, group);
    return false;
}

/* Leaves `value` alone if the key is absent. */
static bool parse_number(GKeyFile *keys, const char *group, const char *key, double *value, GError **error)
{
    if (!g_key_file_has_key(keys, group, key, NULL))
        return true;
    g_autoptr(GError) wrong = NULL;
    *value = g_key_file_get_double(keys, group, key, &wrong);
    return (!wrong && isfinite(*value)) || refuse(group, key, error);
}

static bool parse_channel(GKeyFile *keys, const char *group, BlSourceInfo *info, GError **error)
{
    g_autofree char *name = g_key_file_get_string(keys, group, "name", NULL);
    if (!name)
        return refuse(group, "name", error);
    const bool logic = g_key_file_get_boolean(keys, group, "logic", NULL);
    BlChannel *channel =
        &info->channels[bl_info_add_channel(info, name, logic ? BL_CHANNEL_LOGIC : BL_CHANNEL_ANALOG)];
    channel->chroma = g_key_file_get_boolean(keys, group, "chroma", NULL);
    channel->calibrated = g_key_file_has_key(keys, group, "volts_per_unit", NULL);
    return parse_number(keys, group, "volts_per_unit", &channel->volts_per_unit, error) &&
           parse_number(keys, group, "offset_v", &channel->offset_v, error) &&
           parse_number(keys, group, "rail_low", &channel->rail_low, error) &&
           parse_number(keys, group, "rail_high", &channel->rail_high, error);
}

static bool parse_channels(GKeyFile *keys, BlSourceInfo *info, GError **error)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++) {
        g_autofree char *group = channel_group(i);
        if (!g_key_file_has_group(keys, group))
            break;
        if (!parse_channel(keys, group, info, error))
            return false;
    }
    return true;
}

static bool parse_records(GKeyFile *keys, BlCaptureNotes *notes, GError **error)
{
    g_autofree char *list = g_key_file_get_value(keys, CAPTURE, "record_starts", NULL);
    if (!list || list[0] != '0')
        return refuse(CAPTURE, "record_starts", error);
    uint64_t last = 0;
    for (char *at = list + 1; *at;) {
        const uint64_t start = g_ascii_strtoull(at, &at, 10);
        if (start <= last || start >= notes->info.length ||
            notes->record_starts->len + 1 >= BL_NOTES_MAX_RECORDS)
            return refuse(CAPTURE, "record_starts", error);
        g_array_append_val(notes->record_starts, start);
        last = start;
    }
    return true;
}

static bool parse_capture(GKeyFile *keys, BlCaptureNotes *notes, GError **error)
{
    const int version = g_key_file_get_integer(keys, CAPTURE, "version", NULL);
    if (version > VERSION) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "they are of version %d, from a newer Burstlock",
                    version);
        return false;
    }
    if (version != VERSION)
        return refuse(CAPTURE, "version", error);
    notes->info.description = g_key_file_get_string(keys, CAPTURE, "source", NULL);
    notes->info.length = g_key_file_get_uint64(keys, CAPTURE, "samples", NULL);
    if (!(notes->coding = g_key_file_get_string(keys, CAPTURE, "format", NULL)))
        return refuse(CAPTURE, "format", error);
    return parse_number(keys, CAPTURE, "rate_hz", &notes->info.rate_hz, error) &&
           parse_records(keys, notes, error);
}

BlCaptureNotes *bl_capture_notes_parse(const char *text, size_t size, GError **error)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (!g_utf8_validate_len(text, size, NULL) ||
        !g_key_file_load_from_data(keys, text, size, G_KEY_FILE_NONE, NULL)) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_INPUT, "they are not lines of KEY=VALUE");
        return NULL;
    }
    BlCaptureNotes *notes = bl_capture_notes_new();
    if (!parse_capture(keys, notes, error) || !parse_channels(keys, &notes->info, error))
        g_clear_pointer(&notes, bl_capture_notes_free);
    return notes;
}
