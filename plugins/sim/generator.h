/* The picture source: it drives the encoder's R, G, B and sync inputs, a line at a time. */
#pragma once

#include <burstlock/base.h>

#include "filter.h"
#include "raster.h"

/* One line at the encoder's pins. */
typedef struct {
    int64_t number;
    int64_t first_tick; /* since line 0 began */
    size_t count;
    double start; /* where the line begins, in ticks from the first */
    SimPins pins[SIM_PINS_PER_LINE];
    SimTrace rgb[BL_PRIMARIES]; /* 1 is full scale */
} SimLine;

typedef struct SimGenerator SimGenerator;

/* `setup` must outlive it. Fails if the image cannot be read or does not fit. */
SimGenerator *sim_generator_new(const SimSetup *setup, GError **error);
void sim_generator_free(SimGenerator *generator);
/* Lines may be asked for in any order. */
void sim_generator_line(const SimGenerator *generator, int64_t number, SimLine *line);
