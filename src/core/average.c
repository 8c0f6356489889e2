#include "core/average.h"

/* Noise whose tail is cut this often shifts a mean by under a hundredth of its rms. */
#define SPOILING_SHARE 0.02f

void bl_average_free(BlAverage *average)
{
    if (!average)
        return;
    g_free(average->luma_mv);
    g_free(average->composite_mv);
    g_free(average->chroma_mv[0]);
    g_free(average->chroma_mv[1]);
    g_free(average->clipped);
    g_free(average->noise.density);
    g_free(average);
}

bool bl_average_clipped(const BlAverage *average, double from_us, double to_us)
{
    const double from = bl_average_index(average, from_us), to = bl_average_index(average, to_us);
    for (size_t i = from > 0 ? (size_t)from : 0; i < average->count && (double)i <= to; i++)
        if (average->clipped[i] > SPOILING_SHARE)
            return true;
    return false;
}
