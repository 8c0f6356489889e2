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
#define RATE_ERROR_BEYOND_RASTERS 0.08
#define SYNC_AGREES_US 0.2
#define BURST_START_US 5.6
#define BURST_AGREES_US 0.45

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

/* A wrong sample rate moves the line rate and the subcarrier by one ratio. NaN if they do not show that. */
static double ratio_by_subcarrier(const BlDiagnosis *diagnosis, double line_hz, double subcarrier_hz)
{
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++) {
        const BlStandard *standard = bl_standard(id);
        if (standard->subcarrier_hz == 0 || standard->alternates != diagnosis->signal->burst_alternates)
            continue;
        const double ratio = subcarrier_hz / standard->subcarrier_hz;
        if (fabs(line_hz / standard->system->line_hz / ratio - 1) < CRYSTALS_AGREE &&
            fabs(ratio - 1) > RATE_ERROR_BEYOND_CRYSTALS)
            return ratio;
    }
    return NAN;
}

/* Without the subcarrier, a large error still shows: a television raster whose every interval is scaled. */
static double ratio_by_raster(const BlResult *result, double line_hz)
{
    const double field_lines = bl_result_value(result, "field.lines");
    const BlSystem *system = field_lines > 288 ? &bl_system_625 : &bl_system_525;
    const double ratio = line_hz / system->line_hz;
    const bool scaled =
        fabs(field_lines - system->lines / 2.0) < 2 &&
        fabs(bl_result_value(result, "sync.width") * ratio - system->sync_us) < SYNC_AGREES_US &&
        !(fabs(bl_result_value(result, "burst.start") * ratio - BURST_START_US) > BURST_AGREES_US);
    return scaled && fabs(ratio - 1) > RATE_ERROR_BEYOND_RASTERS ? ratio : NAN;
}

static void find_wrong_rate(BlDiagnosis *diagnosis)
{
    const BlResult *result = diagnosis->result;
    const double line_hz = bl_result_value(result, "line.frequency");
    const double subcarrier_hz = bl_result_value(result, "subcarrier.frequency");
    const double ratio = isnan(subcarrier_hz) ? ratio_by_raster(result, line_hz)
                                              : ratio_by_subcarrier(diagnosis, line_hz, subcarrier_hz);
    if (isnan(ratio))
        return;
    g_autofree char *stated = bl_format_si(result->source.rate_hz, "S/s");
    g_autofree char *implied = bl_format_si(result->source.rate_hz / ratio, "S/s");
    bl_symptom(diagnosis, BL_FINDING_SAMPLE_RATE, BL_SEVERITY_FAULT,
               "Read the sample rate off the digitiser and give it with --rate. If it is right, the one "
               "clock that makes the board's sync and subcarrier is the wrong one.",
               "The line rate is %.4f times nominal and %s, as if the capture was made at %s and not at %s. "
               "No time or frequency can be trusted.",
               ratio, isnan(subcarrier_hz) ? "the sync's width is scaled to match" : "so is the subcarrier",
               implied, stated);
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
    if (signal->picture_changed)
        bl_symptom(diagnosis, BL_FINDING_PICTURE_CHANGED, BL_SEVERITY_NOTE,
                   "Hold one pattern still for the whole capture, or shorten it with --fields.",
                   "The picture changed during the capture, so values may come from different patterns.");
    find_clipping(diagnosis);
    find_wrong_rate(diagnosis);
}
