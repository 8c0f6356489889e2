/* The data sheets' block diagram, from the input pins to the output amplifiers. */
#pragma once

#include "generator.h"

/* Ticks by which the outputs lag, beyond the part's own delays. */
#define SIM_ENCODER_LATENCY (2 * SIM_FILTER_LATENCY)

typedef struct SimEncoder SimEncoder;

/* `chip` must outlive it. The caller frees it with g_free. */
SimEncoder *sim_encoder_new(const SimChip *chip);
/* Lines must come in order. Each output that is not NULL gets what enters its amplifier, in volts above black
 * at a 75 ohm load. Once left out, it must stay so. */
void sim_encoder_line(SimEncoder *encoder, const SimLine *line, SimTrace *const outputs[SIM_OUTPUT_COUNT]);
