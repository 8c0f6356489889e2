/* A line sweep: one sine on a pedestal, whose frequency rises evenly across the line. Its amplitude may do
 * anything, and vanish in a notch or beyond the channel's band. */
#include <math.h>

#include "dsp/fit.h"
#include "dsp/trend.h"
#include "recognise/finders.h"

#define LOWEST_RIDGE_MHZ 0.8 /* slower, and a seed holds too few cycles to give its frequency */
#define STRONG_SHARE 0.12
#define LAG_CELLS 24
#define ON_RIDGE_MHZ 0.07
#define LEAST_RIDGE_US 10.0
#define LEAST_RISE_MHZ 0.4

/* The frequency of each seed that is strong enough to have one; NaN for the rest. */
typedef struct {
    int first, end;
    double mhz[BL_MAX_CELLS];
    double strongest_mv;
} Ridge;

static double seed_us(int cell)
{
    return (cell + BL_TONE_SEED_CELLS / 2.0) * BL_CELL_US;
}

static void trace_ridge(const BlTones *tones, Ridge *ridge)
{
    *ridge = (Ridge){.first = tones->first, .end = tones->end - BL_TONE_SEED_CELLS + 1};
    for (int i = ridge->first; i < ridge->end; i++)
        if (tones->seeds[i].bin * BL_TONE_STEP_MHZ > LOWEST_RIDGE_MHZ)
            ridge->strongest_mv = fmax(ridge->strongest_mv, bl_tones_amplitude_mv(tones, tones->seeds[i]));
    const double least_mv = fmax(STRONG_SHARE * ridge->strongest_mv, 6 * tones->noise_mv);
    for (int i = ridge->first; i < ridge->end; i++) {
        const BlToneRun seed = tones->seeds[i];
        const bool sure = seed.bin * BL_TONE_STEP_MHZ > LOWEST_RIDGE_MHZ && seed.bin + 1 < tones->bin_count &&
                          bl_tones_amplitude_mv(tones, seed) > least_mv;
        ridge->mhz[i] = sure ? bl_tones_mhz(tones, seed) : NAN;
    }
}

/* A line through the ridge that a notch, an alias or a marker cannot pull aside. */
static BlChirp median_chirp(const Ridge *ridge)
{
    double values[BL_MAX_CELLS];
    size_t count = 0;
    for (int i = ridge->first; i + LAG_CELLS < ridge->end; i++)
        if (!isnan(ridge->mhz[i + LAG_CELLS] - ridge->mhz[i]))
            values[count++] = (ridge->mhz[i + LAG_CELLS] - ridge->mhz[i]) / (LAG_CELLS * BL_CELL_US);
    const double slope = bl_median(values, count);
    count = 0;
    for (int i = ridge->first; i < ridge->end && !isnan(slope); i++)
        if (!isnan(ridge->mhz[i]))
            values[count++] = ridge->mhz[i] - slope * seed_us(i);
    return (BlChirp){0, bl_median(values, count), slope};
}

static double chirp_mhz(BlChirp chirp, double t_us)
{
    return chirp.mhz + chirp.mhz_per_us * (t_us - chirp.at_us);
}

/* Refits the chirp to the seeds that lie on it, and gives their extent. False if too many do not. */
static bool follow_ridge(const Ridge *ridge, BlChirp *chirp, BlSpan *extent)
{
    BlFit fit = {.terms = 2};
    size_t strong = 0;
    *extent = BL_NO_SPAN;
    for (int i = ridge->first; i < ridge->end; i++) {
        strong += !isnan(ridge->mhz[i]);
        if (!(fabs(ridge->mhz[i] - chirp_mhz(*chirp, seed_us(i))) < ON_RIDGE_MHZ))
            continue;
        bl_fit_add(&fit, (const double[]){1, seed_us(i)}, ridge->mhz[i]);
        *extent = (BlSpan){fmin(extent->from_us, seed_us(i)), seed_us(i)};
    }
    BlFitSolution line;
    if ((double)fit.count * BL_CELL_US < LEAST_RIDGE_US || 10 * fit.count < 7 * strong ||
        !bl_fit_solve(&fit, &line))
        return false;
    *chirp = (BlChirp){0, line.coefficient[0], line.coefficient[1]};
    return chirp->mhz_per_us * bl_span_us(*extent) > LEAST_RISE_MHZ;
}

