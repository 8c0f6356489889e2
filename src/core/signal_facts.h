/* What lock found the signal to be, and what went wrong with it. Plain data. */
#pragma once

#include <stdint.h>

#include "core/standard.h"

typedef enum { BL_SCAN_UNKNOWN, BL_SCAN_INTERLACED, BL_SCAN_PROGRESSIVE } BlScan;

typedef enum {
    BL_VERTICAL_UNSEEN,
    BL_VERTICAL_STANDARD,    /* equalising pulses, and broad pulses every half line */
    BL_VERTICAL_UNEQUALISED, /* serrated, but without equalising pulses */
    BL_VERTICAL_XNOR,        /* line syncs turned over: H XNOR V */
    BL_VERTICAL_UNSERRATED,  /* one long pulse */
} BlVerticalForm;

typedef struct {
    const BlStandard *standard; /* never NULL */
    const BlSystem *system;     /* the nearest, even when the standard is unknown; never NULL */
    BlScan scan;
    BlVerticalForm vertical;
    bool logic;      /* from logic channels: there is timing, and no level */
    bool s_video;    /* a Y/C pair, summed */
    bool calibrated; /* otherwise levels take sync as nominal */
    bool inverted;   /* it arrived upside down, and is measured the right way up */
    bool has_burst;
    bool burst_alternates;
    bool picture_changed;   /* part of it came to an end: values may be from different patterns */
    bool subcarrier_locked; /* it keeps step with the line rate */

    uint64_t lines, fields, records;  /* what has been averaged */
    double clipped_low, clipped_high; /* the share of samples on the digitiser's rails, sync side and white */
    uint64_t not_finite;              /* samples that were NaN or infinite */
    uint64_t gaps;                    /* places where samples were lost within a record */
    uint64_t dropouts;                /* times that sync vanished and the same signal came back */
    uint64_t changes;                 /* times that it became another signal; only one of them is measured */
    uint64_t bursts_missing;          /* picture lines without burst, where others have it */
    uint64_t phase_jumps;             /* steps in the burst's phase while sync ran on */
} BlSignal;

const char *bl_scan_name(BlScan scan);
const char *bl_vertical_name(BlVerticalForm form);
