/* A linear network between a synthetic signal and the digitiser. */
#pragma once

#include "core/result.h"
#include "support/synth.h"

/* A field that is 0 leaves that effect out. */
typedef struct {
    double gain;
    double corner_mhz;          /* of a Gaussian low-pass: 3 dB down here */
    double delay_ns_per_mhz2;   /* group delay that grows with the square of frequency */
    double trap_mhz, trap_left; /* a notch with a Q of 1.4, and the share that passes at its centre */
} SynthChannel;

double complex synth_channel_response(const SynthChannel *channel, double mhz);

/* Renders the signal, passes it through the channel, and only then adds noise and quantises. */
BlResult *synth_measure_through(const Synth *synth, const SynthChannel *channel);
