/* Assertions on a result, which say what it held instead. */
#pragma once

#include "core/result.h"

/* Within the tolerance, and with an uncertainty above 0. */
#define assert_measured(result, id, truth, tolerance)                                                        \
    check_measured(result, id, truth, tolerance, __FILE__, __LINE__)
/* It has no value, and its reason contains the words. */
#define assert_withheld(result, id, words) check_withheld(result, id, words, __FILE__, __LINE__)
/* The ids of the test signals, in order and between spaces, leaving out "blank". */
#define assert_signals(result, ids) check_signals(result, ids, __FILE__, __LINE__)

void check_measured(const BlResult *result, const char *id, double truth, double tolerance, const char *file,
                    int line);
void check_withheld(const BlResult *result, const char *id, const char *words, const char *file, int line);
void check_signals(const BlResult *result, const char *ids, const char *file, int line);
