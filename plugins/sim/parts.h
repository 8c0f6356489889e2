/* The encoders, as tables of parameters for the one signal path in encoder.c. Levels are those at a 75 ohm
 * load, and times run from the latched falling edge of sync. */
#pragma once

#include "core/standard.h"

typedef enum { SIM_IDEAL, SIM_AD723, SIM_AD724, SIM_AD725, SIM_PART_COUNT } SimPartId;
typedef enum { SIM_MIN, SIM_TYPICAL, SIM_MAX, SIM_CORNER_COUNT } SimCorner;

/* Indexed by SimPartId; ends in NULL. */
extern const char *const sim_part_names[SIM_PART_COUNT + 1];

/* A Bessel low-pass that is 3 dB down at `mhz`. With no poles it stands for an ideal one, with a flat top
 * and no delay; or for no filter at all, if `mhz` is 0 too. */
typedef struct {
    int poles;
    double mhz;
} SimLowPass;

/* What the STND pin changes. */
typedef struct {
    double sync_mv[SIM_CORNER_COUNT], burst_mv[SIM_CORNER_COUNT];
    double chroma_error_percent;
    SimLowPass luma_pre, luma_post, difference, chroma;
    double luma_corner_scale;        /* the stated corners do not multiply out to the stated bandwidth */
    double delay_line_ns;            /* 0 for none */
    double sync_min_us, sync_max_us; /* the widths that earn a burst */
    double burst_gate_us, burst_width_us;
    double input_clamp_us, modulator_clamp_us;  /* the middle of each window */
    double gain_percent_per_v, phase_deg_per_v; /* of the composite amplifier, against its output level */
} SimMode;

typedef struct {
    const char *label;
    SimMode mode;
    double white_mv; /* for full-scale R, G and B, before gain error */
    double gain_error_percent[SIM_CORNER_COUNT];
    double composite_gain_percent[SIM_CORNER_COUNT]; /* against the Y output */
    double phase_error_deg[SIM_CORNER_COUNT];
    double feedthrough_mv[SIM_CORNER_COUNT];
    double luma_gain_percent_per_v;
    double sync_edge_ns, burst_edge_ns; /* as injected; 0 is a logic edge */
    bool has_logic;                     /* else sync is never latched, and V switches with the line count */
    bool latches_luma_sync;
    bool filters_burst; /* the burst joins U and V before their filters */
    bool takes_fsc;     /* a crystal or a clock at the subcarrier itself */
    bool has_sa_pin;    /* makes PAL-M and PAL-Nc */
    double trap_ohms;   /* 0 without a trap pin */
    double coupling_uf; /* 0 for DC-coupled outputs */
    double black_composite_mv, black_luma_mv, black_chroma_mv; /* of DC-coupled outputs */
} SimPart;

/* The part with its STND pin set for this standard's subcarrier. */
SimPart sim_part(SimPartId id, const BlStandard *standard);
/* A corner stays just inside its limit, so that it is a part that passes. */
double sim_at_corner(const double values[SIM_CORNER_COUNT], SimCorner corner);
bool sim_part_supports(const SimPart *part, const BlStandard *standard);
