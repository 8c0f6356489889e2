/* Holding each value against its limit, and against a stored report. */
#pragma once

#include "judge/limit_file.h"

/* Sets each limit and verdict, and the overall verdict. The findings must be in the result already. */
void bl_apply_limits(BlResult *result, const BlLimits *limits);
void bl_apply_reference(BlResult *result, const BlResult *reference);
