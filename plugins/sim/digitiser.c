#include "digitiser.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "sampler.h"

#define NOISE_BITS 12
#define NOISE_POINTS (1 << NOISE_BITS)
/* A range set from the signal is never narrower, so that a steady level has one too. */
#define LEAST_SIGNAL_V 0.05

struct SimChannel {
    const SimDigitiser *digitiser;
    SimScale scale;
    SimFilter front_end;
    SimSincTable sinc;
    float ticks[SIM_SINC_TAPS + SIM_MAX_LINE_TICKS];
    size_t tick_count;
    uint64_t position, step; /* of the next sample among the ticks, in fixed point */
    uint64_t noise_state;
    float noise[NOISE_POINTS]; /* in counts; a sample's noise is the sum of two */
};

/* Knuth's 64-bit congruential generator. Only its high bits are good. */
static uint64_t next_random(uint64_t state)
{
    return state * 6364136223846793005U + 1442695040888963407U;
}

/* SplitMix64, so that neighbouring seeds start far apart. */
static uint64_t scramble(uint64_t seed)
{
    uint64_t bits = seed + 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

/* Box and Muller's points on an even spiral, which have the right mean and spread however few they are. */
static void fill_noise(float noise[NOISE_POINTS], double rms)
{
    const int pairs = NOISE_POINTS / 4;
    const double golden_angle = G_PI * (3 - sqrt(5));
    for (int i = 0; i < pairs; i++) {
        const double radius = rms * sqrt(-2 * log((i + 0.5) / pairs));
        const float x = (float)(radius * cos(i * golden_angle)), y = (float)(radius * sin(i * golden_angle));
        memcpy(noise + 4 * i, (const float[]){x, -x, y, -y}, 4 * sizeof(float));
    }
}

SimChannel *sim_channel_new(const SimDigitiser *digitiser, unsigned index, double tick_hz, double low_v,
                            double high_v)
{
    const double gain = 1 + digitiser->gain_error, counts = ldexp(1, digitiser->bits);
    const double signal_v = fmax(gain * (high_v - low_v), LEAST_SIGNAL_V) + 8 * digitiser->noise_v;
    const double range_v = digitiser->range_v > 0 ? digitiser->range_v : digitiser->headroom * signal_v;
    SimChannel *channel = g_new0(SimChannel, 1);
    channel->digitiser = digitiser;
    channel->scale = (SimScale){range_v / counts, gain * (low_v + high_v) / 2, -counts / 2, counts / 2 - 1};

    const bool filtered = digitiser->bandwidth_hz > 0;
    if (filtered)
        sim_filter_init(&channel->front_end, &(SimNetwork){.low_pass = {{1, digitiser->bandwidth_hz / 1e6}}},
                        tick_hz);
    sim_sinc_table_fill(&channel->sinc);
    const uint64_t first =
        SIM_CHANNEL_SETTLING_TICKS + filtered * SIM_FILTER_LATENCY - (SIM_SINC_TAPS / 2 - 1);
    channel->position = first << SIM_FRACTION_BITS;
    channel->step = (uint64_t)llround(
        ldexp(tick_hz / (digitiser->rate_hz * (1 + digitiser->clock_error)), SIM_FRACTION_BITS));

    channel->noise_state = scramble(digitiser->seed * SIM_OUTPUT_COUNT + index);
    fill_noise(channel->noise, digitiser->noise_v / G_SQRT2 / channel->scale.volts_per_count);
    return channel;
}

SimScale sim_channel_scale(const SimChannel *channel)
{
    return channel->scale;
}

void sim_channel_feed(SimChannel *channel, SimTrace *trace, size_t count)
{
    if (channel->digitiser->bandwidth_hz > 0)
        sim_filter_run(&channel->front_end, trace, trace, count);
    const size_t spent = MIN(channel->position >> SIM_FRACTION_BITS, channel->tick_count);
    const size_t kept = channel->tick_count - spent;
    memmove(channel->ticks, channel->ticks + spent, kept * sizeof(float));
    memcpy(channel->ticks + kept, trace->at, count * sizeof(float));
    channel->tick_count = kept + count;
    channel->position -= (uint64_t)spent << SIM_FRACTION_BITS;
}

size_t sim_channel_ready(const SimChannel *channel)
{
    if (channel->tick_count < SIM_SINC_TAPS)
        return 0;
    const uint64_t end = (uint64_t)(channel->tick_count - SIM_SINC_TAPS + 1) << SIM_FRACTION_BITS;
    return end > channel->position ? (end - channel->position + channel->step - 1) / channel->step : 0;
}

static void convert(SimChannel *channel, float *samples, size_t count)
{
    const SimScale *scale = &channel->scale;
    const float gain = (float)((1 + channel->digitiser->gain_error) / scale->volts_per_count);
    /* Counting up from the lowest code lets truncation do the rounding. */
    const float zero = (float)(0.5 - scale->lowest - scale->offset_v / scale->volts_per_count);
    const float lowest = (float)scale->lowest, top = (float)(scale->highest - scale->lowest);
    uint64_t state = channel->noise_state;
    for (size_t i = 0; i < count; i++) {
        state = next_random(state);
        const uint64_t bits = state >> (64 - 2 * NOISE_BITS);
        const float noise = channel->noise[bits % NOISE_POINTS] + channel->noise[bits / NOISE_POINTS];
        samples[i] = gain * samples[i] + (zero + noise);
    }
    channel->noise_state = state;
    for (size_t i = 0; i < count; i++) {
        const float above_floor = samples[i] > 0 ? samples[i] : 0;
        samples[i] = lowest + (float)(int32_t)(above_floor < top ? above_floor : top);
    }
}

void sim_channel_read(SimChannel *channel, float *counts, size_t count)
{
    if (counts) {
        sim_sampler()(channel->ticks, &channel->sinc, channel->position, channel->step, counts, count);
        convert(channel, counts, count);
    }
    channel->position += count * channel->step;
}
