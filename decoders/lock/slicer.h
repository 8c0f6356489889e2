/* Sync separation. The signal is smoothed over a microsecond, which removes chroma and most noise, and
 * sliced a fixed height above its lowest level in the last 100 µs, which follows hum, droop and DC. */
#pragma once

#include "dsp/probe.h"
#include "lock/tape.h"

/* In samples of the tape. */
typedef struct {
    double start; /* NaN if it was already low when slicing began */
    double end;
} BlPulse;

/* The smoothed signal: value i of a stretch that begins at index `from` stands at from + centre + i hop. */
typedef struct {
    BlProbe window;
    size_t length, hop;
    double centre;
} BlSmoother;

BlSmoother bl_smoother_make(const BlTape *tape);
void bl_smoother_clear(BlSmoother *smoother);
/* Smooths as much of `from` up to `to` as gives `most` values, and returns how many it gave. */
size_t bl_smooth(const BlSmoother *smoother, const BlTape *tape, int64_t from, int64_t to, float *out,
                 size_t most);

#define BL_SLICER_FLOORS 20

typedef struct {
    float height; /* of the sync */
    double hop, place;
    float previous;
    bool low;
    double start;
    /* The lowest value in each of the latest few stretches. */
    float floors[BL_SLICER_FLOORS], floor, lowest;
    size_t stretch, left, next_floor;
} BlSlicer;

/* `values` are the first that it will be given, standing from `place` on: it looks ahead in them. */
BlSlicer bl_slicer_make(const BlSmoother *smoother, double per_us, float height, double place,
                        const float *values, size_t count);
/* Appends each pulse that ends among the values to `pulses`. */
void bl_slicer_feed(BlSlicer *slicer, const float *values, size_t count, GArray *pulses);
