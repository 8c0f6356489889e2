/* Luma nonlinearity: how unequal a staircase's risers are. Chroma on the treads can shift them, so a plain
 * staircase is preferred. */
#include <math.h>

#include "measure/readings.h"

#define METHOD_PERCENT 0.01
/* Neighbouring risers share a tread, which pushes them apart: √6 against 2 at worst. */
#define SHARED_TREAD_WIDENING 1.12

static const BlQuantity NONLINEARITY = {"luma.nonlinearity", "Luma nonlinearity", BL_UNIT_PERCENT,
                                        BL_GROUP_DGDP};

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_PLAIN_STAIRS);
    if (!sighting)
        sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_MODULATED_STAIRS);
    if (!sighting) {
        bl_result_withhold(result, &NONLINEARITY,
                           bl_reason_absent(observation, result, "staircase of five or ten risers", "steps"));
        return;
    }
    const BlAverage *average = sighting->average;
    const BlSpan *treads = sighting->stairs.treads;
    const size_t count = sighting->stairs.tread_count - 1;
    BlEstimate risers_mv[BL_MAX_TREADS], below_mv = bl_stretch_level(average, average->luma_mv, treads[0]);
    double largest_mv = 0;
    for (size_t i = 0; i < count; i++) {
        const BlEstimate above_mv = bl_stretch_level(average, average->luma_mv, treads[i + 1]);
        risers_mv[i] = bl_estimate_difference(above_mv, below_mv);
        largest_mv = fmax(largest_mv, risers_mv[i].value);
        below_mv = above_mv;
    }
    BlEstimate percent = bl_estimate_scaled(bl_estimate_spread(risers_mv, count, 1), 100 / largest_mv);
    percent.error *= SHARED_TREAD_WIDENING;
    const char *clipped = bl_reason_clipped(average, (BlSpan){treads[0].from_us, treads[count].to_us});
    bl_reading_set(result, &NONLINEARITY, (BlReading){percent, METHOD_PERCENT, 0, clipped});
    if (!clipped)
        bl_curve_of_steps(result, "luma.steps", BL_UNIT_MV, risers_mv, count, 1);
}

const BlModule bl_module_luma_linearity = {"luma_linearity", measure};
