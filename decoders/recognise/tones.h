/* How much of each frequency lies between any two cells of a line: what multiburst and sweep are found by. */
#pragma once

#include "recognise/profile.h"

#define BL_TONE_BINS 128
#define BL_TONE_STEP_MHZ 0.0625
#define BL_TONE_SEED_CELLS 8

/* Cells `first` up to, but without, `end`. Bin 0 is a steady level away from the pedestal. */
typedef struct {
    int first, end, bin;
    double energy; /* that this tone explains */
} BlToneRun;

typedef struct {
    int first, end;                /* the cells covered; here cell i starts at i × BL_CELL_US */
    int bin_count;                 /* as many as the sample rate allows */
    double pedestal_mv;            /* like all levels here, on the profile's scale */
    double noise_mv;               /* in the amplitude of a tone over BL_TONE_SEED_CELLS */
    BlToneRun seeds[BL_MAX_CELLS]; /* the strongest tone in the BL_TONE_SEED_CELLS from each cell */
    struct {
        float real[BL_TONE_BINS], imaginary[BL_TONE_BINS], samples;
    } sums[BL_MAX_CELLS]; /* of all before each cell */
} BlTones;

/* A quick test for what both signals have: a pedestal, with slow cycles about it. */
bool bl_tones_likely(const BlProfile *profile, double *pedestal_mv);
/* Of `samples`, which run beside the average's own, up to a time. The caller frees it with g_free. */
BlTones *bl_tones_new(const BlProfile *profile, const float *samples, double pedestal_mv, double to_us);

BlToneRun bl_tones_run(const BlTones *tones, int first, int end, int bin);
/* The strongest of the bins from `lowest` to `highest`. */
BlToneRun bl_tones_strongest(const BlTones *tones, int first, int end, int lowest, int highest);
/* From the pedestal to the peak. */
double bl_tones_amplitude_mv(const BlTones *tones, BlToneRun run);
/* Between bins. */
double bl_tones_mhz(const BlTones *tones, BlToneRun run);

static inline BlSpan bl_tones_span(BlToneRun run)
{
    return (BlSpan){run.first * BL_CELL_US, run.end * BL_CELL_US};
}
