/* A modulated ramp: luma that rises evenly over much of the line, under steady chroma. */
#include <math.h>

#include "dsp/fit.h"
#include "recognise/finders.h"

#define LEAST_LENGTH_US 15.0
#define LEAST_HEIGHT_MV 150
#define END_SPAN_US 1.5

/* Where luma first passes a level, going one way from the middle; the span's end if it never does. */
static double passing_us(const BlProfile *profile, double from_us, double to_us, double level_mv)
{
    const int step = to_us > from_us ? 1 : -1, last = bl_profile_cell(profile, to_us);
    int cell = bl_profile_cell(profile, from_us);
    while (cell != last && step * (profile->luma_mv[cell] - level_mv) < 0)
        cell += step;
    return cell * BL_CELL_US;
}

/* Whether luma follows a gentle curve, as a grey scale's steps do not, with chroma that stays alike. */
static bool is_smooth(const BlProfile *profile, BlSpan slope, double height_mv, double complex chroma_mv)
{
    BlFit fit = {.terms = 4};
    for (int i = bl_profile_cell(profile, slope.from_us); i <= bl_profile_cell(profile, slope.to_us); i++) {
        const double x = (i * BL_CELL_US - bl_span_centre_us(slope)) / bl_span_us(slope);
        const double complex ratio = profile->chroma_mv[i] / chroma_mv;
        if (cabs(ratio - 1) > 0.45 + 4 * profile->chroma_noise_mv / cabs(chroma_mv))
            return false;
        bl_fit_add(&fit, (const double[]){1, x, x * x, x * x * x}, profile->luma_mv[i]);
    }
    BlFitSolution curve;
    return bl_fit_solve(&fit, &curve) && fabs(curve.coefficient[1] / height_mv - 1) < 0.35 &&
           sqrt(curve.residual / (double)fit.count) < 0.021 * height_mv + profile->noise_mv;
}

void bl_find_ramp(const BlProfile *profile, BlSighting *sighting)
{
    const double middle_us = bl_span_centre_us(profile->picture);
    const double complex chroma_mv = bl_profile_patch(profile, bl_span_around(middle_us, 1)).mean.chroma_mv;
    if (!bl_profile_coloured(profile, chroma_mv))
        return;
    const BlSpan steady = bl_profile_steady_chroma(profile, profile->picture, middle_us, chroma_mv);
    if (bl_span_us(steady) < LEAST_LENGTH_US)
        return;
    const double low_mv = bl_profile_patch(profile, bl_span_around(steady.from_us + 0.25, 0.25)).mean.luma_mv;
    const double high_mv = bl_profile_patch(profile, bl_span_around(steady.to_us - 0.25, 0.25)).mean.luma_mv;
    const double height_mv = high_mv - low_mv;
    if (height_mv < LEAST_HEIGHT_MV || low_mv > height_mv)
        return;

    /* There may be a level stretch at either end: the slope is extended from its 10 % and 90 % points. */
    const BlSpan inner = {passing_us(profile, middle_us, steady.from_us, low_mv + 0.1 * height_mv),
                          passing_us(profile, middle_us, steady.to_us, high_mv - 0.1 * height_mv)};
    const BlSpan outer = bl_span_inset(inner, -bl_span_us(inner) / 8);
    const BlSpan usable = {fmax(outer.from_us, steady.from_us), fmin(outer.to_us, steady.to_us)};
    if (bl_span_us(usable) < LEAST_LENGTH_US || !is_smooth(profile, usable, height_mv, chroma_mv))
        return;

    BlStairsShape *shape = &sighting->stairs;
    *shape = (BlStairsShape){.whole = bl_span_inset(steady, -1),
                             .tread_count = BL_MAX_TREADS,
                             .modulated_count = BL_MAX_TREADS,
                             .slope = usable};
    const double step_us = bl_span_us(usable) / (BL_MAX_TREADS - 1), end_us = fmin(END_SPAN_US, step_us / 2);
    for (size_t i = 1; i + 1 < BL_MAX_TREADS; i++)
        shape->treads[i] = bl_span_around(usable.from_us + (double)i * step_us, step_us / 2);
    shape->treads[0] = (BlSpan){usable.from_us, usable.from_us + end_us};
    shape->treads[BL_MAX_TREADS - 1] = (BlSpan){usable.to_us - end_us, usable.to_us};
    sighting->elements |= BL_ELEMENT_MODULATED_RAMP;
}
