/* How the digitiser's own errors enter the uncertainties. */
#pragma once

#include "judge/judge.h"

/* Whether an error in the digitiser's gain, or in its timebase, changes the value. */
bool bl_follows_gain(const BlQuantity *quantity);
bool bl_follows_timebase(const BlQuantity *quantity);

/* Widens the uncertainties and fills the trace's accuracies. */
void bl_apply_accuracy(BlResult *result, const BlCriteria *criteria);
/* Afterwards, notes whichever of the two is unknown. */
void bl_note_unknown_accuracy(BlResult *result);
