/* Results written down from a board's description, so that the judge is tested without the analyser. */
#pragma once

#include "judge/judge.h"

typedef struct {
    BlStandardId standard;
    double amplitude, white, setup; /* of the colours, of the white bar and of black, as shares of white */
    double mix[3][3];               /* [input][source] */
    double offset[3];
    double chroma_gain, hue_deg;
    double feedthrough_mv, feedthrough_deg; /* peak to peak */
    bool feedthrough_switches;              /* with PAL's V */
    double scale;                           /* of the whole output */
} Board;

/* An AD725 at its typical values, showing 100 % bars. */
Board board_typical(BlStandardId standard);
BlResult *board_result(const Board *board);
/* Adds or replaces a measurement that limits may name. */
void put(BlResult *result, const char *id, double value, double uncertainty);

/* `limits` is a built-in name, or NULL. */
void judge_by(BlResult *result, const char *limits);
/* The ids of the findings that are faults, with spaces between. It lasts as long as the result. */
const char *faults_of(BlResult *result);