/* The amplitude of a sine that swings as much about the pedestal. */
static double swing_mv(const BlSighting *sighting, BlSpan span, double pedestal_mv)
{
    const BlSampleRange range = bl_stretch_samples(sighting->average, span);
    double squares = 0;
    for (size_t i = range.first; i < range.end; i++)
        squares += pow(sighting->fine_mv[i] - pedestal_mv, 2);
    return sqrt(2 * squares / (double)(range.end - range.first));
}

/* Going back from the ridge, the earliest time from which the chirp still fits. */
static double settled_start_us(const BlSighting *sighting, BlChirp chirp, double from_us, double earliest_us)
{
    double start_us = from_us, least_misfit = INFINITY;
    while (start_us > earliest_us && chirp_mhz(chirp, start_us) > 0.25) {
        const double mhz = chirp_mhz(chirp, start_us);
        const BlSpan span = {start_us - BL_CELL_US - 0.35, start_us + 1.5 / mhz};
        const double centre_us = bl_span_centre_us(span);
        const BlWave wave =
            bl_stretch_wave(sighting->average, sighting->fine_mv, span,
                            (BlChirp){centre_us, chirp_mhz(chirp, centre_us), chirp.mhz_per_us});
        const double misfit = wave.residual_mv / cabs(wave.wave_mv);
        least_misfit = fmin(least_misfit, misfit);
        if (!(misfit < 1.5 * least_misfit + 0.01))
            break;
        start_us -= BL_CELL_US;
    }
    return start_us;
}

/* The last time at which there is still some of the sweep, before the pedestal ends. */
static double settled_end_us(const BlProfile *profile, const BlTones *tones, const BlSighting *sighting,
                             double from_us, double least_mv)
{
    double end_us = from_us - 1;
    for (int cell = bl_profile_cell(profile, end_us); cell + 3 < tones->end; cell++) {
        const BlSpan span = bl_span_around(cell * BL_CELL_US, BL_CELL_US);
        const double level_mv =
            bl_profile_patch(profile, bl_span_around(span.to_us + 0.25, 0.25)).mean.luma_mv;
        if (fabs(level_mv / tones->pedestal_mv - 1) > 0.25)
            break;
        const double local_mv =
            bl_stretch_level(sighting->average, sighting->fine_mv, bl_span_inset(span, -0.25)).value;
        if (swing_mv(sighting, span, local_mv) > least_mv)
            end_us = span.from_us;
    }
    return end_us - 0.4;
}

void bl_find_sweep(const BlProfile *profile, const BlTones *tones, BlSighting *sighting)
{
    Ridge ridge;
    trace_ridge(tones, &ridge);
    BlChirp chirp = median_chirp(&ridge);
    BlSpan extent;
    for (int round = 0; round < 2; round++)
        if (!follow_ridge(&ridge, &chirp, &extent))
            return;
    const double least_mv =
        0.03 * ridge.strongest_mv / profile->scale + 2.5 * profile->average->luma_noise_mv;
    sighting->sweep =
        (BlSweepShape){{settled_start_us(sighting, chirp, extent.from_us + 1.5, profile->picture.from_us),
                        settled_end_us(profile, tones, sighting, extent.to_us, least_mv)},
                       chirp};
    if (!bl_profile_obscured(profile, bl_span_around(sighting->sweep.span.from_us + 2, 2)))
        sighting->elements |= BL_ELEMENT_SWEEP;
}
