/* The signal is interpolated to a whole number of points in each column. Between two points the beam
 * spreads a fixed dose over the rows that it crosses. That is noted at the two ends alone, and one running
 * sum down the columns then fills in every stroke at once. */
#include "plot/beam.h"

#include <math.h>
#include <string.h>

#include "dsp/resample.h"

#define POINTS_A_CYCLE 6.5 /* of subcarrier, when hundreds of lines fill in each other's peaks */
#define FINE_POINTS_A_CYCLE 24
#define POINT_BUDGET 300e3 /* a sweep with fewer gets finer points, and then more passes */
#define MOST_PASSES 16
#define SPOT_PX 1.25
#define CHUNK 512
#define LANES BL_PHOSPHOR_BLOCK

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(LANES * sizeof(int32_t))));

typedef struct {
    const BlBeam *beam;
    const BlPlotGeometry *geometry;
    BlPhosphor *phosphor;
    BlResampler *resampler;
    int points_a_column;
    double point_us;
    double spot; /* in pixels */
    float dose;
} Sweep;

static BlKernel kernel_of(const BlBeam *beam)
{
    const double rate_hz = beam->frame->rate_hz, cycle = rate_hz / beam->subcarrier_hz;
    /* Three cycles put the luma filter's null on the subcarrier, and the chroma filter's on DC. */
    if (beam->filter == BL_FILTER_LUMA)
        return (BlKernel){.length = 3 * cycle};
    if (beam->filter == BL_FILTER_CHROMA)
        return (BlKernel){.length = 3 * cycle, .centre = 1 / cycle};
    if (beam->logic)
        return BL_KERNEL_STEPS;
    return rate_hz >= 38e6 ? (BlKernel){.length = 8, .cutoff = 0.5} : BL_KERNEL_FLAT;
}

static inline Floats pick(Integers mask, Floats yes, Floats no)
{
    return (Floats)((mask & (Integers)yes) | (~mask & (Integers)no));
}

/* NaN gives 0. */
static inline Integers row_within(Floats y, Floats height)
{
    y = (Floats)((y > 0) & (Integers)y);
    return __builtin_convertvector(pick(y < height, y, height), Integers);
}

typedef struct {
    int32_t top[CHUNK], bottom[CHUNK];
    float dose[CHUNK];
} Strokes;

/* `levels_mv` holds one point more than there are strokes. The row of a level is offset + gain × level. */
static void find_strokes(const Sweep *sweep, const float *levels_mv, int count, float offset, float gain,
                         Strokes *strokes)
{
    const Floats height = (Floats){0} + (float)sweep->phosphor->height;
    const float spot = (float)sweep->spot, dose = sweep->dose;
    for (int i = 0; i < count; i += LANES) {
        Floats a, b;
        memcpy(&a, levels_mv + i, sizeof a);
        memcpy(&b, levels_mv + i + 1, sizeof b);
        a = a * gain + offset;
        b = b * gain + offset;
        const Integers rising = a < b;
        const Floats upper = pick(rising, a, b), lower = pick(rising, b, a) + spot;
        const Integers top = row_within(upper, height), bottom = row_within(lower, height);
        const Floats each = (Floats)((top < bottom) & (Integers)(dose / (lower - upper)));
        memcpy(strokes->top + i, &top, sizeof top);
        memcpy(strokes->bottom + i, &bottom, sizeof bottom);
        memcpy(strokes->dose + i, &each, sizeof each);
    }
}

static void note_strokes(const Sweep *sweep, const Strokes *strokes, int count, int64_t first_point)
{
    const int each = sweep->points_a_column;
    const ptrdiff_t stride = sweep->phosphor->stride;
    float *column = sweep->phosphor->dwell + first_point / each;
    for (int i = 0, left = each - (int)(first_point % each); i < count; i++) {
        column[strokes->top[i] * stride] += strokes->dose[i];
        column[strokes->bottom[i] * stride] -= strokes->dose[i];
        if (--left == 0) {
            left = each;
            column++;
        }
    }
}

