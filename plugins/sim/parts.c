/* From the data sheets. docs/simulator.md says which values were fitted or assumed instead. */
#include "parts.h"

#include <stddef.h>

/* How far a corner goes, from the typical value towards the limit. */
#define CORNER_REACH 0.95

typedef struct {
    SimPart common;
    SimMode ntsc, pal;
} Table;

const char *const sim_part_names[SIM_PART_COUNT + 1] = {
    [SIM_IDEAL] = "ideal", [SIM_AD723] = "ad723", [SIM_AD724] = "ad724", [SIM_AD725] = "ad725"};

static const Table AD723 = {
    .common = {.label = "AD723",
               .white_mv = 714,
               .gain_error_percent = {-6.25, -2.5, 1.5},
               .composite_gain_percent = {0.14, 0.14, 0.14},
               .phase_error_deg = {-3, 0, 3},
               .feedthrough_mv = {10.5, 10.5, 40},
               .luma_gain_percent_per_v = 0.54,
               .burst_edge_ns = 150,
               .has_logic = true,
               .latches_luma_sync = true,
               .has_sa_pin = true,
               .trap_ohms = 1400,
               .black_composite_mv = 456,
               .black_luma_mv = 450,
               .black_chroma_mv = 661},
    .ntsc = {.sync_mv = {218, 262, 362},
             .burst_mv = {185, 250, 315},
             .chroma_error_percent = 4,
             .luma_pre = {4, 8},
             .luma_post = {4, 7.5},
             .difference = {4, 1.2},
             .chroma = {4, 6},
             .luma_corner_scale = 0.895,
             .delay_line_ns = 220,
             .sync_min_us = 2.8,
             .sync_max_us = 5.3,
             .burst_gate_us = 5.75,
             .burst_width_us = 2.514,
             .input_clamp_us = 6.65,
             .modulator_clamp_us = 8.95,
             .gain_percent_per_v = 1.42,
             .phase_deg_per_v = 1.53},
    .pal = {.sync_mv = {230, 277, 385},
            .burst_mv = {190, 251, 320},
            .chroma_error_percent = 4,
            .luma_pre = {4, 10},
            .luma_post = {4, 9},
            .difference = {4, 1.5},
            .chroma = {4, 8},
            .luma_corner_scale = 0.956,
            .delay_line_ns = 173,
            .sync_min_us = 3.3,
            .sync_max_us = 5.4,
            .burst_gate_us = 5.84,
            .burst_width_us = 2.256,
            .input_clamp_us = 6.75,
            .modulator_clamp_us = 8.75,
            .gain_percent_per_v = 1.27,
            .phase_deg_per_v = 1.38},
};

static const Table AD724 = {
    .common = {.label = "AD724",
               .white_mv = 714,
               .gain_error_percent = {-15, -3, 15},
               .composite_gain_percent = {-5, 0, 5},
               .phase_error_deg = {-3, 0, 3},
               .feedthrough_mv = {15, 15, 40},
               .luma_gain_percent_per_v = 0.74,
               .has_logic = true,
               .filters_burst = true,
               .takes_fsc = true,
               .coupling_uf = 220},
    .ntsc = {.sync_mv = {243, 286, 329},
             .burst_mv = {170, 249, 330},
             .chroma_error_percent = -9,
             .luma_pre = {3, 4.85},
             .luma_post = {2, 5.25},
             .difference = {4, 1.2},
             .chroma = {3, 3.6},
             .luma_corner_scale = 0.95,
             .delay_line_ns = 248,
             .sync_min_us = 2.8,
             .sync_max_us = 5.3,
             .burst_gate_us = 5.49,
             .burst_width_us = 2.514,
             .input_clamp_us = 6.65,
             .modulator_clamp_us = 0.46,
             .gain_percent_per_v = 0.72,
             .phase_deg_per_v = 3.23},
    .pal = {.sync_mv = {255, 300, 345},
            .burst_mv = {197, 288, 382},
            .chroma_error_percent = -4,
            .luma_pre = {3, 6},
            .luma_post = {2, 6.5},
            .difference = {4, 1.5},
            .chroma = {3, 4.4},
            .luma_corner_scale = 0.83,
            .delay_line_ns = 187,
            .sync_min_us = 3.3,
            .sync_max_us = 5.4,
            .burst_gate_us = 5.59,
            .burst_width_us = 2.284,
            .input_clamp_us = 6.75,
            .modulator_clamp_us = 0.35,
            .gain_percent_per_v = 0.65,
            .phase_deg_per_v = 2.9},
};

