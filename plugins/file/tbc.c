/* The .tbc file of ld-decode and vhs-decode: fields of unsigned 16-bit rows, one row a line, described by
 * the JSON beside it. Its levels are the decoder's, not volts. A _chroma twin is the C of an S-video pair.
 *
 * The JSON lists every field, so it is searched as it streams by, never loaded whole. */
#include <json-glib/json-glib.h>
#include <stdio.h>
#include <string.h>

#include "core/standard.h"
#include "format.h"
#include "samples.h"

#define JSON_SUFFIX ".json"
#define PARAMETERS_KEY "\"videoParameters\""
#define FIELD_KEY "\"isFirstField\""
#define MAX_PARAMETER_BYTES 2048
#define MAX_ROW_SAMPLES 16384
#define MAX_ROWS 2048

static const SampleCoding CODING = {BL_SAMPLE_U16, false};

struct FormatState {
    Input *planes[2]; /* the second, if there is one, is ours */
    Input *json;
    uint64_t width, height;
    uint64_t fields, field; /* in all, and the next to begin */
    uint64_t left;          /* samples of the present field */
    bool padded;            /* second fields end in a row that is no line */
    bool first_field;
};

/* The samples have no signature, but the JSON starts with its parameters or with its fields. */
static Match tbc_probe(const Input *input, Bytes head G_GNUC_UNUSED)
{
    g_autofree char *path = input_companion(input, JSON_SUFFIX);
    FILE *json = path ? fopen(path, "rbe") : NULL;
    char start[PROBE_BYTES + 1] = {0};
    if (json) {
        start[fread(start, 1, PROBE_BYTES, json)] = '\0';
        fclose(json);
    }
    const bool named = path && g_str_has_suffix(path, ".tbc" JSON_SUFFIX);
    return named || strstr(start, PARAMETERS_KEY) || strstr(start, FIELD_KEY) ? MATCH_LIKELY : MATCH_NO;
}

/* Moves on to the value of the next member called `key`, and shows it; it is empty if there is none. */
static bool find_member(Input *json, const char *key, Bytes *value, GError **error)
{
    const size_t length = strlen(key);
    for (const uint8_t *found = NULL; !found;) {
        if (!input_peek(json, 2 * length, value, error))
            return false;
        found = memmem(value->data, value->size, key, length);
        if (!found && value->size < 2 * length) {
            value->size = 0;
            return true;
        }
        input_skip(json, found ? found - value->data + length : value->size - length);
    }
    if (!input_peek(json, MAX_PARAMETER_BYTES, value, error))
        return false;
    value->size = MIN(value->size, MAX_PARAMETER_BYTES);
    for (; value->size > 0 && (g_ascii_isspace(*value->data) || *value->data == ':'); value->size--)
        value->data++;
    return true;
}

/* The object that `text` starts with, which ends at whichever brace makes it parse. */
static JsonObject *parse_object(Bytes text)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    for (size_t size = 1; bytes_match(text, 0, "{") && size <= text.size; size++)
        if (text.data[size - 1] == '}' &&
            json_parser_load_from_data(parser, (const char *)text.data, (gssize)size, NULL))
            return json_node_dup_object(json_parser_get_root(parser));
    return NULL;
}

static double number(JsonObject *object, const char *key)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    return node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_double(node) : 0;
}

static bool read_parameters(FormatState *tbc, BlSourceInfo *info, double *fields, GError **error)
{
    Bytes text;
    if (!find_member(tbc->json, PARAMETERS_KEY, &text, error))
        return false;
    g_autoptr(JsonObject) video = parse_object(text);
    const double width = number(video, "fieldWidth"), height = number(video, "fieldHeight");
    if (!(width >= 1 && width <= MAX_ROW_SAMPLES && height >= 2 && height <= MAX_ROWS)) {
        input_fail(tbc->json, error,
                   "it is damaged or cut short: no usable fieldWidth and fieldHeight stand in its "
                   "videoParameters; copy it again, or decode again");
        return false;
    }
    tbc->width = (uint64_t)width;
    tbc->height = (uint64_t)height;
    *fields = number(video, "numberOfSequentialFields");
    bl_info_set_rate(info, number(video, "sampleRate"));
    /* Rows are locked to the line, so this is the true rate; for PAL the JSON's is 100 Hz off. */
    const BlSystem *const systems[] = {&bl_system_525, &bl_system_625};
    for (size_t i = 0; i < G_N_ELEMENTS(systems); i++) {
        if (2 * tbc->height - 1 == (uint64_t)systems[i]->lines) {
            tbc->padded = true;
            bl_info_set_rate(info, width * systems[i]->line_hz);
        }
    }
    return input_seek(tbc->json, 0, error);
}

