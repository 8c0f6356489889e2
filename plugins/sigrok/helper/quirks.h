/* What must be known about particular drivers of libsigrok 0.5.2. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *driver;
    const char *advice;          /* replaces the general advice on what to set by hand; "" for none */
    double sustained_rate_hz;    /* the default goes no higher; 0 for no limit */
    double vdiv_v;               /* the default; 0 for the usual */
    double rail_divisions;       /* the converter's rails either side of 0 V; 0 if unknown */
    bool wide_halves_rate;       /* with a channel past the eighth */
    bool packets_are_records;    /* there is an unmarked gap after each */
    bool waits_between_blocks;   /* idles for a tick although the next block could be asked for */
    bool mislabels_lone_channel; /* calls it the first, whichever it is */
    bool logic_garbled;
} Quirks;

/* Never NULL. */
const Quirks *quirks_of(const char *driver);
