/* Subcarrier where there should be none: on blanking, from unbalanced modulators, and on the Y of an
 * S-video pair. Blanking is read during the sync pulse, the longest stretch with no burst or picture. */
#include <math.h>

#include "measure/timing.h"

/* An AD723's modulators settle for about a microsecond after the sync's edge. */
#define SETTLED 0.25

static const BlQuantity SIZE = {"chroma.feedthrough", "Subcarrier feedthrough", BL_UNIT_MV, BL_GROUP_CHROMA};
static const BlQuantity PHASE = {"chroma.feedthrough_phase", "Feedthrough phase", BL_UNIT_DEG,
                                 BL_GROUP_CHROMA};
static const BlQuantity IN_LUMA = {"chroma.in_luma", "Burst on Y", BL_UNIT_MV, BL_GROUP_CHROMA};

static void measure_phase(const BlObservation *observation, BlResult *result, BlSpan span, BlEstimate size,
                          const char *spoiled)
{
    const BlAverage *average = observation->horizontal;
    if (!spoiled && (!average->chroma_mv[0] || size.value < 5 * size.error + 0.2))
        spoiled = "there is too little feedthrough to have a phase";
    if (spoiled) {
        bl_result_withhold(result, &PHASE, spoiled);
        return;
    }
    double error;
    const double complex vector = bl_average_chroma(average, 0, span.from_us, span.to_us, &error);
    const BlEstimate degrees = {fmod(carg(vector) * BL_DEG_PER_RADIAN + 360, 360),
                                error / cabs(vector) * BL_DEG_PER_RADIAN};
    bl_reading_set(result, &PHASE, (BlReading){degrees, 0.2, NAN, NULL});
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSpan span = {SETTLED * observation->layout.sync_end_us, observation->layout.tip_to_us};
    const char *absent = bl_reason_no_burst(observation);
    const char *spoiled = absent ? absent : bl_reason_clipped(observation->horizontal, span);
    const BlEstimate size = bl_horizontal_chroma_mv(observation, span.from_us, span.to_us);
    /* Noise has a size in any direction, so near zero it can only add. */
    const double method_mv = (observation->horizontal->combed ? 0.02 : 0.3) + 2e-3 * size.value +
                             (size.value < 4 * size.error ? BL_COVERAGE * size.error : 0);
    bl_reading_set(result, &SIZE, (BlReading){size, method_mv, NAN, spoiled});
    measure_phase(observation, result, span, size, spoiled);
    if (observation->signal.s_video)
        bl_reading_set(result, &IN_LUMA,
                       (BlReading){observation->burst.on_luma_mv,
                                   0.05 + 0.01 * observation->burst.on_luma_mv.value, NAN, absent});
}

const BlModule bl_module_feedthrough = {"feedthrough", measure};
