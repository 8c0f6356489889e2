#include "recognise/profile.h"

#include <math.h>

#include "dsp/trend.h"

#define EARLIEST_PICTURE_US 8.75
#define SYNC_CLEARANCE_US 0.6
#define EDGE_REACH 4 /* cells */
#define LEAST_EDGE_MV 12
#define LEAST_CHROMA_MV 12
#define LEAST_FEEDTHROUGH_MV 0.3

static double norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static BlSpan sync_tip(const BlObservation *observation)
{
    return (BlSpan){observation->layout.tip_from_us, observation->layout.tip_to_us};
}

double bl_profile_scale(const BlObservation *observation)
{
    const BlAverage *horizontal = observation->horizontal;
    const double tip_mv = bl_stretch_level(horizontal, horizontal->luma_mv, sync_tip(observation)).value;
    return tip_mv < 0 ? observation->signal.system->sync_mv / -tip_mv : 1;
}

/* Where there is nothing but feedthrough: the sync tip, or the front porch if the tip is clipped. */
static BlSpan quiet_span(const BlObservation *observation)
{
    const BlSpan tip = sync_tip(observation);
    return bl_average_clipped(observation->horizontal, tip.from_us, tip.to_us) ? (BlSpan){-1.1, -0.3} : tip;
}

static double complex feedthrough(const BlObservation *observation, int side)
{
    if (!observation->horizontal->chroma_mv[side])
        return 0;
    const double complex mv = bl_stretch_chroma(observation->horizontal, side, quiet_span(observation)).mv;
    return isfinite(cabs(mv)) ? mv : 0;
}

/* Each cell is a triangular mean over two, which has a null at 4 MHz, near any subcarrier. */
static void fill_cells(BlProfile *profile, const float complex *chroma_mv, float *weights)
{
    const BlAverage *average = profile->average;
    const BlSampleRange range = bl_stretch_samples(average, profile->picture);
    const double step = 1e6 / average->rate_hz / BL_CELL_US;
    double place = bl_average_time_us(average, range.first) / BL_CELL_US;
    for (size_t i = range.first; i < range.end;) {
        const int cell = (int)place;
        float count = 0, shares = 0, luma = 0, later_luma = 0;
        float complex chroma = 0, later_chroma = 0;
        for (; i < range.end && place < cell + 1; i++, place += step) {
            const float share = (float)(place - cell);
            const float complex sample = chroma_mv ? chroma_mv[i] : 0;
            count++;
            shares += share;
            luma += average->luma_mv[i];
            later_luma += share * average->luma_mv[i];
            chroma += sample;
            later_chroma += share * sample;
        }
        weights[cell] += count - shares;
        weights[cell + 1] += shares;
        profile->luma_mv[cell] += luma - later_luma;
        profile->luma_mv[cell + 1] += later_luma;
        profile->chroma_mv[cell] += chroma - later_chroma;
        profile->chroma_mv[cell + 1] += later_chroma;
    }
}

void bl_profile_make(BlProfile *profile, const BlObservation *observation, const BlAverage *average)
{
    const double end_us = fmin(bl_average_time_us(average, average->count), (BL_MAX_CELLS - 4) * BL_CELL_US);
    const int side = average->chroma_mv[1] && average->chroma_lines[1] > average->chroma_lines[0];
    const double scale = bl_profile_scale(observation);
    const double per_cell = scale / sqrt(1.5 * BL_CELL_US * average->rate_hz / 1e6);
    *profile = (BlProfile){
        .average = average,
        .system = observation->signal.system,
        .scale = scale,
        .quiet = quiet_span(observation),
        .picture = {EARLIEST_PICTURE_US, fmax(end_us - SYNC_CLEARANCE_US, EARLIEST_PICTURE_US)},
        .noise_mv = average->luma_noise_mv * per_cell,
        .chroma_noise_mv = average->chroma_mv[side] ? average->chroma_noise_mv[side] * per_cell : 0};
    profile->count = (int)(profile->picture.to_us / BL_CELL_US) + 4;

    float weights[BL_MAX_CELLS] = {0};
    fill_cells(profile, average->chroma_mv[side], weights);
    const double complex steady_mv = average->chroma_mv[side] ? feedthrough(observation, side) : 0;
    profile->feedthrough_mv = scale * cabs(steady_mv);
    float lowest = 0, highest = 0;
    for (int i = 0; i < profile->count; i++) {
        const bool filled = weights[i] > 0 && isfinite(profile->luma_mv[i] + norm(profile->chroma_mv[i]));
        const double complex chroma_mv =
            filled ? scale * (profile->chroma_mv[i] / weights[i] - steady_mv) : 0;
        profile->luma_mv[i] = filled ? (float)scale * profile->luma_mv[i] / weights[i] : 0;
        profile->chroma_mv[i] = (float complex)(side ? conj(chroma_mv) : chroma_mv);
        lowest = MIN(lowest, profile->luma_mv[i]);
        highest = MAX(highest, profile->luma_mv[i]);
    }
    profile->range_mv = highest - lowest;
}

