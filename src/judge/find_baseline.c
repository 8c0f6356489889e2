/* What moves where it should be still: blanking over the field, and luma along the line. */
#include <math.h>

#include "judge/diagnosis.h"

/* Shares of the sync's height, peak to peak. */
#define TILT_SHARE 0.20
#define HUM_SHARE 0.15
/* The data sheets' 220 µF gives 33 ms, and still sags by a quarter of sync under a half-white picture. */
#define AMPLE_TIME_CONSTANT_MS 20
#define LOOP_OHMS 150
#define JAILBARS_MV 5

static double sync_mv(const BlDiagnosis *diagnosis)
{
    const double measured_mv = bl_result_value(diagnosis->result, "sync.amplitude");
    return measured_mv > 0 ? measured_mv : diagnosis->signal->system->sync_mv * diagnosis->scale;
}

static void find_tilt(BlDiagnosis *diagnosis)
{
    BlResult *result = diagnosis->result;
    const double time_constant_ms = bl_result_value(result, "field.time_constant");
    if (!(bl_at_least(diagnosis, "field.tilt") > TILT_SHARE * sync_mv(diagnosis)) ||
        time_constant_ms > AMPLE_TIME_CONSTANT_MS)
        return;
    const char *cause =
        isnan(time_constant_ms)
            ? "A coupling capacitor is too small, or the supply sags with the picture."
            : bl_result_printf(result, "It has a time constant of %.2g ms, as %.0f µF in the output would.",
                               time_constant_ms, 1e3 * time_constant_ms / LOOP_OHMS);
    bl_symptom(diagnosis, BL_FINDING_FIELD_TILT, BL_SEVERITY_FAULT,
               bl_part_is(diagnosis, "AD723")
                   ? "Set the digitiser to DC coupling. The AD723 needs no output capacitor; if the board "
                     "has one, it should be 220 µF or more."
                   : "Set the digitiser to DC coupling. If the sag stays, fit 220 µF or more in the output.",
               "Blanking sags by %.0f mV (%.0f %% of sync) in step with the vertical interval. %s",
               bl_true_level_mv(diagnosis, "field.tilt"),
               100 * bl_result_value(result, "field.tilt") / sync_mv(diagnosis), cause);
}

static void find_hum(BlDiagnosis *diagnosis)
{
    if (!(bl_at_least(diagnosis, "hum.amplitude") > HUM_SHARE * sync_mv(diagnosis)))
        return;
    const double hum_hz = bl_result_value(diagnosis->result, "hum.frequency");
    const bool rectified = hum_hz > 80;
    bl_symptom(diagnosis, BL_FINDING_HUM, BL_SEVERITY_FAULT,
               rectified ? "Check the supply's reservoir capacitor and its regulator's headroom."
                         : "Power the board, its RGB source and the scope from one outlet, and check the "
                           "probe's ground and the cable's screen.",
               "Blanking swings by %.0f mV (%.0f %% of sync) as a sine at %s: %s.",
               bl_true_level_mv(diagnosis, "hum.amplitude"),
               100 * bl_result_value(diagnosis->result, "hum.amplitude") / sync_mv(diagnosis),
               isnan(hum_hz) ? "mains rate" : bl_result_printf(diagnosis->result, "%.0f Hz", hum_hz),
               rectified ? "ripple from the supply's rectifier"
                         : "mains hum, most likely from a ground loop");
}

/* Each is what the other's fit leaves over, when it is much the smaller. */
static void weigh_tilt_against_hum(BlDiagnosis *diagnosis)
{
    BlSymptom *tilt = &diagnosis->symptoms[BL_FINDING_FIELD_TILT],
              *hum = &diagnosis->symptoms[BL_FINDING_HUM];
    const double ratio = bl_result_value(diagnosis->result, "field.tilt") /
                         bl_result_value(diagnosis->result, "hum.amplitude");
    if (tilt->found && hum->found && ratio > 3)
        hum->cause = BL_FINDING_FIELD_TILT;
    else if (tilt->found && hum->found && ratio < 1.0 / 3)
        tilt->cause = BL_FINDING_HUM;
}

/* Without a burst to tell it by, a subcarrier that is locked to the line looks like any other ripple. */
static bool is_subcarrier(const BlDiagnosis *diagnosis, double mhz)
{
    return !diagnosis->signal->has_burst &&
           (fabs(mhz - bl_standard(BL_STANDARD_NTSC)->subcarrier_hz / 1e6) < 0.03 ||
            fabs(mhz - bl_standard(BL_STANDARD_PAL)->subcarrier_hz / 1e6) < 0.03);
}

static void find_jailbars(BlDiagnosis *diagnosis)
{
    const double mhz = bl_result_value(diagnosis->result, "luma.ripple_frequency");
    if (!(bl_at_least(diagnosis, "luma.ripple") / diagnosis->scale > JAILBARS_MV) || isnan(mhz) ||
        is_subcarrier(diagnosis, mhz))
        return;
    bl_symptom(diagnosis, BL_FINDING_JAILBARS, BL_SEVERITY_FAULT,
               "Find the clock or bus that runs at that rate or a multiple of it. Move it away from the RGB "
               "tracks, and decouple the DAC's and the encoder's supplies with 0.1 µF at the pins.",
               "Flat areas carry %.1f mV of ripple at %.2f MHz, locked to the line, which shows as vertical "
               "stripes. A digital clock is getting into the RGB or the supply.",
               bl_true_level_mv(diagnosis, "luma.ripple"), mhz);
}

void bl_find_baseline_faults(BlDiagnosis *diagnosis)
{
    find_tilt(diagnosis);
    find_hum(diagnosis);
    weigh_tilt_against_hum(diagnosis);
    find_jailbars(diagnosis);
}
