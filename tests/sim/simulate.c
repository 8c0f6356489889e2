#include "simulate.h"

#include "core/request.h"
#include "dsp/fit.h"
#include "support/check.h"

Recording *simulate_in_blocks(const char *address, uint64_t channels, size_t block_size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlRequest) request = bl_request_parse(&bl_plugin, address, &(BlSourceOptions){0}, NULL, &error);
    BlSourceInfo info = {0};
    BlSource *source = request ? bl_plugin.open(request, &info, &error) : NULL;
    g_assert_no_error(error);
    g_assert(!info.endless);

    Recording *recording = g_new0(Recording, 1);
    recording->rate_hz = info.rate_hz;
    g_autoptr(BlBlock) block = bl_block_new(channels, block_size);
    for (size_t i = 0; i < info.channel_count; i++)
        recording->samples[i] = block->samples[i] ? g_new(float, info.length) : NULL;
    for (ptrdiff_t count; (count = bl_plugin.read(source, block, &error)) > 0; recording->count += count) {
        g_assert(recording->count + count <= info.length);
        for (size_t i = 0; i < info.channel_count; i++) {
            const BlChannel *channel = &info.channels[i];
            const double unit = channel->kind == BL_CHANNEL_ANALOG ? 1e3 : 1;
            for (ptrdiff_t n = 0; recording->samples[i] && n < count; n++)
                recording->samples[i][recording->count + n] =
                    (float)(unit * (block->samples[i][n] * channel->volts_per_unit + channel->offset_v));
        }
    }
    assert_int_equal(recording->count, info.length);
    bl_plugin.close(source);
    bl_info_clear(&info);
    return recording;
}

Recording *simulate(const char *address, uint64_t channels)
{
    return simulate_in_blocks(address, channels, 1 << 16);
}

void recording_free(Recording *recording)
{
    for (size_t i = 0; i < G_N_ELEMENTS(recording->samples); i++)
        g_free(recording->samples[i]);
    g_free(recording);
}

char *refusal(const char *address)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlRequest) request = bl_request_parse(&bl_plugin, address, &(BlSourceOptions){0}, NULL, &error);
    BlSourceInfo info = {0};
    BlSource *source = request ? bl_plugin.open(request, &info, &error) : NULL;
    if (source)
        bl_plugin.close(source);
    bl_info_clear(&info);
    return error ? g_strdup(error->message) : NULL;
}

double crossing_us(const Recording *recording, size_t channel, double level, bool rising, double after_us)
{
    const float *samples = recording->samples[channel];
    for (size_t i = (size_t)ceil(after_us * recording->rate_hz / 1e6); i + 1 < recording->count; i++)
        if ((samples[i] < level) == rising && (samples[i + 1] < level) != rising)
            return ((double)i + (level - samples[i]) / (samples[i + 1] - samples[i])) * 1e6 /
                   recording->rate_hz;
    return NAN;
}

Tone fit_tone(const Recording *recording, size_t channel, double hz, double from_us, double to_us)
{
    const size_t end = (size_t)(to_us * recording->rate_hz / 1e6);
    g_assert(from_us >= 0 && end <= recording->count);
    BlFit fit = {.terms = 3};
    for (size_t i = (size_t)(from_us * recording->rate_hz / 1e6); i < end; i++) {
        const double phase = 2 * G_PI * hz * (double)i / recording->rate_hz;
        bl_fit_add(&fit, (const double[]){1, sin(phase), cos(phase)}, recording->samples[channel][i]);
    }
    BlFitSolution solution;
    assert_true(bl_fit_solve(&fit, &solution));
    return (Tone){solution.coefficient[0], 2 * (solution.coefficient[1] + I * solution.coefficient[2]),
                  sqrt(fmax(solution.residual, 0) / (double)fit.count)};
}

double lead_deg(double complex wave, double complex reference)
{
    return carg(wave / reference) * 180 / G_PI;
}
