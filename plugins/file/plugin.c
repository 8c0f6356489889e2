/* The file plugin: recognises a file or pipe by its content, and hands it to that format. */
#include "format.h"
#include "unsupported.h"

static const Format *const FORMATS[] = {&sigrok_format, &sound_format, &keysight_format, &lecroy_format,
                                        &isf_format,    &tbc_format,   &raw_format,      &table_format};

struct BlSource {
    Input *input;
    const Format *format;
    FormatState *state;
    GArray *record_starts;
    size_t next_record;
    uint64_t position;
};

static const Format *best_match(const Input *input, Bytes head, Match *best)
{
    const Format *format = NULL;
    *best = MATCH_NO;
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        const Match match = FORMATS[i]->probe(input, head);
        if (match > *best) {
            *best = match;
            format = FORMATS[i];
        }
    }
    return format;
}

static const Format *recognise(Input *input, const BlRequest *request, GError **error)
{
    Bytes head;
    if (!input_peek(input, PROBE_BYTES, &head, error))
        return NULL;
    if (head.size == 0) {
        input_fail(input, error, "it is empty; save the capture again");
        return NULL;
    }
    head.size = MIN(head.size, PROBE_BYTES);
    Match match;
    const Format *format = best_match(input, head, &match);
    if (bl_request_format(request)) {
        if (match != MATCH_CERTAIN)
            return &raw_format;
        input_warn(input, "format-ignored", "The file states its own format, so --format was ignored.");
    }
    /* Some of the unsupported files are text, and would pass for tables. */
    const bool doubtful = !format || (format == &table_format && match == MATCH_LIKELY);
    if (doubtful && refuse_unsupported(input, head, error))
        return NULL;
    if (!format) {
        input_fail(input, error,
                   "its format is not recognised; for headerless samples give --format (s8, u8, s16, u16 or "
                   "f32) and --rate, or else export the capture as CSV");
        if (error)
            (*error)->code = BL_ERROR_NEEDS_FORMAT;
    }
    return format;
}

static void file_close(BlSource *source)
{
    if (source->state)
        source->format->close(source->state);
    input_free(source->input);
    g_array_unref(source->record_starts);
    g_free(source);
}

static BlSource *file_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    BlSource *source = g_new0(BlSource, 1);
    source->record_starts = g_array_new(false, false, sizeof(uint64_t));
    source->input = input_open(bl_request_target(request), bl_request_cancellable(request), error);
    source->format = source->input ? recognise(source->input, request, error) : NULL;
    const Opening opening = {source->input, request, info, source->record_starts};
    source->state = source->format ? source->format->open(&opening, error) : NULL;
    if (!source->state)
        g_clear_pointer(&source, file_close);
    return source;
}

static uint64_t record_end(const BlSource *source)
{
    return source->next_record < source->record_starts->len
               ? g_array_index(source->record_starts, uint64_t, source->next_record)
               : UINT64_MAX;
}

static ptrdiff_t file_read(BlSource *source, BlBlock *block, GError **error)
{
    if (source->position == record_end(source)) {
        bl_block_begin_record(block);
        source->next_record++;
    }
    const size_t most = MIN(bl_block_capacity(block), record_end(source) - source->position);
    const ptrdiff_t count = source->format->read(source->state, block, most, error);
    input_deliver_warnings(source->input, block);
    source->position += MAX(count, 0);
    if (count != 0 || source->position > 0)
        return count;
    input_fail(source->input, error, "there are no samples in it; save the capture again");
    return -1;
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