float *bl_profile_composite(const BlProfile *profile)
{
    const BlAverage *average = profile->average;
    float *samples = g_memdup2(average->composite_mv, average->count * sizeof *samples);
    if (profile->feedthrough_mv < LEAST_FEEDTHROUGH_MV)
        return samples;
    /* Its phase is this line's own; its size is better known from all lines. */
    const BlChirp carrier = {bl_span_centre_us(profile->quiet), average->subcarrier_hz / 1e6, 0};
    const BlWave wave = bl_stretch_wave(average, samples, profile->quiet, carrier);
    const double complex turn = cexp(I * 2 * G_PI * average->subcarrier_hz / average->rate_hz);
    const double angle = carg(wave.wave_mv) + 2 * G_PI * carrier.mhz * (average->start_us - carrier.at_us);
    double complex phasor = profile->feedthrough_mv / profile->scale * cexp(I * angle);
    for (size_t i = 0; i < average->count && isfinite(angle); i++, phasor *= turn)
        samples[i] -= (float)creal(phasor);
    return samples;
}

int bl_profile_cell(const BlProfile *profile, double t_us)
{
    return (int)(fmin(fmax(t_us / BL_CELL_US, 0), profile->count - 1) + 0.5);
}

BlPatch bl_profile_patch(const BlProfile *profile, BlSpan span)
{
    const int first = bl_profile_cell(profile, span.from_us);
    const int count = MAX(bl_profile_cell(profile, span.to_us) - first + 1, 1);
    BlColour sum = {0};
    double luma_squares = 0, chroma_squares = 0;
    for (int i = first; i < first + count; i++) {
        sum.luma_mv += profile->luma_mv[i];
        sum.chroma_mv += profile->chroma_mv[i];
        luma_squares += (double)profile->luma_mv[i] * profile->luma_mv[i];
        chroma_squares += norm(profile->chroma_mv[i]);
    }
    const BlColour mean = {sum.luma_mv / count, sum.chroma_mv / count};
    /* Thrice the noise's variance, since a few cells estimate it poorly. */
    const double luma_noise = 3 * pow(profile->noise_mv, 2),
                 chroma_noise = 6 * pow(profile->chroma_noise_mv, 2);
    return (BlPatch){mean, sqrt(fmax(luma_squares / count - mean.luma_mv * mean.luma_mv - luma_noise, 0)),
                     sqrt(fmax(chroma_squares / count - norm(mean.chroma_mv) - chroma_noise, 0))};
}

bool bl_profile_coloured(const BlProfile *profile, double complex chroma_mv)
{
    return cabs(chroma_mv) > LEAST_CHROMA_MV + 2 * profile->chroma_noise_mv;
}

bool bl_profile_obscured(const BlProfile *profile, BlSpan span)
{
    return !profile->average->combed &&
           bl_profile_coloured(profile, bl_profile_patch(profile, span).mean.chroma_mv);
}

double bl_profile_median(const BlProfile *profile, const BlSpan *skip, size_t skip_count)
{
    double kept[BL_MAX_CELLS];
    size_t count = 0;
    const BlSpan picture = bl_span_inset(profile->picture, 2);
    for (int i = bl_profile_cell(profile, picture.from_us); i * BL_CELL_US < picture.to_us; i += 2) {
        bool skipped = false;
        for (size_t k = 0; k < skip_count; k++)
            skipped |= i * BL_CELL_US >= skip[k].from_us && i * BL_CELL_US <= skip[k].to_us;
        if (!skipped)
            kept[count++] = profile->luma_mv[i];
    }
    return bl_median(kept, count);
}

static BlColour cell_colour(const BlProfile *profile, int cell)
{
    cell = CLAMP(cell, 0, profile->count - 1);
    return (BlColour){profile->luma_mv[cell], profile->chroma_mv[cell]};
}