static void sweep_stretch(const Sweep *sweep, const BlStretch *stretch, size_t pass)
{
    const BlFrame *frame = sweep->beam->frame;
    const BlPlotGeometry *geometry = sweep->geometry;
    const double per_us = frame->rate_hz * 1e-6,
                 points = (double)sweep->points_a_column * sweep->phosphor->width;
    const double left_us = geometry->left + (bl_phosphor_dither(pass, 0) - 0.5) * 0.8 * sweep->spot *
                                                sweep->points_a_column * sweep->point_us;
    const double from_us = fmax(stretch->from_us, -stretch->origin / per_us);
    const double to_us = fmin(stretch->to_us, ((double)frame->count - 1 - stretch->origin) / per_us);
    const int64_t first = (int64_t)fmin(fmax(ceil((from_us - left_us) / sweep->point_us), 0), points);
    const int64_t end = (int64_t)fmin(fmax(ceil((to_us - left_us) / sweep->point_us), 0), points);

    const double gain = sweep->phosphor->height / (geometry->bottom - geometry->top);
    const double zero_mv = sweep->beam->filter == BL_FILTER_CHROMA ? 0 : stretch->zero_mv;
    const double offset = -gain * (geometry->top + zero_mv) - sweep->spot / 2 + bl_phosphor_dither(pass, 1);
    float levels_mv[CHUNK + LANES];
    Strokes strokes;
    for (int64_t point = first; point < end; point += CHUNK) {
        const int count = (int)MIN(end - point, CHUNK);
        bl_resample(sweep->resampler, frame->samples_mv, frame->count,
                    stretch->origin + (left_us + (double)point * sweep->point_us) * per_us,
                    sweep->point_us * per_us, levels_mv, (count + LANES - 1) / LANES * LANES + LANES);
        find_strokes(sweep, levels_mv, count, (float)offset, (float)gain, &strokes);
        note_strokes(sweep, &strokes, count, point);
    }
}

static void add_row(float *restrict row, const float *restrict above, int count)
{
    for (int x = 0; x < count; x += LANES)
        for (int k = 0; k < LANES; k++)
            row[x + k] += above[x + k];
}

void bl_beam_sweep(const BlBeam *beam, const BlPlotGeometry *geometry, double density, BlPhosphor *phosphor)
{
    const double column_us = (geometry->right - geometry->left) / phosphor->width;
    const double cycles = column_us * 1e-6 * beam->subcarrier_hz * (beam->filter == BL_FILTER_LUMA ? 0.5 : 1);
    const double columns = (double)phosphor->width * (double)beam->layers;
    const double each =
        ceil(CLAMP(floor(POINT_BUDGET / columns), POINTS_A_CYCLE * cycles, FINE_POINTS_A_CYCLE * cycles));
    const size_t passes = (size_t)CLAMP(POINT_BUDGET / (columns * each), 1, MOST_PASSES);
    g_autoptr(BlResampler) resampler = bl_resampler_new(kernel_of(beam));
    const Sweep sweep = {
        .beam = beam,
        .geometry = geometry,
        .phosphor = phosphor,
        .resampler = resampler,
        .points_a_column = (int)each,
        .point_us = column_us / each,
        .spot = SPOT_PX * fmax(density, 1),
        .dose = (float)(1 / (each * (double)(beam->layers * passes))),
    };
    /* Stretches that lie end to end must shift together, or they would overlap. */
    for (size_t pass = 0; pass < passes; pass++)
        for (size_t i = 0; i < beam->count; i++)
            sweep_stretch(&sweep, &beam->stretches[i], beam->layers > 1 ? pass * beam->count + i : pass);
    for (int row = 1; row < phosphor->height; row++) {
        float *dwell = phosphor->dwell + (size_t)row * phosphor->stride;
        add_row(dwell, dwell - phosphor->stride, phosphor->stride);
    }
}
