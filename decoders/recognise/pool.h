/* One test signal can fall into several groups, where a wandering timebase or a sagging level makes its lines
 * differ a little. Pooling puts them back together. It would blur fine detail, so it is only for signals that
 * are measured on level stretches. */
#pragma once

#include "recognise/sighting.h"

/* Whether the two are the same signal, and of a sort that may be pooled. */
bool bl_pool_alike(const BlSighting *a, const BlSighting *b);

/* The mean of two like averages, line for line. It has no noise spectrum. The caller frees it. */
BlAverage *bl_pool(const BlAverage *a, const BlAverage *b);
