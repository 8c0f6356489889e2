/* From the digitiser's samples to the tape: scales them, notes clipping and what is not a number, halves
 * a high sample rate down to the working rate, and sums an S-video pair.
 *
 * It works in chunks of its own size, so nothing downstream can tell how the input was cut. */
#pragma once

#include "core/source.h"
#include "lock/tape.h"

#define BL_FRONT_CHUNK ((size_t)8192)

typedef struct {
    uint64_t samples, clipped_low, clipped_high, not_finite; /* low and high as the digitiser saw them */
} BlFrontCounts;

typedef struct BlFront BlFront;

/* Initialises `tape`, which it fills and the caller clears. `chroma` may be NULL. `gain` is applied to
 * both. Rails are not inferred for a channel of kind logic. */
BlFront *bl_front_new(double rate_hz, const BlChannel *video, const BlChannel *chroma, double gain,
                      BlTape *tape);
void bl_front_free(BlFront *front);

/* Takes samples up to the end of a chunk, and returns how many. */
size_t bl_front_feed(BlFront *front, const float *video, const float *chroma, size_t count);
/* Passes on what is left of a record. */
void bl_front_flush(BlFront *front);

BlFrontCounts bl_front_counts(const BlFront *front);
void bl_front_reset_counts(BlFront *front);
/* The span of the video channel's samples since the counts were reset, in the tape's units. */
double bl_front_span(const BlFront *front);
