#include "judge/calibration_model.h"

#include <burstlock/base.h>
#include <math.h>

/* Beyond these, the set-up is wrong and not the digitiser. */
#define MOST_TIMEBASE_ERROR 2e-3
#define MOST_GAIN_ERROR 0.15
#define LEAST_RESPONSE 0.2
#define MOST_RESPONSE 1.6
#define LARGEST_VALUE 1e12
#define MOST_OFFSET_MV 200

#define SAME_POINT 0.02
#define LEAST_STEP_MV 50
/* One DC level cannot tell gain from offset, so this much offset is allowed for. */
#define UNKNOWN_OFFSET_MV 5
/* Below the lowest sine the response is unknown. It is allowed the droop of a scope this slow. */
#define SLOWEST_DIGITISER_HZ 20e6
/* The share of the change between two points that is in doubt midway. */
#define BETWEEN_POINTS_DOUBT 0.1
#define RUN_ON 1.1

struct BlCalibration {
    char *name;
    BlKnownError gain, timebase;
    GArray *response; /* of BlResponsePoint */
};

const char *bl_reading_flaw(const BlReading *reading)
{
    const double ratio = reading->read / reading->applied;
    if (!(fabs(reading->applied) < LARGEST_VALUE && fabs(reading->read) < LARGEST_VALUE &&
          reading->uncertainty > 0 && reading->uncertainty < LARGEST_VALUE))
        return "a reading needs the value applied, the value read and an uncertainty above 0";
    if (reading->kind == BL_READING_AMPLITUDE
            ? !((reading->at_hz == 0 || reading->at_hz >= 1) && reading->at_hz < LARGEST_VALUE)
            : !isnan(reading->at_hz))
        return "an amplitude needs its frequency (0 for a step), and other readings need - there";
    if (reading->kind == BL_READING_LEVEL)
        return fabs(reading->read - reading->applied) <
                       MOST_GAIN_ERROR * fabs(reading->applied) + MOST_OFFSET_MV
                   ? NULL
                   : "no digitiser is that far off. Check the level, the termination, the probe factor and "
                     "that the input is DC-coupled";
    if (reading->kind == BL_READING_FREQUENCY)
        return reading->applied > 0 && fabs(ratio - 1) < MOST_TIMEBASE_ERROR
                   ? NULL
                   : "no timebase is that far off. Check the frequency and the sample rate";
    return reading->applied > 0 && ratio > LEAST_RESPONSE && ratio < MOST_RESPONSE
               ? NULL
               : "no digitiser is that far off. Check that the amplitude is peak to peak, the termination "
                 "and "
                 "the probe factor";
}

static bool near(double a, double b)
{
    return fabs(a - b) <= SAME_POINT * fmax(fabs(a), fabs(b));
}

static bool same_point(const BlReading *a, const BlReading *b)
{
    return a->kind == b->kind &&
           (a->kind == BL_READING_AMPLITUDE ? near(a->at_hz, b->at_hz) : near(a->applied, b->applied));
}

static int by_point(const void *first, const void *second)
{
    const BlReading *a = first, *b = second;
    const double from = a->kind == BL_READING_AMPLITUDE ? a->at_hz : a->applied;
    const double to = b->kind == BL_READING_AMPLITUDE ? b->at_hz : b->applied;
    return (from > to) - (from < to);
}

/* The readings of one kind that no later one replaces, by rising point. */
static GArray *current(const BlReading *readings, size_t count, BlReadingKind kind)
{
    GArray *kept = g_array_new(false, false, sizeof(BlReading));
    for (size_t i = 0; i < count; i++) {
        size_t later = i + 1;
        while (later < count && !same_point(&readings[i], &readings[later]))
            later++;
        if (readings[i].kind == kind && later == count)
            g_array_append_vals(kept, &readings[i], 1);
    }
    g_array_sort(kept, by_point);
    return kept;
}

/* Readings may share their source's error, so the best is taken and they are not averaged. */
static BlKnownError better(BlKnownError so_far, BlKnownError other)
{
    return isnan(so_far.accuracy) || other.accuracy < so_far.accuracy ? other : so_far;
}

static BlKnownError timebase_from(const GArray *frequencies)
{
    BlKnownError best = {0, NAN};
    for (size_t i = 0; i < frequencies->len; i++) {
        const BlReading *reading = &g_array_index(frequencies, BlReading, i);
        best = better(best, (BlKnownError){reading->applied / reading->read - 1,
                                           reading->uncertainty / reading->applied});
    }
    return best;
}

static BlKnownError gain_from_levels(const GArray *levels)
{
    if (levels->len == 0)
        return (BlKnownError){0, NAN};
    const BlReading zero = {.uncertainty = UNKNOWN_OFFSET_MV};
    const BlReading *high = &g_array_index(levels, BlReading, levels->len - 1);
    const BlReading *low = levels->len > 1 ? &g_array_index(levels, BlReading, 0) : &zero;
    const double step_mv = high->applied - low->applied;
    if (fabs(step_mv) < LEAST_STEP_MV)
        return (BlKnownError){0, NAN};
    return (BlKnownError){(high->read - low->read) / step_mv - 1,
                          hypot(high->uncertainty, low->uncertainty) / fabs(step_mv)};
}

