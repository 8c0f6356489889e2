/* Faults of the RGB inputs and of the chroma, from one fit of the colour bars. */
#include <math.h>

#include "dsp/trend.h"
#include "judge/bar_fit.h"
#include "judge/diagnosis.h"

/* Shares of nominal white. */
#define WHITE_HIGH 1.15
#define WHITE_LOW 0.62
#define MOST_SETUP_PER_GAIN 0.11 /* 7.5 % under 75 % bars */
#define OFFSET_TOLERANCE 0.06
/* Shares of the strongest input. */
#define DEAD_SHARE 0.15
#define GAIN_TOLERANCE 0.10

#define CHROMA_TOLERANCE 0.15
#define HUE_TOLERANCE_DEG 10
#define MIXED_MISFIT 0.2
/* Under a shorter time constant the line itself sags enough to upset the bars' luma. */
#define LINE_SAG_MS 0.7
#define DEGREE (G_PI / 180)

static const char *const COLOURS[BL_PRIMARIES] = {"red", "green", "blue"};
static const char *const PINS[BL_PRIMARIES] = {"RIN", "GIN", "BIN"};

/* U + jV from a size peak to peak and a phase, which is withheld when there is next to nothing. */
static double complex vector_mv(const BlDiagnosis *diagnosis, const char *size_id, const char *phase_id)
{
    const double size_mv = bl_true_level_mv(diagnosis, size_id);
    const double phase_deg = bl_result_value(diagnosis->result, phase_id);
    return isnan(phase_deg) ? 0 * size_mv : size_mv / 2 * cexp(I * phase_deg * DEGREE);
}

static double complex feedthrough_mv(const BlDiagnosis *diagnosis)
{
    const double complex leak_mv = vector_mv(diagnosis, "chroma.feedthrough", "chroma.feedthrough_phase");
    return isnan(creal(leak_mv)) ? 0 : leak_mv;
}

/* What feedthrough has added to every bar, and what undoes its turning of the burst that their phases were
 * taken against. */
typedef struct {
    double complex mv, turn;
} Leak;

static Leak leak_of(const BlDiagnosis *diagnosis, double burst_deg, double complex leak_mv)
{
    const double complex seen_mv =
        bl_true_level_mv(diagnosis, "burst.amplitude") / 2 * cexp(I * burst_deg * DEGREE);
    const double radians = carg(seen_mv / (seen_mv - leak_mv));
    return (Leak){leak_mv, isnan(radians) ? 1 : cexp(I * radians)};
}

/* Feedthrough from ahead of PAL's switch stays whole in the bars. Any other leaves only its U part, once the
 * two kinds of line are averaged. The burst's swing shows which it is. */
static Leak find_leak(const BlDiagnosis *diagnosis)
{
    const double complex leak_mv = feedthrough_mv(diagnosis);
    if (!diagnosis->signal->burst_alternates)
        return leak_of(diagnosis, 180, leak_mv);
    const Leak switched = leak_of(diagnosis, 135, leak_mv), steady = leak_of(diagnosis, 135, creal(leak_mv));
    const double swing_deg = bl_result_value(diagnosis->result, "burst.swing");
    if (isnan(swing_deg))
        return steady;
    const double complex turn = cexp(I * (90 - swing_deg) / 2 * DEGREE);
    return (Leak){cabs(switched.turn - turn) < cabs(steady.turn - turn) ? switched.mv : steady.mv, turn};
}

static void read_bars(const BlDiagnosis *diagnosis, BlBarReading *bars)
{
    const Leak leak = find_leak(diagnosis);
    const double white_mv = diagnosis->signal->system->white_mv;
    for (size_t i = 0; i < BL_BAR_COUNT; i++) {
        g_autofree char *luma = g_strdup_printf("bars.%s.luma", bl_bars[i].name);
        g_autofree char *chroma = g_strdup_printf("bars.%s.chroma", bl_bars[i].name);
        g_autofree char *phase = g_strdup_printf("bars.%s.phase", bl_bars[i].name);
        bars[i].luma = bl_true_level_mv(diagnosis, luma) / white_mv;
        bars[i].chroma = (vector_mv(diagnosis, chroma, phase) - leak.mv) * leak.turn / white_mv;
        bars[i].measured = !isnan(bars[i].luma) && !isnan(creal(bars[i].chroma));
    }
}

