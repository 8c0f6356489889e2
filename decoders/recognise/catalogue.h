/* The test signals found among an observation's groups of like lines. */
#pragma once

#include "core/observation.h"
#include "core/result.h"

/* Points into the observation's groups, so it must not outlive them. Never NULL. */
BlCatalogue *bl_catalogue_new(const BlObservation *observation);
void bl_catalogue_free(BlCatalogue *catalogue);
/* Adds what was found, and on which lines, to the result's test signals. */
void bl_catalogue_list(const BlCatalogue *catalogue, BlResult *result);
