/* Three-level chroma: whether chroma's gain and phase hold as it grows, and how far it shifts the luma under
 * it. Feedthrough, which would swamp the smallest packet, is taken out first. */
#include <math.h>

#include "measure/readings.h"

#define PACKETS 3
#define MIDDLE 1
#define METHOD_PERCENT 0.01
#define METHOD_DEG 0.01
#define INTERMODULATION_METHOD_PERCENT 0.003

enum { GAIN, PHASE };
static const BlQuantity LINEARITY[] = {
    {"chroma.nonlinear_gain", "Chroma nonlinear gain", BL_UNIT_PERCENT, BL_GROUP_CHROMA},
    {"chroma.nonlinear_phase", "Chroma nonlinear phase", BL_UNIT_DEG, BL_GROUP_CHROMA},
};
static const BlQuantity INTERMODULATION = {"chroma.intermodulation", "Chroma to luma intermodulation",
                                           BL_UNIT_PERCENT, BL_GROUP_CHROMA};

/* The system's own proportions, unless the packets plainly have the other's. */
static const double *proportions(const BlSystem *system, const BlPacketRatio *ratios)
{
    static const double PROPORTIONS[2][PACKETS] = {{0.5, 1, 2}, {1.0 / 3, 1, 5.0 / 3}};
    const double *own = PROPORTIONS[system->lines == 625], *other = PROPORTIONS[system->lines != 625];
    const bool borrowed =
        fabs(ratios[0].gain.value / other[0] - 1) < 0.07 && fabs(ratios[2].gain.value / other[2] - 1) < 0.07;
    return borrowed ? other : own;
}

static void measure_linearity(const BlSighting *sighting, const BlSystem *system, BlResult *result)
{
    const BlChromaShape *shape = &sighting->chroma;
    BlPacketRatio ratios[PACKETS];
    bl_compare_packets(sighting->average, shape->packets, PACKETS, MIDDLE, shape->quiet, ratios);
    const double *nominal = proportions(system, ratios);
    BlEstimate gains[PACKETS], phases[PACKETS];
    for (size_t i = 0; i < PACKETS; i++) {
        const BlEstimate expected = bl_estimate_scaled(ratios[MIDDLE].gain, nominal[i]);
        gains[i] = bl_estimate_scaled(bl_estimate_ratio(ratios[i].gain, expected), 100);
        gains[i].value -= 100;
        phases[i] = ratios[i].phase_deg;
    }
    const char *clipped = bl_reason_clipped(sighting->average, shape->whole);
    bl_reading_set(result, &LINEARITY[GAIN],
                   (BlReading){bl_estimate_largest_size((const BlEstimate[]){gains[0], gains[2]}, 2, 1),
                               METHOD_PERCENT, 0, clipped});
    bl_reading_set(result, &LINEARITY[PHASE],
                   (BlReading){bl_estimate_spread(phases, PACKETS, 1), METHOD_DEG, 0, NULL});
    if (!clipped)
        bl_curve_of_steps(result, "chroma.gain_steps", BL_UNIT_PERCENT, gains, PACKETS, 1);
    bl_curve_of_steps(result, "chroma.phase_steps", BL_UNIT_DEG, phases, PACKETS, 1);
}

static void measure_intermodulation(const BlSighting *sighting, const BlSystem *system, BlResult *result)
{
    const BlAverage *average = sighting->average;
    const BlSpan largest = sighting->chroma.packets[sighting->chroma.count - 1], bare = sighting->chroma.bare;
    const BlEstimate shift_mv = bl_estimate_difference(bl_stretch_level(average, average->luma_mv, largest),
                                                       bl_stretch_level(average, average->luma_mv, bare));
    bl_reading_set(result, &INTERMODULATION,
                   (BlReading){bl_estimate_scaled(shift_mv, 100 / system->white_mv),
                               INTERMODULATION_METHOD_PERCENT, 0,
                               isnan(bare.from_us) ? "there is no bare pedestal beside the chroma packets"
                                                   : bl_reason_clipped(average, largest)});
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const char *absent = bl_reason_absent_chroma(observation, result, "three-level chroma", "three-level");
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_THREE_LEVEL_CHROMA);
    if (sighting)
        measure_linearity(sighting, observation->signal.system, result);
    else
        bl_reading_withhold_all(result, LINEARITY, G_N_ELEMENTS(LINEARITY), absent);

    sighting =
        bl_catalogue_choose(observation->catalogue, BL_ELEMENT_THREE_LEVEL_CHROMA | BL_ELEMENT_CHROMA_BAR);
    if (sighting)
        measure_intermodulation(sighting, observation->signal.system, result);
    else
        bl_result_withhold(result, &INTERMODULATION, absent);
}

const BlModule bl_module_chroma_linearity = {"chroma_linearity", measure};
