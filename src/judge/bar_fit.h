/* Colour bars explained as a mix of R, G, B and an offset. Levels are shares of nominal white. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "core/standard.h"

#define BL_PRIMARIES 3

typedef struct {
    bool measured;
    double luma;
    double complex chroma; /* U + jV */
} BlBarReading;

/* Inputs and sources count red, green, blue. */
typedef struct {
    int source[BL_PRIMARIES];    /* which source each of the encoder's inputs is fed from */
    double gain[BL_PRIMARIES];   /* at each input, when its source is on */
    double offset[BL_PRIMARIES]; /* at each input, when its source is off */
    double complex chroma_gain;  /* of all chroma, against what the luma implies */
    double misfit;               /* the share of the mix that one source to each input leaves unexplained */
    double mix[BL_PRIMARIES][BL_PRIMARIES]; /* [input][source], taking the chroma as right */
} BlBarFit;

/* White is left out, since it may be at 100 % among 75 % colours. False if too few bars were measured, or
 * if no mix explains them. */
bool bl_fit_bars(const BlBarReading bars[BL_BAR_COUNT], BlBarFit *fit);
