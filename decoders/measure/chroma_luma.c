/* Chroma-to-luma gain and delay, from the modulated 12.5T or 20T pulse: a sin² of luma, with chroma under
 * an envelope of the same shape and size. */
#include <math.h>

#include "dsp/fit.h"
#include "measure/readings.h"

#define TOP_REACH 0.4 /* of the half-amplitude duration, each side of the centre */
#define ROUNDS 5
#define METHOD_PERCENT 0.03
#define METHOD_NS 0.2
/* A channel that skews the pulse leaves its centre a little vague. */
#define METHOD_SHARE 0.005

enum { GAIN, DELAY };
static const BlQuantity QUANTITIES[] = {
    {"chroma_luma.gain", "Chroma to luma gain", BL_UNIT_PERCENT, BL_GROUP_PULSE},
    {"chroma_luma.delay", "Chroma to luma delay", BL_UNIT_NS, BL_GROUP_PULSE},
};

/* One of the two pulses, beside the average's own samples. */
typedef struct {
    const BlAverage *average;
    const float *samples_mv;
    double noise_mv;
    BlEstimate base_mv;
} Trace;

typedef struct {
    BlEstimate centre_us, height_mv;
} Hump;

/* A raised cosine fitted to the top. */
static BlEstimate height_mv(const Trace *trace, double centre_us, double width_us)
{
    const BlSampleRange range =
        bl_stretch_samples(trace->average, bl_span_around(centre_us, TOP_REACH * width_us));
    BlFit fit = {.terms = 2};
    for (size_t i = range.first; i < range.end; i++) {
        const double angle = G_PI * (bl_average_time_us(trace->average, (double)i) - centre_us) / width_us;
        bl_fit_add(&fit, (const double[]){1, cos(angle) - 1}, trace->samples_mv[i]);
    }
    BlFitSolution top;
    if (!bl_fit_solve(&fit, &top))
        return (BlEstimate){NAN, NAN};
    return bl_estimate_difference((BlEstimate){top.coefficient[0], trace->noise_mv * sqrt(top.variance[0])},
                                  trace->base_mv);
}

/* Refines a pulse's centre by its two slopes, weighted most at their 50 % points, and its width by its area.
 */
static BlSpan refine(const Trace *trace, BlSpan half, double height)
{
    const double centre_us = bl_span_centre_us(half), width_us = bl_span_us(half);
    const BlSampleRange range = bl_stretch_samples(trace->average, bl_span_around(centre_us, width_us));
    double area = 0, lateness = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const double mv = trace->samples_mv[i] - trace->base_mv.value;
        area += mv;
        lateness += mv * sin(G_PI * (bl_average_time_us(trace->average, (double)i) - centre_us) / width_us);
    }
    const double us_per_mv = 1e6 / (trace->average->rate_hz * height);
    return bl_span_around(centre_us + 2 / G_PI * lateness * us_per_mv, area * us_per_mv / 2);
}

static Hump read_hump(const Trace *trace, BlSpan half)
{
    Hump hump;
    for (int round = 0; round < ROUNDS; round++) {
        hump.height_mv = height_mv(trace, bl_span_centre_us(half), bl_span_us(half));
        half = refine(trace, half, hump.height_mv.value);
    }
    const double noise_mv_us = trace->noise_mv * sqrt(bl_span_us(half) * 1e6 / trace->average->rate_hz);
    hump.centre_us = (BlEstimate){bl_span_centre_us(half), 2 / G_PI * noise_mv_us / hump.height_mv.value};
    return hump;
}

/* Fills in the chroma's envelope: its part along the pulse's own vector, less the feedthrough beside it. */
static Trace trace_envelope(const BlSighting *sighting, float *envelope_mv)
{
    const BlAverage *average = sighting->average;
    const double lines = (double)(average->chroma_lines[0] + average->chroma_lines[1]);
    Trace trace = {.average = average, .samples_mv = envelope_mv};
    for (int side = 0; side < 2; side++) {
        if (!average->chroma_mv[side])
            continue;
        const double share = (double)average->chroma_lines[side] / lines;
        const BlVector base = bl_stretch_chroma(average, side, sighting->pulses.modulated_base);
        const double complex vector =
            bl_stretch_chroma(average, side, sighting->pulses.modulated).mv - base.mv;
        const double complex along = share * conj(vector) / cabs(vector);
        for (size_t i = 0; i < average->count; i++)
            envelope_mv[i] += (float)creal((average->chroma_mv[side][i] - base.mv) * along);
        trace.noise_mv = hypot(trace.noise_mv, share * average->chroma_noise_mv[side]);
        trace.base_mv.error = hypot(trace.base_mv.error, share * base.error_mv);
    }
    return trace;
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_MODULATED_PULSE);
    const char *reason =
        sighting ? bl_reason_clipped(sighting->average, sighting->pulses.modulated)
                 : bl_reason_absent_chroma(observation, result, "modulated 12.5T or 20T pulse", "pulse-bar");
    if (!sighting || reason) {
        bl_reading_withhold_all(result, QUANTITIES, G_N_ELEMENTS(QUANTITIES), reason);
        return;
    }
    const BlAverage *average = sighting->average;
    const BlSpan rough = sighting->pulses.modulated;
    g_autofree float *envelope_mv = g_new0(float, average->count);
    const Trace chroma_trace = trace_envelope(sighting, envelope_mv);
    const Trace luma_trace = {average, average->luma_mv, average->luma_noise_mv,
                              bl_stretch_level(average, average->luma_mv, sighting->pulses.modulated_base)};
    const Hump luma = read_hump(&luma_trace, rough), chroma = read_hump(&chroma_trace, rough);
    const BlEstimate gain = bl_estimate_scaled(bl_estimate_ratio(chroma.height_mv, luma.height_mv), 100);
    const BlEstimate delay_ns =
        bl_estimate_scaled(bl_estimate_difference(chroma.centre_us, luma.centre_us), 1e3);
    bl_reading_set(result, &QUANTITIES[GAIN], (BlReading){gain, METHOD_PERCENT, 100, NULL});
    bl_reading_set(result, &QUANTITIES[DELAY],
                   (BlReading){delay_ns, METHOD_NS + METHOD_SHARE * fabs(delay_ns.value), 0, NULL});

    const BlSpan shown = bl_span_around(bl_span_centre_us(rough), 1.3 * bl_span_us(rough));
    bl_curve_of_samples(result, "chroma_luma.luma", average, average->luma_mv, shown);
    bl_curve_of_samples(result, "chroma_luma.chroma", average, envelope_mv, shown);
}

const BlModule bl_module_chroma_luma = {"chroma_luma", measure};
