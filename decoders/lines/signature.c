#include "lines/signature.h"

#include <math.h>

#define LEARNED_LINES 16
/* Slack: a share of the sync's height, standard deviations of noise, and shares of what is there. The
 * share of a step allows for the picture moving some 100 ns against sync. */
#define BASE_SLACK 0.025f
#define NOISE_SLACK 6.5f
#define LEVEL_SLACK 0.015f
#define STEP_SLACK 0.12f
#define TONE_SLACK 0.15f
/* More subcarrier than this, over the sync's height, is colour and not feedthrough. */
#define GREY_TONE 0.15f
#define MOST_LAG_US 0.2

void bl_bins_init(BlBins *bins, const BlGrid *grid)
{
    const double line_us = (double)(grid->count - grid->lead) / grid->per_us;
    const size_t hop = (size_t)fmax(1, round(grid->per_us)), length = 2 * hop;
    *bins = (BlBins){.probe = bl_probe_make(length, grid->radians),
                     .first = bl_grid_index(grid, 8.5 * line_us / 64),
                     .hop = hop,
                     .height = (float)grid->height};
    bins->slope = bl_floats_new(bins->probe.count);
    const double turn = 2 * G_PI / (double)(length + 1);
    for (size_t i = 0; i < length; i++)
        bins->slope[i] =
            (float)(turn * sin(turn * ((double)i - (double)(length - 1) / 2)) / (double)(length + 1));
    bins->noise_gain = (float)sqrt(bl_probe_noise_gain(&bins->probe));
    bins->count = MIN(BL_MAX_BINS, (bl_grid_index(grid, line_us - 0.7) - length - bins->first) / hop + 1);
    bins->flat_from = bins->count / 11;
    bins->flat_to = bins->count - bins->count / 13;
    for (size_t i = 0; i < bins->count; i++) {
        const double middle = (double)(bins->first + i * hop) + (double)(length - 1) / 2;
        bins->turn[i] = (float complex)cexp(-I * grid->radians * (middle - grid->burst_at));
    }
}

void bl_bins_clear(BlBins *bins)
{
    bl_probe_clear(&bins->probe);
    g_clear_pointer(&bins->slope, bl_floats_free);
}