static void add_item(GString *list, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add_item(GString *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append(list, list->len ? " and " : "");
    g_string_append_vprintf(list, format, arguments);
    va_end(arguments);
}

static double strongest_gain(const BlBarFit *fit)
{
    return fmax(fit->gain[0], fmax(fit->gain[1], fit->gain[2]));
}

static bool is_dead(const BlBarFit *fit, int input)
{
    return fit->gain[input] < DEAD_SHARE * strongest_gain(fit);
}

static double weakest_live_gain(const BlBarFit *fit)
{
    double weakest = strongest_gain(fit);
    for (int input = 0; input < BL_PRIMARIES; input++)
        if (!is_dead(fit, input))
            weakest = fmin(weakest, fit->gain[input]);
    return weakest;
}

static void report_mixed(BlDiagnosis *diagnosis, const BlBarFit *fit)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (int input = 0; input < BL_PRIMARIES; input++)
        for (int source = 0; source < BL_PRIMARIES; source++)
            if (source != input && fabs(fit->mix[input][source]) > DEAD_SHARE)
                add_item(list, "%s reaches %s at %.0f %%", COLOURS[source], PINS[input],
                         100 * fit->mix[input][source]);
    if (list->len)
        bl_symptom(diagnosis, BL_FINDING_SWAPPED, BL_SEVERITY_FAULT,
                   "Look for a solder bridge between the inputs, or for one source wired to two of them.",
                   "The bars show inputs that are mixed together: %s.", list->str);
}

static void find_wiring(BlDiagnosis *diagnosis, const BlBarFit *fit)
{
    g_autoptr(GString) crossed = g_string_new(NULL), dead = g_string_new(NULL);
    for (int input = 0; input < BL_PRIMARIES; input++) {
        if (is_dead(fit, input))
            add_item(dead, "%s (%s)", COLOURS[input], PINS[input]);
        else if (fit->source[input] != input)
            add_item(crossed, "%s comes out as %s", COLOURS[fit->source[input]], COLOURS[input]);
    }
    if (crossed->len)
        bl_symptom(
            diagnosis, BL_FINDING_SWAPPED, BL_SEVERITY_FAULT,
            "Trace each colour from the connector to RIN, GIN and BIN, and check the order of the bits "
            "in the source's pixel format.",
            "The bars show crossed inputs: %s.", crossed->str);
    if (dead->len)
        bl_symptom(diagnosis, BL_FINDING_MISSING, BL_SEVERITY_FAULT,
                   "Follow that colour from the source to the pin: look for an open coupling capacitor or "
                   "joint, or a short across its 75 Ω resistor.",
                   "The bars have no %s: nothing reaches that input.", dead->str);
}

static void find_gains(BlDiagnosis *diagnosis, const BlBarFit *fit)
{
    const double strongest = strongest_gain(fit);
    if (weakest_live_gain(fit) < (1 - GAIN_TOLERANCE) * strongest)
        bl_symptom(diagnosis, BL_FINDING_GAINS, BL_SEVERITY_FAULT,
                   "Compare the three 75 Ω input terminations and the DAC's resistors. An input without its "
                   "termination is twice as large as the others.",
                   "The bars show unequal gains: red %.0f %%, green %.0f %% and blue %.0f %% of the "
                   "strongest. Greys will be tinted.",
                   100 * fit->gain[0] / strongest, 100 * fit->gain[1] / strongest,
                   100 * fit->gain[2] / strongest);
}

/* Setup is part of the picture, so each input has it in proportion to its gain. */
static double setup_per_gain(const BlBarFit *fit)
{
    double shares[BL_PRIMARIES];
    size_t live = 0;
    for (int input = 0; input < BL_PRIMARIES; input++)
        if (!is_dead(fit, input))
            shares[live++] = fit->offset[input] / fit->gain[input];
    const double median = bl_median(shares, live);
    return CLAMP(median, 0, MOST_SETUP_PER_GAIN);
}

static void find_offsets(BlDiagnosis *diagnosis, const BlBarFit *fit)
{
    const double white_mv = diagnosis->signal->system->white_mv, setup = setup_per_gain(fit);
    /* On PAL, V feedthrough may partly follow the switch, and what is left looks like an offset on red. */
    const double doubt = diagnosis->signal->burst_alternates
                             ? fabs(cimag(feedthrough_mv(diagnosis))) / white_mv / bl_yuv(1, 0, 0).v
                             : 0;
    g_autoptr(GString) list = g_string_new(NULL);
    for (int input = 0; input < BL_PRIMARIES; input++) {
        const double excess = fit->offset[input] - setup * fit->gain[input];
        if (!is_dead(fit, input) && fabs(excess) > OFFSET_TOLERANCE + doubt)
            add_item(list, "%s by %+.0f mV", COLOURS[input], excess * white_mv);
    }
    if (list->len)
        bl_symptom(diagnosis, BL_FINDING_NOT_BLANKED, BL_SEVERITY_FAULT,
                   "Hold R, G and B at black from the start of sync to the end of burst (about 8.2 µs): "
                   "blank the border colour and the last pixel in the source.",
                   "The bars show an offset on %s: the input was not black while the %s clamped it during "
                   "burst.",
                   list->str, diagnosis->part);
}

