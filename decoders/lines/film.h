/* Remembers the latest two fields' lines, so that their samples can be shown. */
#pragma once

#include "core/frame.h"
#include "lock/carrier.h"

typedef struct {
    GArray *lines; /* of BlFrameLine, with `start` on the tape; the latest `keep` count */
    size_t keep;
    float blanking; /* of the last line that had a back porch */
    double period, subcarrier_hz, scale;
    BlFrame *still; /* the last frame of a lock that has ended */
} BlFilm;

void bl_film_init(BlFilm *film);
void bl_film_clear(BlFilm *film);
/* The caller keeps `keep`, `period`, `subcarrier_hz` and `scale` up to date. */
void bl_film_add(BlFilm *film, const BlTape *tape, const BlLine *line, const BlBurst *burst);
/* The lock is over, and the tape will not keep these lines. */
void bl_film_freeze(BlFilm *film, const BlTape *tape);
/* The earliest sample that it needs. */
int64_t bl_film_needs(const BlFilm *film, const BlTape *tape);
/* NULL if there has been no whole line. The caller frees it. */
BlFrame *bl_film_frame(const BlFilm *film, const BlTape *tape);
