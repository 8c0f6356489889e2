/* The picture source's timing: what it puts on HSYNC and VSYNC, and which lines carry picture. Lines count
 * from 0, which is line 1 of field 1. */
#pragma once

#include "setup.h"

/* The pins take these levels at `us` into their line. Either may be as it was. */
typedef struct {
    double us;
    bool hsync, vsync;
} SimPins;

#define SIM_PINS_PER_LINE 4

/* In order of time. With standard or unserrated vertical sync, HSYNC carries composite sync and VSYNC is
 * tied high; for XNOR both are positive pulses. */
void sim_raster_pins(const SimRaster *raster, int64_t line, SimPins pins[SIM_PINS_PER_LINE]);
/* How far down the picture the line is, from 0 to below 1. Negative in the vertical interval. */
double sim_raster_depth(const SimRaster *raster, int64_t line);
