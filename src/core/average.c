#include "core/average.h"

#include <math.h>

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

typedef struct {
    size_t first, end;
    double from, length;
} Window;

static Window window_between(const BlAverage *average, double from_us, double to_us)
{
    const double from = bl_average_index(average, from_us), to = bl_average_index(average, to_us);
    const double count = (double)average->count;
    if (!(to > from))
        return (Window){0};
    return (Window){(size_t)CLAMP(ceil(from), 0, count), (size_t)CLAMP(ceil(to), 0, count), from, to - from};
}

static double weight_at(const Window *window, size_t index)
{
    return 1 - cos(2 * G_PI * ((double)index - window->from) / window->length);
}

BlEstimate bl_average_level(const BlAverage *average, const float *samples_mv, double from_us, double to_us)
{
    const Window window = window_between(average, from_us, to_us);
    double sum = 0, weights = 0;
    for (size_t i = window.first; i < window.end; i++) {
        const double weight = weight_at(&window, i);
        sum += weight * samples_mv[i];
        weights += weight;
    }
    return (BlEstimate){sum / weights, average->luma_noise_mv * sqrt(1.5 / weights)};
}

double complex bl_average_chroma(const BlAverage *average, size_t kind, double from_us, double to_us,
                                 double *error_mv)
{
    const Window window = window_between(average, from_us, to_us);
    double complex sum = 0;
    double weights = 0;
    for (size_t i = window.first; i < window.end; i++) {
        const double weight = weight_at(&window, i);
        sum += weight * average->chroma_mv[kind][i];
        weights += weight;
    }
    *error_mv = average->chroma_noise_mv[kind] * sqrt(1.5 / weights);
    return sum / weights;
}

bool bl_average_clipped(const BlAverage *average, double from_us, double to_us)
{
    const double from = bl_average_index(average, from_us), to = bl_average_index(average, to_us);
    for (size_t i = from > 0 ? (size_t)from : 0; i < average->count && (double)i <= to; i++)
        if (average->clipped[i] > SPOILING_SHARE)
            return true;
    return false;
}
