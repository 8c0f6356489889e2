/* sin x/x: its spectrum is flat, so that of the received pulse is the channel's response and group delay.
 * The upward and the downward pulse are taken together, which cancels even-order distortion. */
#include <math.h>

#include "measure/readings.h"

#define REFERENCE_MHZ 0.5
#define STEP_MHZ 0.05
#define MOST_POINTS 200
/* The window smears the pulse's cliff this far into the band. */
#define CLIFF_MHZ 0.45
/* Noise on the transform is that of a span this long, and on its time-weighted twin as if this far away. */
#define NOISE_SPAN_US (0.682 * BL_SINX_REACH_US)
#define NOISE_LEVER_US (0.258 * BL_SINX_REACH_US)
#define RESOLUTION_MHZ 0.4
#define METHOD_DB 0.02
#define METHOD_NS 1.5
/* Below this share of the reference, as in a trap's notch, group delay means nothing. */
#define LEAST_GAIN 0.2

enum { RESPONSE, DELAY, RESPONSE_PP, DELAY_PP };
static const BlQuantity QUANTITIES[] = {
    {"sinx.response", "sin x/x response at the subcarrier", BL_UNIT_DB, BL_GROUP_RESPONSE},
    {"sinx.group_delay", "Group delay at the subcarrier", BL_UNIT_NS, BL_GROUP_RESPONSE},
    {"sinx.response_pp", "sin x/x response, p-p", BL_UNIT_DB, BL_GROUP_RESPONSE},
    {"sinx.group_delay_pp", "Group delay, p-p", BL_UNIT_NS, BL_GROUP_RESPONSE},
};

/* Each with the error at its own frequency alone. */
typedef struct {
    BlEstimate db, delay_ns;
} Point;

typedef struct {
    const BlSighting *sighting;
    BlSpan spans[2];
    double pedestals_mv[2];
} Pulses;

static Pulses lay_pulses(const BlSighting *sighting)
{
    const BlAverage *average = sighting->average;
    Pulses pulses = {.sighting = sighting};
    for (size_t i = 0; i < sighting->sinx.count; i++) {
        const BlSpan span = pulses.spans[i] = bl_span_around(sighting->sinx.at_us[i], BL_SINX_REACH_US);
        const BlSpan before = {span.from_us, span.from_us + 2}, after = {span.to_us - 2, span.to_us};
        pulses.pedestals_mv[i] = (bl_stretch_level(average, sighting->fine_mv, before).value +
                                  bl_stretch_level(average, sighting->fine_mv, after).value) /
                                 2;
    }
    return pulses;
}

static Point read_point(const Pulses *pulses, double mhz)
{
    const BlAverage *average = pulses->sighting->average;
    const double count = (double)pulses->sighting->sinx.count;
    const double noise_mv_us = average->luma_noise_mv * sqrt(NOISE_SPAN_US * 0.5e6 / average->rate_hz);
    Point point = {0};
    double share = 0;
    for (size_t i = 0; i < pulses->sighting->sinx.count; i++) {
        const BlTransform sum = bl_stretch_transform(average, pulses->sighting->fine_mv, pulses->spans[i],
                                                     pulses->pedestals_mv[i], mhz);
        point.db.value += BL_DB_PER_NEPER * log(cabs(sum.mv_us)) / count;
        point.delay_ns.value += 1e3 * creal(sum.mv_us2 / sum.mv_us) / count;
        share = hypot(share, noise_mv_us / cabs(sum.mv_us) / count);
    }
    const BlEstimate unblurring_db = bl_estimate_db(bl_unblurring_gain(average, mhz));
    point.db = (BlEstimate){point.db.value + unblurring_db.value,
                            hypot(BL_DB_PER_NEPER * share, unblurring_db.error)};
    point.delay_ns.error = 1e3 * NOISE_LEVER_US * share;
    return point;
}

static bool has_delay(Point point, Point reference)
{
    return point.db.value - reference.db.value > BL_DB_PER_NEPER * log(LEAST_GAIN);
}

