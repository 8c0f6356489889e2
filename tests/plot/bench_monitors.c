/* The processor time to draw each monitor in a quarter of a 1366x768 window, and alone in it. */
#include <stdio.h>
#include <time.h>

#include "shot.h"
#include "support/ideal_frame.h"

#define FRAMES 40

/* The least of many, which leaves out what other programs did to the caches. */
static double draw_ms(BlViewId view, int width, int height, const BlObservation *observation)
{
    g_autoptr(BlResult) result = bl_result_new();
    g_autoptr(Shot) shot = shot_new(view, width, height, 1);
    double least_ms = G_MAXDOUBLE;
    for (int i = 0; i < FRAMES; i++) {
        const BlScene scene = {.observation = observation, .result = result, .time_s = i / 25.0};
        const clock_t start = clock();
        shot_draw(shot, &scene, &(BlPlotSettings){.persistence_s = 0.2});
        const double ms = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
        least_ms = MIN(least_ms, ms);
    }
    return least_ms;
}

static void bench(BlStandardId standard, double rate_hz)
{
    const SynthLine bars = synth_bars(bl_standard(standard)->system, 0.75);
    Synth synth = synth_standard(standard);
    synth.rate_hz = rate_hz;
    synth.noise_mv = 2;
    synth.bands[0] = &bars;
    g_autoptr(Ideal) ideal = ideal_new(standard, &synth);
    for (int size = 1; size <= 2; size++) {
        printf("%-4s %4.1f MS/s %4dx%d:", bl_standard(standard)->label, rate_hz / 1e6, 683 * size,
               384 * size);
        double total_ms = 0;
        for (BlViewId view = BL_VIEW_WAVEFORM; view <= BL_VIEW_PICTURE; view++) {
            const double ms = draw_ms(view, 683 * size, 384 * size, &ideal->observation);
            printf("  %s %4.1f", bl_view(view)->name, ms);
            total_ms += ms;
        }
        printf("  all %4.1f ms\n", total_ms);
    }
}

int main(void)
{
    bench(BL_STANDARD_NTSC, 14318181.8);
    bench(BL_STANDARD_NTSC, 40e6);
    bench(BL_STANDARD_PAL, 40e6);
    return 0;
}
