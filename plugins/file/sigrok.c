/* A sigrok session of version 1 or 2: a zip of a key file, logic packed in bits, and analog floats in volts.
 * libsigrok's own reader gives one whole channel after another, so the channels are streamed here side by
 * side. */
#include <inttypes.h>
#include <string.h>

#include "archive.h"
#include "notes.h"
#include "samples.h"
#include "units.h"

#define DEVICE "device 1"
#define MAX_METADATA_BYTES (64 << 10)
#define MAX_UNIT_BYTES 128
#define MAX_CHANNEL_NUMBER (8 * MAX_UNIT_BYTES)
#define RUN_BYTES (128 << 10)

static const SampleCoding ANALOG = {BL_SAMPLE_F32, false};

typedef struct {
    Chunks *analog; /* NULL for logic */
    unsigned bit;
    uint64_t length;
} Trace;

struct FormatState {
    const BlSourceInfo *info;
    Archive *archive;
    Chunks *logic;
    size_t unit_bytes;
    Trace traces[BL_MAX_CHANNELS];
    uint64_t position;
    uint8_t bytes[RUN_BYTES];
};

static Match sigrok_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    return bytes_match(head, 0, "PK\3\4") ? MATCH_CERTAIN : MATCH_NO;
}

static GKeyFile *read_metadata(Archive *archive, const Input *input, GError **error)
{
    if (!archive_has(archive, "version") || !archive_has(archive, "metadata")) {
        const bool spreadsheet =
            archive_has(archive, "[Content_Types].xml") || archive_has(archive, "mimetype");
        input_fail(input, error,
                   spreadsheet
                       ? "this is a spreadsheet, which cannot be read; save it as CSV"
                       : "this zip archive is not a sigrok session; unpack it, or export the capture as CSV");
        return NULL;
    }
    size_t size;
    g_autofree char *version = archive_read_text(archive, "version", MAX_METADATA_BYTES, &size, error);
    g_autofree char *text =
        version ? archive_read_text(archive, "metadata", MAX_METADATA_BYTES, &size, error) : NULL;
    if (!text)
        return NULL;
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)size);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (strcmp(g_strstrip(version), "1") != 0 && strcmp(version, "2") != 0)
        input_fail(input, error, "it is a sigrok session of version %.8s, not 1 or 2; export it as CSV",
                   version);
    else if (!g_key_file_load_from_data(keys, valid, strlen(valid), G_KEY_FILE_NONE, NULL) ||
             !g_key_file_has_group(keys, DEVICE))
        input_fail(input, error, "its metadata is damaged: it describes no device; save it again");
    else
        return g_steal_pointer(&keys);
    return NULL;
}

/* "12 MHz", "12M" or "12000000". 0 if unknown. */
static double stated_rate_hz(GKeyFile *keys)
{
    g_autofree char *text = g_key_file_get_value(keys, DEVICE, "samplerate", NULL);
    if (!text)
        return 0;
    char *end;
    const double number = g_ascii_strtod(text, &end);
    g_strstrip(end);
    g_autofree char *spelt = g_strconcat(end, strlen(end) < 2 ? "Hz" : "", NULL);
    const Unit unit = unit_named(spelt);
    return unit.quantity == QUANTITY_HERTZ ? rate_rounded(number * unit.factor, 0) : 0;
}

static char *channel_name(GKeyFile *keys, const char *kind, unsigned number)
{
    g_autofree char *key = g_strdup_printf("%s%u", kind, number);
    g_autofree char *name = g_key_file_get_string(keys, DEVICE, key, NULL);
    return name ? g_strdup(g_strstrip(name)) : NULL;
}

static bool add_logic(FormatState *sigrok, GKeyFile *keys, const Opening *opening, GError **error)
{
    g_autofree char *stem = g_key_file_get_value(keys, DEVICE, "capturefile", NULL);
    if (!stem)
        return true;
    if (!(sigrok->logic = chunks_open(sigrok->archive, g_strstrip(stem), error)))
        return false;
    if (chunks_size(sigrok->logic) == 0)
        return true;
    const int unit_bytes = g_key_file_get_integer(keys, DEVICE, "unitsize", NULL);
    if (unit_bytes < 1 || unit_bytes > MAX_UNIT_BYTES)
        return input_fail(opening->input, error,
                          "its metadata is damaged: unitsize is not from 1 to %d; save it again",
                          MAX_UNIT_BYTES);
    sigrok->unit_bytes = unit_bytes;
    /* Only the channels that were enabled have names. */
    for (unsigned bit = 0; bit < 8 * sigrok->unit_bytes; bit++) {
        g_autofree char *name = channel_name(keys, "probe", bit + 1);
        if (name)
            sigrok->traces[bl_info_add_channel(opening->info, name, BL_CHANNEL_LOGIC)] =
                (Trace){NULL, bit, chunks_size(sigrok->logic) / sigrok->unit_bytes};
    }
    return true;
}

static bool add_analog(FormatState *sigrok, GKeyFile *keys, BlSourceInfo *info, GError **error)
{
    for (unsigned number = 1; number <= MAX_CHANNEL_NUMBER && !info->too_many_channels; number++) {
        g_autofree char *name = channel_name(keys, "analog", number);
        if (!name)
            continue;
        g_autofree char *stem = g_strdup_printf("analog-1-%u", number);
        Chunks *chunks = chunks_open(sigrok->archive, stem, error);
        if (!chunks)
            return false;
        const uint64_t length = chunks_size(chunks) / sample_size(ANALOG);
        const size_t channel = length > 0 ? bl_info_add_channel(info, name, BL_CHANNEL_ANALOG) : 0;
        if (length == 0 || info->too_many_channels) {
            chunks_free(chunks);
            continue;
        }
        sigrok->traces[channel] = (Trace){chunks, 0, length};
        bl_info_set_volts(info, channel, 1, 0);
    }
    return true;
}

