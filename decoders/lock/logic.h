/* Sync from a logic analyser: finds each input's polarity, times its pulses, counts a clock, and makes
 * the composite sync that an AD72x would, H XNOR V, for the same lock that video goes through. */
#pragma once

#include "core/analyser.h"

typedef struct BlLogic BlLogic;

/* Takes composite sync: 0 for blanking, -1 for sync. */
typedef void (*BlCompositeSink)(const float *samples, size_t count, void *data);

/* `sink` may be NULL. */
BlLogic *bl_logic_new(double rate_hz, const BlChannel *const channels[BL_ROLE_COUNT], BlCompositeSink sink,
                      void *data);
void bl_logic_free(BlLogic *logic);

void bl_logic_feed(BlLogic *logic, const float *const samples[BL_ROLE_COUNT], size_t count);
void bl_logic_end_record(BlLogic *logic);
void bl_logic_reset(BlLogic *logic);
BlLogicFacts bl_logic_facts(const BlLogic *logic);
