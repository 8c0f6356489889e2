/* The subcarrier counter, and the subcarrier against sync. The frequency is the slope of the burst's phase
 * on the capture's own timebase, so it owes nothing to the line rate. */
#include <math.h>

#include "dsp/trend.h"
#include "measure/timing.h"

#define METHOD_HZ 0.002
#define SMOOTHED_LINES 12

static const BlQuantity FREQUENCY = {"subcarrier.frequency", "Subcarrier frequency", BL_UNIT_HZ,
                                     BL_GROUP_SUBCARRIER};
static const BlQuantity ERROR_HZ = {"subcarrier.error", "Frequency error", BL_UNIT_HZ, BL_GROUP_SUBCARRIER};
static const BlQuantity ERROR_PPM = {"subcarrier.error_ppm", "Relative error", BL_UNIT_PPM,
                                     BL_GROUP_SUBCARRIER};
static const BlQuantity SPREAD = {"subcarrier.spread", "Spread between fields", BL_UNIT_HZ,
                                  BL_GROUP_SUBCARRIER};
static const BlQuantity SLIP = {"subcarrier.slip", "Slip against line rate", BL_UNIT_HZ, BL_GROUP_SUBCARRIER};
static const BlQuantity SCH = {"sch.phase", "SCH phase", BL_UNIT_DEG, BL_GROUP_SUBCARRIER};
static const BlQuantity WANDER = {"subcarrier.wander", "Burst wander against sync", BL_UNIT_DEG,
                                  BL_GROUP_JITTER};

static const char *uncounted(const BlObservation *observation, BlResult *result)
{
    if (bl_reason_no_burst(observation))
        return bl_reason_no_burst(observation);
    if (isnan(observation->burst.frequency_hz.value))
        return "the burst's phase does not run on from line to line, so it has no one frequency";
    if (observation->burst.doubt_hz > 0)
        return bl_result_printf(result,
                                "the bursts are too few or too noisy to choose between frequencies %.1f kHz "
                                "apart; capture more lines",
                                observation->burst.doubt_hz / 1e3);
    return NULL;
}

/* The standard's, or for a signal of none, that of the nearest for its number of lines. */
static double nominal_hz(const BlObservation *observation)
{
    const double hz = observation->burst.frequency_hz.value;
    double nearest = observation->signal.standard->subcarrier_hz;
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT && observation->signal.standard->subcarrier_hz == 0;
         id++)
        if (bl_standard(id)->system == observation->signal.system &&
            fabs(bl_standard(id)->subcarrier_hz - hz) < fmin(fabs(nearest - hz), 0.04 * hz))
            nearest = bl_standard(id)->subcarrier_hz;
    return nearest > 0 ? nearest : NAN;
}

static void measure_frequency(const BlObservation *observation, BlResult *result, const char *absent)
{
    const BlBurstFacts *burst = &observation->burst;
    const double nominal = nominal_hz(observation);
    bl_reading_set(result, &FREQUENCY, (BlReading){burst->frequency_hz, METHOD_HZ, nominal, absent});
    const BlEstimate error = {burst->frequency_hz.value - nominal, burst->frequency_hz.error};
    const char *no_error = absent || !isnan(nominal) ? absent : "the subcarrier is near no standard's";
    bl_reading_set(result, &ERROR_HZ, (BlReading){error, METHOD_HZ, NAN, no_error});
    bl_reading_set(
        result, &ERROR_PPM,
        (BlReading){bl_estimate_scaled(error, 1e6 / nominal), METHOD_HZ * 1e6 / nominal, NAN, no_error});
    const BlEstimate spread = bl_estimate_less_noise_range(burst->spread_hz.value, burst->spread_hz.error,
                                                           (double)observation->signal.fields);
    bl_reading_set(
        result, &SPREAD,
        (BlReading){spread, METHOD_HZ, NAN,
                    absent || !isnan(spread.value) ? absent : "needs two fields of unbroken burst"});
    bl_reading_set(result, &SLIP, (BlReading){burst->slip_hz, METHOD_HZ, NAN, absent});
}

static void measure_sch(const BlObservation *observation, BlResult *result, const char *absent)
{
    const BlBurstFacts *burst = &observation->burst;
    if (!absent && !observation->signal.subcarrier_locked)
        absent = "the subcarrier runs free of the line rate";
    if (!absent && isnan(burst->sch_deg.value))
        absent = observation->signal.vertical == BL_VERTICAL_UNSEEN
                     ? "the record holds no vertical sync to count lines from"
                     : "the subcarrier and the raster do not make a standard colour frame";
    /* A tenth of a nanosecond at the sync's edge is a seventh of a degree. */
    const BlEstimate edge =
        bl_luma_crossing_us(observation->horizontal, -observation->signal.system->sync_mv / 2, 1, -1);
    const double edge_us =
        1e-4 + 0.003e6 / observation->horizontal->rate_hz + BL_COVERAGE * fmax(0, edge.error);
    bl_reading_set(
        result, &SCH,
        (BlReading){burst->sch_deg, 360e-6 * edge_us * observation->horizontal->subcarrier_hz, 0, absent});
}

/* Both curves are means of a few lines, so that they show the signal and not its noise. */
static void measure_wander(const BlObservation *observation, BlResult *result, const char *absent)
{
    const size_t most = absent ? 0 : observation->history_count / SMOOTHED_LINES;
    if (most < 2) {
        bl_result_withhold(result, &WANDER,
                           absent ? absent : "the record is too short; capture a field or more");
        return;
    }
    BlCurve *phase = bl_result_add_curve(result, "subcarrier.phase", BL_UNIT_MS, BL_UNIT_DEG, most);
    BlCurve *wander = bl_result_add_curve(result, "subcarrier.wander", BL_UNIT_MS, BL_UNIT_DEG, most);
    BlMean steady = {0}, on_sync = {0};
    double time_ms = 0, lowest = INFINITY, highest = -INFINITY;
    size_t count = 0;
    for (size_t i = 0; i < observation->history_count; i++) {
        const BlLineRecord *record = &observation->history[i];
        time_ms += i ? bl_history_step_ms(observation, record) : 0;
        if (isnan(record->sch_deg))
            continue;
        bl_mean_add(&steady, record->burst_deg);
        bl_mean_add(&on_sync, record->sch_deg);
        if (on_sync.count < SMOOTHED_LINES)
            continue;
        phase->x[count] = wander->x[count] = time_ms;
        phase->y[count] = steady.mean;
        wander->y[count++] = on_sync.mean;
        lowest = fmin(lowest, on_sync.mean);
        highest = fmax(highest, on_sync.mean);
        steady = on_sync = (BlMean){0};
    }
    phase->count = wander->count = count;
    const double edge_deg =
        360e-9 * observation->raster.edge_noise_ns * observation->horizontal->subcarrier_hz;
    const double noise_deg = hypot(edge_deg, observation->burst.phase_noise_deg) / sqrt(SMOOTHED_LINES);
    BlMeasurement *measurement =
        bl_reading_set(result, &WANDER,
                       (BlReading){bl_estimate_less_noise_range(highest - lowest, noise_deg, (double)count),
                                   0.05, NAN, NULL});
    if (!observation->signal.subcarrier_locked)
        measurement->note = bl_result_printf(
            result, "over %.0f ms; the board is asynchronous, so it grows without end", time_ms);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const char *absent = uncounted(observation, result);
    measure_frequency(observation, result, absent);
    measure_sch(observation, result, absent);
    measure_wander(observation, result, absent);
}

const BlModule bl_module_subcarrier = {"subcarrier", measure};
