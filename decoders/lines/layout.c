#include "lines/layout.h"

#include <math.h>

#include "dsp/interpolate.h"

#define REACH_US 0.8

static double crossing_us(const BlAverage *average, const float *samples, double level, double from_us,
                          double to_us)
{
    return bl_average_time_us(average,
                              bl_crossing(samples, average->count, level, bl_average_index(average, from_us),
                                          bl_average_index(average, to_us)));
}

static void fit_burst(const BlAverage *average, BlLayout *layout)
{
    const double middle_us = (layout->burst_from_us + layout->burst_to_us) / 2;
    const double core_us = 0.25 * (layout->burst_to_us - layout->burst_from_us);
    /* The burst's own part of the envelope: feedthrough is taken out, and the rest projected on it. */
    g_autofree float *envelope = g_new0(float, average->count);
    double error;
    for (size_t kind = 0; kind < 2; kind++) {
        if (!average->chroma_mv[kind])
            continue;
        const double complex steady =
            bl_average_chroma(average, kind, layout->tip_from_us, layout->tip_to_us, &error);
        const double complex burst =
            bl_average_chroma(average, kind, middle_us - core_us, middle_us + core_us, &error) - steady;
        const double complex weight = (double)average->chroma_lines[kind] / (double)average->lines / burst;
        for (size_t i = 0; i < average->count; i++)
            envelope[i] += (float)creal((average->chroma_mv[kind][i] - steady) * weight);
    }
    layout->burst_from_us = crossing_us(average, envelope, 0.5, middle_us, layout->burst_from_us - REACH_US);
    layout->burst_to_us = crossing_us(average, envelope, 0.5, middle_us, layout->burst_to_us + REACH_US);
}

BlLayoutFit bl_layout_fit(const BlAverage *horizontal, const BlLayout *rough)
{
    const float *detail = bl_average_detail(horizontal);
    const double tip =
        bl_average_level(horizontal, horizontal->luma_mv, rough->tip_from_us, rough->tip_to_us).value;
    const double middle_us = rough->sync_end_us / 2;
    BlLayoutFit fit = {*rough, crossing_us(horizontal, detail, tip / 2, middle_us, -REACH_US), -tip};
    if (isnan(fit.sync_start_us))
        fit.sync_start_us = 0;
    fit.layout.sync_end_us =
        crossing_us(horizontal, detail, tip / 2, middle_us, rough->sync_end_us + REACH_US);
    if (!isnan(rough->burst_from_us))
        fit_burst(horizontal, &fit.layout);
    fit.layout.sync_end_us -= fit.sync_start_us;
    fit.layout.burst_from_us -= fit.sync_start_us;
    fit.layout.burst_to_us -= fit.sync_start_us;
    return fit;
}
