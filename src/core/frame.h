/* The latest two fields as they arrived, for the displays. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double start;      /* the sync's leading edge (or where it would be) as an index into the samples */
    int number;        /* frame line from 1, or 0 if no vertical sync was seen */
    int field;         /* 1 or 2; 1 when progressive or unknown */
    float blanking_mv; /* its back porch, held through the vertical interval: subtract it to clamp */
    bool has_burst;
    int v_sign;         /* -1 on PAL's -V lines, otherwise 1 */
    double carrier_rad; /* with burst: chroma is U sin(a) + V cos(a), a = carrier_rad + 2 pi f (t - start) */
} BlFrameLine;

typedef struct {
    double rate_hz;
    double subcarrier_hz; /* 0 without burst */
    double line_samples;  /* the line period */
    size_t count;
    float *samples_mv; /* unclamped and the right way up; with no gap from first line to last */
    size_t line_count;
    BlFrameLine *lines; /* in order of time. A short record gives fewer than two fields, and the first
                           line may be any. Each has samples from 2 µs before its start to its end */
} BlFrame;

void bl_frame_free(BlFrame *frame);
