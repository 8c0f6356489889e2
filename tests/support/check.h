/* cmocka, with the headers that it needs first, and a comparison that says what missed. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails on NaN too. */
#define assert_near(value, truth, tolerance) check_near(#value, value, truth, tolerance, __FILE__, __LINE__)

void check_near(const char *what, double value, double truth, double tolerance, const char *file, int line);
