/* All that describes one simulated bench: a picture source, an encoder on its board, and a digitiser. A
 * fault is nothing but a change to one of these values. */
#pragma once

#include <stdint.h>

#include "parts.h"
#include "pattern/pattern.h"

/* The signal path runs on the delay line's clock. One period of it is a tick. */
#define SIM_TICKS_PER_CYCLE 8
/* Room for one line at the slowest line rate and the fastest clock. */
#define SIM_MAX_LINE_TICKS 4096
/* Lines are cut this long before their sync, where nothing changes. */
#define SIM_LINE_LEAD_TICKS 20

typedef enum { SIM_SIGNAL_VIDEO, SIM_SIGNAL_SINE, SIM_SIGNAL_DC } SimSignal;
typedef enum { SIM_VERTICAL_STANDARD, SIM_VERTICAL_UNSERRATED, SIM_VERTICAL_XNOR } SimVertical;
typedef enum { SIM_COMPOSITE, SIM_LUMA, SIM_CHROMA, SIM_OUTPUT_COUNT } SimOutput;

typedef struct {
    const BlSystem *system;
    double line_hz;
    int field_half_lines; /* odd for an interlaced scan */
    SimVertical vertical;
    double sync_us;
} SimRaster;

typedef struct {
    BlPattern pattern;
    bool legal;
    const char *image_path;     /* shown instead of the pattern, or NULL */
    double pixel_hz;            /* of the image; 0 to fill the active line */
    BlRgb wiring[BL_PRIMARIES]; /* how much of R, G and B reaches each input */
    BlRgb blanking;             /* what the inputs get outside the picture */
    double ripple, ripple_mhz;  /* on the picture; peak to peak, as a share of white */
} SimPicture;

typedef struct {
    SimPart part;
    SimCorner corner;
    double subcarrier_hz; /* as the clock really runs */
    bool synchronous;
    bool alternates;
    double trap_h, trap_f; /* 0 without a trap */
    double chroma_gain, hue_deg, burst_gain;
    double feedthrough_mv;
    double field_slip_deg; /* of the subcarrier, in each vertical interval */
} SimChip;

typedef struct {
    double load_ohms;
    double coupling_f;     /* 0 for none */
    double chroma_in_luma; /* share of C that reaches Y */
    double hum_v, hum_hz;  /* peak to peak */
    double probe_gain;
} SimWiring;

typedef struct {
    double rate_hz;                 /* as it claims */
    double clock_error, gain_error; /* as shares */
    int bits;
    double range_v;  /* peak to peak; 0 to set it from the signal */
    double headroom; /* range over signal, in that case */
    double noise_v;
    double bandwidth_hz; /* 0 for no limit */
    uint64_t seed;
    double lost_s; /* dropped without a word, about once a frame */
} SimDigitiser;

typedef struct {
    SimSignal signal;
    double tone_hz, level_v;
    const BlStandard *standard;
    SimRaster raster;
    SimPicture picture;
    SimChip chip;
    SimWiring wiring;
    SimDigitiser digitiser;
    bool s_video;
    uint64_t length; /* in samples; 0 for endless */
} SimSetup;
