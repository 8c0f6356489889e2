/* What scales the whole signal: the probe and the termination. Sync and burst are made inside the encoder,
 * so they tell it whatever the RGB is doing. */
#include <math.h>

#include "judge/diagnosis.h"

typedef struct {
    double sync, burst, white; /* each over what it should be; NaN when not measured */
} Ratios;

static double expected_mv(const BlDiagnosis *diagnosis, const char *id, double nominal_mv)
{
    const BlLimit *limit = bl_limits_find(diagnosis->limits, id, diagnosis->signal);
    return limit && limit->typical > 0 ? limit->typical : nominal_mv;
}

static Ratios level_ratios(const BlDiagnosis *diagnosis)
{
    const BlSystem *system = diagnosis->signal->system;
    const double bar_mv = bl_true_level_mv(diagnosis, "bar.amplitude");
    return (Ratios){bl_true_level_mv(diagnosis, "sync.amplitude") /
                        expected_mv(diagnosis, "sync.amplitude", system->sync_mv),
                    bl_true_level_mv(diagnosis, "burst.amplitude") /
                        expected_mv(diagnosis, "burst.amplitude", system->sync_mv),
                    (isnan(bar_mv) ? bl_true_level_mv(diagnosis, "bars.white.luma") : bar_mv) /
                        system->white_mv};
}

/* "Sync is 2.01 times nominal, burst 1.99 and white 1.96" */
static const char *evidence(const BlDiagnosis *diagnosis, Ratios ratios)
{
    BlResult *result = diagnosis->result;
    if (isnan(ratios.sync))
        return bl_result_printf(result, "Burst is %#.3g times nominal", ratios.burst);
    const char *text = bl_result_printf(result, "Sync is %#.3g times nominal", ratios.sync);
    if (!isnan(ratios.burst))
        text = bl_result_printf(result, "%s%s burst %#.3g", text, isnan(ratios.white) ? " and" : ",",
                                ratios.burst);
    return isnan(ratios.white) ? text : bl_result_printf(result, "%s and white %#.3g", text, ratios.white);
}

/* A clipped sync is what too large a signal leaves, and the burst then stands in for it. */
static double overall(Ratios ratios)
{
    return isnan(ratios.sync) && ratios.burst > 1 ? ratios.burst : ratios.sync;
}

static void find_probe(BlDiagnosis *diagnosis)
{
    const Ratios ratios = level_ratios(diagnosis);
    const double ratio = isnan(ratios.sync) ? ratios.burst : ratios.sync;
    if (!(ratio > 0))
        return;
    const double factor = pow(10, round(log10(ratio)));
    if (factor == 1 || (isnan(ratios.sync) && fabs(log(ratio / factor)) > log(1.5)))
        return;
    bl_symptom(diagnosis, BL_FINDING_PROBE_FACTOR, BL_SEVERITY_FAULT,
               "Make the scope's probe setting match the probe's ×1/×10 switch (×1 for a plain cable), or "
               "correct --scale.",
               "%s: the digitiser's volts are %s by a factor of %g, as a wrong probe setting makes them. No "
               "absolute level is judged.",
               evidence(diagnosis, ratios), factor > 1 ? "too large" : "too small", fmax(factor, 1 / factor));
    diagnosis->scale = factor;
}

static bool sync_is_plausible(const BlDiagnosis *diagnosis, double ratio)
{
    const BlLimit *limit = bl_limits_find(diagnosis->limits, "sync.amplitude", diagnosis->signal);
    const double sync_mv = bl_true_level_mv(diagnosis, "sync.amplitude");
    if (limit && sync_mv >= limit->min && sync_mv <= limit->max)
        return true;
    return ratio > 0.84 && ratio < 1.2;
}

static void find_load(BlDiagnosis *diagnosis)
{
    const Ratios ratios = level_ratios(diagnosis);
    const double ratio = overall(ratios);
    /* The parts' own burst varies by a third, and a trap or a slow digitiser takes more. */
    const bool burst_disagrees = ratios.burst < 0.55 * ratio || ratios.burst > 1.4 * ratio;
    if (isnan(ratio) || burst_disagrees || sync_is_plausible(diagnosis, ratio))
        return;
    const char *seen = evidence(diagnosis, ratios);
    if (ratio > 1.6 && ratio < 2.9) {
        bl_symptom(diagnosis, BL_FINDING_UNTERMINATED, BL_SEVERITY_FAULT,
                   "Put a 75 Ω terminator at the scope's input. If one is there, check that the probe is "
                   "after the board's 75 Ω resistor and that the resistor is fitted.",
                   "%s: the 75 Ω termination is missing.", seen);
        diagnosis->scale *= 2;
    } else if (ratio > 0.53 && ratio < 0.775 && !(ratios.white > 0.85 && ratios.white < 1.1)) {
        bl_symptom(diagnosis, BL_FINDING_DOUBLE_TERMINATED, BL_SEVERITY_FAULT,
                   "Leave one 75 Ω load only: unplug the television or remove the terminator. Also look for "
                   "an extra resistor to ground at the board's connector.",
                   "%s: two 75 Ω loads are on the output.", seen);
        diagnosis->scale *= 2.0 / 3;
    } else if (!isnan(ratios.sync) && !(fabs(ratios.white - 1) < 0.08)) {
        bl_symptom(diagnosis, BL_FINDING_OUTPUT_LEVEL, BL_SEVERITY_WARNING,
                   bl_part_is(diagnosis, "AD723")
                       ? "Check that the load is 75 Ω and not 50 Ω, then the gain-setting resistors and the "
                         "digitiser's scale."
                       : "Check that the load is 75 Ω (a 50 Ω input gives 0.8), then the board's 75 Ω "
                         "series resistor and the digitiser's scale.",
                   "%s: the whole output is too %s.", seen, ratio > 1 ? "large" : "small");
        diagnosis->scale *= ratio;
    }
}

void bl_find_level_faults(BlDiagnosis *diagnosis)
{
    if (!diagnosis->signal->calibrated || diagnosis->signal->logic)
        return;
    find_probe(diagnosis);
    find_load(diagnosis);
}
