/* Finds sync and burst in the average of all lines. */
#pragma once

#include "core/observation.h"

typedef struct {
    BlLayout layout;
    double sync_start_us; /* on the average's own time, which `layout` is moved to count from */
    double height_mv;
} BlLayoutFit;

/* `rough` has the windows for tip and porch, and roughly where sync and burst end. */
BlLayoutFit bl_layout_fit(const BlAverage *horizontal, const BlLayout *rough);