static void report_subcarrier(BlResult *result, const Pulses *pulses, Point reference, double mhz,
                              double top_mhz)
{
    if (mhz > top_mhz) {
        bl_reading_withhold_all(result, QUANTITIES, 2, "the sin x/x pulse's band ends below the subcarrier");
        return;
    }
    const Point point = read_point(pulses, mhz);
    const char *notched =
        has_delay(point, reference)
            ? NULL
            : "the subcarrier lies in a notch that is too sharp for sin x/x; use the \"sweep\" pattern";
    bl_reading_set(result, &QUANTITIES[RESPONSE],
                   (BlReading){bl_estimate_difference(point.db, reference.db), METHOD_DB, 0, notched});
    bl_reading_set(
        result, &QUANTITIES[DELAY],
        (BlReading){bl_estimate_difference(point.delay_ns, reference.delay_ns), METHOD_NS, 0, notched});
}

static void report_band(BlResult *result, const Pulses *pulses, Point reference, double top_mhz)
{
    const size_t count = (size_t)CLAMP((top_mhz - REFERENCE_MHZ) / STEP_MHZ + 1, 1, MOST_POINTS);
    BlCurve *response = bl_result_add_curve(result, "sinx.response", BL_UNIT_MHZ, BL_UNIT_DB, count);
    BlCurve *delay = bl_result_add_curve(result, "sinx.group_delay", BL_UNIT_MHZ, BL_UNIT_NS, count);
    BlEstimate levels_db[MOST_POINTS], delays_ns[MOST_POINTS];
    delay->count = 0;
    for (size_t i = 0; i < count; i++) {
        response->x[i] = REFERENCE_MHZ + (double)i * STEP_MHZ;
        const Point point = read_point(pulses, response->x[i]);
        levels_db[i] = point.db;
        response->y[i] = point.db.value - reference.db.value;
        if (!has_delay(point, reference))
            continue;
        delays_ns[delay->count] = point.delay_ns;
        delay->x[delay->count] = response->x[i];
        delay->y[delay->count++] = point.delay_ns.value - reference.delay_ns.value;
    }
    const char *notched =
        delay->count < count
            ? "the response falls by more than 14 dB within the band; use the \"sweep\" pattern"
            : NULL;
    const double independence = 2 * STEP_MHZ / RESOLUTION_MHZ;
    bl_reading_set(
        result, &QUANTITIES[RESPONSE_PP],
        (BlReading){bl_estimate_spread(levels_db, count, independence), 2 * METHOD_DB, 0, notched});
    bl_reading_set(
        result, &QUANTITIES[DELAY_PP],
        (BlReading){bl_estimate_spread(delays_ns, delay->count, independence), 2 * METHOD_NS, 0, notched});
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_SINX);
    const char *reason =
        sighting ? bl_reason_slow(observation, result, 1e6 * sighting->sinx.cutoff_mhz / BL_USABLE_SHARE)
                 : bl_reason_absent(observation, result, "sin x/x pulse", "sinx");
    for (size_t i = 0; sighting && !reason && i < sighting->sinx.count; i++)
        reason =
            bl_reason_clipped(sighting->average, bl_span_around(sighting->sinx.at_us[i], BL_SINX_REACH_US));
    if (!sighting || reason) {
        bl_reading_withhold_all(result, QUANTITIES, G_N_ELEMENTS(QUANTITIES), reason);
        return;
    }
    const Pulses pulses = lay_pulses(sighting);
    const Point reference = read_point(&pulses, REFERENCE_MHZ);
    const double top_mhz = sighting->sinx.cutoff_mhz - CLIFF_MHZ;
    /* Without burst, the subcarrier is the one that the scanning system usually has. */
    const BlStandard *standard = observation->signal.standard;
    if (standard->subcarrier_hz == 0)
        standard = bl_standard(observation->signal.system->lines == 525 ? BL_STANDARD_NTSC : BL_STANDARD_PAL);
    report_subcarrier(result, &pulses, reference, standard->subcarrier_hz / 1e6, top_mhz);
    report_band(result, &pulses, reference, top_mhz);
}

const BlModule bl_module_sinx = {"sinx", measure};