static float power(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

void bl_signature_take(const BlBins *bins, const BlGridLine *line, float noise, BlSignature *signature)
{
    BlMoments moments[BL_MAX_BINS];
    bl_kernels()->moments(line->samples + bins->first, &bins->probe, bins->hop, moments, bins->count);
    signature->kind = line->kind;
    signature->phasor = line->phasor;
    float *level = signature->level, *ripple = signature->ripple;
    for (size_t i = 0; i < bins->count; i++) {
        level[i] = moments[i].mean;
        ripple[i] = sqrtf(fabsf(moments[i].square - moments[i].mean * moments[i].mean));
        signature->tone[i] = bl_probe_tone(moments[i]) * bins->turn[i];
    }
    const float base = BASE_SLACK * bins->height, scatter = NOISE_SLACK * noise * bins->noise_gain;
    for (size_t i = 0; i < bins->count; i++) {
        const size_t before = i - (i > 0), after = i + (i + 1 < bins->count);
        const float around = MAX(ripple[i], MAX(ripple[before], ripple[after]));
        const float step = STEP_SLACK * (fabsf(level[after] - level[i]) + fabsf(level[i] - level[before]));
        const float shift = 0.03f * around;
        signature->level_slack[i] = base + scatter + step + shift + LEVEL_SLACK * fabsf(level[i]);
        signature->tone_slack[i] = base + 1.5f * scatter + step + TONE_SLACK * (float)G_SQRT2 * around;
    }
}

BlLook bl_signature_look(const BlBins *bins, const BlSignature *signature, float noise)
{
    const size_t middle = bins->count / 2;
    const float level = signature->level[middle];
    const float complex tone = signature->tone[middle];
    const float slack = 2 * BASE_SLACK * bins->height + NOISE_SLACK * noise * bins->noise_gain;
    const float level_slack = slack + 0.03f * fabsf(level),
                tone_slack = 1.5f * slack + 0.1f * sqrtf(power(tone));
    const float most_ripple = 0.12f * bins->height + 3 * noise;
    for (size_t i = bins->flat_from; i < bins->flat_to; i++) {
        const float other = signature->ripple[i] * signature->ripple[i] - 0.52f * power(signature->tone[i]);
        if (fabsf(signature->level[i] - level) > level_slack || other > most_ripple * most_ripple ||
            power(signature->tone[i] - tone) > tone_slack * tone_slack)
            return BL_LOOKS_BUSY;
    }
    return sqrtf(power(tone)) > GREY_TONE * bins->height + slack - 2 * BASE_SLACK * bins->height
               ? BL_LOOKS_COLOURED
               : BL_LOOKS_GREY;
}

bool bl_signature_active(const BlBins *bins, const BlSignature *signature, float noise)
{
    const float least = 0.1f * bins->height + NOISE_SLACK * noise * bins->noise_gain;
    for (size_t i = bins->flat_from; i < bins->flat_to; i++)
        if (signature->level[i] > least)
            return true;
    return false;
}

float bl_signature_middle(const BlBins *bins, const BlSignature *signature)
{
    const size_t from = bins->count / 4, to = bins->count - from;
    float sum = 0;
    for (size_t i = from; i < to; i++)
        sum += signature->level[i];
    return sum / (float)(to - from);
}

void bl_likeness_learn(BlLikeness *likeness, const BlBins *bins, const BlSignature *signature)
{
    if (likeness->kind_lines[signature->kind] >= LEARNED_LINES)
        return;
    const float share = 1 / ++likeness->lines, kind_share = 1 / ++likeness->kind_lines[signature->kind];
    float complex *on_carrier = likeness->on_carrier[signature->kind];
    for (size_t i = 0; i < bins->count; i++) {
        likeness->level[i] += (signature->level[i] - likeness->level[i]) * share;
        likeness->ripple[i] += (signature->ripple[i] - likeness->ripple[i]) * share;
        likeness->on_sync[i] += (signature->tone[i] - likeness->on_sync[i]) * share;
        on_carrier[i] += (signature->tone[i] * conjf(signature->phasor) - on_carrier[i]) * kind_share;
    }
}

static bool tones_fit(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature)
{
    for (size_t i = 0; i < bins->count; i++) {
        const float complex tone = signature->tone[i], on_sync = likeness->on_sync[i];
        const float complex on_carrier = likeness->on_carrier[signature->kind][i] * signature->phasor;
        const float slack = signature->tone_slack[i] * signature->tone_slack[i];
        if (power(tone - on_carrier) > slack && power(tone - on_sync) > slack &&
            power(tone - on_carrier - on_sync) > slack)
            return false;
    }
    return true;
}

static bool levels_fit(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature,
                       float times)
{
    for (size_t i = 0; i < bins->count; i++)
        if (!(fabsf(signature->level[i] - likeness->level[i]) <= times * signature->level_slack[i] &&
              fabsf(signature->ripple[i] - likeness->ripple[i]) <= times * 0.75f * signature->tone_slack[i]))
            return false;
    return true;
}

bool bl_likeness_resembles(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature)
{
    return levels_fit(likeness, bins, signature, 2);
}

double bl_likeness_lag(const BlLikeness *likeness, const BlBins *bins, const BlGridLine *line,
                       const BlSignature *signature, float noise)
{
    float slopes[BL_MAX_BINS];
    bl_kernels()->strided(line->samples + bins->first, bins->slope, bins->probe.count, bins->hop, slopes,
                          bins->count);
    double moment = 0, steepness = 0;
    for (size_t i = 0; i < bins->count; i++) {
        moment += (likeness->level[i] - signature->level[i]) * slopes[i];
        steepness += slopes[i] * slopes[i];
    }
    /* Only a picture with edges can tell, and only one with edges is blurred by not knowing. */
    const double least_steepness = pow(0.3 * bins->height / (double)bins->hop, 2);
    const double lag = moment / steepness, error = 1.5 * noise * bins->noise_gain / sqrt(steepness);
    return steepness > least_steepness && fabs(lag) > 3 * error && fabs(lag) < MOST_LAG_US * (double)bins->hop
               ? lag
               : 0;
}

bool bl_likeness_fits(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature)
{
    if (!levels_fit(likeness, bins, signature, 1))
        return false;
    /* Colour is compared only with lines of the same kind: inserted chroma need not swing as PAL's does. */
    return signature->phasor == 0 || likeness->kind_lines[signature->kind] == 0 ||
           tones_fit(likeness, bins, signature);
}
