/* The line sync's height, width and edges, from the average of all lines. */
#include <math.h>

#include "measure/timing.h"

#define REACH_US 1.2
/* A perfect step, sampled, takes this many samples from 10 % to 90 %. */
#define SAMPLED_RISE 0.9
#define LEAST_RISE_SAMPLES 1.4

static const BlQuantity AMPLITUDE = {"sync.amplitude", "Sync amplitude", BL_UNIT_MV, BL_GROUP_LEVELS};
static const BlQuantity WIDTH = {"sync.width", "Sync width", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity FALL = {"sync.fall_time", "Sync fall time", BL_UNIT_NS, BL_GROUP_TIMING};
static const BlQuantity RISE = {"sync.rise_time", "Sync rise time", BL_UNIT_NS, BL_GROUP_TIMING};

/* `outwards` is the direction in time from the edge's 50 % point to blanking. */
static void measure_edge(const BlObservation *observation, BlResult *result, const BlQuantity *quantity,
                         double at_us, double outwards, double height_mv, const char *spoiled)
{
    const BlAverage *average = observation->horizontal;
    const double sample_us = 1e6 / average->rate_hz, behind_us = at_us - outwards * sample_us;
    const BlEstimate top =
        bl_luma_crossing_us(average, -0.1 * height_mv, behind_us, at_us + outwards * REACH_US);
    const BlEstimate bottom = bl_luma_crossing_us(average, -0.9 * height_mv, at_us + outwards * sample_us,
                                                  at_us - outwards * REACH_US);
    BlEstimate ns = bl_estimate_scaled(bl_estimate_difference(top, bottom), 1e3 * outwards);
    ns.error = fabs(ns.error);
    const double sample_ns = 1e3 * sample_us, blur_ns = 2.56 * average->timing_noise_ns;
    const double method_ns =
        0.1 + 0.5 * ns.value * pow(SAMPLED_RISE * sample_ns / ns.value, 3.5) + blur_ns * blur_ns / ns.value;
    if (!spoiled && ns.value < LEAST_RISE_SAMPLES * sample_ns)
        spoiled = bl_result_printf(
            result, "the edge is faster than %.0f ns, which is all that this sample rate resolves",
            LEAST_RISE_SAMPLES * sample_ns);
    bl_reading_set(result, quantity,
                   (BlReading){ns, method_ns, observation->signal.system->sync_edge_ns, spoiled});
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlAverage *average = observation->horizontal;
    const BlLayout *layout = &observation->layout;
    const BlSignal *signal = &observation->signal;
    const BlEstimate tip =
        bl_average_level(average, average->luma_mv, layout->tip_from_us, layout->tip_to_us);
    const BlEstimate height = {-tip.value, hypot(tip.error, average->blanking_noise_mv)};
    const char *clipped = bl_reason_clipped(average, (BlSpan){layout->tip_from_us, layout->tip_to_us});
    const char *spoiled = signal->logic ? bl_reason_logic(observation) : clipped;
    bl_reading_set(
        result, &AMPLITUDE,
        (BlReading){height, 1e-4 * height.value, signal->system->sync_mv,
                    spoiled || signal->calibrated
                        ? spoiled
                        : "the capture is not in volts, so sync is taken as nominal; give --scale"});

    const BlEstimate start = bl_luma_crossing_us(average, tip.value / 2, layout->tip_from_us, -REACH_US);
    const BlEstimate end =
        bl_luma_crossing_us(average, tip.value / 2, layout->tip_to_us, layout->sync_end_us + REACH_US);
    /* A logic analyser in step with the signal rounds every edge the same way. A clipped tip moves the
     * 50 % level up both edges. */
    const double sample_us = 1e6 / observation->capture_rate_hz;
    const double method_us =
        signal->logic ? fmax(0.05 * sample_us, BL_COVERAGE * observation->logic.hsync.width_us.error)
        : clipped     ? 0.1
                      : 2e-4 + 0.005 * sample_us;
    bl_reading_set(result, &WIDTH,
                   (BlReading){bl_estimate_difference(end, start), method_us, signal->system->sync_us, NULL});
    measure_edge(observation, result, &FALL, start.value, -1, height.value, spoiled);
    measure_edge(observation, result, &RISE, end.value, 1, height.value, spoiled);
}

const BlModule bl_module_sync_pulse = {"sync", measure};
