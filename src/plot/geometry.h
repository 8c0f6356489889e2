/* The limits of zooming, which the gestures and the waveform must agree on. */
#pragma once

#include "plot/plot.h"

#define BL_MOST_LEVEL_ZOOM 64.0

double bl_most_time_zoom(BlSweep sweep);
/* With a factor from 1 to `most`, and no part of the view outside the whole. */
BlZoom bl_zoom_limited(BlZoom zoom, double most);
