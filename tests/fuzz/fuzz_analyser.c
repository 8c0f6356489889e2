/* The analyser on arbitrary samples. Random bytes almost never lock, so the input is a script: it draws
 * lines of video from its own bytes, with any levels, widths and tones, and drops raw samples among them. */
#include <math.h>
#include <string.h>

#include "core/analyser.h"
#include "fuzz/fuzz.h"

#define MOST_SAMPLES 400000

typedef struct {
    const uint8_t *data;
    size_t left;
    BlAnalyser *analyser;
    double per_us, phase;
    float gain;
    size_t fed;
} Script;

static unsigned next(Script *script)
{
    if (script->left == 0)
        return 0;
    script->left--;
    return *script->data++;
}

static void feed(Script *script, const float *samples, size_t count)
{
    bl_analyser_feed(script->analyser,
                     (const float *[BL_ROLE_COUNT]){samples, samples, samples, NULL, samples}, count);
    script->fed += count;
}

static void draw_lines(Script *script)
{
    enum { STEPS = 8, MOST_LINE = 12000 };
    const unsigned lines = next(script) + 1;
    const double line_us = 0.5 * next(script), sync_us = 0.2 * next(script);
    const double burst = next(script), radians = 2 * G_PI * 0.02 * next(script) / script->per_us;
    const double swing = G_PI * next(script) / 256;
    double level[STEPS], colour[STEPS];
    for (size_t i = 0; i < STEPS; i++) {
        level[i] = 4.0 * next(script) - 100;
        colour[i] = next(script);
    }
    const size_t count = MIN((size_t)(line_us * script->per_us), MOST_LINE);
    static float line[MOST_LINE];
    for (unsigned n = 0; n < lines && script->fed < MOST_SAMPLES; n++) {
        const double complex step = cexp(I * radians);
        double complex carrier = cexp(I * (script->phase + swing * (n % 2)));
        for (size_t i = 0; i < count; i++, carrier *= step) {
            const double t = (double)i / script->per_us;
            const size_t bar = STEPS * i / count;
            const double value = t < sync_us                   ? -300
                                 : t > 5.5 && t < 8            ? burst * cimag(carrier)
                                 : t > 10 && t < line_us - 1.5 ? level[bar] + colour[bar] * creal(carrier)
                                                               : 0;
            line[i] = script->gain * (float)value;
        }
        script->phase = fmod(script->phase + radians * (double)count, 2 * G_PI);
        feed(script, line, count);
    }
}

static void drop_samples(Script *script)
{
    float samples[256];
    const size_t wanted = next(script), count = MIN(wanted, script->left / sizeof(float));
    memcpy(samples, script->data, count * sizeof(float));
    script->data += count * sizeof(float);
    script->left -= count * sizeof(float);
    feed(script, samples, count);
}

static void observe(const Script *script)
{
    g_autoptr(BlObservation) observation = bl_analyser_observe(script->analyser, NULL);
    if (!observation)
        return;
    g_autoptr(BlResult) result = bl_result_new();
    bl_measure(observation, result);
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->reason ? !isnan(measurement->value) : !(measurement->uncertainty >= 0))
            g_error("%s has neither a sound value nor a reason", measurement->quantity.id);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const double RATES_HZ[] = {12e6, 12e6, 14318181.8, 12e6, 33e6, 90e6, 1e6, 1e12};
    static const float GAINS[] = {1, -1, 1e-30f, 1e8f};
    Script script = {.data = data, .left = size};
    const unsigned setup = next(&script), flags = next(&script);
    const BlChannel channel = {.calibrated = flags & 1,
                               .volts_per_unit = 1e-3,
                               .rail_low = flags & 2 ? -290 : -INFINITY,
                               .rail_high = 800};
    const BlChannel *const channels[BL_ROLE_COUNT] = {
        flags & 4 ? NULL : &channel, flags & 8 ? &channel : NULL, flags & 4 ? &channel : NULL, NULL,
        flags & 16 ? &channel : NULL};
    const BlAnalysisOptions options = {.keep_frame = flags & 32, .follow = flags & 64};
    g_autoptr(BlAnalyser) analyser = script.analyser =
        bl_analyser_new(RATES_HZ[setup % 8], channels, &options);
    script.per_us = RATES_HZ[setup % 8] / 1e6;
    script.gain = GAINS[setup / 8 % 4];
    for (int steps = 0; steps < 48 && script.left > 0; steps++) {
        const unsigned action = next(&script) % 16;
        if (action < 12)
            draw_lines(&script);
        else if (action == 12)
            drop_samples(&script);
        else if (action == 13)
            bl_analyser_end_record(analyser);
        else if (action == 14)
            bl_analyser_reset(analyser);
        else
            script.gain = -script.gain;
    }
    bl_analyser_end_record(analyser);
    observe(&script);
    return 0;
}
