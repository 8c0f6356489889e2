/* One channel of headerless little-endian floats. */
#include "capture/bytes.h"
#include "capture/writer.h"

struct BlWriterState {
    FILE *stream;
    GByteArray *bytes;
};

static BlWriterState *float_open(FILE *stream, BlCaptureNotes *notes G_GNUC_UNUSED,
                                 GError **error G_GNUC_UNUSED)
{
    BlWriterState *raw = g_new(BlWriterState, 1);
    *raw = (BlWriterState){stream, g_byte_array_new()};
    return raw;
}

static void float_write(BlWriterState *raw, const float *const *samples, size_t count)
{
    g_byte_array_set_size(raw->bytes, 0);
    bl_bytes_add_floats(raw->bytes, samples[0], count);
    fwrite(raw->bytes->data, 1, raw->bytes->len, raw->stream);
}

static void float_free(BlWriterState *raw)
{
    g_byte_array_unref(raw->bytes);
    g_free(raw);
}

const BlWriter bl_writer_float = {float_open, float_write, NULL, float_free};
