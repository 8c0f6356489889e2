/* Line blanking: from the end of the picture, through sync, to the start of the next. The picture's edges
 * are 50 % points, on whichever lines reach furthest, so it needs a pattern that fills the line. */
#include <math.h>

#include "measure/timing.h"

#define LEAST_LEVEL 0.1 /* of the sync's height: setup counts as picture */
#define SETTLE_US 0.45
/* A picture that stays black further in than this has a black border or bar, not a long porch. */
#define LONGEST_PORCH_US 5.5
#define METHOD_US 0.004
#define SLIP_US 0.075

static const BlQuantity FRONT_PORCH = {"timing.front_porch", "Front porch", BL_UNIT_US, BL_GROUP_TIMING};
static const BlQuantity BLANKING_END = {"timing.blanking_end", "Sync to picture", BL_UNIT_US,
                                        BL_GROUP_TIMING};
static const BlQuantity BLANKING = {"timing.blanking", "Line blanking", BL_UNIT_US, BL_GROUP_TIMING};

/* The picture's edge, coming from blanking at `from_us` in the direction `inwards`. */
static BlEstimate picture_edge(const BlAverage *average, double least_mv, double from_us, double inwards)
{
    const double level_mv = least_mv + 5 * average->luma_noise_mv;
    const double foot_us =
        bl_luma_crossing_us(average, level_mv, from_us, from_us + inwards * LONGEST_PORCH_US).value;
    const double settled_us = foot_us + inwards * (SETTLE_US + 0.2);
    const BlEstimate top = bl_average_level(average, average->luma_mv, settled_us - 0.2, settled_us + 0.2);
    if (!(top.value > level_mv) || bl_average_clipped(average, settled_us - 0.2, settled_us + 0.2))
        return (BlEstimate){NAN, NAN};
    BlEstimate edge = bl_luma_crossing_us(average, top.value / 2, settled_us, from_us);
    /* Without a comb, chroma stays in the detail that the edge is read from. */
    edge.error = hypot(edge.error, average->combed ? 0 : 0.04);
    return edge;
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSystem *system = observation->signal.system;
    const double line_us = 1e6 / observation->raster.line_hz.value;
    const double sync_mv = -bl_average_level(observation->horizontal, observation->horizontal->luma_mv,
                                             observation->layout.tip_from_us, observation->layout.tip_to_us)
                                .value;
    BlEstimate start = {NAN, NAN}, end = {NAN, NAN};
    for (size_t i = 0; i < observation->group_count; i++) {
        const BlAverage *average = observation->groups[i];
        /* Inserted lines, and stray ones, are not the picture. */
        if (i > 0 && 50 * average->lines < observation->signal.lines)
            break;
        if (!average->combed && observation->groups[0]->combed)
            continue;
        const BlEstimate first =
            picture_edge(average, LEAST_LEVEL * sync_mv, observation->layout.porch_to_us, 1);
        const BlEstimate last = picture_edge(average, LEAST_LEVEL * sync_mv, line_us - 0.4, -1);
        if (isnan(start.value) || first.value + 2 * first.error < start.value - 2 * start.error)
            start = first;
        if (isnan(end.value) || last.value - 2 * last.error > end.value + 2 * end.error)
            end = last;
    }
    const BlEstimate porch = {line_us - end.value, end.error};
    const BlEstimate blanking = {porch.value + start.value, hypot(porch.error, start.error)};
    const char *absent = observation->signal.logic
                             ? bl_reason_logic(observation)
                             : "the picture is black near its edge; show a flat white field";
    const double method_us = observation->raster.picture_slips ? SLIP_US : METHOD_US;
    bl_reading_set(result, &FRONT_PORCH,
                   (BlReading){porch, method_us, system->front_porch_us, isnan(porch.value) ? absent : NULL});
    bl_reading_set(
        result, &BLANKING_END,
        (BlReading){start, method_us, system->blanking_end_us, isnan(start.value) ? absent : NULL});
    bl_reading_set(result, &BLANKING,
                   (BlReading){blanking, method_us, system->front_porch_us + system->blanking_end_us,
                               isnan(blanking.value) ? absent : NULL});
}

const BlModule bl_module_porches = {"porches", measure};
