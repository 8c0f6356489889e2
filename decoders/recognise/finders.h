/* Each finder looks for one family of test signals on a line. If it sees one, it fills in the shape and adds
 * the element to the sighting. Later ones rely on what earlier ones have claimed. */
#pragma once

#include "recognise/catalogue.h"
#include "recognise/profile.h"
#include "recognise/tones.h"

/* Unequal R, G and B gains give grey some chroma: up to this share of its luma, it still counts as grey. */
#define BL_MOST_TINT 0.25

void bl_find_colour_bars(const BlProfile *profile, BlSighting *sighting);
void bl_find_staircase(const BlProfile *profile, const BlEdges *luma_edges, BlSighting *sighting);
void bl_find_ramp(const BlProfile *profile, BlSighting *sighting);
void bl_find_chroma_packets(const BlProfile *profile, BlSighting *sighting);

/* These need the sighting's `fine_mv` and `composite_mv`. */
void bl_find_pulses(const BlProfile *profile, const BlEdges *luma_edges, BlSighting *sighting);
void bl_find_sinx(const BlProfile *profile, BlSighting *sighting);
void bl_find_sweep(const BlProfile *profile, const BlTones *tones, BlSighting *sighting);
void bl_find_multiburst(const BlProfile *profile, const BlTones *tones, BlSighting *sighting);

/* This one is a shape down the picture, so it is sought in the history of lines. `scale` is as in a
 * sighting. */
bool bl_find_square_wave(const BlObservation *observation, double scale, BlSquareWave *wave);
