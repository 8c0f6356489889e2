/* WAV, RF64 and FLAC, through libsndfile. Integer samples stay counts. */
#include <inttypes.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>

#include "notes.h"
#include "samples.h"

#define MAX_CHUNKS 1000
#define RUN_SAMPLES 32768
/* A program that streams WAV cannot know the size, and writes 0 or a number about 2 or 4 GiB. */
#define STREAM_SIZE_SLACK 0x10000

struct FormatState {
    Input *input;
    GError *failure; /* of the input, while libsndfile was reading it */
    uint64_t base, position;
    bool in_header;
    SNDFILE *file;
    SF_INFO layout;
    uint64_t frames_read, frames_stated;
    float *frames;
};

/* What libsndfile does not tell of a WAV file: it reads one that is cut short without complaint. */
typedef struct {
    uint64_t data_offset;
    bool streamed;
    BlCaptureNotes *notes;
} Riff;

static Match sound_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    const bool wav =
        (bytes_match(head, 0, "RIFF") || bytes_match(head, 0, "RF64")) && bytes_match(head, 8, "WAVE");
    /* FLAC's first block is always the stream information, of 34 bytes. */
    const bool flac = bytes_match(head, 0, "fLaC") && bytes_match(head, 7, "\x22");
    const bool ogg_flac = bytes_match(head, 0, "OggS") && bytes_match(head, 29, "FLAC");
    return wav || flac || ogg_flac ? MATCH_CERTAIN : MATCH_NO;
}

static sf_count_t virtual_length(void *data)
{
    const FormatState *sound = data;
    return input_is_seekable(sound->input) ? (sf_count_t)(input_size(sound->input) - sound->base)
                                           : INT64_MAX / 16;
}

static sf_count_t virtual_tell(void *data)
{
    const FormatState *sound = data;
    return (sf_count_t)sound->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *data)
{
    FormatState *sound = data;
    const uint64_t from = whence == SEEK_CUR   ? sound->position
                          : whence == SEEK_END ? (uint64_t)virtual_length(data)
                                               : 0;
    sound->position = MIN(from + (uint64_t)offset, (uint64_t)INT64_MAX / 2);
    return virtual_tell(data);
}

/* libsndfile jumps about in a header, so until it is done a pipe is only peeked at. */
static sf_count_t virtual_read(void *buffer, sf_count_t size, void *data)
{
    FormatState *sound = data;
    sf_count_t done = 0;
    while (done < size && !sound->failure) {
        const uint64_t offset = sound->base + sound->position;
        const bool peeking = sound->in_header && !input_is_seekable(sound->input);
        const uint64_t ahead = peeking ? offset : 0;
        Bytes bytes;
        if (ahead >= INPUT_WINDOW || (!peeking && !input_seek(sound->input, offset, &sound->failure)) ||
            !input_peek(sound->input, ahead + 1, &bytes, &sound->failure) || bytes.size <= ahead)
            break;
        const size_t count = MIN(bytes.size - ahead, (uint64_t)(size - done));
        memcpy((uint8_t *)buffer + done, bytes.data + ahead, count);
        done += (sf_count_t)count;
        sound->position += count;
    }
    return done;
}

static bool is_stream_size(uint64_t size)
{
    return size == 0 ||
           (size <= UINT32_MAX && (size + STREAM_SIZE_SLACK) % (1u << 31) <= 2 * STREAM_SIZE_SLACK &&
            size > STREAM_SIZE_SLACK);
}

