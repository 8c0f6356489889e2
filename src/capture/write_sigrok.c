/* A sigrok session of version 2: a zip of numbered chunks, logic packed in bits and analog as floats. */
#include <math.h>
#include <string.h>

#include "capture/bytes.h"
#include "capture/writer.h"
#include "capture/zip_stream.h"

/* Shared among the channels, so that memory does not grow with their number. */
#define CHUNK_SAMPLES (1 << 20)
#define DEVICE "device 1"

struct BlWriterState {
    const BlCaptureNotes *notes;
    BlZipStream *zip;
    size_t logic_count, unit_bytes;
    GByteArray *logic;
    GByteArray *analog[BL_MAX_CHANNELS]; /* by the notes' channels; NULL for logic */
    size_t held, chunk;
};

static BlWriterState *sigrok_open(FILE *stream, BlCaptureNotes *notes, GError **error G_GNUC_UNUSED)
{
    BlWriterState *sigrok = g_new(BlWriterState, 1);
    *sigrok = (BlWriterState){.notes = notes, .zip = bl_zip_stream_new(stream), .logic = g_byte_array_new()};
    for (size_t i = 0; i < notes->info.channel_count; i++) {
        if (notes->info.channels[i].kind == BL_CHANNEL_LOGIC)
            sigrok->logic_count++;
        else
            sigrok->analog[i] = g_byte_array_new();
    }
    sigrok->unit_bytes = (sigrok->logic_count + 7) / 8;
    bl_zip_stream_add_text(sigrok->zip, "version", "2");
    return sigrok;
}

static void add_chunk(BlWriterState *sigrok, const char *stem, GByteArray *bytes, bool compress)
{
    g_autofree char *name = g_strdup_printf("%s-%zu", stem, sigrok->chunk);
    bl_zip_stream_add(sigrok->zip, name, bytes->data, bytes->len, compress);
    g_byte_array_set_size(bytes, 0);
}

static void flush(BlWriterState *sigrok)
{
    sigrok->chunk++;
    sigrok->held = 0;
    if (sigrok->logic_count > 0)
        add_chunk(sigrok, "logic-1", sigrok->logic, true);
    size_t number = sigrok->logic_count;
    for (size_t i = 0; i < sigrok->notes->info.channel_count; i++) {
        if (!sigrok->analog[i])
            continue;
        g_autofree char *stem = g_strdup_printf("analog-1-%zu", ++number);
        /* Deflating noise is slower than an instrument streams it. */
        add_chunk(sigrok, stem, sigrok->analog[i], !sigrok->notes->info.endless);
    }
}

static void sigrok_write(BlWriterState *sigrok, const float *const *samples, size_t count)
{
    uint8_t units[BL_WRITER_RUN * BL_MAX_CHANNELS / 8];
    memset(units, 0, count * sigrok->unit_bytes);
    const size_t channel_count = sigrok->notes->info.channel_count;
    for (size_t i = 0, bit = 0; i < channel_count; i++) {
        if (sigrok->analog[i]) {
            bl_bytes_add_floats(sigrok->analog[i], samples[i], count);
            continue;
        }
        for (size_t j = 0; j < count; j++)
            units[j * sigrok->unit_bytes + bit / 8] |= (samples[i][j] > 0.5f) << bit % 8;
        bit++;
    }
    g_byte_array_append(sigrok->logic, units, count * sigrok->unit_bytes);
    sigrok->held += count;
    if (sigrok->held * channel_count >= CHUNK_SAMPLES)
        flush(sigrok);
}

/* libsigrok acts on the keys in order, so the totals come before the names. */
static char *metadata(const BlWriterState *sigrok)
{
    const BlSourceInfo *info = &sigrok->notes->info;
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_set_string(keys, "global", "sigrok version", "0.5.2");
    if (sigrok->logic_count > 0) {
        g_key_file_set_string(keys, DEVICE, "capturefile", "logic-1");
        g_key_file_set_uint64(keys, DEVICE, "total probes", sigrok->logic_count);
    }
    g_autofree char *rate = g_strdup_printf("%lld Hz", llround(info->rate_hz));
    g_key_file_set_string(keys, DEVICE, "samplerate", rate);
    g_key_file_set_uint64(keys, DEVICE, "total analog", info->channel_count - sigrok->logic_count);
    for (size_t i = 0, logic = 0, analog = sigrok->logic_count; i < info->channel_count; i++) {
        g_autofree char *key =
            sigrok->analog[i] ? g_strdup_printf("analog%zu", ++analog) : g_strdup_printf("probe%zu", ++logic);
        g_key_file_set_string(keys, DEVICE, key, info->channels[i].name);
    }
    if (sigrok->logic_count > 0)
        g_key_file_set_uint64(keys, DEVICE, "unitsize", sigrok->unit_bytes);
    return g_key_file_to_data(keys, NULL, NULL);
}

static bool sigrok_finish(BlWriterState *sigrok, GError **error G_GNUC_UNUSED)
{
    if (sigrok->held > 0)
        flush(sigrok);
    g_autofree char *text = metadata(sigrok);
    g_autofree char *notes = bl_capture_notes_print(sigrok->notes);
    bl_zip_stream_add_text(sigrok->zip, "metadata", text);
    bl_zip_stream_add_text(sigrok->zip, BL_NOTES_ZIP_MEMBER, notes);
    bl_zip_stream_finish(sigrok->zip);
    return true;
}

static void sigrok_free(BlWriterState *sigrok)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_clear_pointer(&sigrok->analog[i], g_byte_array_unref);
    g_byte_array_unref(sigrok->logic);
    bl_zip_stream_free(sigrok->zip);
    g_free(sigrok);
}

const BlWriter bl_writer_sigrok = {sigrok_open, sigrok_write, sigrok_finish, sigrok_free};
