/* The whole bench, run a line at a time and read in blocks of any size. */
#pragma once

#include <burstlock/base.h>

#include "digitiser.h"

typedef struct SimBench SimBench;

/* Where to store each channel; NULL for those that are not wanted. Once left out, a channel must stay so. */
typedef struct {
    float *analog[SIM_OUTPUT_COUNT];
    float *hsync, *vsync;
} SimBuffers;

/* Copies `setup`. Fails if its image cannot be shown. */
SimBench *sim_bench_new(const SimSetup *setup, GError **error);
void sim_bench_free(SimBench *bench);
/* A calibration signal has only the first output, and no sync. */
SimScale sim_bench_scale(const SimBench *bench, SimOutput output);
/* Returns fewer than `count` only at the end of a bounded run. */
size_t sim_bench_read(SimBench *bench, const SimBuffers *buffers, size_t count);
