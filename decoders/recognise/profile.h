/* The outline of an averaged line, on which shapes are sought: luma and chroma in coarse cells.
 *
 * Its levels are scaled to a nominal sync, so one set of thresholds serves any probe or termination.
 * Feedthrough is taken out, and everything outside the picture reads 0. */
#pragma once

#include "recognise/stretch.h"

#define BL_CELL_US 0.25
#define BL_MAX_CELLS 320
#define BL_MAX_EDGES 24

typedef struct {
    double luma_mv;
    double complex chroma_mv; /* as on a +V line */
} BlColour;

typedef struct {
    const BlAverage *average;
    const BlSystem *system;
    double scale; /* from the average's mV to the profile's */
    BlSpan picture;
    BlSpan quiet;           /* where there is only feedthrough */
    double feedthrough_mv;  /* its amplitude */
    double noise_mv;        /* rms, in one cell's luma */
    double chroma_noise_mv; /* and in either part of its chroma */
    double range_mv;        /* between the highest luma and the lowest */
    int count;
    float luma_mv[BL_MAX_CELLS]; /* cell i is centred on i × BL_CELL_US */
    float complex chroma_mv[BL_MAX_CELLS];
} BlProfile;

/* From the observation's mV to what they would be under a nominal sync. */
double bl_profile_scale(const BlObservation *observation);
void bl_profile_make(BlProfile *profile, const BlObservation *observation, const BlAverage *average);

/* The average's composite samples, less the feedthrough. The caller frees them with g_free. */
float *bl_profile_composite(const BlProfile *profile);

/* The nearest cell that the profile has. */
int bl_profile_cell(const BlProfile *profile, double t_us);

typedef struct {
    BlColour mean;
    double luma_ripple_mv, chroma_ripple_mv; /* rms about the mean, less what noise explains */
} BlPatch;

BlPatch bl_profile_patch(const BlProfile *profile, BlSpan span);
/* Whether it has more chroma than noise or a stray offset explains. */
bool bl_profile_coloured(const BlProfile *profile, double complex chroma_mv);
/* Whether there is steady chroma here that could not be combed from fine luma. */
bool bl_profile_obscured(const BlProfile *profile, BlSpan span);
/* Of the luma in the picture, leaving out `skip_count` spans. NaN if they leave none. */
double bl_profile_median(const BlProfile *profile, const BlSpan *skip, size_t skip_count);

typedef struct {
    double at_us; /* its 50 % point, to about a tenth of a microsecond */
    BlColour before, after;
} BlEdge;

typedef struct {
    size_t count; /* 0 if there are more than BL_MAX_EDGES: no test signal is so busy */
    BlEdge edges[BL_MAX_EDGES];
} BlEdges;

typedef enum { BL_EDGES_LUMA = 1, BL_EDGES_CHROMA = 2, BL_EDGES_BOTH = 3 } BlEdgeKind;

/* Steps that are more than a microsecond apart, in order. */
void bl_profile_edges(const BlProfile *profile, BlEdgeKind kind, BlEdges *edges);

static inline double bl_edge_rise_mv(const BlEdge *edge)
{
    return edge->after.luma_mv - edge->before.luma_mv;
}

/* The part of a span, around `from_us`, where chroma of about this size lasts, without its envelope's slopes.
 */
BlSpan bl_profile_steady_chroma(const BlProfile *profile, BlSpan within, double from_us,
                                double complex chroma_mv);
