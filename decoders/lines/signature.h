/* A line's picture in a few dozen numbers, by which like lines are recognised: for each microsecond its
 * level, how much it varies, and its tone at the subcarrier's frequency. */
#pragma once

#include "lines/grid.h"

#define BL_MAX_BINS 96

typedef struct {
    BlProbe probe;
    float *slope; /* taps that give the slope of the probe's level */
    size_t first, hop, count;
    size_t flat_from, flat_to;       /* the bins that are picture on any encoder */
    float complex turn[BL_MAX_BINS]; /* takes a bin's tone back to the burst's time */
    float height, noise_gain;
} BlBins;

void bl_bins_init(BlBins *bins, const BlGrid *grid);
void bl_bins_clear(BlBins *bins);

typedef struct {
    int kind;
    float complex phasor;
    float level[BL_MAX_BINS], ripple[BL_MAX_BINS];
    float complex tone[BL_MAX_BINS];
    /* How far another line may be from each and still be the same. */
    float level_slack[BL_MAX_BINS], tone_slack[BL_MAX_BINS];
} BlSignature;

/* `noise` is the rms of equivalent white noise. */
void bl_signature_take(const BlBins *bins, const BlGridLine *line, float noise, BlSignature *signature);

typedef enum { BL_LOOKS_BUSY, BL_LOOKS_GREY, BL_LOOKS_COLOURED } BlLook;

/* Whether the picture is the same all along, and then whether it has colour. */
BlLook bl_signature_look(const BlBins *bins, const BlSignature *signature, float noise);
/* Whether the picture holds anything but blanking. */
bool bl_signature_active(const BlBins *bins, const BlSignature *signature, float noise);
/* The level over the middle of the line. */
float bl_signature_middle(const BlBins *bins, const BlSignature *signature);

/* The mean signature of a group's first lines. Start from all zeros. */
typedef struct {
    float lines, kind_lines[2];
    float level[BL_MAX_BINS], ripple[BL_MAX_BINS];
    float complex on_sync[BL_MAX_BINS];       /* the tone as it stands: a multiburst packet */
    float complex on_carrier[2][BL_MAX_BINS]; /* and turned back by the subcarrier's phase: colour */
} BlLikeness;

void bl_likeness_learn(BlLikeness *likeness, const BlBins *bins, const BlSignature *signature);
bool bl_likeness_fits(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature);
/* Whether the levels fit, were the picture to move by twice as much as bl_likeness_fits allows. */
bool bl_likeness_resembles(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature);
/* How many samples later the line's picture is than the group's; 0 if that could be noise. */
double bl_likeness_lag(const BlLikeness *likeness, const BlBins *bins, const BlGridLine *line,
                       const BlSignature *signature, float noise);
