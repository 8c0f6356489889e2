#include "edge.h"

#include <glib.h>
#include <math.h>

#include "dsp/shape.h"

#define POINTS (2 * SIM_EDGE_REACH * SIM_EDGE_PHASES)
#define CUTOFF_SHARE 0.4

/* The slope of the sharpest edge: a sinc under a Blackman window. */
static double sharpest_slope(double ticks)
{
    const double x = 2 * G_PI * CUTOFF_SHARE * ticks, turn = G_PI * ticks / SIM_EDGE_REACH;
    return sin(x) / x * (0.42 + 0.5 * cos(turn) + 0.08 * cos(2 * turn));
}

void sim_edge_init(SimEdge *edge, double rise_ticks)
{
    double sum = 0;
    edge->level[0] = 0;
    for (int i = 1; i <= POINTS; i++) {
        const double ticks = (double)i / SIM_EDGE_PHASES - SIM_EDGE_REACH;
        sum = rise_ticks > 0 ? bl_smooth_step(ticks / rise_ticks)
                             : sum + sharpest_slope(ticks - 0.5 / SIM_EDGE_PHASES);
        edge->level[i] = (float)sum;
    }
    for (int i = 1; i <= POINTS; i++)
        edge->level[i] /= (float)sum;
}

static float level_at(const SimEdge *edge, double ticks)
{
    const double place = (ticks + SIM_EDGE_REACH) * SIM_EDGE_PHASES;
    if (place <= 0 || place >= POINTS)
        return place > 0;
    const int below = (int)place;
    return edge->level[below] + (float)(place - below) * (edge->level[below + 1] - edge->level[below]);
}

static size_t first_after(double ticks, size_t count)
{
    return (size_t)CLAMP(ticks + 1, 0, (double)count);
}

void sim_edge_add_pulse(const SimEdge *edge, double from, double to, float height, float *samples,
                        size_t count)
{
    const size_t risen = first_after(from + SIM_EDGE_REACH, count),
                 fallen = first_after(to + SIM_EDGE_REACH, count);
    for (size_t i = first_after(from - SIM_EDGE_REACH, count); i < risen; i++)
        samples[i] += height * level_at(edge, (double)i - from);
    for (size_t i = risen; i < fallen; i++)
        samples[i] += height;
    for (size_t i = first_after(to - SIM_EDGE_REACH, count); i < fallen; i++)
        samples[i] -= height * level_at(edge, (double)i - to);
}
