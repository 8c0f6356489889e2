/* The file plugin: recognises a file or pipe by its content, and hands it to that format. */
#include "format.h"

struct BlSource {
    Input *input;
    const Format *format;
    FormatState *state;
};

static const Format *recognise(Input *input, const BlRequest *request, GError **error)
{
    Bytes head;
    if (!input_peek(input, PROBE_BYTES, &head, error))
        return NULL;
    if (head.size == 0) {
        input_fail(input, error, "it is empty; save the capture again");
        return NULL;
    }
    if (bl_request_format(request))
        return &raw_format;
    input_fail(input, error,
               "its format is not recognised; for headerless samples give --format (s8, u8, s16, u16 or f32) "
               "and --rate, or else export the capture as CSV");
    if (error)
        (*error)->code = BL_ERROR_NEEDS_FORMAT;
    return NULL;
}

static BlSource *file_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    g_autoptr(Input) input = input_open(bl_request_target(request), bl_request_cancellable(request), error);
    const Format *format = input ? recognise(input, request, error) : NULL;
    FormatState *state = format ? format->open(input, request, info, error) : NULL;
    if (!state)
        return NULL;
    BlSource *source = g_new(BlSource, 1);
    *source = (BlSource){g_steal_pointer(&input), format, state};
    return source;
}

static ptrdiff_t file_read(BlSource *source, BlBlock *block, GError **error)
{
    const ptrdiff_t count = source->format->read(source->state, block, error);
    input_deliver_warnings(source->input, block);
    return count;
}

static void file_close(BlSource *source)
{
    source->format->close(source->state);
    input_free(source->input);
    g_free(source);
}

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "file",
    .summary = "A saved capture, or a pipe",
    .target = {"PATH", "File", "The file to read, or - for standard input", BL_OPTION_FILE, NULL, NULL},
    .open = file_open,
    .read = file_read,
    .close = file_close,
};
