/* The white bar: its amplitude, and line-time distortion, which is how far its top is from level. */
#include "measure/white_bar.h"

#include <math.h>

#include "measure/readings.h"

#define CENTRE_REACH_US 0.75
#define RUNNING_MEAN_US 0.5
#define DROPPED_US 1.0
#define POINTS 121
/* Less than this share of the bar beside it is the bar's own undershoot, not a pedestal. */
#define LEAST_PEDESTAL 0.04
#define LEVEL_METHOD 2e-4
#define METHOD_PERCENT 0.004

enum { AMPLITUDE, DISTORTION };
static const BlQuantity QUANTITIES[] = {
    {"bar.amplitude", "Bar amplitude", BL_UNIT_MV, BL_GROUP_PULSE},
    {"bar.line_time_distortion", "Line-time distortion", BL_UNIT_PERCENT, BL_GROUP_PULSE},
};

BlWhiteBar bl_white_bar(const BlSighting *sighting)
{
    const BlAverage *average = sighting->average;
    const BlSpan rough = sighting->pulses.bar;
    const BlEstimate blanking_mv = {0, average->blanking_noise_mv};
    const BlEstimate beside_mv = bl_stretch_level(average, average->luma_mv, sighting->pulses.pulse_base);
    const double rough_top_mv =
        bl_stretch_level(average, average->luma_mv, bl_span_inset(rough, DROPPED_US)).value;
    const BlEstimate base_mv = beside_mv.value > LEAST_PEDESTAL * rough_top_mv ? beside_mv : blanking_mv;
    const BlSpan span = bl_stretch_width(average, average->luma_mv, bl_span_centre_us(rough),
                                         bl_span_us(rough) / 2 + 1, (rough_top_mv + base_mv.value) / 2);
    const BlEstimate top_mv =
        bl_stretch_level(average, average->luma_mv, bl_span_around(bl_span_centre_us(span), CENTRE_REACH_US));
    return (BlWhiteBar){span, bl_estimate_difference(top_mv, blanking_mv),
                        bl_estimate_difference(top_mv, base_mv)};
}

/* Each sample counts by how much of its own interval lies inside. */
static double running_mean_mv(const BlAverage *average, double at_us)
{
    const double from = bl_average_index(average, at_us - RUNNING_MEAN_US / 2);
    const double to = bl_average_index(average, at_us + RUNNING_MEAN_US / 2);
    const BlSampleRange range =
        bl_stretch_samples(average, bl_span_around(at_us, RUNNING_MEAN_US / 2 + 0.5e6 / average->rate_hz));
    double sum = 0;
    for (size_t i = range.first; i < range.end; i++)
        sum += average->luma_mv[i] * (MIN((double)i + 0.5, to) - MAX((double)i - 0.5, from));
    return sum / (to - from);
}

static BlEstimate distortion_percent(const BlAverage *average, const BlWhiteBar *bar)
{
    const BlSpan top = bl_span_inset(bar->span, DROPPED_US);
    const double step_us = bl_span_us(top) / (POINTS - 1);
    const double error_mv = average->luma_noise_mv / sqrt(RUNNING_MEAN_US * average->rate_hz / 1e6);
    const BlEstimate centre_mv = {running_mean_mv(average, bl_span_centre_us(top)), error_mv};
    BlEstimate departures_mv[POINTS];
    for (int i = 0; i < POINTS; i++)
        departures_mv[i] = bl_estimate_difference(
            (BlEstimate){running_mean_mv(average, top.from_us + i * step_us), error_mv}, centre_mv);
    return bl_estimate_scaled(bl_estimate_largest_size(departures_mv, POINTS, step_us / RUNNING_MEAN_US),
                              100 / bar->height_mv.value);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_PULSE_AND_BAR);
    if (!sighting) {
        bl_reading_withhold_all(result, QUANTITIES, G_N_ELEMENTS(QUANTITIES),
                                bl_reason_absent(observation, result, "2T pulse and bar", "pulse-bar"));
        return;
    }
    const BlAverage *average = sighting->average;
    const BlWhiteBar bar = bl_white_bar(sighting);
    const char *clipped = bl_reason_clipped(average, bl_span_inset(sighting->pulses.bar, DROPPED_US / 2));
    bl_reading_set(result, &QUANTITIES[AMPLITUDE],
                   (BlReading){bar.top_mv, LEVEL_METHOD * bar.top_mv.value,
                               observation->signal.system->white_mv, clipped});
    bl_reading_set(result, &QUANTITIES[DISTORTION],
                   (BlReading){distortion_percent(average, &bar), METHOD_PERCENT, 0, clipped});
    bl_curve_of_samples(result, "bar.shape", average, sighting->fine_mv,
                        bl_span_inset(sighting->pulses.bar, -2));
}

const BlModule bl_module_white_bar = {"white_bar", measure};