static void find_chroma(BlDiagnosis *diagnosis, const BlBarFit *fit)
{
    const double gain = cabs(fit->chroma_gain), turn_deg = carg(fit->chroma_gain) / DEGREE;
    if (fabs(gain - 1) > CHROMA_TOLERANCE)
        bl_symptom(diagnosis, BL_FINDING_CHROMA_LEVEL, BL_SEVERITY_FAULT,
                   gain < 1 ? "If the burst is low as well, look for capacitance on the output, a long cable "
                              "or a bandwidth limit in the digitiser; on S-video, at C's termination."
                            : "If the burst is high as well, look for peaking after the encoder or a badly "
                              "compensated probe; on S-video, at C's termination.",
                   "The bars' chroma is %.0f %% of what their luma implies, so colours are too %s.",
                   100 * gain, gain < 1 ? "pale" : "strong");
    if (fabs(turn_deg) > HUE_TOLERANCE_DEG && gain > DEAD_SHARE)
        bl_symptom(
            diagnosis, BL_FINDING_HUE, BL_SEVERITY_FAULT,
            "Look for whatever shifts the burst alone: a clock that is disturbed around sync, RGB that "
            "is not quiet during burst, or a clock with a poor duty cycle.",
            "Every bar's hue is turned by %+.0f° against the burst.", turn_deg);
}

static BlSymptom *find_white_level(BlDiagnosis *diagnosis, double white)
{
    /* A part at the top of its own range can exceed the usual bound. */
    const BlLimit *limit = bl_limits_find(diagnosis->limits, "bar.amplitude", diagnosis->signal);
    if (white > fmax(WHITE_HIGH, limit ? limit->max / diagnosis->signal->system->white_mv : 0))
        return bl_symptom(
            diagnosis, BL_FINDING_RGB_HIGH, BL_SEVERITY_FAULT,
            "The RGB is too large. Bring its full scale down to 714 mV: fit the 75 Ω input terminations, "
            "or add series resistors for a 1 V or logic-level source.",
            "White is %.0f %% of nominal while sync is right.", 100 * white);
    if (white < WHITE_LOW)
        return bl_symptom(diagnosis, BL_FINDING_RGB_LOW, BL_SEVERITY_FAULT,
                          bl_part_is(diagnosis, "AD723")
                              ? "The RGB is too small. Bring its full scale up to 714 mV. With a monitor on "
                                "the same RGB, TERM must "
                                "be low, or the inputs are terminated twice."
                              : "The RGB is too small. Bring its full scale up to 714 mV: look for a second "
                                "termination, such as a "
                                "monitor on the same RGB, or for series resistors that are too large.",
                          "White is %.0f %% of nominal while sync is right.", 100 * white);
    return NULL;
}

/* A dead, weak or offset input moves white too, unless all three are out by themselves. */
static void explain_white(const BlDiagnosis *diagnosis, const BlBarFit *fit, BlSymptom *level)
{
    static const BlFindingId CAUSES[] = {BL_FINDING_MISSING, BL_FINDING_NOT_BLANKED, BL_FINDING_GAINS};
    if (weakest_live_gain(fit) > WHITE_HIGH || strongest_gain(fit) < 0.75 * WHITE_LOW)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(CAUSES) && !level->cause; i++)
        if (diagnosis->symptoms[CAUSES[i]].found)
            level->cause = CAUSES[i];
}

static void blame_line_sag(BlDiagnosis *diagnosis)
{
    static const BlFindingId UPSET[] = {BL_FINDING_GAINS, BL_FINDING_NOT_BLANKED, BL_FINDING_CHROMA_LEVEL,
                                        BL_FINDING_RGB_LOW};
    if (!diagnosis->symptoms[BL_FINDING_FIELD_TILT].found ||
        !(bl_result_value(diagnosis->result, "field.time_constant") < LINE_SAG_MS))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(UPSET); i++)
        if (diagnosis->symptoms[UPSET[i]].found)
            diagnosis->symptoms[UPSET[i]].cause = BL_FINDING_FIELD_TILT;
}

void bl_find_colour_faults(BlDiagnosis *diagnosis)
{
    BlBarReading bars[BL_BAR_COUNT];
    read_bars(diagnosis, bars);
    BlSymptom *level = find_white_level(diagnosis, bars[0].luma);
    /* Without the PAL switch a 625-line signal's phases have no agreed meaning. */
    BlBarFit fit;
    if (!diagnosis->signal->has_burst || diagnosis->symptoms[BL_FINDING_PAL_SWITCH].found ||
        !bl_fit_bars(bars, &fit))
        return;
    if (fit.misfit > MIXED_MISFIT) {
        report_mixed(diagnosis, &fit);
    } else {
        find_wiring(diagnosis, &fit);
        find_gains(diagnosis, &fit);
        find_offsets(diagnosis, &fit);
        find_chroma(diagnosis, &fit);
    }
    if (level)
        explain_white(diagnosis, &fit, level);
    blame_line_sag(diagnosis);
}
