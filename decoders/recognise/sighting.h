/* The elements of test signals that one averaged line carries, and where on it each is to be measured.
 * A span with NaN ends is absent. */
#pragma once

#include "recognise/stretch.h"

#define BL_MAX_TREADS 11
#define BL_MAX_PACKETS 8
#define BL_NO_SPAN ((BlSpan){NAN, NAN})

typedef enum {
    BL_ELEMENT_COLOUR_BARS = 1 << 0,
    BL_ELEMENT_PLAIN_STAIRS = 1 << 1,
    BL_ELEMENT_MODULATED_STAIRS = 1 << 2,
    BL_ELEMENT_MODULATED_RAMP = 1 << 3,
    BL_ELEMENT_PULSE_AND_BAR = 1 << 4,
    BL_ELEMENT_MODULATED_PULSE = 1 << 5,
    BL_ELEMENT_MULTIBURST = 1 << 6,
    BL_ELEMENT_SWEEP = 1 << 7,
    BL_ELEMENT_SINX = 1 << 8,
    BL_ELEMENT_THREE_LEVEL_CHROMA = 1 << 9,
    BL_ELEMENT_CHROMA_BAR = 1 << 10,
    BL_ELEMENT_FLAT = 1 << 11, /* grey or white */
    BL_ELEMENT_FLAT_COLOUR = 1 << 12,
    BL_ELEMENT_BLANK = 1 << 13, /* flat, at blanking level */
} BlElement;

typedef struct {
    BlSpan bars[BL_BAR_COUNT]; /* the settled middle of each; absent for one that is off the line */
} BlBarsShape;

/* A staircase, or a ramp taken at eleven even levels. */
typedef struct {
    BlSpan whole;
    size_t tread_count;
    size_t modulated_count; /* of treads, from the lowest, that carry chroma */
    BlSpan treads[BL_MAX_TREADS];
    BlSpan slope; /* a ramp's foot and top, which its first and last spans fall short of */
} BlStairsShape;

typedef struct {
    BlSpan bar;            /* between its 50 % points, roughly */
    double pulse_us;       /* the 2T pulse's peak */
    BlSpan pulse_base;     /* clear background beside it */
    BlSpan modulated;      /* the 50 % points of the modulated pulse's luma, roughly */
    BlSpan modulated_base; /* clear background beside it */
} BlPulsesShape;

typedef struct {
    BlSpan span;      /* its settled middle */
    double mhz;       /* roughly */
    double image_mhz; /* of a strong image that the pixel clock left with it, or 0 */
    bool weak;        /* only its place in the row shows that there is one */
    bool in_chroma;   /* it keeps step with the subcarrier, not with sync */
} BlPacket;

typedef struct {
    BlSpan flag, low_flag; /* J.63 line 18 has both */
    double pedestal_mv;
    size_t count;
    BlPacket packets[BL_MAX_PACKETS];
} BlMultiburstShape;

typedef struct {
    BlSpan span; /* where it runs at its full, settled level */
    BlChirp chirp;
} BlSweepShape;

/* How far each side of a sin x/x pulse is clear of other things. */
#define BL_SINX_REACH_US 3.5

typedef struct {
    size_t count;
    double at_us[2];
    double cutoff_mhz;
} BlSinxShape;

typedef struct {
    size_t count;      /* 3, or 1 for a chroma bar */
    BlSpan packets[3]; /* the settled middle of each, from the smallest */
    BlSpan bare;       /* the pedestal alone */
    BlSpan quiet;      /* the same, or else somewhere that has only feedthrough */
    BlSpan whole;
} BlChromaShape;

typedef struct {
    const BlAverage *average;
    BlAverage *pooled; /* the same, when it was made from several groups; else NULL */
    /* Luma at full bandwidth, even where the average could not comb it from chroma; and the same with the
     * picture's chroma on it. Feedthrough is in neither. */
    const float *fine_mv;
    float *composite_mv;
    double scale;      /* from the average's mV to what they would be under a nominal sync */
    unsigned elements; /* of BlElement: which of the shapes below hold */
    BlBarsShape colour_bars;
    BlStairsShape stairs;
    BlPulsesShape pulses;
    BlMultiburstShape multiburst;
    BlSweepShape sweep;
    BlSinxShape sinx;
    BlChromaShape chroma;
} BlSighting;
