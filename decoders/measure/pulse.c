/* The 2T pulse: its height against the bar, its width, and the K factor of its echoes and ringing. It is
 * taken at full bandwidth, since any low-pass at all changes what is being measured. */
#include <math.h>

#include "dsp/interpolate.h"
#include "measure/readings.h"
#include "measure/white_bar.h"

#define POINTS_PER_T 8
#define MASK_FROM_T 2
#define MASK_LEVEL_T 8 /* echoes count in full from here on */
#define MASK_TO_T 10
#define SHOWN_T 12
#define LEAST_SAMPLES 3.3 /* in the pulse's nominal width */

enum { RATIO, WIDTH, K_FACTOR };
static const BlQuantity QUANTITIES[] = {
    {"pulse.ratio", "2T pulse to bar", BL_UNIT_PERCENT, BL_GROUP_PULSE},
    {"pulse.width", "2T pulse width", BL_UNIT_NS, BL_GROUP_PULSE},
    {"pulse.k_factor", "2T K factor", BL_UNIT_PERCENT, BL_GROUP_PULSE},
};

typedef struct {
    const BlAverage *average;
    const float *samples_mv;
    double t_us; /* the T of 2T */
    double at_us, width_us;
    BlEstimate base_mv, height_mv;
} Pulse;

static Pulse read_pulse(const BlSighting *sighting, const BlSystem *system)
{
    const BlAverage *average = sighting->average;
    Pulse pulse = {.average = average, .samples_mv = sighting->fine_mv, .t_us = system->t_ns / 1e3};
    const BlPeak peak =
        bl_stretch_peak(average, pulse.samples_mv, bl_span_around(sighting->pulses.pulse_us, pulse.t_us), 1);
    pulse.at_us = peak.at_us;
    pulse.base_mv = bl_stretch_level(average, pulse.samples_mv, sighting->pulses.pulse_base);
    pulse.height_mv = bl_estimate_difference((BlEstimate){peak.mv, average->luma_noise_mv}, pulse.base_mv);
    pulse.width_us = bl_span_us(bl_stretch_width(average, pulse.samples_mv, peak.at_us, 6 * pulse.t_us,
                                                 (peak.mv + pulse.base_mv.value) / 2));
    return pulse;
}

/* As a share of its height, so many steps from the peak. */
static double shape_at(const Pulse *pulse, int step)
{
    const double index = bl_average_index(pulse->average, pulse->at_us + step * pulse->t_us / POINTS_PER_T);
    return (bl_interpolate(pulse->samples_mv, pulse->average->count, index) - pulse->base_mv.value) /
           pulse->height_mv.value;
}

/* Noise tilts the pulse's top, and so moves its peak. */
static double peak_error_us(const Pulse *pulse)
{
    const double tilt = pulse->average->luma_noise_mv * G_PI * pulse->average->rate_hz / 1e6 / sqrt(3);
    return tilt / (pulse->height_mv.value * pow(G_PI / pulse->width_us, 2) / 2);
}

static BlEstimate k_factor(const Pulse *pulse)
{
    const double step_us = pulse->t_us / POINTS_PER_T,
                 noise = pulse->height_mv.error / pulse->height_mv.value;
    const double shift_steps = peak_error_us(pulse) / step_us;
    BlEstimate lobes[2 * ((MASK_TO_T - MASK_FROM_T) * POINTS_PER_T + 1)];
    size_t count = 0;
    for (int side = -1; side <= 1; side += 2) {
        for (int step = MASK_FROM_T * POINTS_PER_T; step <= MASK_TO_T * POINTS_PER_T; step++) {
            const double share = shape_at(pulse, side * step);
            /* Only at the mask's inner end can the largest lobe lie on a slope. */
            const double slope =
                step == MASK_FROM_T * POINTS_PER_T ? shape_at(pulse, side * (step - 1)) - share : 0;
            lobes[count++] = bl_estimate_scaled((BlEstimate){share, hypot(noise, slope * shift_steps)},
                                                100 * fmin(1, (double)step / (MASK_LEVEL_T * POINTS_PER_T)));
        }
    }
    return bl_estimate_largest_size(lobes, count, step_us * pulse->average->rate_hz / 1e6);
}

/* A sin² pulse is not band-limited. What sampling cuts off or folds back, as a share of its height, falls
 * with the square of the samples in its width. */
static double sampling_share(const Pulse *pulse)
{
    return 0.08 / pow(pulse->width_us * pulse->average->rate_hz / 1e6, 2);
}

static void add_curve(BlResult *result, const Pulse *pulse)
{
    const int reach = SHOWN_T * POINTS_PER_T;
    BlCurve *curve = bl_result_add_curve(result, "pulse.shape", BL_UNIT_NS, BL_UNIT_PERCENT, 2 * reach + 1);
    for (int step = -reach; step <= reach; step++) {
        curve->x[step + reach] = 1e3 * step * pulse->t_us / POINTS_PER_T;
        curve->y[step + reach] = 100 * shape_at(pulse, step);
    }
}

static void report(BlResult *result, const Pulse *pulse, const BlSighting *sighting)
{
    const BlWhiteBar bar = bl_white_bar(sighting);
    const double sampling = sampling_share(pulse), width_ns = 1e3 * pulse->width_us;
    /* Half of a sin² pulse is a cosine, and blurs as one. */
    const BlEstimate unblurring = bl_unblurring_gain(pulse->average, 0.5 / pulse->width_us);
    const double blur = (unblurring.value - 1) / 2;
    BlEstimate ratio =
        bl_estimate_scaled(bl_estimate_ratio(pulse->height_mv, bar.height_mv), 100 * (1 + blur));
    ratio.error = hypot(ratio.error, 50 * unblurring.error);
    bl_reading_set(
        result, &QUANTITIES[RATIO],
        (BlReading){ratio, 100 * sampling, 100,
                    bl_reason_clipped(pulse->average, bl_span_around(bl_span_centre_us(bar.span), 1))});

    /* Each crossing has its own noise, and they share half of the peak's. */
    const double ns_per_share = 2 * width_ns / G_PI, noise = pulse->height_mv.error / pulse->height_mv.value;
    const BlEstimate width = {width_ns - blur * ns_per_share,
                              hypot(sqrt(3) * noise, unblurring.error / 2) * ns_per_share};
    bl_reading_set(result, &QUANTITIES[WIDTH],
                   (BlReading){width, 2 * sampling * ns_per_share, 2e3 * pulse->t_us, NULL});
    bl_reading_set(result, &QUANTITIES[K_FACTOR], (BlReading){k_factor(pulse), 50 * sampling, 0, NULL});
    add_curve(result, pulse);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSystem *system = observation->signal.system;
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_PULSE_AND_BAR);
    const char *reason = sighting ? bl_reason_slow(observation, result, LEAST_SAMPLES / (2e-9 * system->t_ns))
                                  : bl_reason_absent(observation, result, "2T pulse and bar", "pulse-bar");
    if (sighting && !reason)
        reason = bl_reason_clipped(sighting->average,
                                   bl_span_around(sighting->pulses.pulse_us, MASK_TO_T * system->t_ns / 1e3));
    if (!sighting || reason) {
        bl_reading_withhold_all(result, QUANTITIES, G_N_ELEMENTS(QUANTITIES), reason);
        return;
    }
    const Pulse pulse = read_pulse(sighting, system);
    report(result, &pulse, sighting);
}

const BlModule bl_module_pulse = {"pulse", measure};
