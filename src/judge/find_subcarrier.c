/* Faults of the colour subcarrier, its clock and the standard that it makes. */
#include <inttypes.h>
#include <math.h>

#include "judge/diagnosis.h"

#define PULL_IN_HZ 500
#define NOTICEABLE_HZ 100
#define UNSTEADY_HZ 100
#define MISSING_BURST_SHARE 0.01
#define FEEDTHROUGH_MV 40 /* the maximum of all three parts */
#define CHROMA_IN_LUMA_MV 15
#define TRAP_TOLERANCE 0.08

/* Without burst or with an unknown standard, the nearest that the raster could carry. */
static const BlStandard *intended_standard(const BlDiagnosis *diagnosis, double subcarrier_hz)
{
    const BlSignal *signal = diagnosis->signal;
    if (signal->standard->subcarrier_hz > 0)
        return signal->standard;
    const BlStandard *ntsc = bl_standard(BL_STANDARD_NTSC), *pal = bl_standard(BL_STANDARD_PAL);
    const BlStandard *nearest = signal->system->lines == 525 ? ntsc : pal;
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++) {
        const BlStandard *other = bl_standard(id);
        const bool possible = signal->has_burst
                                  ? other->alternates == signal->burst_alternates
                                  : !diagnosis->limits || bl_limits_allow(diagnosis->limits, other);
        if (possible && other->system == nearest->system && other->subcarrier_hz > 0 &&
            fabs(subcarrier_hz / other->subcarrier_hz - 1) < 0.02 &&
            fabs(subcarrier_hz - other->subcarrier_hz) < fabs(subcarrier_hz - nearest->subcarrier_hz))
            nearest = other;
    }
    return nearest;
}

static const char *clock_advice(const BlDiagnosis *diagnosis, const BlStandard *standard, double error_hz)
{
    if (fabs(error_hz) > 2e-3 * standard->subcarrier_hz)
        return bl_result_printf(diagnosis->result,
                                "No crystal pulls this far: the clock is the wrong one. Four times the "
                                "subcarrier is %.6f MHz.%s",
                                4e-6 * standard->subcarrier_hz,
                                bl_part_is(diagnosis, "AD724") ? " Check the SELECT pin too." : "");
    return bl_result_printf(diagnosis->result,
                            "A crystal runs %s with too %s load capacitance: %s it%s. If the error is small, "
                            "rule out the digitiser's timebase first.",
                            error_hz < 0 ? "low" : "high", error_hz < 0 ? "much" : "little",
                            error_hz < 0 ? "reduce" : "add to",
                            bl_part_is(diagnosis, "AD724") ? " at FIN, and use a parallel-resonant crystal"
                                                           : " in the 4FSC oscillator");
}

/* From the burst, or else from a logic channel on a clock at once or four times the subcarrier. */
static void find_off_frequency(BlDiagnosis *diagnosis)
{
    const BlMeasurement *source = bl_result_find(diagnosis->result, "subcarrier.frequency");
    const bool from_clock = !source || isnan(source->value);
    if (from_clock)
        source = bl_result_find(diagnosis->result, "clock.frequency");
    if (!source || isnan(source->value))
        return;
    const double divider = source->value > 8e6 && from_clock ? 4 : 1;
    const double subcarrier_hz = source->value / divider;
    const BlStandard *standard = intended_standard(diagnosis, subcarrier_hz);
    const double error_hz = subcarrier_hz - standard->subcarrier_hz;
    const double least_hz = fabs(error_hz) - source->uncertainty / divider;
    if (least_hz <= NOTICEABLE_HZ)
        return;
    bl_symptom(
        diagnosis, BL_FINDING_OFF_FREQUENCY, least_hz > PULL_IN_HZ ? BL_SEVERITY_FAULT : BL_SEVERITY_WARNING,
        clock_advice(diagnosis, standard, error_hz),
        "The subcarrier%s is %.0f Hz (%.0f ppm) %s that of %s. %s", from_clock ? " that the clock gives" : "",
        fabs(error_hz), 1e6 * fabs(error_hz) / standard->subcarrier_hz, error_hz < 0 ? "below" : "above",
        standard->label,
        least_hz > PULL_IN_HZ ? "A television pulls in only a few hundred Hz, and will lose colour."
                              : "Most televisions pull that in, but with little to spare.");
}

