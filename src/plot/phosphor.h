/* A cathode-ray tube's screen: it is brighter where the beam dwells, and it fades with time. */
#pragma once

#include "plot/canvas.h"

/* Start from all zeros. */
typedef struct {
    int width, height; /* in the image's pixels */
    float *dwell;      /* row by row, with two rows to spare: what the beam left in this sweep */
    int stride;        /* between rows of `dwell`; a multiple of BL_PHOSPHOR_BLOCK */

    float *glow; /* what is still lit from earlier sweeps, or NULL */
    double glow_time_s;
    cairo_surface_t *image;
    BlRect area;
    double bounds[4];
    int variant;
} BlPhosphor;

#define BL_PHOSPHOR_BLOCK 4

void bl_phosphor_clear(BlPhosphor *phosphor);

/* Zeroes `dwell`, sized for the geometry's area. The afterglow goes if the geometry has changed, or
 * `variant`, which stands for any other setting that moves the trace. False if there is no room. */
bool bl_phosphor_begin(BlPhosphor *phosphor, const BlCanvas *canvas, const BlPlotGeometry *geometry,
                       int variant);

/* Paints it. A dwell of `full` gives the full colour; more goes towards white. */
void bl_phosphor_show(BlPhosphor *phosphor, const BlCanvas *canvas, double full, double time_s,
                      double persistence_s);

/* The `index`th of a sequence that covers 0 to 1 evenly in each of two dimensions. Beams are shifted by a
 * different part of a pixel on each pass, which smooths their edges. */
double bl_phosphor_dither(size_t index, int dimension);