/* Leaves the input at its start, and a pipe unread. */
static bool find_data(Input *input, Riff *riff, uint64_t *data_size, GError **error)
{
    uint64_t offset = 12, large_size = 0;
    for (Bytes head; offset + 32 <= INPUT_WINDOW;) {
        if (!input_need(input, offset + 8, "its header", &head, error))
            return false;
        const uint64_t size = load_unsigned(head.data + offset + 4, 4, false);
        if (bytes_match(head, offset, "data")) {
            riff->data_offset = offset + 8;
            *data_size = bytes_match(head, 0, "RF64") ? large_size : size;
            return true;
        }
        if (bytes_match(head, offset, "ds64")) {
            if (!input_need(input, offset + 24, "its header", &head, error))
                return false;
            large_size = load_unsigned(head.data + offset + 16, 8, false);
        }
        offset += 8 + size + size % 2;
    }
    return input_fail(input, error,
                      "the file is damaged, or its header is over the limit of %d MiB; save it again",
                      INPUT_WINDOW >> 20);
}

static bool find_notes(Input *input, uint64_t offset, Riff *riff, GError **error)
{
    for (int i = 0; i < MAX_CHUNKS && offset + 8 <= input_size(input); i++) {
        uint8_t header[8];
        if (!input_read_exactly(input, offset, header, sizeof header, "a chunk", error))
            return false;
        const uint64_t size = load_unsigned(header + 4, 4, false);
        if (memcmp(header, BL_NOTES_RIFF_CHUNK, 4) == 0)
            return input_seek(input, offset + 8, error) && (riff->notes = notes_read(input, size, error));
        offset += 8 + size + size % 2;
    }
    return true;
}

static bool walk_riff(Input *input, Riff *riff, GError **error)
{
    uint64_t size = 0;
    Bytes head;
    if (!find_data(input, riff, &size, error) || !input_peek(input, 8, &head, error))
        return false;
    const uint64_t riff_size = load_unsigned(head.data + 4, 4, false);
    const bool complete = size > 0 && riff_size + 8 == input_size(input);
    riff->streamed = bytes_match(head, 0, "RF64") ? size == 0 : is_stream_size(size) && !complete;
    if (riff->streamed)
        return true;
    if (!input_make_seekable(input, error))
        return false;
    if (size > input_size(input) - riff->data_offset)
        return input_fail_short(input, input_size(input), "its samples", error);
    const uint64_t end = riff->data_offset + size + size % 2;
    if (!find_notes(input, end, riff, error))
        return false;
    /* Some programs overstate the size by the 8 bytes that it should leave out. */
    return riff->notes || is_stream_size(riff_size) || riff_size <= input_size(input) ||
           input_fail_short(input, input_size(input), "what follows its samples", error);
}

static bool fail_sound(FormatState *sound, const char *cause, GError **error)
{
    if (sound->failure) {
        g_propagate_error(error, g_steal_pointer(&sound->failure));
        return false;
    }
    return input_fail(sound->input, error,
                      "the file is damaged or cut short at sample %" PRIu64 " (%s); copy or save it again",
                      sound->frames_read, cause);
}

static bool start(FormatState *sound, GError **error)
{
    static SF_VIRTUAL_IO io = {virtual_length, virtual_seek, virtual_read, NULL, virtual_tell};
    sound->position = 0;
    sound->in_header = true;
    sound->file = sf_open_virtual(&io, SFM_READ, &sound->layout, sound);
    sound->in_header = false;
    if (!sound->file)
        return fail_sound(sound, sf_strerror(NULL), error);
    sf_command(sound->file, SFC_SET_NORM_FLOAT, NULL, SF_FALSE);
    return true;
}

/* 0 for floats, and -1 for codings that do not keep a waveform. */
static int integer_bits(const SF_INFO *layout)
{
    switch (layout->format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return 8;
    case SF_FORMAT_PCM_16:
        return 16;
    case SF_FORMAT_PCM_24:
        return 24;
    case SF_FORMAT_PCM_32:
        return 32;
    case SF_FORMAT_FLOAT:
    case SF_FORMAT_DOUBLE:
        return 0;
    default:
        return -1;
    }
}