static void find_instability(BlDiagnosis *diagnosis)
{
    const BlSignal *signal = diagnosis->signal;
    const char *advice =
        bl_part_is(diagnosis, "AD724")
            ? "Check that the crystal starts reliably (10 to 30 pF at FIN) and that nothing probes it, then "
              "the supply's decoupling and the sync's width."
            : "Check that the clock runs without a break, is not reset by sync and has clean logic levels, "
              "then the supply's decoupling and the sync's width.";
    const double missing = (double)signal->bursts_missing / (double)MAX(signal->lines, 1);
    if (missing > MISSING_BURST_SHARE)
        bl_symptom(diagnosis, BL_FINDING_UNSTABLE, BL_SEVERITY_FAULT, advice,
                   "The burst comes and goes: %.0f %% of the lines lack it. Colour will flicker or drop out.",
                   100 * missing);
    else if (signal->phase_jumps)
        bl_symptom(diagnosis, BL_FINDING_UNSTABLE, BL_SEVERITY_FAULT, advice,
                   "The burst's phase jumped %" PRIu64 " time%s while sync ran on. Hues will be wrong until "
                   "a television locks again.",
                   signal->phase_jumps, signal->phase_jumps == 1 ? "" : "s");
    else if (bl_at_least(diagnosis, "subcarrier.spread") > UNSTEADY_HZ)
        bl_symptom(diagnosis, BL_FINDING_UNSTABLE, BL_SEVERITY_FAULT, advice,
                   "The subcarrier's frequency moves by %.0f Hz from field to field.",
                   bl_result_value(diagnosis->result, "subcarrier.spread"));
}

static void find_standard(BlDiagnosis *diagnosis)
{
    const BlSignal *signal = diagnosis->signal;
    if (signal->system->lines == 625 && !signal->burst_alternates)
        bl_symptom(diagnosis, BL_FINDING_PAL_SWITCH, BL_SEVERITY_FAULT,
                   "Tie the STND pin low for PAL. If it is low, look for extra edges on HSYNC: the PAL "
                   "switch turns over on each.",
                   "The raster has 625 lines, but the burst does not swing from line to line: the %s is in "
                   "NTSC mode, and a PAL television will show no colour.",
                   diagnosis->part);
    if (signal->standard->subcarrier_hz > 0 && diagnosis->limits &&
        !bl_limits_allow(diagnosis->limits, signal->standard))
        bl_symptom(diagnosis, BL_FINDING_STANDARD, BL_SEVERITY_FAULT,
                   "Make the clock, the STND pin and the raster agree: NTSC is 14.318180 MHz, STND high and "
                   "525 lines; PAL is 17.734475 MHz, STND low and 625 lines.",
                   "The signal is %s (%d lines, a %.2f MHz subcarrier, %s PAL switch), which the %s is not "
                   "specified to make.",
                   signal->standard->label, signal->system->lines, signal->standard->subcarrier_hz / 1e6,
                   signal->burst_alternates ? "with the" : "no", diagnosis->part);
}

static void find_free_running(BlDiagnosis *diagnosis)
{
    if (diagnosis->signal->subcarrier_locked || !(bl_at_least(diagnosis, "subcarrier.slip") > 0))
        return;
    const double slip_hz = fabs(bl_result_value(diagnosis->result, "subcarrier.slip"));
    bl_symptom(diagnosis, BL_FINDING_UNLOCKED, BL_SEVERITY_NOTE,
               "This is normal with a separate crystal. To stop it, derive the pixel clock and the "
               "subcarrier from one oscillator.",
               "The subcarrier is not tied to the line rate: it slips by %.*f cycles a second, so dots crawl "
               "along coloured edges at that rate.",
               slip_hz < 10 ? 2 : 0, slip_hz);
}

