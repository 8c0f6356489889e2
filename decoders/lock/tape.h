/* A sliding window on one record, at the working rate: in mV, or stored units when uncalibrated.
 * Indices count from the start of the record. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A sample that is not to be trusted. */
typedef struct {
    int64_t index;
    float clipped; /* the share of the digitiser's samples in it that were on a rail */
    bool invalid;  /* one of them was not a number */
} BlTapeMark;

typedef struct {
    double rate_hz;
    double per_us; /* samples in a microsecond */
    float sign;    /* -1 while the input is being turned over */
    int64_t first, end;
    size_t capacity;
    float *samples;
    float *luma; /* the Y of an S-video pair by itself, or NULL */
    GArray *marks;
} BlTape;

void bl_tape_init(BlTape *tape, double rate_hz, bool with_luma);
void bl_tape_clear(BlTape *tape);
/* Empties it for a new record. */
void bl_tape_rewind(BlTape *tape);
/* Adds `count` samples for the caller to fill, and returns the index of the first. */
int64_t bl_tape_extend(BlTape *tape, size_t count);
/* Nothing before `index` will be read again. */
void bl_tape_release(BlTape *tape, int64_t index);
/* Turns over what it holds, and what follows. */
void bl_tape_flip(BlTape *tape);

/* Marks may run a little ahead of the samples. */
void bl_tape_mark(BlTape *tape, BlTapeMark mark);
/* The marks from `from` up to `to`. */
const BlTapeMark *bl_tape_marks(const BlTape *tape, int64_t from, int64_t to, size_t *count);
/* Whether it holds every sample from `from` up to `to`, and all are numbers. */
bool bl_tape_holds(const BlTape *tape, int64_t from, int64_t to);

/* A padded window may read a few samples past the end; they are finite. */
static inline float *bl_tape_at(const BlTape *tape, int64_t index)
{
    return tape->samples + (index - tape->first);
}

static inline float *bl_tape_luma_at(const BlTape *tape, int64_t index)
{
    return tape->luma + (index - tape->first);
}
