/* All that lock and averaging learned of one signal: what the measuring modules work from. */
#pragma once

#include "core/average.h"
#include "core/frame.h"
#include "core/signal_facts.h"

/* One line that had an ordinary sync. */
typedef struct {
    double time_s;     /* of its sync, on the capture's timebase; meaningful within a run */
    uint32_t run;      /* changes at every new record and every gap */
    int number;        /* frame line from 1, or 0 */
    float field_line;  /* line periods since the field's broad pulses began, or NaN */
    float late_ns;     /* the sync against a steady line rate over its run */
    float blanking_mv; /* the back porch, with the digitiser's DC */
    float tip_mv;      /* the sync tip, likewise */
    float picture_mv;  /* luma over the middle of the line, above its back porch; NaN if cut short */
    bool flat;         /* luma is level across the picture */
    bool active;       /* there is something in the picture */
    float burst_mv;    /* peak to peak; NaN without burst */
    float burst_deg;   /* the burst against a steady subcarrier over its run, PAL's swing removed */
    float sch_deg;     /* the subcarrier's phase at this sync, less what a standard signal would have
                          gained since the run began, unwrapped: constant on a synchronous board */
} BlLineRecord;

typedef struct {
    BlEstimate line_hz;
    BlEstimate jitter_ns2; /* mean square departure from a steady rate, less the noise's share */
    double edge_noise_ns;  /* rms error of timing one edge */
    bool picture_slips; /* sync jitters against the picture, so a group's time is only that of its first line
                         */
    BlEstimate field_lines;
    BlEstimate equaliser_us, serration_us, broad_us;
    BlEstimate vertical_sync_lines; /* from the first broad pulse to the end of the last */
    BlEstimate pre_equalisers, broad_pulses, post_equalisers; /* in each field */
} BlRasterFacts;

/* Where sync and burst lie in the average of all lines, between their 50 % points. */
typedef struct {
    double sync_end_us;
    double tip_from_us, tip_to_us;     /* the stretch that is taken as the sync tip */
    double porch_from_us, porch_to_us; /* the stretch that is taken as blanking */
    double burst_from_us, burst_to_us; /* NaN without burst */
} BlLayout;

typedef struct {
    BlEstimate frequency_hz;
    BlEstimate swing_deg;   /* between PAL's two bursts */
    BlEstimate sch_deg;     /* folded into ±90; NaN unless locked and the field is known */
    BlEstimate slip_hz;     /* the subcarrier less what the line rate implies */
    BlEstimate spread_hz;   /* the range of the frequency field by field, and the error of one */
    bool on_standard_ratio; /* it is locked, and at its standard's multiple of the line rate */
    double doubt_hz;        /* the distance to another frequency that fits almost as well, or 0 */
    BlEstimate on_luma_mv;  /* S-video: the burst as it shows on Y, peak to peak */
    double phase_noise_deg; /* rms error of one burst's phase */
} BlBurstFacts;

typedef struct {
    bool present;
    bool active_high;
    BlEstimate width_us;
    uint64_t glitches; /* pulses or gaps too short to be sync */
} BlLogicInput;

typedef struct {
    BlLogicInput hsync, vsync;
    bool has_clock;
    BlEstimate clock_hz; /* NaN when the sample rate is too low for it */
} BlLogicFacts;

typedef struct BlCatalogue BlCatalogue; /* the test signals recognised among the groups */

typedef struct {
    BlSignal signal;
    double capture_rate_hz;
    BlLineSet wanted_lines; /* --lines; empty for all */
    BlRasterFacts raster;
    BlLayout layout;
    BlBurstFacts burst;
    BlLogicFacts logic;

    BlAverage *horizontal; /* sync, burst and porches of all lines: it ends at about 12 µs */
    size_t group_count;
    BlAverage **groups; /* most lines first; only wanted lines; none from logic channels */
    BlCatalogue *catalogue;

    size_t history_count;
    BlLineRecord *history; /* the latest lines, some sixteen fields at most, oldest first */

    BlFrame *frame; /* NULL unless asked for */
} BlObservation;
