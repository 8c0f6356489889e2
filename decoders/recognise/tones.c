#include "recognise/tones.h"

#include <math.h>
#include <string.h>

#define LOWEST_BIN 5 /* below it, a tone cannot be told from a level */
#define LEAST_PEDESTAL_MV 50
#define LEAST_SWING_MV 15

bool bl_tones_likely(const BlProfile *profile, double *pedestal_mv)
{
    *pedestal_mv = bl_profile_median(profile, NULL, 0);
    if (!(*pedestal_mv > LEAST_PEDESTAL_MV))
        return false;
    const double swing_mv = fmax(LEAST_SWING_MV, 0.08 * *pedestal_mv) + 3 * profile->noise_mv;
    int side = 0, swings = 0;
    for (int i = 0; i < profile->count; i++) {
        const double away_mv = profile->luma_mv[i] - *pedestal_mv;
        const int now = away_mv > swing_mv ? 1 : away_mv < -swing_mv ? -1 : side;
        swings += now != side;
        side = now;
    }
    /* Taken over 4 µs, the later part of either signal is just the pedestal. */
    int level = 0, stretches = 0;
    for (int i = profile->count * 2 / 5; (i + 16) * BL_CELL_US < profile->picture.to_us - 4;
         i += 8, stretches++) {
        const BlPatch patch = bl_profile_patch(profile, (BlSpan){i * BL_CELL_US, (i + 15) * BL_CELL_US});
        level += fabs(patch.mean.luma_mv / *pedestal_mv - 1) < 0.15;
    }
    return swings >= 8 && 4 * level >= 3 * stretches;
}

static void accumulate(BlTones *tones, const BlProfile *profile, const float *samples)
{
    const BlAverage *average = profile->average;
    float turn_real[BL_TONE_BINS], turn_imaginary[BL_TONE_BINS], real[BL_TONE_BINS],
        imaginary[BL_TONE_BINS] = {0};
    float sum_real[BL_TONE_BINS] = {0}, sum_imaginary[BL_TONE_BINS] = {0}, count = 0;
    for (int bin = 0; bin < BL_TONE_BINS; bin++) {
        const double angle = 2e6 * G_PI * bin * BL_TONE_STEP_MHZ / average->rate_hz;
        turn_real[bin] = (float)cos(angle);
        turn_imaginary[bin] = (float)sin(angle);
        real[bin] = 1;
    }
    for (int cell = tones->first; cell <= tones->end; cell++) {
        memcpy(tones->sums[cell].real, sum_real, sizeof sum_real);
        memcpy(tones->sums[cell].imaginary, sum_imaginary, sizeof sum_imaginary);
        tones->sums[cell].samples = count;
        const BlSampleRange range =
            bl_stretch_samples(average, (BlSpan){cell * BL_CELL_US, (cell + 1) * BL_CELL_US});
        for (size_t i = range.first; i < range.end; i++, count++) {
            const float mv = (float)(samples[i] * profile->scale - tones->pedestal_mv);
            for (int bin = 0; bin < BL_TONE_BINS; bin++) {
                const float was = real[bin];
                sum_real[bin] += mv * was;
                sum_imaginary[bin] += mv * imaginary[bin];
                real[bin] = was * turn_real[bin] - imaginary[bin] * turn_imaginary[bin];
                imaginary[bin] = was * turn_imaginary[bin] + imaginary[bin] * turn_real[bin];
            }
        }
    }
}

BlTones *bl_tones_new(const BlProfile *profile, const float *samples, double pedestal_mv, double to_us)
{
    const double rate_mhz = profile->average->rate_hz / 1e6;
    BlTones *tones = g_new(BlTones, 1);
    tones->first = bl_profile_cell(profile, profile->picture.from_us);
    tones->end = MAX(bl_profile_cell(profile, to_us), tones->first);
    tones->bin_count = (int)fmin(BL_TONE_BINS, 0.48 * rate_mhz / BL_TONE_STEP_MHZ + 1);
    tones->pedestal_mv = pedestal_mv;
    tones->noise_mv = profile->scale * profile->average->luma_noise_mv *
                      sqrt(2 / (BL_TONE_SEED_CELLS * BL_CELL_US * rate_mhz));
    accumulate(tones, profile, samples);
    for (int cell = tones->first; cell + BL_TONE_SEED_CELLS <= tones->end; cell++)
        tones->seeds[cell] = bl_tones_strongest(tones, cell, cell + BL_TONE_SEED_CELLS, 0, BL_TONE_BINS);
    return tones;
}

BlToneRun bl_tones_run(const BlTones *tones, int first, int end, int bin)
{
    const float real = tones->sums[end].real[bin] - tones->sums[first].real[bin];
    const float imaginary = tones->sums[end].imaginary[bin] - tones->sums[first].imaginary[bin];
    const float samples = tones->sums[end].samples - tones->sums[first].samples;
    return (BlToneRun){first, end, bin,
                       (real * real + imaginary * imaginary) * (bin ? 2.0f : 1.0f) / MAX(samples, 1)};
}

BlToneRun bl_tones_strongest(const BlTones *tones, int first, int end, int lowest, int highest)
{
    BlToneRun best = lowest <= 0 ? bl_tones_run(tones, first, end, 0) : (BlToneRun){first, end, 0, 0};
    for (int bin = MAX(lowest, LOWEST_BIN); bin <= highest && bin < tones->bin_count; bin++) {
        const BlToneRun run = bl_tones_run(tones, first, end, bin);
        if (run.energy > best.energy)
            best = run;
    }
    return best;
}

double bl_tones_amplitude_mv(const BlTones *tones, BlToneRun run)
{
    const float samples = tones->sums[run.end].samples - tones->sums[run.first].samples;
    return sqrt(run.energy * (run.bin ? 2 : 1) / MAX(samples, 1));
}

double bl_tones_mhz(const BlTones *tones, BlToneRun run)
{
    if (run.bin < LOWEST_BIN || run.bin + 1 >= tones->bin_count)
        return run.bin * BL_TONE_STEP_MHZ;
    const double below = bl_tones_run(tones, run.first, run.end, run.bin - 1).energy;
    const double above = bl_tones_run(tones, run.first, run.end, run.bin + 1).energy;
    const double bend = 2 * run.energy - below - above;
    return (run.bin + (bend > 0 ? CLAMP((above - below) / (2 * bend), -1, 1) : 0)) * BL_TONE_STEP_MHZ;
}
