/* A judged result made by hand, with one of everything that a report can show. */
#pragma once

#include "core/result.h"

extern const BlQuantity FIXTURE_SYNC, FIXTURE_PHASE;

/* It fails: the sync is 570.04 ± 0.4 mV against 243 to 329, and the board is unterminated. */
BlResult *fixture_result(void);
