/* Faults of the capture, which say nothing against the board. */
#include <inttypes.h>
#include <math.h>

#include "core/number.h"
#include "judge/diagnosis.h"

/* Shares of all samples. The sync tip is 7 % of them, and one bar's chroma peaks about 1 %. */
#define CLIPPED_WARNING 1e-4
#define CLIPPED_FAULT 2e-3
#define CLIPPED_SYNC 0.02

/* No crystal is this far off, while two crystals on one board agree this well. */
#define RATE_ERROR_BEYOND_CRYSTALS 3e-3
#define CRYSTALS_AGREE 4e-4

static void withhold_sync_levels(const BlDiagnosis *diagnosis)
{
    static const char *const SPOILED[] = {"sync.amplitude", "sync.fall_time", "sync.rise_time", NULL};
    BlResult *result = diagnosis->result;
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        const BlQuantity *quantity = &measurement->quantity;
        if (isnan(measurement->value))
            continue;
        if (g_strv_contains(SPOILED, quantity->id))
            bl_result_withhold(result, quantity, "the digitiser clipped the sync tip");
        else if (quantity->unit == BL_UNIT_MV && !diagnosis->signal->calibrated)
            bl_result_withhold(result, quantity, "levels are scaled by the sync, whose tip was clipped");
    }
}

static void find_clipping(BlDiagnosis *diagnosis)
{
    const double low = diagnosis->signal->clipped_low, high = diagnosis->signal->clipped_high;
    if (low + high < CLIPPED_WARNING)
        return;
    bl_symptom(diagnosis, BL_FINDING_CLIPPED,
               low + high < CLIPPED_FAULT ? BL_SEVERITY_WARNING : BL_SEVERITY_FAULT,
               "Choose a wider range, or move the offset, until the whole signal fits: 100 % bars need "
               "1.3 V and some room. Then capture again.",
               "The digitiser ran out of range: %.2g %% of the samples are on its rail at the sync's end and "
               "%.2g %% at the white end. Values that this spoils are withheld.",
               100 * low, 100 * high);
    if (low > CLIPPED_SYNC)
        withhold_sync_levels(diagnosis);
}

/* A wrong sample rate moves the line rate and the subcarrier by one ratio. */
static void find_wrong_rate(BlDiagnosis *diagnosis)
{
    const double line_hz = bl_result_value(diagnosis->result, "line.frequency");
    const double subcarrier_hz = bl_result_value(diagnosis->result, "subcarrier.frequency");
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++) {
        const BlStandard *standard = bl_standard(id);
        if (!standard->subcarrier_hz || standard->alternates != diagnosis->signal->burst_alternates)
            continue;
        const double ratio = subcarrier_hz / standard->subcarrier_hz;
        if (!(fabs(line_hz / standard->system->line_hz / ratio - 1) < CRYSTALS_AGREE &&
              fabs(ratio - 1) > RATE_ERROR_BEYOND_CRYSTALS))
            continue;
        const double stated_hz = diagnosis->result->source.rate_hz;
        g_autofree char *stated = bl_format_si(stated_hz, "S/s");
        g_autofree char *implied = bl_format_si(stated_hz / ratio, "S/s");
        bl_symptom(diagnosis, BL_FINDING_SAMPLE_RATE, BL_SEVERITY_FAULT,
                   "Read the sample rate off the digitiser and give it with --rate. If it is right, the one "
                   "clock that makes the board's sync and subcarrier is the wrong one.",
                   "The line rate and the subcarrier are both %.4f times those of %s, as they would be if "
                   "the capture was made at %s and not at %s. No time or frequency can be trusted.",
                   ratio, standard->label, implied, stated);
        return;
    }
}

void bl_find_capture_faults(BlDiagnosis *diagnosis)
{
    const BlSignal *signal = diagnosis->signal;
    if (signal->not_finite)
        bl_symptom(diagnosis, BL_FINDING_NOT_FINITE, BL_SEVERITY_WARNING,
                   "Some scopes write these for samples out of range: widen the range, or export again.",
                   "Samples that are not numbers (NaN or infinite) were passed over: %" PRIu64 " of them.",
                   signal->not_finite);
    if (signal->inverted)
        bl_symptom(diagnosis, BL_FINDING_INVERTED, BL_SEVERITY_FAULT,
                   "Turn off the channel's invert setting, and check that the probe's tip and ground are "
                   "not crossed. If both are right, look for an inverting stage after the encoder.",
                   "The signal is upside down, with sync pointing up. It was measured the right way up.");
    if (signal->gaps)
        bl_symptom(diagnosis, BL_FINDING_SAMPLES_LOST, BL_SEVERITY_FAULT,
                   "Lower the sample rate, give the digitiser a USB port of its own, or capture to its "
                   "memory in one shot.",
                   "Samples are missing: the sync jumps in time at %" PRIu64
                   " place%s. The unbroken stretches between were measured.",
                   signal->gaps, signal->gaps == 1 ? "" : "s");
    if (signal->changes)
        bl_symptom(diagnosis, BL_FINDING_SIGNAL_CHANGED, BL_SEVERITY_WARNING,
                   "Let the board settle in one video mode, then capture again.",
                   "The signal turned into another %" PRIu64 " time%s during the capture. Only one of "
                   "them, %s, was measured.",
                   signal->changes, signal->changes == 1 ? "" : "s", signal->standard->label);
    find_clipping(diagnosis);
    find_wrong_rate(diagnosis);
}
