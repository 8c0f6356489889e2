/* The burst's size, place and swing, from the envelope of the average of all lines. */
#include <math.h>

#include "measure/timing.h"

#define CORE 0.28 /* of the burst's width, on each side of its centre */

static const BlQuantity AMPLITUDE = {"burst.amplitude", "Burst amplitude", BL_UNIT_MV, BL_GROUP_LEVELS};
static const BlQuantity START = {"burst.start", "Burst start", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity WIDTH = {"burst.width", "Burst width", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity CYCLES = {"burst.cycles", "Burst cycles", BL_UNIT_CYCLES, BL_GROUP_TIMING};
static const BlQuantity BREEZEWAY = {"timing.breezeway", "Breezeway", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity SWING = {"burst.swing", "PAL burst swing", BL_UNIT_DEG, BL_GROUP_SUBCARRIER};

static void measure_amplitude(const BlObservation *observation, BlResult *result, double nominal_mv)
{
    const BlLayout *layout = &observation->layout;
    const double middle_us = (layout->burst_from_us + layout->burst_to_us) / 2;
    const double core_us = CORE * (layout->burst_to_us - layout->burst_from_us);
    /* Each burst is its own phase reference, so noise adds to it instead of scattering it, as the
     * average assumes of all chroma. */
    const double variance = pow(observation->burst.phase_noise_deg / BL_DEG_PER_RADIAN, 2);
    const BlEstimate size = bl_estimate_scaled(
        bl_horizontal_chroma_mv(observation, middle_us - core_us, middle_us + core_us), exp(-variance));
    const char *spoiled = bl_reason_no_burst(observation);
    if (!spoiled)
        spoiled =
            bl_reason_clipped(observation->horizontal, (BlSpan){middle_us - core_us, middle_us + core_us});
    bl_reading_set(result, &AMPLITUDE,
                   (BlReading){size, (2e-4 + variance / 3) * size.value, nominal_mv, spoiled});
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlStandard *standard = observation->signal.standard;
    const BlLayout *layout = &observation->layout;
    const char *absent = bl_reason_no_burst(observation);
    const double known = standard->subcarrier_hz > 0 ? 1 : NAN;
    measure_amplitude(observation, result, known * standard->burst_mv);

    /* Without a comb, some of the sync's trailing edge passes for chroma. */
    const double method_us =
        observation->horizontal->combed ? 0.001 + 0.02e6 / observation->horizontal->rate_hz : 0.015;
    const double error_us = bl_burst_edge_error_us(observation),
                 mhz = observation->horizontal->subcarrier_hz / 1e6;
    const BlEstimate width = {layout->burst_to_us - layout->burst_from_us, G_SQRT2 * error_us};
    const double start_us = known * standard->burst_start_us, cycles = known * standard->burst_cycles;
    bl_reading_set(result, &BREEZEWAY,
                   (BlReading){{layout->burst_from_us - layout->sync_end_us, error_us},
                               method_us,
                               start_us - observation->signal.system->sync_us,
                               absent});
    bl_reading_set(result, &START,
                   (BlReading){{layout->burst_from_us, error_us}, method_us, start_us, absent});
    bl_reading_set(result, &WIDTH,
                   (BlReading){width, method_us, 1e6 * cycles / standard->subcarrier_hz, absent});
    bl_reading_set(result, &CYCLES,
                   (BlReading){bl_estimate_scaled(width, mhz), method_us * mhz, cycles, absent});
    if (!absent && !observation->signal.burst_alternates)
        absent = "the burst does not swing from line to line";
    bl_reading_set(result, &SWING, (BlReading){observation->burst.swing_deg, 0.02, 90, absent});
}

const BlModule bl_module_burst = {"burst", measure};
