#include "lock/edge.h"

#include <math.h>

#define WINDOW_US 0.53
#define SEARCH_US 0.6
/* A sync this much taller or shorter belongs to another signal. */
#define HEIGHT_TOLERANCE 0.2

void bl_back_porch_us(double period_us, double sync_us, double *from_us, double *to_us)
{
    *from_us = sync_us + 0.6;
    *to_us = fmin(sync_us + 3.8, fmax(8.6 * period_us / 64, sync_us + 1.6));
}

void bl_edge_timer_init(BlEdgeTimer *timer, const BlTape *tape, BlSyncShape shape)
{
    const double per_us = tape->per_us;
    double from_us, to_us;
    bl_back_porch_us(shape.period / per_us, shape.width / per_us, &from_us, &to_us);
    *timer = (BlEdgeTimer){.shape = shape,
                           .length = (size_t)fmax(2, round(WINDOW_US * per_us) - 1),
                           .lead = (size_t)(SEARCH_US * per_us) + 3,
                           .porch_from = (int64_t)ceil(from_us * per_us)};
    timer->porch_to = MAX((int64_t)(to_us * per_us), timer->porch_from + 2);
    timer->window = bl_probe_make(timer->length, 0);
    timer->porch = bl_probe_make((size_t)(timer->porch_to - timer->porch_from), 0);
    timer->tip_from = timer->lead + (size_t)ceil(fmin(0.9 * per_us, 0.4 * shape.width));
    timer->count = timer->lead + (size_t)fmax(shape.width - 0.7 * per_us, 0.6 * shape.width);
    timer->count = MAX(timer->count, timer->tip_from + 2);
    timer->window_gain = bl_probe_noise_gain(&timer->window);
    timer->tip_share = 1 / (timer->window_gain * (double)(timer->count - timer->tip_from) + 0.4);
    timer->smoothed = g_new0(float, timer->count);
    timer->before = g_new0(float, timer->count);
}

void bl_edge_timer_clear(BlEdgeTimer *timer)
{
    bl_probe_clear(&timer->window);
    bl_probe_clear(&timer->porch);
    g_clear_pointer(&timer->smoothed, g_free);
    g_clear_pointer(&timer->before, g_free);
}

/* Where the cubic through y[-1] to y[2] falls through `level`, between 0 and 1. */
static double cubic_crossing(const float *y, double level, float *slope)
{
    const double a = y[0] - level, c = (y[-1] + y[1]) / 2.0 - y[0];
    const double d = (y[2] - y[-1]) / 6.0 + (y[0] - y[1]) / 2.0, b = y[1] - y[0] - c - d;
    double x = a / (y[0] - y[1]), gradient = y[1] - y[0];
    for (int round = 0; round < 2; round++) {
        gradient = fmin(b + x * (2 * c + 3 * d * x), (y[1] - y[0]) / 2.0);
        x -= (a + x * (b + x * (c + x * d))) / gradient;
    }
    *slope = (float)gradient;
    return CLAMP(x, 0, 1);
}

/* Taken from the change since the last line, so that ringing on the tip is not mistaken for noise. */
static float tip_noise(const BlEdgeTimer *timer)
{
    const double count = (double)(timer->count - timer->tip_from);
    const float drift = timer->smoothed[timer->tip_from] - timer->before[timer->tip_from];
    float sum = 0, squares = 0;
    for (size_t i = timer->tip_from; i < timer->count; i++) {
        const float change = timer->smoothed[i] - timer->before[i] - drift;
        sum += change;
        squares += change * change;
    }
    const double variance = fmax(0, squares / count - (sum / count) * (sum / count)) / 2;
    return (float)(variance / fmax(0.1, 1 - timer->tip_share) / timer->window_gain);
}

bool bl_edge_time(BlEdgeTimer *timer, const BlTape *tape, double roughly, BlEdge *edge)
{
    const int64_t near = llround(roughly), first = near - (int64_t)(timer->lead + timer->length / 2);
    if (!bl_tape_holds(tape, first,
                       MAX(near + timer->porch_to, first + (int64_t)(timer->count + timer->length))))
        return false;
    float *y = timer->smoothed;
    bl_kernels()->fir(bl_tape_at(tape, first), timer->window.plain, timer->length, 0, y, timer->count);
    float sum = 0;
    for (size_t i = timer->tip_from; i < timer->count; i++)
        sum += y[i] - y[timer->tip_from];
    edge->tip = y[timer->tip_from] + sum / (float)(timer->count - timer->tip_from);
    edge->blanking = bl_probe_read(&timer->porch, bl_tape_at(tape, near + timer->porch_from)).mean;
    if (fabs((edge->blanking - edge->tip) / timer->shape.height - 1) > HEIGHT_TOLERANCE)
        return false;

    const double level = edge->tip + timer->shape.height / 2;
    size_t i = timer->tip_from - 1;
    while (i > 0 && y[i] < level)
        i--;
    if (i == 0 || y[i + 1] >= level)
        return false;
    edge->at = (double)first + (double)(timer->length - 1) / 2 + (double)i +
               cubic_crossing(y + i, level, &edge->slope);
    edge->noise = timer->has_before ? tip_noise(timer) : NAN;
    timer->smoothed = timer->before;
    timer->before = y;
    timer->has_before = true;
    return true;
}

double bl_edge_variance(const BlEdgeTimer *timer, double slope, double noise)
{
    return noise * timer->window_gain * (1 + timer->tip_share) / (slope * slope);
}
