/* Faults of the sync, seen in the video or on logic channels. */
#include <inttypes.h>
#include <math.h>

#include "judge/diagnosis.h"

#define LOWEST_LINE_HZ 15150
#define HIGHEST_LINE_HZ 16200
/* The part counts the width in cycles of twice the subcarrier, so the window's edges are this soft. */
#define WINDOW_EDGE_US 0.15
#define MISSHAPEN_US 0.6

static void find_line_rate(BlDiagnosis *diagnosis)
{
    const double line_hz = bl_result_value(diagnosis->result, "line.frequency");
    if (!(line_hz < LOWEST_LINE_HZ || line_hz > HIGHEST_LINE_HZ))
        return;
    const char *advice = bl_result_printf(
        diagnosis->result,
        "The %s does not convert scan rates: set the RGB source to a 15 kHz mode (240p, 288p, 480i or 576i). "
        "If it is in one, check the capture's sample rate.",
        diagnosis->part);
    bl_symptom(diagnosis, BL_FINDING_LINE_RATE, BL_SEVERITY_FAULT, advice,
               "The line rate is %.0f Hz%s. A television takes about 15625 or 15734 Hz.", line_hz,
               line_hz > 30e3 && line_hz < 33e3 ? ", which is VGA timing" : "");
}

/* The AD723 and AD725 state the same window; the AD724 has one too, but does not state it. */
static void find_sync_width(BlDiagnosis *diagnosis)
{
    const BlSignal *signal = diagnosis->signal;
    const bool pal_mode = signal->system->lines == 625 && signal->standard->id != BL_STANDARD_PAL_N;
    const double least_us = pal_mode ? 3.3 : 2.8, most_us = pal_mode ? 5.4 : 5.3;
    const double width_us = bl_result_value(diagnosis->result, "sync.width");
    const bool burst_suffers = !signal->logic && (!signal->has_burst || signal->bursts_missing > 0);
    const double margin_us = signal->has_burst && burst_suffers ? WINDOW_EDGE_US : 0;
    if (!(width_us < least_us + margin_us || width_us > most_us - margin_us))
        return;
    const bool stated = bl_part_is(diagnosis, "AD723") || bl_part_is(diagnosis, "AD725");
    const bool is_ad72x = stated || bl_part_is(diagnosis, "AD724");
    if (!is_ad72x && !burst_suffers && !signal->logic)
        return;
    const bool certain = burst_suffers ? is_ad72x : stated && signal->logic;
    bl_symptom(diagnosis, BL_FINDING_SYNC_WIDTH, certain ? BL_SEVERITY_FAULT : BL_SEVERITY_WARNING,
               "Set the source's HSYNC pulse to 4.7 µs, or reshape it with a one-shot. If the width is far "
               "off, check the polarity of HSYNC and VSYNC.",
               "The line sync is %.2f µs wide, and the %s adds burst only after one of %.1f to %.1f µs.%s",
               width_us, stated ? diagnosis->part : "AD723 or AD725", least_us, most_us,
               signal->has_burst && !burst_suffers ? " This chip still does; another may not." : "");
}

static void find_glitches(BlDiagnosis *diagnosis)
{
    const double on_hsync = fmax(0, bl_result_value(diagnosis->result, "hsync.glitches"));
    const double on_vsync = fmax(0, bl_result_value(diagnosis->result, "vsync.glitches"));
    if (on_hsync + on_vsync > 0)
        bl_symptom(diagnosis, BL_FINDING_GLITCHES, BL_SEVERITY_FAULT,
                   "Look for ringing or slow edges on the line, and for sync decoded from a counter without "
                   "a register. A long ground lead on the logic analyser can cause them too.",
                   "There are pulses too short to be sync: %.0f on HSYNC and %.0f on VSYNC. The %s can take "
                   "each for a sync edge, and lose its burst or PAL phase.",
                   on_hsync, on_vsync, diagnosis->part);
}

/* Of a vertical sync that has every kind of pulse. NULL if it is in order. */
static const char *misshapen_pulses(const BlDiagnosis *diagnosis)
{
    static const char *const COUNTS[][2] = {{"vertical.pre_equalisers", "equalising pulses before it"},
                                            {"vertical.broad_pulses", "broad pulses"},
                                            {"vertical.post_equalisers", "equalising pulses after it"}};
    BlResult *result = diagnosis->result;
    const BlSystem *system = diagnosis->signal->system;
    const double equaliser_us = bl_result_value(result, "vertical.equaliser_width");
    const double serration_us = bl_result_value(result, "vertical.serration_width");
    if (fabs(equaliser_us - system->equaliser_us) > MISSHAPEN_US)
        return bl_result_printf(result, "has equalising pulses %.2f µs wide, not %.2f µs", equaliser_us,
                                system->equaliser_us);
    if (fabs(serration_us - system->serration_us) > MISSHAPEN_US)
        return bl_result_printf(result, "has serrations %.2f µs wide, not %.1f µs", serration_us,
                                system->serration_us);
    for (size_t i = 0; i < G_N_ELEMENTS(COUNTS); i++) {
        const double count = bl_result_value(result, COUNTS[i][0]);
        if (fabs(count - system->vertical_pulses) > 0.75)
            return bl_result_printf(result, "has %.0f %s, not %d", count, COUNTS[i][1],
                                    system->vertical_pulses);
    }
    return NULL;
}

static const char *vertical_flaw(const BlDiagnosis *diagnosis)
{
    switch (diagnosis->signal->vertical) {
    case BL_VERTICAL_STANDARD:
        return misshapen_pulses(diagnosis);
    case BL_VERTICAL_UNEQUALISED:
        return "has serrations but no equalising pulses";
    case BL_VERTICAL_XNOR:
        return "is HSYNC XNOR VSYNC: it has no equalising pulses, and its serrations come once a line and "
               "one sync width late";
    case BL_VERTICAL_UNSERRATED:
        return "is one long pulse, with no serrations and no equalising pulses";
    default:
        return NULL;
    }
}

void bl_find_sync_faults(BlDiagnosis *diagnosis)
{
    find_line_rate(diagnosis);
    find_sync_width(diagnosis);
    find_glitches(diagnosis);
    const char *flaw = vertical_flaw(diagnosis);
    if (flaw)
        bl_symptom(diagnosis, BL_FINDING_VERTICAL, BL_SEVERITY_NOTE,
                   "Most televisions accept it. If the top of the picture bends or a capture card will not "
                   "lock, feed a full composite sync to HSYNC and tie VSYNC high.",
                   "The vertical sync %s.", flaw);
    const uint64_t dropouts = diagnosis->signal->dropouts;
    if (dropouts)
        bl_symptom(diagnosis, BL_FINDING_DROPOUTS, BL_SEVERITY_FAULT,
                   "Check the probe's contact and the cable first, then the board's supply, its enable pin "
                   "and the source of its sync.",
                   "The sync vanished and came back %" PRIu64 " time%s. What lay between was measured.",
                   dropouts, dropouts == 1 ? "" : "s");
}
