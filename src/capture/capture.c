#include "capture/capture.h"

#include <string.h>
#include <sys/stat.h>

#include "capture/writer.h"
#include "core/output.h"

typedef struct {
    const char *extension;
    const BlWriter *writer;
    const char *coding;
    bool raw;
} Kind;

static const Kind KINDS[] = {
    {"sr", &bl_writer_sigrok, "f32", false},  {"wav", &bl_writer_wav, "f32", false},
    {"f32", &bl_writer_float, "f32", true},   {"raw", &bl_writer_float, "f32", true},
    {"bin", &bl_writer_float, "f32", true},   {"s16", &bl_writer_integer, "s16", true},
    {"u16", &bl_writer_integer, "u16", true}, {"s8", &bl_writer_integer, "s8", true},
    {"u8", &bl_writer_integer, "u8", true},
};

/* How one saved channel comes from the source: stored = sample × gain + offset. */
typedef struct {
    size_t channel;
    double gain, offset;
} Origin;

struct BlCapture {
    const Kind *kind;
    uint64_t channels;
    Origin origins[BL_MAX_CHANNELS];
    BlCaptureNotes *notes;
    BlOutput *output;
    BlOutput *beside; /* a raw file's notes; NULL for a pipe */
    BlWriterState *state;
    float *run; /* BL_WRITER_RUN samples of each saved channel */
};

static const Kind *find_kind(const BlCaptureTarget *target, GError **error)
{
    const char *dot = strrchr(target->path, '.');
    const char *name = target->kind ? target->kind : dot ? dot + 1 : "";
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (g_ascii_strcasecmp(name, KINDS[i].extension) == 0)
            return &KINDS[i];
    if (target->kind)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "cannot save as \"%s\"; choose " BL_CAPTURE_KINDS, name);
    else
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "\"%s\" does not say what kind of file to save; use the extension " BL_CAPTURE_KINDS
                    ", or give one of them with --as",
                    target->path);
    return NULL;
}

static uint64_t default_channels(const Kind *kind, const BlSourceInfo *info)
{
    if (!kind->raw)
        return UINT64_MAX >> (BL_MAX_CHANNELS - info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++)
        if (info->channels[i].kind == BL_CHANNEL_ANALOG)
            return (uint64_t)1 << i;
    return 1;
}

static float stored(const Origin *origin, double sample)
{
    return (float)(sample * origin->gain + origin->offset);
}

/* Floats are stored in volts, where those are known, since that is what other programs expect. */
static void add_channel(BlCapture *capture, const BlChannel *source, size_t index)
{
    BlSourceInfo *info = &capture->notes->info;
    Origin *origin = &capture->origins[info->channel_count];
    BlChannel *channel = &info->channels[info->channel_count++];
    *channel = *source;
    channel->name = g_strdup(source->name);
    *origin = (Origin){index, 1, 0};
    if (!source->calibrated || capture->kind->writer == &bl_writer_integer)
        return;
    *origin = (Origin){index, source->volts_per_unit, source->offset_v};
    channel->volts_per_unit = 1;
    channel->offset_v = 0;
    channel->rail_low = stored(origin, origin->gain > 0 ? source->rail_low : source->rail_high);
    channel->rail_high = stored(origin, origin->gain > 0 ? source->rail_high : source->rail_low);
}

static bool describe(BlCapture *capture, const BlSourceInfo *info, GError **error)
{
    BlCaptureNotes *notes = capture->notes = bl_capture_notes_new();
    notes->coding = g_strdup(capture->kind->coding);
    notes->info.description = g_strdup(info->description);
    notes->info.rate_hz = info->rate_hz;
    notes->info.endless = info->endless;
    for (size_t i = 0; i < info->channel_count; i++)
        if (capture->channels >> i & 1)
            add_channel(capture, &info->channels[i], i);
    capture->run = g_new(float, BL_WRITER_RUN * notes->info.channel_count);
    if (!capture->kind->raw || notes->info.channel_count == 1)
        return true;
    g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE,
                        "a raw file holds one channel; choose one, or save as sr or wav");
    return false;
}

