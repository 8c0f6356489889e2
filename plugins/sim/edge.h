/* Steps that fall between ticks, drawn so that their time survives sampling. */
#pragma once

#include <stddef.h>

/* A step is over within this many ticks of its time. */
#define SIM_EDGE_REACH 12
#define SIM_EDGE_PHASES 64

typedef struct {
    float level[2 * SIM_EDGE_REACH * SIM_EDGE_PHASES + 1];
} SimEdge;

/* `rise_ticks` is from 10 % to 90 %; 0 asks for the sharpest edge that the ticks can carry. */
void sim_edge_init(SimEdge *edge, double rise_ticks);
/* Adds `height` between two times, which may lie outside the samples or be infinite. */
void sim_edge_add_pulse(const SimEdge *edge, double from, double to, float height, float *samples,
                        size_t count);
