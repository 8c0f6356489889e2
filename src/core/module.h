/* A measuring module: one file in decoders/measure, and one line in that folder's meson.build. */
#pragma once

#include "core/observation.h"
#include "core/result.h"

/* The half-width of a 95 % interval, in standard errors. */
#define BL_COVERAGE 1.96

typedef struct {
    const char *name;
    /* Adds each of its measurements to the result, with a value or with the reason why there is none. */
    void (*measure)(const BlObservation *observation, BlResult *result);
} BlModule;

/* Ends in NULL. */
extern const BlModule *const bl_modules[];