static const Table AD725 = {
    .common = {.label = "AD725",
               .white_mv = 714,
               .gain_error_percent = {-7, -2, 7},
               .composite_gain_percent = {-5, -1, 3},
               .phase_error_deg = {-3, 0, 3},
               .feedthrough_mv = {15, 15, 40},
               .luma_gain_percent_per_v = 0.74,
               .burst_edge_ns = 150,
               .has_logic = true,
               .latches_luma_sync = true,
               .trap_ohms = 1000,
               .coupling_uf = 220},
    .ntsc = {.sync_mv = {252, 279, 310},
             .burst_mv = {206, 255, 305},
             .chroma_error_percent = -4,
             .luma_pre = {3, 4.85},
             .luma_post = {2, 5.25},
             .difference = {4, 1.2},
             .chroma = {4, 4.4},
             .luma_corner_scale = 1.27,
             .delay_line_ns = 258,
             .sync_min_us = 2.8,
             .sync_max_us = 5.3,
             .burst_gate_us = 5.83,
             .burst_width_us = 2.514,
             .input_clamp_us = 6.65,
             .modulator_clamp_us = 0.46,
             .gain_percent_per_v = 0.74,
             .phase_deg_per_v = 2.4},
    .pal = {.sync_mv = {264, 291, 325},
            .burst_mv = {221, 291, 362},
            .chroma_error_percent = -4,
            .luma_pre = {3, 6},
            .luma_post = {2, 6.5},
            .difference = {4, 1.5},
            .chroma = {4, 5.9},
            .luma_corner_scale = 1.21,
            .delay_line_ns = 195,
            .sync_min_us = 3.3,
            .sync_max_us = 5.4,
            .burst_gate_us = 5.88,
            .burst_width_us = 2.284,
            .input_clamp_us = 6.75,
            .modulator_clamp_us = 0.35,
            .gain_percent_per_v = 0.67,
            .phase_deg_per_v = 2.16},
};

/* The same path with every block perfect, and the standard's own levels and times. */
static SimPart ideal(const BlStandard *standard)
{
    const BlSystem *system = standard->system;
    return (SimPart){
        .label = "ideal encoder",
        .white_mv = system->white_mv,
        .sync_edge_ns = system->sync_edge_ns,
        .burst_edge_ns = 300,
        .trap_ohms = 1000,
        .mode = {.sync_mv = {system->sync_mv, system->sync_mv, system->sync_mv},
                 .burst_mv = {standard->burst_mv, standard->burst_mv, standard->burst_mv},
                 .difference = {0, 2.4},
                 .sync_min_us = 3.3,
                 .sync_max_us = 5.3,
                 .burst_gate_us = standard->burst_start_us,
                 .burst_width_us = 1e6 * standard->burst_cycles / standard->subcarrier_hz,
                 .input_clamp_us = 6.7,
                 .modulator_clamp_us = 3},
    };
}

static bool in_pal_mode(const BlStandard *standard)
{
    return standard->subcarrier_hz == bl_standard(BL_STANDARD_PAL)->subcarrier_hz;
}

SimPart sim_part(SimPartId id, const BlStandard *standard)
{
    static const Table *const TABLES[SIM_PART_COUNT] = {
        [SIM_AD723] = &AD723, [SIM_AD724] = &AD724, [SIM_AD725] = &AD725};
    if (id == SIM_IDEAL)
        return ideal(standard);
    SimPart part = TABLES[id]->common;
    part.mode = in_pal_mode(standard) ? TABLES[id]->pal : TABLES[id]->ntsc;
    return part;
}

double sim_at_corner(const double values[SIM_CORNER_COUNT], SimCorner corner)
{
    return values[SIM_TYPICAL] + CORNER_REACH * (values[corner] - values[SIM_TYPICAL]);
}

bool sim_part_supports(const SimPart *part, const BlStandard *standard)
{
    return !part->has_logic || standard->alternates == in_pal_mode(standard) ||
           (part->has_sa_pin && standard->alternates);
}
