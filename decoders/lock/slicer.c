#include "lock/slicer.h"

#include <math.h>

#define SMOOTHING_US 1.06
#define HOP_US 0.4
#define FLOOR_US 105.0
/* Shares of the sync's height. Under a half, because a badly clamped picture goes below blanking. */
#define SLICE 0.42f
#define HYSTERESIS 0.08f

BlSmoother bl_smoother_make(const BlTape *tape)
{
    const size_t length = (size_t)fmax(2, round(SMOOTHING_US * tape->per_us) - 1);
    return (BlSmoother){.window = bl_probe_make(length, 0),
                        .length = length,
                        .hop = (size_t)fmax(1, round(HOP_US * tape->per_us)),
                        .centre = (double)(length - 1) / 2};
}

void bl_smoother_clear(BlSmoother *smoother)
{
    bl_probe_clear(&smoother->window);
}

size_t bl_smooth(const BlSmoother *smoother, const BlTape *tape, int64_t from, int64_t to, float *out,
                 size_t most)
{
    if (to - from < (int64_t)smoother->length)
        return 0;
    const size_t count = MIN(most, ((size_t)(to - from) - smoother->length) / smoother->hop + 1);
    bl_kernels()->strided(bl_tape_at(tape, from), smoother->window.plain, smoother->window.count,
                          smoother->hop, out, count);
    return count;
}

BlSlicer bl_slicer_make(const BlSmoother *smoother, double per_us, float height, double place,
                        const float *values, size_t count)
{
    BlSlicer slicer = {.height = height, .hop = (double)smoother->hop, .place = place, .start = NAN};
    slicer.left = slicer.stretch = (size_t)ceil(FLOOR_US * per_us / slicer.hop / BL_SLICER_FLOORS);
    slicer.floor = bl_kernels()->extremes(values, MIN(count, slicer.stretch * BL_SLICER_FLOORS)).lowest;
    slicer.lowest = INFINITY;
    for (size_t i = 0; i < BL_SLICER_FLOORS; i++)
        slicer.floors[i] = slicer.floor;
    slicer.previous = values[0];
    slicer.low = values[0] < slicer.floor + SLICE * height;
    return slicer;
}

static void end_stretch(BlSlicer *slicer)
{
    const float dropped = slicer->floors[slicer->next_floor];
    slicer->floors[slicer->next_floor] = slicer->lowest;
    slicer->next_floor = (slicer->next_floor + 1) % BL_SLICER_FLOORS;
    slicer->floor = dropped <= slicer->floor ? INFINITY : MIN(slicer->floor, slicer->lowest);
    if (isinf(slicer->floor))
        for (size_t i = 0; i < BL_SLICER_FLOORS; i++)
            slicer->floor = MIN(slicer->floor, slicer->floors[i]);
    slicer->lowest = INFINITY;
    slicer->left = slicer->stretch;
}

static void slice(BlSlicer *slicer, const float *values, size_t count, GArray *pulses)
{
    const float level = slicer->floor + SLICE * slicer->height, margin = HYSTERESIS * slicer->height;
    for (size_t i = 0; i < count; i++) {
        if (slicer->low ? values[i] <= level + margin : values[i] >= level - margin)
            continue;
        const float before = i ? values[i - 1] : slicer->previous;
        const float back = values[i] == before ? 0 : (values[i] - level) / (values[i] - before);
        const double at = slicer->place + ((double)i - CLAMP(back, 0, 1.5f)) * slicer->hop;
        if (slicer->low) {
            const BlPulse pulse = {slicer->start, at};
            g_array_append_val(pulses, pulse);
        }
        slicer->start = at;
        slicer->low = !slicer->low;
    }
}

void bl_slicer_feed(BlSlicer *slicer, const float *values, size_t count, GArray *pulses)
{
    while (count > 0) {
        const size_t part = MIN(count, slicer->left);
        float lowest = values[0];
        for (size_t i = 1; i < part; i++)
            lowest = MIN(lowest, values[i]);
        slicer->lowest = MIN(slicer->lowest, lowest);
        /* Most of a line is far above the slicing level. */
        if (slicer->low || lowest < slicer->floor + SLICE * slicer->height)
            slice(slicer, values, part, pulses);
        slicer->previous = values[part - 1];
        slicer->place += (double)part * slicer->hop;
        values += part;
        count -= part;
        slicer->left -= part;
        if (slicer->left == 0)
            end_stretch(slicer);
    }
}
