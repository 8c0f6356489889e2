/* What a perfect analyser would hand to the monitors, worked out from a synthetic signal's own terms. */
#pragma once

#include "core/observation.h"
#include "support/synth.h"

typedef struct {
    BlObservation observation; /* its signal, its field length and its frame */
} Ideal;

Ideal *ideal_new(BlStandardId standard, const Synth *synth);
/* Two fields of the standard at this rate, with `picture` on every line. */
Ideal *ideal_of_line(BlStandardId standard, const SynthLine *picture, double rate_hz);
void ideal_free(Ideal *ideal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ideal, ideal_free)
