#include "lines/grid.h"

#include <math.h>

#include "dsp/interpolate.h"

#define LEAD_US 2.0
/* Above this the shorter filter is flat to 10 MHz. */
#define SHORT_FILTER_RATE_HZ 32e6

BlGrid bl_grid_make(const BlTape *tape, BlSyncShape shape, const BlCarrier *carrier)
{
    const BlColour *colour = &carrier->colour;
    const size_t lead = (size_t)ceil(LEAD_US * tape->per_us);
    return (BlGrid){.rate_hz = tape->rate_hz,
                    .per_us = tape->per_us,
                    .lead = lead,
                    .count = lead + (size_t)shape.period,
                    .taps = tape->rate_hz > SHORT_FILTER_RATE_HZ ? BL_SINC_MAX_TAPS / 2 : BL_SINC_MAX_TAPS,
                    .height = shape.height,
                    .colour = colour->present,
                    .burst_at = (double)lead + (colour->from + colour->to) / 2,
                    .radians = colour->present ? carrier->radians : 2 * G_PI * 4e6 / tape->rate_hz};
}

bool bl_grid_take(const BlGrid *grid, const BlTape *tape, const BlLine *line, const BlBurst *burst,
                  size_t count, BlGridLine *out)
{
    const double whole = floor(line->start);
    out->first = (int64_t)whole - (int64_t)grid->lead;
    const int64_t from = out->first - (int64_t)(grid->taps / 2 - 1);
    if (!bl_tape_holds(tape, from, from + (int64_t)(count + grid->taps)))
        return false;
    float taps[BL_SINC_MAX_TAPS];
    bl_sinc_taps(line->start - whole, grid->taps, taps);
    bl_kernels()->fir(bl_tape_at(tape, from), taps, grid->taps, -line->edge.blanking, out->samples, count);

    const double from_burst = line->start - (double)grid->lead + grid->burst_at - line->burst_at;
    out->count = count;
    out->kind = burst->v_sign < 0;
    out->phasor = grid->colour ? cexpf(I * (float)(burst->axis_rad + grid->radians * from_burst)) : 0;
    out->ahead_rad = burst->ahead_rad;
    out->marks = bl_tape_marks(tape, out->first, out->first + (int64_t)count, &out->mark_count);
    return true;
}
