/* One channel of headerless little-endian integers. Counts that fit are kept as they are. Anything else
 * is scaled to the type's range, which takes the whole capture to choose: it waits in a temporary file. */
#include <errno.h>
#include <math.h>

#include "capture/writer.h"
#include "core/sample_type.h"

/* The share of the range that scaled samples fill, so that their extremes do not look clipped. */
#define FILL 0.9

struct BlWriterState {
    FILE *stream, *held;
    BlChannel *channel;
    const BlSampleTraits *type;
    float lowest, highest;
    bool whole, finite;
};

/* stored = round(sample × gain + shift) */
typedef struct {
    double gain, shift;
} Mapping;

static bool fail_holding(GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT,
                "cannot hold the samples in a temporary file: %s; make room there, or save as f32",
                g_strerror(errno));
    return false;
}

static BlWriterState *integer_open(FILE *stream, BlCaptureNotes *notes, GError **error)
{
    FILE *held = tmpfile();
    if (!held) {
        fail_holding(error);
        return NULL;
    }
    BlSampleType type = BL_SAMPLE_S16;
    bl_sample_type_find(notes->coding, &type);
    BlWriterState *raw = g_new(BlWriterState, 1);
    *raw = (BlWriterState){.stream = stream,
                           .held = held,
                           .channel = &notes->info.channels[0],
                           .type = &bl_sample_traits[type],
                           .lowest = INFINITY,
                           .highest = -INFINITY,
                           .whole = true,
                           .finite = true};
    return raw;
}

static void integer_write(BlWriterState *raw, const float *const *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float sample = samples[0][i];
        raw->lowest = MIN(raw->lowest, sample);
        raw->highest = MAX(raw->highest, sample);
        raw->whole &= sample == rintf(sample);
        raw->finite &= isfinite(sample) != 0;
    }
    fwrite(samples[0], sizeof(float), count, raw->held);
}

static Mapping choose_mapping(const BlWriterState *raw)
{
    const BlSampleTraits *type = raw->type;
    const double room = type->highest - type->lowest;
    double low = fmin(ceil(raw->channel->rail_low), raw->lowest);
    double high = fmax(floor(raw->channel->rail_high), raw->highest);
    if (high - low > room) {
        low = raw->lowest;
        high = raw->highest;
    }
    const double middles = (type->lowest + type->highest) / 2;
    if (raw->whole && high - low <= room) {
        const bool fits = low >= type->lowest && high <= type->highest;
        return (Mapping){1, fits ? 0 : floor(middles - (low + high) / 2)};
    }
    const double span = (double)raw->highest - raw->lowest;
    const double gain = span > 0 ? FILL * room / span : 1;
    return (Mapping){gain, middles - gain * (raw->lowest + span / 2)};
}

static double apply(Mapping mapping, double sample)
{
    return rint(sample * mapping.gain + mapping.shift);
}

static bool integer_finish(BlWriterState *raw, GError **error)
{
    if (!raw->finite) {
        g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT,
                    "some samples are not finite numbers, which %s cannot hold; save as f32, sr or wav",
                    raw->type->name);
        return false;
    }
    if (fseeko(raw->held, 0, SEEK_SET) != 0 || ferror(raw->held))
        return fail_holding(error);
    const Mapping mapping = choose_mapping(raw);
    const size_t size = raw->type->bytes;
    float samples[BL_WRITER_RUN];
    uint8_t bytes[BL_WRITER_RUN * sizeof(uint16_t)];
    for (size_t count; (count = fread(samples, sizeof *samples, BL_WRITER_RUN, raw->held)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            const uint32_t stored = (int32_t)apply(mapping, samples[i]);
            for (size_t byte = 0; byte < size; byte++)
                bytes[i * size + byte] = stored >> 8 * byte;
        }
        fwrite(bytes, size, count, raw->stream);
    }
    BlChannel *channel = raw->channel;
    channel->volts_per_unit /= mapping.gain;
    channel->offset_v -= mapping.shift * channel->volts_per_unit;
    channel->rail_low = apply(mapping, channel->rail_low);
    channel->rail_high = apply(mapping, channel->rail_high);
    return !ferror(raw->held) || fail_holding(error);
}

static void integer_free(BlWriterState *raw)
{
    fclose(raw->held);
    g_free(raw);
}

const BlWriter bl_writer_integer = {integer_open, integer_write, integer_finish, integer_free};
