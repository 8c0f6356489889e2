/* The vectorscope's beam: it follows each line's U and V across the phosphor. */
#pragma once

#include "plot/phosphor.h"

/* Fills the phosphor's dwell so that it sums to about 1, from the lines that have burst and are chosen by the
 * settings. Returns how many there were. `density` is the canvas's. */
size_t bl_vector_beam_sweep(const BlFrame *frame, const BlPlotSettings *settings,
                            const BlPlotGeometry *geometry, double density, BlPhosphor *phosphor);
