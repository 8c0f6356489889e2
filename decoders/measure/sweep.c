/* The line sweep: the luma channel's response, its bandwidth, and the notch of a luma trap. The chirp is
 * fitted locally, because an envelope detector is wrong at 0.5 MHz, where the reference is. */
#include <math.h>

#include "measure/readings.h"

#define REFERENCE_MHZ 0.5
#define STEP_MHZ 0.05
#define MOST_POINTS 300
#define LEAST_REACH_US 0.8
#define REACH_CYCLES 0.8
/* How far before its settled start the sweep may be extended to reach the reference. */
#define EXTENSION_US 1.2
#define SLOPE_POINTS 4
#define METHOD_MHZ 0.02
/* A notch is at least 6 dB deep, and the response climbs out of it by 3 dB and by this share of the
 * reference. */
#define NOTCH_LEVEL 0.5
#define LEAST_RECOVERY 0.03
/* The sweep passes through a notch too fast to show less than this share of the reference. */
#define DEPTH_FLOOR 0.006
/* A trap delays the sweep by up to this much more at its notch than elsewhere. */
#define NOTCH_DELAY_US 0.08

enum { BANDWIDTH, TRAP_FREQUENCY, TRAP_DEPTH };
static const BlQuantity QUANTITIES[] = {
    {"luma.bandwidth", "Luma bandwidth, -3 dB", BL_UNIT_MHZ, BL_GROUP_RESPONSE},
    {"trap.frequency", "Luma trap frequency", BL_UNIT_MHZ, BL_GROUP_RESPONSE},
    {"trap.depth", "Luma trap depth", BL_UNIT_DB, BL_GROUP_RESPONSE},
};

typedef struct {
    double first_mhz; /* the reference */
    BlEstimate reference_mv;
    bool cut_by_rate;
    size_t count;
    BlEstimate gains[MOST_POINTS]; /* against the reference, each with its own error alone */
} Response;

static double time_of(BlChirp chirp, double mhz)
{
    return chirp.at_us + (mhz - chirp.mhz) / chirp.mhz_per_us;
}

static double mhz_at(BlChirp chirp, double t_us)
{
    return chirp.mhz + chirp.mhz_per_us * (t_us - chirp.at_us);
}

static double mhz_of(const Response *response, double point)
{
    return response->first_mhz + point * STEP_MHZ;
}

static BlEstimate amplitude_mv(const BlSighting *sighting, double mhz)
{
    const BlSweepShape *shape = &sighting->sweep;
    const double at_us = time_of(shape->chirp, mhz), reach_us = fmax(LEAST_REACH_US, REACH_CYCLES / mhz);
    const BlSpan span = bl_span_around(fmax(at_us, shape->span.from_us + reach_us), reach_us);
    BlChirp chirp = {at_us, mhz, shape->chirp.mhz_per_us};
    BlWave wave = bl_stretch_wave(sighting->average, sighting->fine_mv, span, chirp);
    if (reach_us > LEAST_REACH_US) {
        /* Over the longer span, a small error of frequency would cost amplitude. */
        const double off_mhz = cimag(wave.drift_mv_per_us / wave.wave_mv) / (2 * G_PI);
        chirp.mhz += CLAMP(off_mhz, -STEP_MHZ, STEP_MHZ);
        wave = bl_stretch_wave(sighting->average, sighting->fine_mv, span, chirp);
    }
    const BlEstimate unblurring = bl_unblurring_gain(sighting->average, mhz);
    const double size_mv = cabs(wave.wave_mv) * unblurring.value;
    return (BlEstimate){size_mv, hypot(wave.wave_error_mv, size_mv * unblurring.error)};
}

static void read_response(const BlSighting *sighting, Response *response)
{
    const BlSweepShape *shape = &sighting->sweep;
    const bool reaches = time_of(shape->chirp, REFERENCE_MHZ) > shape->span.from_us - EXTENSION_US;
    const double swept_mhz = mhz_at(shape->chirp, shape->span.to_us - LEAST_REACH_US);
    const double usable_mhz = BL_USABLE_SHARE * sighting->average->rate_hz / 1e6;
    *response = (Response){.first_mhz = reaches ? REFERENCE_MHZ : mhz_at(shape->chirp, shape->span.from_us),
                           .cut_by_rate = usable_mhz < swept_mhz};
    response->reference_mv = amplitude_mv(sighting, response->first_mhz);
    for (size_t i = 0; i < MOST_POINTS && mhz_of(response, (double)i) <= fmin(swept_mhz, usable_mhz); i++) {
        const BlEstimate gain = bl_estimate_scaled(amplitude_mv(sighting, mhz_of(response, (double)i)),
                                                   1 / response->reference_mv.value);
        if (!(gain.value > 0 && isfinite(gain.value)))
            break;
        response->gains[response->count++] = gain;
    }
}

static const char *reason_beyond(const Response *response, BlResult *result, const char *what)
{
    const int tenths = (int)(10 * mhz_of(response, (double)response->count - 1));
    return bl_result_printf(result, "%s up to %d.%d MHz, where %s", what, tenths / 10, tenths % 10,
                            response->cut_by_rate ? "the sample rate sets the limit" : "the sweep ends");
}