static void find_feedthrough(BlDiagnosis *diagnosis)
{
    const BlLimit *limit = bl_limits_find(diagnosis->limits, "chroma.feedthrough", diagnosis->signal);
    const bool stated = limit && !isnan(limit->max);
    const double most_mv = stated ? limit->max : FEEDTHROUGH_MV;
    if (!(bl_at_least(diagnosis, "chroma.feedthrough") / diagnosis->scale > most_mv))
        return;
    bl_symptom(diagnosis, BL_FINDING_FEEDTHROUGH,
               stated && diagnosis->signal->calibrated ? BL_SEVERITY_FAULT : BL_SEVERITY_WARNING,
               "Keep R, G and B black and quiet from sync to the end of burst, while the clamps sample them. "
               "Check the 0.1 µF input capacitors, the ground, and that the clock's track is away from the "
               "inputs and the output.",
               "There is %.0f mV of subcarrier on blanking, and %s %g mV. The modulators are out of balance, "
               "or the clock is leaking in; greys will be tinted.",
               bl_true_level_mv(diagnosis, "chroma.feedthrough"),
               stated ? "the limit is" : "an AD723, AD724 or AD725 allows", most_mv);
}

static void find_chroma_in_luma(BlDiagnosis *diagnosis)
{
    if (bl_at_least(diagnosis, "chroma.in_luma") / diagnosis->scale > CHROMA_IN_LUMA_MV)
        bl_symptom(diagnosis, BL_FINDING_CHROMA_IN_LUMA, BL_SEVERITY_FAULT,
                   "Check that Y comes from the luma pin and not from the composite one, and that Y and C "
                   "each have their own screen and ground in the cable.",
                   "The Y of the S-video pair carries %.0f mV of burst, and should carry none. Coloured "
                   "areas will show a chequered pattern.",
                   bl_true_level_mv(diagnosis, "chroma.in_luma"));
}

static void find_trap(BlDiagnosis *diagnosis)
{
    const BlMeasurement *trap = bl_result_find(diagnosis->result, "trap.frequency");
    const double wanted_mhz = intended_standard(diagnosis, NAN)->subcarrier_hz / 1e6;
    if (!trap || !(fabs(trap->value - wanted_mhz) - trap->uncertainty > TRAP_TOLERANCE * wanted_mhz))
        return;
    const char *advice = bl_result_printf(
        diagnosis->result,
        "Multiply the trap's L or C by %.2f%s. A dual-standard trap may be switched to the other standard.",
        pow(trap->value / wanted_mhz, 2),
        bl_part_is(diagnosis, "AD724") ? " (the AD724 has no trap of its own)" : " at the YTRAP pin");
    bl_symptom(diagnosis, BL_FINDING_TRAP, BL_SEVERITY_FAULT, advice,
               "The luma trap is at %.2f MHz, and the subcarrier at %.2f MHz. It takes away detail and "
               "leaves the cross-colour.",
               trap->value, wanted_mhz);
}

void bl_find_subcarrier_faults(BlDiagnosis *diagnosis)
{
    const BlSignal *signal = diagnosis->signal;
    find_off_frequency(diagnosis);
    if (signal->logic)
        return;
    if (signal->has_burst) {
        find_standard(diagnosis);
        find_instability(diagnosis);
        find_free_running(diagnosis);
    } else {
        bl_symptom(diagnosis, BL_FINDING_NO_BURST,
                   diagnosis->limits ? BL_SEVERITY_FAULT : BL_SEVERITY_WARNING,
                   "If this is the Y of an S-video pair, add --chroma-channel. Otherwise check that the "
                   "subcarrier clock reaches the encoder with full logic levels, or that its crystal runs.",
                   "There is no colour burst, so a television will show black and white.");
    }
    find_feedthrough(diagnosis);
    find_chroma_in_luma(diagnosis);
    find_trap(diagnosis);
}
