#include "support/synth_channel.h"

#include <math.h>

#include "dsp/fft.h"
#include "support/analyse.h"

#define TRAP_Q 1.4
#define BLOCK 16384
#define OVERLAP 1024 /* longer, on each side, than any response here rings */

double complex synth_channel_response(const SynthChannel *channel, double mhz)
{
    double complex response = channel->gain != 0 ? channel->gain : 1;
    if (channel->corner_mhz > 0)
        response *= exp2(-0.5 * pow(mhz / channel->corner_mhz, 2));
    if (channel->trap_mhz > 0) {
        const double x = mhz / channel->trap_mhz;
        response *= (1 - x * x + I * channel->trap_left * x / TRAP_Q) / (1 - x * x + I * x / TRAP_Q);
    }
    return response * cexp(-I * 2e-3 * G_PI * channel->delay_ns_per_mhz2 * mhz * mhz * mhz / 3);
}

static float *filter(const float *samples, size_t count, double rate_hz, const SynthChannel *channel)
{
    float *filtered = g_new(float, count);
    g_autofree float complex *response = g_new(float complex, BLOCK);
    float complex *block = bl_fft_new_complex(BLOCK);
    for (int bin = 0; bin < BLOCK; bin++) {
        const double mhz = (bin < BLOCK / 2 ? bin : bin - BLOCK) * rate_hz / 1e6 / BLOCK;
        response[bin] = (float complex)(synth_channel_response(channel, mhz) / BLOCK);
    }
    for (size_t first = 0; first < count; first += BLOCK - 2 * OVERLAP) {
        for (size_t i = 0; i < BLOCK; i++)
            block[i] = samples[MIN(MAX(first + i, OVERLAP) - OVERLAP, count - 1)];
        bl_fft_forward(BLOCK, block);
        for (size_t bin = 0; bin < BLOCK; bin++)
            block[bin] *= response[bin];
        bl_fft_inverse(BLOCK, block);
        for (size_t i = 0; i < BLOCK - 2 * OVERLAP && first + i < count; i++)
            filtered[first + i] = crealf(block[OVERLAP + i]);
    }
    bl_fft_free_complex(block);
    return filtered;
}

BlResult *synth_measure_through(const Synth *synth, const SynthChannel *channel)
{
    Synth clean = *synth;
    clean.offset_mv = clean.noise_mv = clean.step_mv = 0;
    const size_t count = synth_count(synth);
    g_autofree float *samples = synth_render(&clean);
    g_autofree float *filtered = filter(samples, count, synth->rate_hz, channel);
    synth_digitise(synth, filtered, count);
    return measure_samples(filtered, NULL, count, synth->rate_hz, NULL);
}
