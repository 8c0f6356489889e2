/* Prints the accuracy table of docs/measurements.md: the worst error against closed-form truth, over seeded
 * NTSC and PAL screens, from an 8-bit scope and from a clean capture. Then the time that a snapshot takes. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "recognise/catalogue.h"
#include "scene.h"
#include "support/analyse.h"

#define SCREENS 20
#define FIELDS 8

typedef struct {
    const char *pattern, *unit;
    double worst[2];
} Row;

static Row rows[] = {
    {"line.frequency", "Hz", {0}},
    {"subcarrier.frequency", "Hz", {0}},
    {"sync.amplitude", "mV", {0}},
    {"sync.width", "µs", {0}},
    {"sync.*_time", "ns", {0}},
    {"burst.amplitude", "mV", {0}},
    {"burst.start", "µs", {0}},
    {"burst.width", "µs", {0}},
    {"bars.*.luma", "mV", {0}},
    {"bars.*.chroma", "mV", {0}},
    {"bars.*.phase", "°", {0}},
    {"dg.*", "%", {0}},
    {"dp.*", "°", {0}},
    {"luma.nonlinearity", "%", {0}},
    {"bar.amplitude", "mV", {0}},
    {"bar.line_time_distortion", "%", {0}},
    {"pulse.ratio", "%", {0}},
    {"pulse.width", "ns", {0}},
    {"pulse.k_factor", "%", {0}},
    {"chroma_luma.gain", "%", {0}},
    {"chroma_luma.delay", "ns", {0}},
    {"multiburst.flag", "mV", {0}},
    {"multiburst.*.amplitude", "mV", {0}},
    {"multiburst.*.frequency", "MHz", {0}},
    {"chroma.nonlinear_gain", "%", {0}},
    {"chroma.nonlinear_phase", "°", {0}},
    {"chroma.intermodulation", "%", {0}},
    {"sinx.response", "dB", {0}},
    {"sinx.group_delay", "ns", {0}},
    {"noise.snr_*", "dB", {0}},
};

static const SceneOptions DIGITISERS[2] = {
    {.rate_hz = 100e6, .noise_mv = 3, .step_mv = 6.25},
    {.rate_hz = 40e6, .noise_mv = 0.05, .step_mv = 0.05},
};

/* Returns the CPU time of recognising and measuring, in ms. A missing value counts as an infinite error. */
static double run_screen(size_t digitiser, uint32_t seed)
{
    SceneOptions options = DIGITISERS[digitiser];
    options.standard = seed % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC;
    options.fields = FIELDS;
    options.flaw = 1;
    options.seed = seed;
    g_autofree Scene *scene = scene_new(&options);
    g_autoptr(BlObservation) observation = synth_observe(&scene->synth);
    g_autoptr(BlResult) result = bl_result_new();
    const clock_t start = clock();
    if (observation) {
        bl_catalogue_free(bl_catalogue_new(observation));
        bl_measure(observation, result);
    }
    const double spent_ms = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
    for (const Truth *truth = scene->truths; truth < scene->truths + scene->count; truth++) {
        const double error = fabs(bl_result_value(result, truth->id) - truth->value);
        for (Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++)
            if (g_pattern_match_simple(row->pattern, truth->id))
                row->worst[digitiser] = isnan(error) ? INFINITY : fmax(row->worst[digitiser], error);
    }
    return spent_ms;
}

int main(void)
{
    double spent_ms = 0;
    for (size_t digitiser = 0; digitiser < G_N_ELEMENTS(DIGITISERS); digitiser++)
        for (uint32_t seed = 0; seed < SCREENS; seed++)
            spent_ms += run_screen(digitiser, seed);
    printf("| measurement | unit | 8-bit | clean |\n|---|---|---|---|\n");
    for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++)
        printf("| `%s` | %s | %.2g | %.2g |\n", row->pattern, row->unit, row->worst[0], row->worst[1]);
    printf("\nRecognising and measuring one screen: %.1f ms of CPU\n", spent_ms / (2 * SCREENS));
    return 0;
}
