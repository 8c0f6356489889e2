/* A WAV file of floats with the notes in a last chunk, which libsndfile cannot add once samples are
 * written. From 4 GiB on it becomes RF64 (EBU Tech 3306). */
#include <fcntl.h>
#include <math.h>
#include <string.h>

#include "capture/bytes.h"
#include "capture/writer.h"

enum { HEADER_BYTES = 94, FORMAT_FLOAT = 3 };

struct BlWriterState {
    FILE *stream;
    off_t start;
    const BlCaptureNotes *notes;
    float *frames;
    GByteArray *bytes;
};

static void put(BlWriterState *wav)
{
    fwrite(wav->bytes->data, 1, wav->bytes->len, wav->stream);
    g_byte_array_set_size(wav->bytes, 0);
}

static void begin_chunk(GByteArray *bytes, const char *tag, uint64_t size)
{
    bl_bytes_add_text(bytes, tag);
    bl_bytes_add(bytes, MIN(size, UINT32_MAX), 4);
}

static void put_header(BlWriterState *wav, uint64_t trailer_bytes)
{
    const BlSourceInfo *info = &wav->notes->info;
    const uint64_t frame_bytes = info->channel_count * sizeof(float);
    const uint64_t data_bytes = info->length * frame_bytes;
    const uint64_t riff_bytes = HEADER_BYTES - 8 + data_bytes + trailer_bytes;
    const uint64_t rate_hz = llround(fmin(fmax(info->rate_hz, 1), INT32_MAX));
    const bool large = riff_bytes >= UINT32_MAX;
    GByteArray *bytes = wav->bytes;

    begin_chunk(bytes, large ? "RF64" : "RIFF", riff_bytes);
    bl_bytes_add_text(bytes, "WAVE");
    begin_chunk(bytes, large ? "ds64" : "JUNK", 28);
    bl_bytes_add(bytes, riff_bytes, 8);
    bl_bytes_add(bytes, data_bytes, 8);
    bl_bytes_add(bytes, info->length, 8);
    bl_bytes_add(bytes, 0, 4); /* no table of other sizes */
    begin_chunk(bytes, "fmt ", 18);
    bl_bytes_add(bytes, FORMAT_FLOAT, 2);
    bl_bytes_add(bytes, info->channel_count, 2);
    bl_bytes_add(bytes, rate_hz, 4);
    bl_bytes_add(bytes, MIN(rate_hz * frame_bytes, UINT32_MAX), 4);
    bl_bytes_add(bytes, frame_bytes, 2);
    bl_bytes_add(bytes, 8 * sizeof(float), 2);
    bl_bytes_add(bytes, 0, 2); /* no extension */
    begin_chunk(bytes, "fact", 4);
    bl_bytes_add(bytes, MIN(info->length, UINT32_MAX), 4);
    begin_chunk(bytes, "data", large ? UINT32_MAX : data_bytes);
    put(wav);
}

static BlWriterState *wav_open(FILE *stream, BlCaptureNotes *notes, GError **error)
{
    const off_t start = ftello(stream);
    if (start < 0 || fcntl(fileno(stream), F_GETFL) & O_APPEND) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_OUTPUT,
                            "a WAV file's header is written last, which a pipe does not allow; name a file, "
                            "or save as sr or f32");
        return NULL;
    }
    BlWriterState *wav = g_new(BlWriterState, 1);
    *wav = (BlWriterState){stream, start, notes, g_new(float, BL_WRITER_RUN * notes->info.channel_count),
                           g_byte_array_new()};
    put_header(wav, 0);
    return wav;
}

static void wav_write(BlWriterState *wav, const float *const *samples, size_t count)
{
    const size_t channel_count = wav->notes->info.channel_count;
    for (size_t channel = 0; channel < channel_count; channel++)
        for (size_t i = 0; i < count; i++)
            wav->frames[i * channel_count + channel] = samples[channel][i];
    bl_bytes_add_floats(wav->bytes, wav->frames, count * channel_count);
    put(wav);
}

static bool wav_finish(BlWriterState *wav, GError **error)
{
    g_autofree char *notes = bl_capture_notes_print(wav->notes);
    begin_chunk(wav->bytes, BL_NOTES_RIFF_CHUNK, strlen(notes));
    bl_bytes_add_text(wav->bytes, notes);
    bl_bytes_add(wav->bytes, 0, strlen(notes) % 2);
    const size_t trailer_bytes = wav->bytes->len;
    put(wav);
    if (fseeko(wav->stream, wav->start, SEEK_SET) != 0 && !ferror(wav->stream)) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_OUTPUT,
                            "cannot go back to complete the WAV header; write somewhere else");
        return false;
    }
    put_header(wav, trailer_bytes);
    return true;
}

static void wav_free(BlWriterState *wav)
{
    g_byte_array_unref(wav->bytes);
    g_free(wav->frames);
    g_free(wav);
}

const BlWriter bl_writer_wav = {wav_open, wav_write, wav_finish, wav_free};
