/* Differential gain and phase: how chroma changes with the luma under it, on a modulated staircase or
 * ramp, against the chroma on the lowest tread. */
#include <math.h>

#include "measure/readings.h"

#define USUAL_STEPS 5
#define METHOD_PERCENT 0.005
#define METHOD_DEG 0.005

static const BlQuantity DG_PP = {"dg.pp", "Differential gain, p-p", BL_UNIT_PERCENT, BL_GROUP_DGDP};
static const BlQuantity DG_OVER_MAX = {"dg.pp_over_max", "Differential gain, p-p/max", BL_UNIT_PERCENT,
                                       BL_GROUP_DGDP};
static const BlQuantity DP_PP = {"dp.pp", "Differential phase, p-p", BL_UNIT_DEG, BL_GROUP_DGDP};

/* Gain or phase on each tread, less that on the lowest, with the error of that tread alone. */
typedef struct {
    const char *id, *label, *curve;
    BlUnit unit;
    double method;
    size_t count;
    BlEstimate treads[BL_MAX_TREADS];
    const char *spoiled[BL_MAX_TREADS];
} Steps;

static void report_steps(BlResult *result, const Steps *steps, size_t tread_count)
{
    for (size_t i = 1; i < tread_count; i++) {
        const BlQuantity quantity = {bl_result_printf(result, "%s.step%zu", steps->id, i),
                                     bl_result_printf(result, "%s, step %zu", steps->label, i), steps->unit,
                                     BL_GROUP_DGDP};
        bl_reading_set(result, &quantity,
                       (BlReading){bl_estimate_difference(steps->treads[i], steps->treads[0]), steps->method,
                                   0, steps->spoiled[0] ? steps->spoiled[0] : steps->spoiled[i]});
    }
}

static const char *first_spoiled(const Steps *steps)
{
    for (size_t i = 0; i < steps->count; i++)
        if (steps->spoiled[i])
            return steps->spoiled[i];
    return NULL;
}

/* A ramp's end spans are centred short of its ends, so the line through each and its neighbour is extended.
 */
static void reach_ends(const BlStairsShape *shape, Steps *steps)
{
    const size_t top = BL_MAX_TREADS - 1, ends[2][2] = {{0, 1}, {top, top - 1}};
    for (int i = 0; i < 2; i++) {
        const BlSpan end = shape->treads[ends[i][0]], next = shape->treads[ends[i][1]];
        const double reach = bl_span_us(end) / 2 / fabs(bl_span_centre_us(next) - bl_span_centre_us(end));
        BlEstimate *value = &steps->treads[ends[i][0]];
        *value = bl_estimate_difference(bl_estimate_scaled(*value, 1 + reach),
                                        bl_estimate_scaled(steps->treads[ends[i][1]], reach));
    }
}

static void read_steps(const BlSighting *sighting, Steps *gain, Steps *phase)
{
    const BlStairsShape *shape = &sighting->stairs;
    BlPacketRatio ratios[BL_MAX_TREADS];
    bl_compare_packets(sighting->average, shape->treads, shape->modulated_count, 0, BL_NO_SPAN, ratios);
    gain->count = phase->count = shape->modulated_count;
    for (size_t i = 0; i < shape->modulated_count; i++) {
        gain->treads[i] = ratios[i].gain;
        phase->treads[i] = ratios[i].phase_deg;
        gain->spoiled[i] = bl_reason_clipped(sighting->average, shape->treads[i]);
    }
    for (size_t i = shape->modulated_count; i < shape->tread_count; i++)
        gain->spoiled[i] = phase->spoiled[i] = "this tread carries no chroma";
    if (sighting->elements & BL_ELEMENT_MODULATED_RAMP) {
        reach_ends(shape, gain);
        reach_ends(shape, phase);
    }
    const double lowest_gain = gain->treads[0].value, lowest_deg = phase->treads[0].value;
    for (size_t i = 0; i < shape->modulated_count; i++) {
        gain->treads[i] = bl_estimate_scaled(gain->treads[i], 100 / lowest_gain);
        gain->treads[i].value -= 100;
        phase->treads[i].value -= lowest_deg;
    }
}

/* On a ramp, where its ends lie is uncertain by about a hundredth of its length. */
static BlReading spread_of(const Steps *steps, const BlSighting *sighting)
{
    const BlEstimate spread = bl_estimate_spread(steps->treads, steps->count, 1);
    const bool ramp = sighting && sighting->elements & BL_ELEMENT_MODULATED_RAMP;
    return (BlReading){spread, steps->method + (ramp ? 0.02 * spread.value : 0), 0, first_spoiled(steps)};
}

static void measure(const BlObservation *observation, BlResult *result)
{
    Steps gain = {
        .id = "dg", .label = "Gain", .curve = "dg.steps", .unit = BL_UNIT_PERCENT, .method = METHOD_PERCENT};
    Steps phase = {
        .id = "dp", .label = "Phase", .curve = "dp.steps", .unit = BL_UNIT_DEG, .method = METHOD_DEG};
    const BlSighting *sighting =
        bl_catalogue_choose(observation->catalogue, BL_ELEMENT_MODULATED_STAIRS | BL_ELEMENT_MODULATED_RAMP);
    if (sighting) {
        read_steps(sighting, &gain, &phase);
    } else {
        gain.count = phase.count = 1;
        gain.spoiled[0] = phase.spoiled[0] =
            bl_reason_absent_chroma(observation, result, "modulated staircase", "staircase");
    }
    const BlReading gain_spread = spread_of(&gain, sighting), phase_spread = spread_of(&phase, sighting);
    BlReading over_max = gain_spread;
    double highest = 0;
    for (size_t i = 0; i < gain.count; i++)
        highest = fmax(highest, gain.treads[i].value);
    over_max.estimate = bl_estimate_scaled(over_max.estimate, 100 / (100 + highest));
    bl_reading_set(result, &DG_PP, gain_spread);
    bl_reading_set(result, &DG_OVER_MAX, over_max);
    bl_reading_set(result, &DP_PP, phase_spread);

    gain.method = gain_spread.method;
    phase.method = phase_spread.method;
    const Steps *const both[] = {&gain, &phase};
    for (size_t i = 0; i < G_N_ELEMENTS(both); i++) {
        report_steps(result, both[i], sighting ? sighting->stairs.tread_count : USUAL_STEPS + 1);
        if (!first_spoiled(both[i]))
            bl_curve_of_steps(result, both[i]->curve, both[i]->unit, both[i]->treads, both[i]->count, 0);
    }
}

const BlModule bl_module_dgdp = {"dgdp", measure};
