#include "measure/timing.h"

#include <math.h>

#include "dsp/interpolate.h"

#define BURST_EDGE_US 0.45 /* the time that a burst's envelope would take to rise at its steepest */
#define ENVELOPE_BAND_HZ 7e6

const char *bl_reason_logic(const BlObservation *observation)
{
    return observation->signal.logic ? "logic channels carry timing only; capture the video for this" : NULL;
}

const char *bl_reason_no_burst(const BlObservation *observation)
{
    return observation->signal.logic       ? bl_reason_logic(observation)
           : observation->signal.has_burst ? NULL
                                           : "the signal has no colour burst";
}

BlEstimate bl_luma_crossing_us(const BlAverage *average, double level_mv, double from_us, double to_us)
{
    const float *detail = bl_average_detail(average);
    const double at = bl_crossing(detail, average->count, level_mv, bl_average_index(average, from_us),
                                  bl_average_index(average, to_us));
    const double half = fmax(0.5, 20e-9 * average->rate_hz);
    const double slope = (bl_interpolate(detail, average->count, at + half) -
                          bl_interpolate(detail, average->count, at - half)) /
                         (2 * half);
    return (BlEstimate){bl_average_time_us(average, at),
                        hypot(average->luma_noise_mv, average->blanking_noise_mv) / fabs(slope) * 1e6 /
                            average->rate_hz};
}

BlEstimate bl_horizontal_chroma_mv(const BlObservation *observation, double from_us, double to_us)
{
    const BlAverage *average = observation->horizontal;
    BlEstimate size = {0, 0};
    for (size_t kind = 0; kind < 2; kind++) {
        if (!average->chroma_mv[kind])
            continue;
        double error;
        const double weight = 2 * (double)average->chroma_lines[kind] / (double)average->lines;
        size.value += weight * cabs(bl_average_chroma(average, kind, from_us, to_us, &error));
        size.error = hypot(size.error, weight * error);
    }
    return size;
}

double bl_burst_edge_error_us(const BlObservation *observation)
{
    const BlLayout *layout = &observation->layout;
    const BlEstimate size = bl_horizontal_chroma_mv(observation, layout->burst_from_us, layout->burst_to_us);
    /* That error is of a mean under a window over the whole burst; an edge is read at one instant. */
    const double instants = ENVELOPE_BAND_HZ * 1e-6 * (layout->burst_to_us - layout->burst_from_us) / 1.5;
    return BURST_EDGE_US * size.error * sqrt(instants) / size.value;
}

BlEstimate bl_estimate_less_noise_range(double range, double noise, double count)
{
    /* Noise adds nothing to a range with two sharp extremes, and all of its own to none at all. */
    const double added = fmin(range, 2 * noise * sqrt(2 * log(fmax(count, 2))));
    return (BlEstimate){range - added / 2, (added / 2 + noise) / BL_COVERAGE};
}

double bl_history_step_ms(const BlObservation *observation, const BlLineRecord *record)
{
    return 1e3 * (record->run == record[-1].run ? record->time_s - record[-1].time_s
                                                : 1 / observation->raster.line_hz.value);
}
