/* Headerless little-endian samples, in the format that the user names or that notes beside them state. */
#include "notes.h"
#include "samples.h"

struct FormatState {
    Input *input;
    SampleCoding coding;
};

static Match raw_probe(const Input *input, Bytes head G_GNUC_UNUSED)
{
    g_autofree char *notes = input_companion(input, BL_NOTES_SUFFIX);
    return notes ? MATCH_LIKELY : MATCH_NO;
}

static BlCaptureNotes *read_notes_beside(const Opening *opening, GError **error)
{
    g_autofree char *path = g_strconcat(input_path(opening->input), BL_NOTES_SUFFIX, NULL);
    g_autoptr(Input) input = input_open(path, bl_request_cancellable(opening->request), error);
    return input ? notes_read(input, input_size(input), error) : NULL;
}

static FormatState *raw_open(const Opening *opening, GError **error)
{
    const char *name = bl_request_format(opening->request);
    g_autoptr(BlCaptureNotes) notes = NULL;
    if (!name) {
        if (!(notes = read_notes_beside(opening, error)))
            return NULL;
        name = notes->coding;
    }
    SampleCoding coding = {0};
    if (!bl_sample_type_find(name, &coding.type)) {
        g_set_error(
            error, BL_ERROR, BL_ERROR_USAGE,
            "there is no sample format \"%s\"; give s8, u8, s16, u16 or f32, or leave --format out for "
            "a file with a header",
            name);
        return NULL;
    }
    BlSourceInfo *info = opening->info;
    g_autofree char *description =
        g_strdup_printf("headerless %s samples", bl_sample_traits[coding.type].name);
    bl_info_set_description(info, description);
    sample_declare_rails(coding, info, bl_info_add_channel(info, "CH1", BL_CHANNEL_ANALOG));
    bl_info_set_length(info, input_size(opening->input) / sample_size(coding));
    if (notes && !notes_apply(notes, opening, error))
        return NULL;
    FormatState *raw = g_new(FormatState, 1);
    *raw = (FormatState){opening->input, coding};
    return raw;
}

static ptrdiff_t raw_read(FormatState *raw, BlBlock *block, size_t most, GError **error)
{
    const size_t size = sample_size(raw->coding);
    Bytes bytes;
    if (!input_peek(raw->input, size, &bytes, error))
        return -1;
    const size_t count = MIN(bytes.size / size, most);
    if (bl_block_samples(block, 0))
        samples_convert(raw->coding, bytes.data, count, bl_block_samples(block, 0));
    input_skip(raw->input, count * size);
    if (count == 0 && bytes.size > 0)
        input_warn(raw->input, "file-cut-short", "The file ends in the middle of a sample; check --format.");
    return (ptrdiff_t)count;
}

static void raw_close(FormatState *raw)
{
    g_free(raw);
}

const Format raw_format = {raw_probe, raw_open, raw_read, raw_close};