static bool describe(FormatState *sound, const Opening *opening, bool wav, GError **error)
{
    BlSourceInfo *info = opening->info;
    const int bits = integer_bits(&sound->layout);
    if (bits < 0)
        return input_fail(sound->input, error,
                          "its samples are compressed with loss; save them as PCM or float");
    for (int i = 0; i < MIN(sound->layout.channels, BL_MAX_CHANNELS + 1); i++) {
        g_autofree char *name = g_strdup_printf("CH%d", i + 1);
        const size_t channel = bl_info_add_channel(info, name, BL_CHANNEL_ANALOG);
        if (bits > 0)
            bl_info_set_rails(info, channel, -ldexp(1, bits - 1), ldexp(1, bits - 1) - 1);
    }
    g_autofree char *description =
        bits > 0 ? g_strdup_printf("%s, %d bit", wav ? "WAV" : "FLAC", bits) : g_strdup("WAV, float");
    bl_info_set_description(info, description);
    bl_info_set_rate(info, sound->layout.samplerate);
    bl_info_set_length(info, sound->frames_stated);
    return true;
}

/* Past the size that a stream's header claims, libsndfile would stop: so read on without the header. */
static bool restart_as_stream(FormatState *sound, uint64_t data_offset, GError **error)
{
    g_clear_pointer(&sound->file, sf_close);
    sound->layout.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (sound->layout.format & SF_FORMAT_SUBMASK);
    sound->base = data_offset;
    return start(sound, error);
}

static bool prepare(FormatState *sound, const Opening *opening, Riff *riff, GError **error)
{
    Bytes head;
    if (!input_need(sound->input, 12, "its header", &head, error))
        return false;
    const bool wav = bytes_match(head, 8, "WAVE");
    if (bytes_match(head, 0, "OggS"))
        return input_fail(
            sound->input, error,
            "this is FLAC inside Ogg, which cannot be read; pipe it in through ffmpeg -i FILE -f wav -");
    if ((wav && !walk_riff(sound->input, riff, error)) || !start(sound, error))
        return false;
    if (!riff->streamed && sound->layout.frames < SF_COUNT_MAX)
        sound->frames_stated = sound->layout.frames;
    return describe(sound, opening, wav, error) &&
           (!riff->streamed || restart_as_stream(sound, riff->data_offset, error)) &&
           (!riff->notes || notes_apply(riff->notes, opening, error));
}

static void sound_close(FormatState *sound)
{
    g_clear_pointer(&sound->file, sf_close);
    g_clear_error(&sound->failure);
    g_free(sound->frames);
    g_free(sound);
}

static FormatState *sound_open(const Opening *opening, GError **error)
{
    FormatState *sound = g_new(FormatState, 1);
    *sound = (FormatState){.input = opening->input, .frames = g_new(float, RUN_SAMPLES)};
    Riff riff = {0};
    if (!prepare(sound, opening, &riff, error))
        g_clear_pointer(&sound, sound_close);
    bl_capture_notes_free(riff.notes);
    return sound;
}

static ptrdiff_t sound_read(FormatState *sound, BlBlock *block, size_t most, GError **error)
{
    const size_t channels = sound->layout.channels;
    float *direct = channels == 1 ? bl_block_samples(block, 0) : NULL;
    const sf_count_t count = sf_readf_float(sound->file, direct ? direct : sound->frames,
                                            (sf_count_t)MIN(most, RUN_SAMPLES / channels));
    sound->frames_read += MAX(count, 0);
    if (sound->failure || sf_error(sound->file) ||
        (count <= 0 && sound->frames_read < sound->frames_stated)) {
        fail_sound(sound, sf_error(sound->file) ? sf_strerror(sound->file) : "more were stated", error);
        return -1;
    }
    for (size_t channel = 0; !direct && channel < channels; channel++) {
        float *samples = bl_block_samples(block, channel);
        for (sf_count_t i = 0; samples && i < count; i++)
            samples[i] = sound->frames[i * channels + channel];
    }
    return (ptrdiff_t)count;
}

const Format sound_format = {sound_probe, sound_open, sound_read, sound_close};
