/* The line rate, from a least-squares line through the leading edges of the line syncs, and how far the
 * edges stray from it. */
#include <math.h>

#include "measure/timing.h"

#define CURVE_LINES 1250

static const BlQuantity FREQUENCY = {"line.frequency", "Line frequency", BL_UNIT_HZ, BL_GROUP_TIMING};
static const BlQuantity PERIOD = {"line.period", "Line period", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity JITTER_RMS = {"line.jitter_rms", "Jitter, rms", BL_UNIT_NS, BL_GROUP_JITTER};
static const BlQuantity JITTER_PP = {"line.jitter_pp", "Jitter, peak to peak", BL_UNIT_NS, BL_GROUP_JITTER};

static void measure_rate(const BlObservation *observation, BlResult *result)
{
    const BlEstimate hz = observation->raster.line_hz;
    const double nominal_hz = observation->signal.system->line_hz;
    bl_reading_set(result, &FREQUENCY, (BlReading){hz, 1e-4, nominal_hz, NULL});
    const BlEstimate period_us = bl_estimate_ratio((BlEstimate){1e6, 0}, hz);
    bl_reading_set(result, &PERIOD, (BlReading){period_us, 1e-6, 1e6 / nominal_hz, NULL});
}

/* The interval is found for the mean square, where it is even, and then taken to the root. */
static void measure_rms(const BlObservation *observation, BlResult *result)
{
    const BlEstimate square = observation->raster.jitter_ns2;
    const double value = square.value < 0 ? 0 : square.value, reach = BL_COVERAGE * square.error;
    const double rms = sqrt(value);
    bl_result_set(result, &JITTER_RMS, rms,
                  fmax(sqrt(value + reach) - rms, rms - sqrt(fmax(0, value - reach))));
}

static void measure_range(const BlObservation *observation, BlResult *result)
{
    float earliest = INFINITY, latest = -INFINITY;
    for (size_t i = 0; i < observation->history_count; i++) {
        earliest = fminf(earliest, observation->history[i].late_ns);
        latest = fmaxf(latest, observation->history[i].late_ns);
    }
    const BlEstimate range = bl_estimate_less_noise_range(
        latest - earliest, observation->raster.edge_noise_ns, (double)observation->history_count);
    bl_reading_set(result, &JITTER_PP, (BlReading){range, 0.1, NAN, NULL});
}

static void draw(const BlObservation *observation, BlResult *result)
{
    const size_t count = MIN(observation->history_count, CURVE_LINES);
    const BlLineRecord *records = observation->history + (observation->history_count - count);
    BlCurve *curve = bl_result_add_curve(result, "jitter", BL_UNIT_MS, BL_UNIT_NS, count);
    for (size_t i = 0; i < count; i++) {
        curve->x[i] = i ? curve->x[i - 1] + bl_history_step_ms(observation, &records[i]) : 0;
        curve->y[i] = records[i].late_ns;
    }
}

static void measure(const BlObservation *observation, BlResult *result)
{
    measure_rate(observation, result);
    measure_rms(observation, result);
    measure_range(observation, result);
    draw(observation, result);
}

const BlModule bl_module_line = {"line", measure};
