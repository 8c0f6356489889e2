#include "support/analyse.h"

#include <math.h>

BlObservation *observe_samples(const float *video_mv, const float *chroma_mv, size_t count, double rate_hz,
                               const BlAnalysisOptions *options)
{
    char name[] = "synth";
    const BlChannel video = {.name = name,
                             .kind = BL_CHANNEL_ANALOG,
                             .calibrated = true,
                             .volts_per_unit = 1e-3,
                             .rail_low = -INFINITY,
                             .rail_high = INFINITY};
    BlChannel chroma = video;
    chroma.chroma = true;
    const BlChannel *const channels[BL_ROLE_COUNT] = {&video, chroma_mv ? &chroma : NULL};
    const float *const samples[BL_ROLE_COUNT] = {video_mv, chroma_mv};
    g_autoptr(BlAnalyser) analyser =
        bl_analyser_new(rate_hz, channels, options ? options : &(BlAnalysisOptions){0});
    bl_analyser_feed(analyser, samples, count);
    bl_analyser_end_record(analyser);
    return bl_analyser_observe(analyser, NULL);
}

BlResult *measure_samples(const float *video_mv, const float *chroma_mv, size_t count, double rate_hz,
                          const BlAnalysisOptions *options)
{
    g_autoptr(BlObservation) observation = observe_samples(video_mv, chroma_mv, count, rate_hz, options);
    if (!observation)
        return NULL;
    BlResult *result = bl_result_new();
    result->source.rate_hz = rate_hz;
    result->source.samples = count;
    result->signal = observation->signal;
    bl_measure(observation, result);
    return result;
}

BlObservation *synth_observe(const Synth *synth)
{
    g_autofree float *samples = synth_render(synth);
    return observe_samples(samples, NULL, synth_count(synth), synth->rate_hz, NULL);
}

BlResult *synth_measure(const Synth *synth)
{
    g_autofree float *samples = synth_render(synth);
    return measure_samples(samples, NULL, synth_count(synth), synth->rate_hz, NULL);
}
