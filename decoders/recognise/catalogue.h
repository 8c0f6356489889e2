/* The test signals found among an observation's groups of like lines. */
#pragma once

#include "core/observation.h"
#include "core/result.h"
#include "recognise/sighting.h"

/* Points into the observation's groups, so it must not outlive them. Never NULL. */
BlCatalogue *bl_catalogue_new(const BlObservation *observation);
void bl_catalogue_free(BlCatalogue *catalogue);
/* Adds what was found, and on which lines, to the result's test signals. */
void bl_catalogue_list(const BlCatalogue *catalogue, BlResult *result);

/* The line to measure, among those that have any of `elements` (of BlElement), or NULL. Different signals
 * are never mixed: it is the one on most lines, and in a tie the NTC-7 or J.63 one. */
const BlSighting *bl_catalogue_choose(const BlCatalogue *catalogue, unsigned elements);

/* About half of each field is white, and the rest black. */
typedef struct {
    double from_line, to_line; /* the `field_line` of its first and last white lines */
    double level_mv;
} BlSquareWave;

/* NULL if there is none. */
const BlSquareWave *bl_catalogue_square_wave(const BlCatalogue *catalogue);
