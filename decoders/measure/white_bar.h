/* The white bar that goes with the 2T pulse: the pulse's module measures against it. */
#pragma once

#include "recognise/sighting.h"

typedef struct {
    BlSpan span;          /* between its 50 % points */
    BlEstimate top_mv;    /* at its centre, above blanking */
    BlEstimate height_mv; /* the same above what it stands on: blanking, or a pedestal */
} BlWhiteBar;

/* The sighting must have BL_ELEMENT_PULSE_AND_BAR. */
BlWhiteBar bl_white_bar(const BlSighting *sighting);
