/* The television standards' nominal values: all that the simulator and the analyser share. */
#pragma once

#include <stdbool.h>

typedef enum {
    BL_STANDARD_UNKNOWN,
    BL_STANDARD_NTSC,
    BL_STANDARD_PAL,
    BL_STANDARD_PAL_M,
    BL_STANDARD_PAL_N,
    BL_STANDARD_NTSC_443,
    BL_STANDARD_PAL_60,
    BL_STANDARD_MONO_525,
    BL_STANDARD_MONO_625,
    BL_STANDARD_COUNT,
} BlStandardId;

/* A scanning system, whatever its colour. Times run from the sync's leading edge. */
typedef struct {
    int lines; /* 525 or 625 */
    double line_hz;
    double white_mv, sync_mv;
    double sync_us, sync_edge_ns;
    double front_porch_us, blanking_end_us;
    double equaliser_us, serration_us;
    int vertical_pulses;  /* each of pre-equalising, broad and post-equalising */
    int first_broad_line; /* the frame line on which field 1's broad pulses start */
    int blanked_lines;    /* of each field */
    double t_ns;          /* the T of "2T pulse" */
} BlSystem;

extern const BlSystem bl_system_525, bl_system_625;

typedef struct {
    BlStandardId id;
    const char *name;       /* as in reports and addresses: "pal-m" */
    const char *label;      /* for people: "PAL-M" */
    const BlSystem *system; /* NULL for unknown */
    double subcarrier_hz;   /* 0 without colour */
    bool alternates;        /* V changes sign from line to line */
    double burst_mv, burst_start_us, burst_cycles;
} BlStandard;

const BlStandard *bl_standard(BlStandardId id);
/* NULL if there is none of that name. */
const BlStandard *bl_standard_named(const char *name);

/* Y, U and V on the same scale as R, G and B. */
typedef struct {
    double y, u, v;
} BlYuv;

BlYuv bl_yuv(double red, double green, double blue);

#define BL_BAR_COUNT 8

typedef struct {
    const char *name;
    bool red, green, blue;
} BlBar;

/* From white to black, as they stand on the screen. */
extern const BlBar bl_bars[BL_BAR_COUNT];