static void set_length(const FormatState *sigrok, const Opening *opening)
{
    const Trace *traces = sigrok->traces;
    size_t shortest = 0, longest = 0;
    for (size_t i = 0; i < opening->info->channel_count; i++) {
        shortest = traces[i].length < traces[shortest].length ? i : shortest;
        longest = traces[i].length > traces[longest].length ? i : longest;
    }
    bl_info_set_length(opening->info, traces[shortest].length);
    if (traces[shortest].length < traces[longest].length)
        input_warn(opening->input, "channels-unequal",
                   "%s has %" PRIu64 " samples and %s has %" PRIu64
                   ". Reading stops with the shortest channel in use.",
                   opening->info->channels[shortest].name, traces[shortest].length,
                   opening->info->channels[longest].name, traces[longest].length);
}

/* A session lists logic first. The notes know in what order the source had its channels. */
static bool restore_order(FormatState *sigrok, const BlSourceInfo *saved)
{
    for (size_t i = 0; i < saved->channel_count; i++) {
        const bool analog = saved->channels[i].kind == BL_CHANNEL_ANALOG;
        size_t from = i;
        while (from < saved->channel_count && (sigrok->traces[from].analog != NULL) != analog)
            from++;
        if (from == saved->channel_count)
            return false;
        const Trace trace = sigrok->traces[from];
        memmove(&sigrok->traces[i + 1], &sigrok->traces[i], (from - i) * sizeof trace);
        sigrok->traces[i] = trace;
    }
    return true;
}

static bool apply_notes(FormatState *sigrok, const Opening *opening, GError **error)
{
    if (!archive_has(sigrok->archive, BL_NOTES_ZIP_MEMBER))
        return true;
    size_t size;
    g_autofree char *text =
        archive_read_text(sigrok->archive, BL_NOTES_ZIP_MEMBER, BL_NOTES_MAX_BYTES, &size, error);
    g_autoptr(BlCaptureNotes) notes = text ? notes_parse(opening->input, text, size, error) : NULL;
    return notes && notes_apply(notes, opening, error) &&
           (restore_order(sigrok, &notes->info) ||
            input_fail(opening->input, error,
                       "its notes describe other channels than it holds; save it again"));
}

static bool prepare(FormatState *sigrok, const Opening *opening, GError **error)
{
    if (!(sigrok->archive = archive_open(opening->input, error)))
        return false;
    g_autoptr(GKeyFile) keys = read_metadata(sigrok->archive, opening->input, error);
    if (!keys || !add_logic(sigrok, keys, opening, error) || !add_analog(sigrok, keys, opening->info, error))
        return false;
    if (opening->info->channel_count == 0)
        return input_fail(opening->input, error, "there are no samples in this session; capture it again");
    bl_info_set_description(opening->info, "sigrok session");
    bl_info_set_rate(opening->info, stated_rate_hz(keys));
    set_length(sigrok, opening);
    return apply_notes(sigrok, opening, error);
}

static void sigrok_close(FormatState *sigrok)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_clear_pointer(&sigrok->traces[i].analog, chunks_free);
    g_clear_pointer(&sigrok->logic, chunks_free);
    g_clear_pointer(&sigrok->archive, archive_free);
    g_free(sigrok);
}

static FormatState *sigrok_open(const Opening *opening, GError **error)
{
    FormatState *sigrok = g_new0(FormatState, 1);
    sigrok->info = opening->info;
    if (!prepare(sigrok, opening, error))
        g_clear_pointer(&sigrok, sigrok_close);
    return sigrok;
}

static bool read_logic(FormatState *sigrok, BlBlock *block, size_t count, GError **error)
{
    bool unpacked = false;
    for (size_t i = 0; i < sigrok->info->channel_count; i++) {
        const Trace *trace = &sigrok->traces[i];
        if (trace->analog || !bl_block_samples(block, i))
            continue;
        if (!unpacked && !chunks_read(sigrok->logic, sigrok->bytes, count * sigrok->unit_bytes, error))
            return false;
        unpacked = true;
        samples_unpack_bit(sigrok->bytes + trace->bit / 8, sigrok->unit_bytes, trace->bit % 8, count,
                           bl_block_samples(block, i));
    }
    return true;
}

static ptrdiff_t sigrok_read(FormatState *sigrok, BlBlock *block, size_t most, GError **error)
{
    uint64_t end = UINT64_MAX;
    for (size_t i = 0; i < sigrok->info->channel_count; i++)
        if (bl_block_samples(block, i))
            end = MIN(end, sigrok->traces[i].length);
    if (end == UINT64_MAX)
        end = MAX(sigrok->info->length, sigrok->position);
    const size_t count =
        MIN(MIN(most, RUN_BYTES / MAX(sigrok->unit_bytes, sample_size(ANALOG))), end - sigrok->position);
    if (!read_logic(sigrok, block, count, error))
        return -1;
    for (size_t i = 0; i < sigrok->info->channel_count; i++) {
        if (!sigrok->traces[i].analog || !bl_block_samples(block, i))
            continue;
        if (!chunks_read(sigrok->traces[i].analog, sigrok->bytes, count * sample_size(ANALOG), error))
            return -1;
        samples_convert(ANALOG, sigrok->bytes, count, bl_block_samples(block, i));
    }
    sigrok->position += count;
    return (ptrdiff_t)count;
}

const Format sigrok_format = {sigrok_probe, sigrok_open, sigrok_read, sigrok_close};
