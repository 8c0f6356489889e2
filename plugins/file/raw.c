/* Headerless little-endian samples, in the format that the user names. */
#include "format.h"
#include "samples.h"

struct FormatState {
    Input *input;
    SampleCoding coding;
};

static const struct {
    const char *name;
    SampleType type;
} NAMES[] = {
    {"s8", SAMPLE_S8}, {"u8", SAMPLE_U8}, {"s16", SAMPLE_S16}, {"u16", SAMPLE_U16}, {"f32", SAMPLE_F32}};

static FormatState *raw_open(Input *input, const BlRequest *request, BlSourceInfo *info, GError **error)
{
    const char *name = bl_request_format(request);
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        if (g_ascii_strcasecmp(name, NAMES[i].name) != 0)
            continue;
        FormatState *raw = g_new(FormatState, 1);
        *raw = (FormatState){input, {.type = NAMES[i].type}};
        g_autofree char *description = g_strdup_printf("headerless %s samples", NAMES[i].name);
        bl_info_set_description(info, description);
        sample_declare_rails(raw->coding.type, info, bl_info_add_channel(info, "CH1", BL_CHANNEL_ANALOG));
        bl_info_set_length(info, input_size(input) / sample_size(raw->coding.type));
        return raw;
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "there is no sample format \"%s\"; give s8, u8, s16, u16 or f32, or leave --format out for a "
                "file with a header",
                name);
    return NULL;
}

static ptrdiff_t raw_read(FormatState *raw, BlBlock *block, GError **error)
{
    const size_t size = sample_size(raw->coding.type);
    Bytes bytes;
    if (!input_peek(raw->input, size, &bytes, error))
        return -1;
    const size_t count = MIN(bytes.size / size, bl_block_capacity(block));
    if (bl_block_samples(block, 0))
        samples_convert(raw->coding, bytes.data, size, count, bl_block_samples(block, 0));
    input_skip(raw->input, count * size);
    if (count == 0 && bytes.size > 0)
        input_warn(raw->input, "file-cut-short", "The file ends in the middle of a sample; check --format.");
    return (ptrdiff_t)count;
}

static void raw_close(FormatState *raw)
{
    g_free(raw);
}

const Format raw_format = {"headerless samples", NULL, raw_open, raw_read, raw_close};