static void report_bandwidth(BlResult *result, const Response *response)
{
    const BlEstimate *gains = response->gains;
    const double level = 1 / G_SQRT2;
    size_t i = 1;
    while (i + 1 < response->count && !(gains[i].value < level && gains[i + 1].value < level))
        i++;
    if (i + 1 >= response->count) {
        bl_result_withhold(result, &QUANTITIES[BANDWIDTH],
                           reason_beyond(response, result, "the response holds within 3 dB"));
        return;
    }
    const size_t from = i - MIN(i, SLOPE_POINTS), to = MIN(i + SLOPE_POINTS, response->count) - 1;
    const double per_mhz = fabs(gains[from].value - gains[to].value) / ((double)(to - from) * STEP_MHZ);
    const double share = (gains[i - 1].value - level) / (gains[i - 1].value - gains[i].value);
    const BlEstimate mhz = {mhz_of(response, (double)i - 1 + CLAMP(share, 0, 1)),
                            hypot(gains[i].error, level * gains[0].error) / per_mhz};
    BlMeasurement *bandwidth =
        bl_reading_set(result, &QUANTITIES[BANDWIDTH], (BlReading){mhz, METHOD_MHZ, NAN, NULL});
    if (response->first_mhz > REFERENCE_MHZ)
        bandwidth->note = "against the start of the sweep, which lies above 0.5 MHz";
}

/* The point from which the response climbs most afterwards, if that makes it a notch; else 0. */
static size_t find_notch(const Response *response)
{
    size_t notch = 0;
    double best_climb = 0, highest_after = 0;
    for (size_t i = response->count; i-- > 2;) {
        const BlEstimate gain = response->gains[i];
        const double climb = highest_after - gain.value;
        if (gain.value < NOTCH_LEVEL && highest_after > G_SQRT2 * gain.value && i + 2 < response->count &&
            climb > fmax(best_climb, LEAST_RECOVERY + 6 * gain.error)) {
            best_climb = climb;
            notch = i;
        }
        highest_after = fmax(highest_after, gain.value);
    }
    return notch;
}

static void report_trap(const BlObservation *observation, BlResult *result, const BlSighting *sighting,
                        const Response *response)
{
    const size_t notch = find_notch(response);
    if (notch == 0) {
        bl_reading_withhold_all(result, &QUANTITIES[TRAP_FREQUENCY], 2,
                                reason_beyond(response, result, "there is no notch"));
        return;
    }
    /* Near a notch, the power is a parabola. */
    const BlEstimate *gains = &response->gains[notch];
    const double below = pow(gains[-2].value, 2), above = pow(gains[2].value, 2);
    const double bend = below + above - 2 * pow(gains[0].value, 2);
    const double power_error = 2 * hypot(gains[-2].value * gains[-2].error, gains[2].value * gains[2].error);
    const BlEstimate mhz = {mhz_of(response, (double)notch + (below - above) / bend),
                            STEP_MHZ * power_error / bend};
    const double lag_mhz = NOTCH_DELAY_US * sighting->sweep.chirp.mhz_per_us;
    const double subcarrier_mhz = observation->signal.standard->subcarrier_hz / 1e6;
    bl_reading_set(result, &QUANTITIES[TRAP_FREQUENCY],
                   (BlReading){mhz, METHOD_MHZ + lag_mhz, subcarrier_mhz > 0 ? subcarrier_mhz : NAN, NULL});

    const BlEstimate left = bl_estimate_ratio(amplitude_mv(sighting, mhz.value), response->reference_mv);
    const double floor = hypot(DEPTH_FLOOR, BL_COVERAGE * left.error);
    const double depth_db = -BL_DB_PER_NEPER * log(fmax(left.value, 2 * floor));
    const double vagueness_db = -BL_DB_PER_NEPER * log(1 - floor / fmax(left.value, 2 * floor));
    BlMeasurement *depth = bl_result_set(result, &QUANTITIES[TRAP_DEPTH], depth_db, vagueness_db);
    if (left.value < 2 * floor)
        depth->note = "at least this deep: a line sweep cannot show more";
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_SWEEP);
    const char *reason = sighting ? bl_reason_clipped(sighting->average, sighting->sweep.span)
                                  : bl_reason_absent(observation, result, "line sweep", "sweep");
    Response response = {0};
    if (sighting && !reason)
        read_response(sighting, &response);
    if (response.count < 2 * SLOPE_POINTS) {
        bl_reading_withhold_all(result, QUANTITIES, G_N_ELEMENTS(QUANTITIES),
                                reason ? reason : "the sweep is too short");
        return;
    }
    report_bandwidth(result, &response);
    report_trap(observation, result, sighting, &response);
    BlCurve *curve = bl_result_add_curve(result, "sweep.response", BL_UNIT_MHZ, BL_UNIT_DB, response.count);
    for (size_t i = 0; i < response.count; i++) {
        curve->x[i] = mhz_of(&response, (double)i);
        curve->y[i] = bl_estimate_db(response.gains[i]).value;
    }
}

const BlModule bl_module_sweep = {"sweep", measure};
