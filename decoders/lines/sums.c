#include "lines/sums.h"

#include <math.h>

void bl_sum_settle(BlSum *sum, size_t count)
{
    if (!sum->recent)
        return;
    if (!sum->settled)
        sum->settled = g_new0(double, count);
    for (size_t i = 0; i < count; i++) {
        sum->settled[i] += sum->recent[i];
        sum->recent[i] = 0;
    }
}

void bl_sum_clear(BlSum *sum)
{
    g_clear_pointer(&sum->recent, bl_floats_free);
    g_clear_pointer(&sum->settled, g_free);
}

static void add(BlSum *sum, const float *samples, float weight, size_t count, uint64_t lines)
{
    if (!sum->recent)
        sum->recent = bl_floats_new(count);
    bl_kernels()->accumulate(samples, weight, sum->recent, count);
    if (lines % BL_SETTLE_EVERY == 0)
        bl_sum_settle(sum, count);
}

void bl_sums_add(BlSums *sums, const BlGridLine *line)
{
    add(&sums->plain, line->samples, 1, sums->count, ++sums->lines);
    if (line->phasor != 0) {
        const uint64_t lines = ++sums->kinds[line->kind].lines;
        if (lines == 1)
            sums->kinds[line->kind].first_phasor = line->phasor;
        sums->kinds[line->kind].phasors += line->phasor;
        add(&sums->kinds[line->kind].real, line->samples, crealf(line->phasor), sums->count, lines);
        add(&sums->kinds[line->kind].imaginary, line->samples, -cimagf(line->phasor), sums->count, lines);
        if (!isnan(line->ahead_rad))
            bl_mean_add(&sums->ahead_rad, line->ahead_rad);
    }
    if (line->mark_count > 0 && !sums->clipped)
        sums->clipped = g_new0(double, sums->count);
    for (size_t i = 0; i < line->mark_count && (size_t)(line->marks[i].index - line->first) < sums->count;
         i++)
        sums->clipped[line->marks[i].index - line->first] += line->marks[i].clipped;
}

void bl_sums_clear(BlSums *sums)
{
    bl_sum_clear(&sums->plain);
    for (size_t kind = 0; kind < 2; kind++) {
        bl_sum_clear(&sums->kinds[kind].real);
        bl_sum_clear(&sums->kinds[kind].imaginary);
    }
    g_free(sums->clipped);
    *sums = (BlSums){.count = sums->count};
}
