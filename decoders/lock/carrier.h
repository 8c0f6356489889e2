/* Burst lock: follows the subcarrier's phase from burst to burst on the capture's own timebase, apart
 * from sync, and tells PAL's two kinds of line from each other. */
#pragma once

#include "lock/colour.h"

/* What one line's burst gave. */
typedef struct {
    bool usable; /* it is there and, for PAL, its kind is known */
    int v_sign;
    double axis_rad;  /* the phase of +U at the line's `burst_at` */
    double drift_rad; /* the same against a steady tone of the colour's frequency, unwrapped along the run */
    double ahead_rad; /* what it gains on that tone by the next line; NaN if that has no burst */
} BlBurst;

typedef struct {
    BlColour colour;
    BlProbe probe;
    size_t length;
    double radians; /* of the colour's frequency in a sample */

    /* The last usable burst. */
    bool running;
    int64_t index;
    int v_sign;
    double at, phase, drift;
    double rate;       /* of drift, a sample */
    double step_power; /* mean square of what that rate misses in a line */
    double sizes[2];   /* amplitudes of this burst and the one before, or 0 */
    unsigned streak;   /* lines in a row without a burst that fits */

    /* Since the start. */
    double origin; /* where the run began */
    BlTrend phases, field_phases;
    BlMean swing, scatter;
    BlMean on_luma[2]; /* the burst on the Y of an S-video pair: along the whole burst, and across it */
    double lowest_hz, highest_hz, field_error_hz;
    uint64_t bursts, jumps, missing;
    uint64_t jumps_before_streak, missing_before_streak;
} BlCarrier;

void bl_carrier_init(BlCarrier *carrier, const BlTape *tape, const BlColour *colour);
void bl_carrier_clear(BlCarrier *carrier);
/* What follows is on another stretch of time. */
void bl_carrier_break(BlCarrier *carrier);
/* `line` must be ordinary. `next` is the line that follows it in step, or NULL. */
BlBurst bl_carrier_track(BlCarrier *carrier, const BlTape *tape, BlLine *line, BlLine *next);

/* The variance of white noise that matches the scatter of the bursts. */
double bl_carrier_noise(const BlCarrier *carrier);
/* The variance, in rad², that noise gives to one burst's phase. */
double bl_carrier_phase_variance(const BlCarrier *carrier);
