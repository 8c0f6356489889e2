#include "recognise/pool.h"

#include <math.h>

#define POOLED_ELEMENTS                                                                                      \
    (BL_ELEMENT_COLOUR_BARS | BL_ELEMENT_PLAIN_STAIRS | BL_ELEMENT_MODULATED_STAIRS |                        \
     BL_ELEMENT_MODULATED_RAMP | BL_ELEMENT_THREE_LEVEL_CHROMA | BL_ELEMENT_CHROMA_BAR)
/* The rms difference allowed, as a share of the signal's own rms. 75 % bars are 0.25 from 100 % bars. */
#define MOST_DIFFERENCE 0.08
#define FIRST_US 10.0
#define STEP_US 0.5

bool bl_pool_alike(const BlSighting *a, const BlSighting *b)
{
    const BlAverage *first = a->average, *second = b->average;
    if (a->elements != b->elements || a->elements & ~(unsigned)POOLED_ELEMENTS ||
        first->count != second->count || first->rate_hz != second->rate_hz)
        return false;
    /* One that came only after the other had gone is a change of pattern. */
    if (first->last_seen < second->first_seen || second->last_seen < first->first_seen)
        return false;
    const size_t step = (size_t)ceil(STEP_US * first->rate_hz / 1e6);
    double difference = 0, size = 0;
    for (size_t i = (size_t)fmax(bl_average_index(first, FIRST_US), 0); i < first->count; i += step) {
        difference += pow(first->luma_mv[i] - second->luma_mv[i], 2);
        size += pow(first->luma_mv[i], 2);
        for (int side = 0; side < 2; side++) {
            if (!first->chroma_mv[side] || !second->chroma_mv[side])
                continue;
            difference += pow(cabsf(first->chroma_mv[side][i] - second->chroma_mv[side][i]), 2);
            size += pow(cabsf(first->chroma_mv[side][i]), 2);
        }
    }
    return difference < MOST_DIFFERENCE * MOST_DIFFERENCE * size;
}

static float *mix_real(const float *a, const float *b, size_t count, float share_b)
{
    float *mixed = g_new(float, count);
    for (size_t i = 0; i < count; i++)
        mixed[i] = a[i] + share_b * (b[i] - a[i]);
    return mixed;
}

static double mix_noise(double a, double b, double share_b)
{
    return hypot((1 - share_b) * a, share_b * b);
}

static void pool_chroma(BlAverage *pooled, const BlAverage *a, const BlAverage *b, int side)
{
    const float complex *first = a->chroma_mv[side], *second = b->chroma_mv[side];
    if (!first && !second)
        return;
    pooled->chroma_lines[side] = a->chroma_lines[side] + b->chroma_lines[side];
    const float share = (float)b->chroma_lines[side] / (float)pooled->chroma_lines[side];
    pooled->chroma_noise_mv[side] = mix_noise(a->chroma_noise_mv[side], b->chroma_noise_mv[side], share);
    pooled->chroma_mv[side] = g_new(float complex, a->count);
    for (size_t i = 0; i < a->count; i++)
        pooled->chroma_mv[side][i] = (first ? (1 - share) * first[i] : 0) + (second ? share * second[i] : 0);
}

BlAverage *bl_pool(const BlAverage *a, const BlAverage *b)
{
    const float share = (float)b->lines / (float)(a->lines + b->lines);
    BlAverage *pooled = g_new(BlAverage, 1);
    *pooled = (BlAverage){.rate_hz = a->rate_hz,
                          .start_us = a->start_us,
                          .count = a->count,
                          .combed = a->combed && b->combed,
                          .luma_mv = mix_real(a->luma_mv, b->luma_mv, a->count, share),
                          .composite_mv = g_memdup2(a->composite_mv, a->count * sizeof *a->composite_mv),
                          .subcarrier_hz = a->subcarrier_hz,
                          .lines = a->lines + b->lines,
                          .where = a->where,
                          .first_seen = MIN(a->first_seen, b->first_seen),
                          .last_seen = MAX(a->last_seen, b->last_seen),
                          .luma_noise_mv = mix_noise(a->luma_noise_mv, b->luma_noise_mv, share),
                          .blanking_noise_mv = mix_noise(a->blanking_noise_mv, b->blanking_noise_mv, share),
                          .timing_noise_ns = a->timing_noise_ns,
                          .clipped = mix_real(a->clipped, b->clipped, a->count, share),
                          .chroma_am_noise = NAN,
                          .chroma_pm_noise = NAN};
    bl_lineset_join(&pooled->where, &b->where);
    for (int side = 0; side < 2; side++)
        pool_chroma(pooled, a, b, side);
    return pooled;
}
