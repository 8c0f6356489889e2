/* A result is judged once. To judge it again by other criteria, judge a copy. */
#pragma once

#include "core/result.h"

/* Shares nothing with the original. */
BlResult *bl_result_copy(const BlResult *original);