static bool open_twin(FormatState *tbc, const Opening *opening, GError **error)
{
    const char *path = input_path(opening->input), *dot = strrchr(path, '.');
    if (!dot)
        return true;
    g_autofree char *twin = g_strdup_printf("%.*s_chroma%s", (int)(dot - path), path, dot);
    if (!g_file_test(twin, G_FILE_TEST_IS_REGULAR))
        return true;
    if (!(tbc->planes[1] = input_open(twin, bl_request_cancellable(opening->request), error)))
        return false;
    return input_size(tbc->planes[1]) >= tbc->fields * tbc->width * tbc->height * sample_size(CODING) ||
           input_fail_short(tbc->planes[1], input_size(tbc->planes[1]), "a field that its luma twin has",
                            error);
}

static bool prepare(FormatState *tbc, const Opening *opening, GError **error)
{
    BlSourceInfo *info = opening->info;
    g_autofree char *path = g_strconcat(input_path(opening->input), JSON_SUFFIX, NULL);
    double stated_fields = 0;
    if (!(tbc->json = input_open(path, bl_request_cancellable(opening->request), error)) ||
        !read_parameters(tbc, info, &stated_fields, error) || !input_make_seekable(opening->input, error))
        return false;
    const uint64_t size = input_size(opening->input),
                   field_bytes = tbc->width * tbc->height * sample_size(CODING);
    tbc->fields = size / field_bytes;
    if (tbc->fields == 0)
        return input_fail_short(opening->input, size, "its first field", error);
    /* A decode that was stopped by hand leaves such a file. */
    if (size % field_bytes != 0 || (double)tbc->fields < stated_fields)
        input_warn(
            opening->input, "file-cut-short",
            "The file is shorter than its JSON says, or ends within a field; its whole fields were read.");
    if (!open_twin(tbc, opening, error))
        return false;
    sample_declare_rails(CODING, info,
                         bl_info_add_channel(info, tbc->planes[1] ? "Y" : "CVBS", BL_CHANNEL_ANALOG));
    if (tbc->planes[1]) {
        sample_declare_rails(CODING, info, bl_info_add_channel(info, "C", BL_CHANNEL_ANALOG));
        bl_info_set_chroma(info, 1);
    }
    bl_info_set_description(info, "ld-decode .tbc");
    bl_info_set_length(info, tbc->width * (tbc->fields * tbc->height - (tbc->padded ? tbc->fields / 2 : 0)));
    return true;
}

static void tbc_close(FormatState *tbc)
{
    input_free(tbc->planes[1]);
    input_free(tbc->json);
    g_free(tbc);
}

static FormatState *tbc_open(const Opening *opening, GError **error)
{
    FormatState *tbc = g_new0(FormatState, 1);
    tbc->planes[0] = opening->input;
    if (!prepare(tbc, opening, error))
        g_clear_pointer(&tbc, tbc_close);
    return tbc;
}

static bool begin_field(FormatState *tbc, BlBlock *block, GError **error)
{
    Bytes value;
    if (!find_member(tbc->json, FIELD_KEY, &value, error))
        return false;
    const bool first = value.size > 0 ? bytes_match(value, 0, "true") : !tbc->first_field;
    /* Two of a kind: the decoder lost the field between them. */
    if (first == tbc->first_field)
        bl_block_begin_record(block);
    tbc->first_field = first;
    tbc->left = tbc->width * (tbc->height - (tbc->padded && !first));
    const uint64_t offset = tbc->field++ * tbc->width * tbc->height * sample_size(CODING);
    return input_seek(tbc->planes[0], offset, error) &&
           (!tbc->planes[1] || input_seek(tbc->planes[1], offset, error));
}

static ptrdiff_t tbc_read(FormatState *tbc, BlBlock *block, size_t most, GError **error)
{
    if (tbc->left == 0 && tbc->field == tbc->fields)
        return 0;
    if (tbc->left == 0 && !begin_field(tbc, block, error))
        return -1;
    const size_t count = MIN(MIN(most, tbc->left), INPUT_WINDOW / sample_size(CODING));
    for (size_t i = 0; i < G_N_ELEMENTS(tbc->planes) && tbc->planes[i]; i++) {
        Bytes bytes;
        if (!input_need(tbc->planes[i], count * sample_size(CODING), "a field", &bytes, error))
            return -1;
        if (bl_block_samples(block, i))
            samples_convert(CODING, bytes.data, count, bl_block_samples(block, i));
        input_skip(tbc->planes[i], count * sample_size(CODING));
    }
    tbc->left -= count;
    return (ptrdiff_t)count;
}

const Format tbc_format = {tbc_probe, tbc_open, tbc_read, tbc_close};
