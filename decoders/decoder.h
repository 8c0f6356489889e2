/* Runs lock along the tape, and hands each line to the tally of the signal that it belongs to.
 *
 * When lock begins, lines are held back until two vertical syncs have passed. Then all can be numbered,
 * and the burst is identified from hundreds of them, and none is lost to the averages. */
#pragma once

#include "lines/film.h"
#include "lines/tally.h"
#include "lock/sync.h"

typedef struct {
    BlTape *tape;
    const BlAnalysisOptions *options;
    bool calibrated, logic;

    BlSync sync;
    BlNumbering numbering;
    BlFilm film;
    bool ending;     /* lock is over; its last lines are still to be used */
    bool numbered;   /* this lock's numbering has begun */
    bool identified; /* its colour is known, so lines may be used */
    bool record_had_video;
    uint64_t recheck_after; /* on the tally's count of lines: the colour is not doubted again before it */
    double most_fields;

    BlTally *current, *other; /* the signal now, and the longest of those before it */
    uint64_t forgotten;       /* signals that are neither */
} BlDecoder;

void bl_decoder_init(BlDecoder *decoder, BlTape *tape, const BlAnalysisOptions *options, bool calibrated,
                     bool logic);
void bl_decoder_clear(BlDecoder *decoder);

/* Uses what is on the tape. `closed`: the record has no more samples. */
void bl_decoder_run(BlDecoder *decoder, bool closed);
/* Empties the tape for a new record. */
void bl_decoder_rewind(BlDecoder *decoder);
void bl_decoder_reset(BlDecoder *decoder);

/* Whether the latest samples held video. */
bool bl_decoder_locked(const BlDecoder *decoder);
/* The signal to report, or NULL. */
const BlTally *bl_decoder_tally(const BlDecoder *decoder);
/* How many other signals there have been. */
uint64_t bl_decoder_changes(const BlDecoder *decoder);