static BlColour mean_colour(const BlProfile *profile, int first, int count)
{
    BlColour sum = {0};
    for (int i = first; i < first + count; i++) {
        const BlColour colour = cell_colour(profile, i);
        sum.luma_mv += colour.luma_mv;
        sum.chroma_mv += colour.chroma_mv;
    }
    return (BlColour){sum.luma_mv / count, sum.chroma_mv / count};
}

/* The scalar product of the step from `a` to `b` with that from `a` to `c`, in the parts that count. */
static double product(BlEdgeKind kind, BlColour a, BlColour b, BlColour c)
{
    const double luma = (b.luma_mv - a.luma_mv) * (c.luma_mv - a.luma_mv);
    const double chroma = creal((b.chroma_mv - a.chroma_mv) * conj(c.chroma_mv - a.chroma_mv));
    return (kind & BL_EDGES_LUMA ? luma : 0) + (kind & BL_EDGES_CHROMA ? chroma : 0);
}

/* An edge lies where a sharp one would enclose the same area. */
static BlEdge locate_edge(const BlProfile *profile, BlEdgeKind kind, int cell)
{
    BlEdge edge = {.before = mean_colour(profile, cell - EDGE_REACH - 1, 3),
                   .after = mean_colour(profile, cell + EDGE_REACH - 1, 3)};
    const BlColour middle = mean_colour(profile, cell - 2, 5);
    const double share =
        product(kind, edge.before, edge.after, middle) / product(kind, edge.before, edge.after, edge.after);
    edge.at_us = BL_CELL_US * (cell + 5 * (0.5 - fmin(fmax(share, 0), 1)));
    return edge;
}

void bl_profile_edges(const BlProfile *profile, BlEdgeKind kind, BlEdges *edges)
{
    const double noise_mv = fmax(kind & BL_EDGES_LUMA ? profile->noise_mv : 0,
                                 kind & BL_EDGES_CHROMA ? profile->chroma_noise_mv : 0);
    const double least_mv = fmax(fmax(LEAST_EDGE_MV, 0.03 * profile->range_mv), 4.5 * noise_mv);
    const int first = bl_profile_cell(profile, profile->picture.from_us);
    double strength[BL_MAX_CELLS + EDGE_REACH] = {0};
    for (int i = first; i < profile->count; i++) {
        const BlColour before = mean_colour(profile, i - EDGE_REACH, EDGE_REACH);
        const BlColour after = mean_colour(profile, i + 1, EDGE_REACH);
        strength[i] = product(kind, before, after, after);
    }
    edges->count = 0;
    for (int i = first; i < profile->count; i++) {
        bool peak = strength[i] > least_mv * least_mv;
        for (int k = 1; peak && k <= EDGE_REACH; k++)
            peak = strength[i] > strength[i - k] && strength[i] >= strength[i + k];
        if (!peak)
            continue;
        if (edges->count == BL_MAX_EDGES) {
            edges->count = 0;
            return;
        }
        edges->edges[edges->count++] = locate_edge(profile, kind, i);
    }
}

/* Where the envelope has settled, in one direction. From its 50 % point, a sin² edge settles in the time
 * that its steepest slope would take over the whole height. */
static double steady_end_us(const BlProfile *profile, double from_us, double to_us, double complex chroma_mv)
{
    const int step = to_us > from_us ? 1 : -1, first = bl_profile_cell(profile, from_us);
    const int last = bl_profile_cell(profile, to_us + step * 1.5);
    const double size_mv = cabs(chroma_mv);
    int cell = first;
    while (cell != last && cabs(profile->chroma_mv[cell]) > 0.5 * size_mv)
        cell += step;
    if (cell == last || cell == first)
        return cell == last ? to_us : from_us;
    const double outer_mv = cabs(profile->chroma_mv[cell]), inner_mv = cabs(profile->chroma_mv[cell - step]);
    const double half_us = BL_CELL_US * (cell - step * (0.5 * size_mv - outer_mv) / (inner_mv - outer_mv));
    const double slope_us = BL_CELL_US * size_mv / (inner_mv - outer_mv);
    const double end_us = half_us - step * CLAMP(slope_us, 0.55, 1.5);
    return step > 0 ? fmin(end_us, to_us) : fmax(end_us, to_us);
}

BlSpan bl_profile_steady_chroma(const BlProfile *profile, BlSpan within, double from_us,
                                double complex chroma_mv)
{
    return (BlSpan){steady_end_us(profile, from_us, within.from_us, chroma_mv),
                    steady_end_us(profile, from_us, within.to_us, chroma_mv)};
}
