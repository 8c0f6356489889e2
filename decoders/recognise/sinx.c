/* sin x/x: a pulse, up or down, on a level pedestal. Its spectrum is flat and ends in a cliff, so it rings
 * at that frequency for microseconds before its peak as well as after. No thin line in a picture does. */
#include <math.h>

#include "recognise/finders.h"

#define LEAST_BUMP_MV 25
#define RINGING_FROM_US 1.0
#define LEAST_RINGING 0.001 /* of the pulse's height */
#define LOWEST_CUTOFF_MHZ 2.0
#define HIGHEST_CUTOFF_MHZ 10.0
#define SCAN_STEP_MHZ 0.2

/* The pedestal under a lone, narrow bump at this cell; NaN if there is none. */
static double pedestal_under(const BlProfile *profile, int cell)
{
    const float *luma_mv = profile->luma_mv;
    const double bump_mv = luma_mv[cell] - (luma_mv[cell - 3] + luma_mv[cell + 3]) / 2;
    if (fabs(bump_mv) < LEAST_BUMP_MV + 5 * profile->noise_mv ||
        bump_mv * (luma_mv[cell] - luma_mv[cell - 1]) <= 0 ||
        bump_mv * (luma_mv[cell] - luma_mv[cell + 1]) < 0)
        return NAN;
    const double at_us = cell * BL_CELL_US;
    const BlPatch before = bl_profile_patch(profile, (BlSpan){at_us - BL_SINX_REACH_US, at_us - 0.75});
    const BlPatch after = bl_profile_patch(profile, (BlSpan){at_us + 0.75, at_us + BL_SINX_REACH_US});
    const double unevenness_mv = fmax(fmax(before.luma_ripple_mv, after.luma_ripple_mv),
                                      fabs(before.mean.luma_mv - after.mean.luma_mv));
    return unevenness_mv < 0.08 * fabs(bump_mv) + profile->noise_mv
               ? (before.mean.luma_mv + after.mean.luma_mv) / 2
               : NAN;
}

/* The frequency at which it rings on both sides; NaN if it does not. */
static double ringing_mhz(const BlSighting *sighting, BlPeak peak, double pedestal_mv)
{
    const BlAverage *average = sighting->average;
    const BlSpan before = {peak.at_us - BL_SINX_REACH_US, peak.at_us - RINGING_FROM_US};
    const BlSpan after = {peak.at_us + RINGING_FROM_US, peak.at_us + BL_SINX_REACH_US};
    const double highest_mhz = fmin(HIGHEST_CUTOFF_MHZ, 0.43e-6 * average->rate_hz);
    double best_mhz = NAN, best = 0;
    for (int i = 0; LOWEST_CUTOFF_MHZ + i * SCAN_STEP_MHZ < highest_mhz; i++) {
        const double mhz = LOWEST_CUTOFF_MHZ + i * SCAN_STEP_MHZ;
        const double size =
            cabs(bl_stretch_transform(average, sighting->fine_mv, before, pedestal_mv, mhz).mv_us);
        if (size > best) {
            best = size;
            best_mhz = mhz;
        }
    }
    if (isnan(best_mhz))
        return NAN;
    const BlTone early = bl_stretch_tone(average, sighting->fine_mv, before, best_mhz, 0);
    const BlTone late = bl_stretch_tone(average, sighting->fine_mv, after, best_mhz, 0);
    const double least_mv =
        fmax(2 * LEAST_RINGING * fabs(peak.mv - pedestal_mv), 4.5 * early.amplitude_mv.error);
    const bool rings = early.amplitude_mv.value > least_mv && late.amplitude_mv.value > least_mv &&
                       fabs(early.mhz.value - late.mhz.value) < 0.3;
    return rings ? (early.mhz.value + late.mhz.value) / 2 : NAN;
}

void bl_find_sinx(const BlProfile *profile, BlSighting *sighting)
{
    BlSinxShape *shape = &sighting->sinx;
    const BlSpan room = bl_span_inset(profile->picture, BL_SINX_REACH_US);
    for (int i = bl_profile_cell(profile, room.from_us); i * BL_CELL_US < room.to_us && shape->count < 2;
         i++) {
        const double pedestal_mv = pedestal_under(profile, i);
        if (isnan(pedestal_mv) || bl_profile_obscured(profile, bl_span_around(i * BL_CELL_US - 2, 1)))
            continue;
        const BlPeak peak =
            bl_stretch_peak(sighting->average, sighting->fine_mv, bl_span_around(i * BL_CELL_US, 0.3),
                            profile->luma_mv[i] > pedestal_mv ? 1 : -1);
        const double mhz = ringing_mhz(sighting, peak, pedestal_mv / profile->scale);
        if (isnan(mhz))
            return;
        shape->cutoff_mhz = shape->count == 0 ? mhz : fmin(shape->cutoff_mhz, mhz);
        shape->at_us[shape->count++] = peak.at_us;
        sighting->elements |= BL_ELEMENT_SINX;
    }
}
