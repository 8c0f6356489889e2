/* A synthetic board that is a little off nominal in every way, and the checks that lock has read it. */
#pragma once

#include "support/analyse.h"
#include "support/check.h"

/* Shows 75 % bars through an 8-bit digitiser, for 3.2 fields from anywhere. Each seed is another board. */
Synth board_draw(BlStandardId id, uint32_t seed);

/* Sync, burst, rates and one bar, to `share` of the tolerances that an 8-bit capture should meet. */
void board_check(const BlResult *result, const Synth *board, double share);

/* A measurement is there and within `tolerance` of the truth. */
#define assert_reads(result, id, truth, tolerance)                                                           \
    check_near(id, bl_result_value(result, id), truth, tolerance, __FILE__, __LINE__)
/* It is listed, with a reason and no value. */
void assert_withheld(const BlResult *result, const char *id);