static bool open_outputs(BlCapture *capture, const BlCaptureTarget *target, GError **error)
{
    if (!(capture->output = bl_output_open(target->path, target->input, error)))
        return false;
    struct stat file;
    const bool in_place =
        strcmp(target->path, "-") == 0 || (stat(target->path, &file) == 0 && !S_ISREG(file.st_mode));
    if (!capture->kind->raw || in_place)
        return true;
    g_autofree char *path = g_strconcat(target->path, BL_NOTES_SUFFIX, NULL);
    return (capture->beside = bl_output_open(path, target->input, error)) != NULL;
}

static bool start(BlCapture *capture, const BlCaptureTarget *target, const BlSourceInfo *info, GError **error)
{
    if (!(capture->kind = find_kind(target, error)))
        return false;
    capture->channels = target->channels ? target->channels : default_channels(capture->kind, info);
    if (!describe(capture, info, error) || !open_outputs(capture, target, error))
        return false;
    capture->state = capture->kind->writer->open(bl_output_stream(capture->output), capture->notes, error);
    return capture->state != NULL;
}

BlCapture *bl_capture_new(const BlCaptureTarget *target, const BlSourceInfo *info, GError **error)
{
    BlCapture *capture = g_new0(BlCapture, 1);
    if (!start(capture, target, info, error))
        g_clear_pointer(&capture, bl_capture_free);
    return capture;
}

void bl_capture_free(BlCapture *capture)
{
    if (!capture)
        return;
    if (capture->state)
        capture->kind->writer->free(capture->state);
    bl_output_free(capture->output);
    bl_output_free(capture->beside);
    bl_capture_notes_free(capture->notes);
    g_free(capture->run);
    g_free(capture);
}

uint64_t bl_capture_channels(const BlCapture *capture)
{
    return capture->channels;
}

bool bl_capture_is_raw(const BlCapture *capture)
{
    return capture->kind->raw;
}

const BlCaptureNotes *bl_capture_saved(const BlCapture *capture)
{
    return capture->notes;
}

static void write_run(BlCapture *capture, const BlBlock *block, size_t first, size_t count)
{
    const float *samples[BL_MAX_CHANNELS];
    for (size_t channel = 0; channel < capture->notes->info.channel_count; channel++) {
        const Origin *origin = &capture->origins[channel];
        float *run = capture->run + channel * BL_WRITER_RUN;
        for (size_t i = 0; i < count; i++)
            run[i] = stored(origin, block->samples[origin->channel][first + i]);
        samples[channel] = run;
    }
    capture->kind->writer->write(capture->state, samples, count);
}

bool bl_capture_write(BlCapture *capture, const BlBlock *block, GError **error)
{
    BlCaptureNotes *notes = capture->notes;
    if (block->begins_record && block->count > 0 && notes->info.length > 0) {
        if (notes->record_starts->len + 1 == BL_NOTES_MAX_RECORDS) {
            g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT,
                        "a capture file holds at most %d records; save fewer, or make them longer",
                        BL_NOTES_MAX_RECORDS);
            return false;
        }
        g_array_append_val(notes->record_starts, notes->info.length);
    }
    for (size_t first = 0; first < block->count; first += BL_WRITER_RUN)
        write_run(capture, block, first, MIN(block->count - first, BL_WRITER_RUN));
    notes->info.length += block->count;
    /* After a write error a commit only reports it, and so a full disk ends the capture at once. */
    return !ferror(bl_output_stream(capture->output)) || bl_output_commit(capture->output, error);
}

bool bl_capture_finish(BlCapture *capture, GError **error)
{
    if (capture->notes->info.length == 0) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_INPUT,
                            "the source gave no samples, so nothing was saved; check it with burstlock info");
        return false;
    }
    const BlWriter *writer = capture->kind->writer;
    if (writer->finish && !writer->finish(capture->state, error))
        return false;
    if (capture->beside) {
        g_autofree char *text = bl_capture_notes_print(capture->notes);
        FILE *stream = bl_output_stream(capture->beside);
        /* Find a full disk now, before the samples replace a file that the old notes describe. */
        if (fputs(text, stream) < 0 || fflush(stream) != 0)
            return bl_output_commit(capture->beside, error);
    }
    return bl_output_commit(capture->output, error) &&
           (!capture->beside || bl_output_commit(capture->beside, error));
}