static BlKnownError gain_from_amplitude(const BlReading *reading)
{
    const double droop = 0.5 * pow(reading->at_hz / SLOWEST_DIGITISER_HZ, 2);
    return (BlKnownError){reading->read / reading->applied - 1,
                          hypot(reading->uncertainty / reading->applied, droop)};
}

static void fit_gain_and_response(BlCalibration *calibration, const GArray *levels, const GArray *amplitudes)
{
    calibration->gain = gain_from_levels(levels);
    if (amplitudes->len > 0)
        calibration->gain =
            better(calibration->gain, gain_from_amplitude(&g_array_index(amplitudes, BlReading, 0)));
    for (size_t i = 0; i < amplitudes->len; i++) {
        const BlReading *reading = &g_array_index(amplitudes, BlReading, i);
        const BlResponsePoint point = {reading->at_hz,
                                       reading->read / reading->applied / (1 + calibration->gain.error),
                                       reading->uncertainty / reading->applied};
        /* A lone sine that gave the gain says nothing of the response. */
        if (point.hz > 0 && (amplitudes->len > 1 || fabs(point.gain - 1) > 1e-12))
            g_array_append_val(calibration->response, point);
    }
}

BlCalibration *bl_calibration_new(const char *name, const BlReading *readings, size_t count, GError **error)
{
    g_autoptr(BlCalibration) calibration = g_new0(BlCalibration, 1);
    calibration->name = g_strdup(name);
    calibration->response = g_array_new(false, false, sizeof(BlResponsePoint));
    g_autoptr(GArray) frequencies = current(readings, count, BL_READING_FREQUENCY);
    g_autoptr(GArray) levels = current(readings, count, BL_READING_LEVEL);
    g_autoptr(GArray) amplitudes = current(readings, count, BL_READING_AMPLITUDE);
    calibration->timebase = timebase_from(frequencies);
    fit_gain_and_response(calibration, levels, amplitudes);
    if (fabs(calibration->gain.error) > MOST_GAIN_ERROR) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s: the readings give a gain error of %+.0f %%, which no digitiser has. Check the "
                    "termination and the probe factor, and start with a DC level or a sine below 1 MHz",
                    name, 100 * calibration->gain.error);
        return NULL;
    }
    return g_steal_pointer(&calibration);
}

void bl_calibration_free(BlCalibration *calibration)
{
    if (!calibration)
        return;
    g_free(calibration->name);
    g_array_unref(calibration->response);
    g_free(calibration);
}

const char *bl_calibration_name(const BlCalibration *calibration)
{
    return calibration->name;
}

BlKnownError bl_calibration_gain(const BlCalibration *calibration)
{
    return calibration->gain;
}

BlKnownError bl_calibration_timebase(const BlCalibration *calibration)
{
    return calibration->timebase;
}

const BlResponsePoint *bl_calibration_response(const BlCalibration *calibration, size_t index)
{
    return index < calibration->response->len ? &g_array_index(calibration->response, BlResponsePoint, index)
                                              : NULL;
}

/* A low-pass filter's loss in dB starts out as the square of the frequency, so it is taken as straight in
 * that. Past the last point it goes on just far enough to spare a packet there a corner in the
 * response. Then the gain is held, and the loss that this may miss becomes doubt. */
static BlResponsePoint response_at(const BlCalibration *calibration, double hz)
{
    BlResponsePoint below = {0, 1, 0};
    const BlResponsePoint *above;
    for (size_t i = 0; (above = bl_calibration_response(calibration, i)); below = *above, i++) {
        if (above->hz < hz)
            continue;
        const double share = (hz * hz - below.hz * below.hz) / (above->hz * above->hz - below.hz * below.hz);
        const double change = log(above->gain / below.gain);
        return (BlResponsePoint){hz, below.gain * exp(share * change),
                                 hypot(below.accuracy + share * (above->accuracy - below.accuracy),
                                       4 * share * (1 - share) * BETWEEN_POINTS_DOUBT * change)};
    }
    const double beyond = below.hz > 0 ? hz / below.hz : 1;
    const double missed = log(below.gain) * (beyond * beyond - 1);
    return (BlResponsePoint){hz, pow(below.gain, pow(fmin(beyond, RUN_ON), 2)),
                             hypot(below.accuracy, missed)};
}

double bl_calibration_response_accuracy(const BlCalibration *calibration, double hz)
{
    return response_at(calibration, hz).accuracy;
}

BlCorrection bl_calibration_correction(const BlCalibration *calibration)
{
    /* Points above this would only thin out those where video is. */
    static const double HIGHEST_HZ = 20e6;
    if (!calibration)
        return (BlCorrection){0};
    BlCorrection correction = {.gain_error = calibration->gain.error,
                               .timebase_error = calibration->timebase.error};
    if (calibration->response->len == 0)
        return correction;
    const double top_hz =
        fmin(HIGHEST_HZ, RUN_ON * bl_calibration_response(calibration, calibration->response->len - 1)->hz);
    correction.response_count = BL_MAX_RESPONSE_POINTS;
    for (size_t i = 0; i < BL_MAX_RESPONSE_POINTS; i++) {
        correction.response[i].hz = top_hz * (double)(i + 1) / BL_MAX_RESPONSE_POINTS;
        correction.response[i].gain = response_at(calibration, correction.response[i].hz).gain;
    }
    return correction;
}
