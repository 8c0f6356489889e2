/* A staircase: five or ten even risers, with the same chroma on every tread or none. The lowest tread is
 * at blanking, or on a pedestal where RGB cannot go below black. */
#include <math.h>

#include "recognise/finders.h"

#define LEAST_TREAD_US 1.8
#define MOST_TREAD_US 11.0
#define RISER_CLEARANCE_US 0.55
#define LEAST_SPAN_US 0.5
#define LEAST_RISER_SHARE 0.45 /* of the largest */
#define LEAST_HEIGHT_MV 150

typedef struct {
    size_t count;
    const BlEdge *risers[BL_MAX_EDGES];
} Flight;

/* The run of evenly spaced, like risers that starts at an edge. Ringing between them is passed over. */
static Flight climb(const BlEdges *edges, size_t first)
{
    Flight flight = {1, {&edges->edges[first]}};
    double tread_us = NAN;
    for (size_t i = first + 1; i < edges->count; i++) {
        const BlEdge *edge = &edges->edges[i], *below = flight.risers[flight.count - 1];
        const double ratio = bl_edge_rise_mv(edge) / bl_edge_rise_mv(below),
                     gap_us = edge->at_us - below->at_us;
        if (fabs(ratio) < 0.25 && gap_us < LEAST_TREAD_US)
            continue;
        if (ratio < 0.25 || ratio > 4 || gap_us < LEAST_TREAD_US || gap_us > MOST_TREAD_US ||
            fabs(gap_us - tread_us) > 0.12 * tread_us + 0.2)
            break;
        tread_us = gap_us;
        flight.risers[flight.count++] = edge;
    }
    return flight;
}

/* Whether the flight's first edge only lifts blanking to the lowest tread. */
static bool starts_with_pedestal(const BlProfile *profile, const Flight *flight)
{
    const BlEdge *first = flight->risers[0];
    const bool brings_chroma = cabs(first->before.chroma_mv) < 0.3 * cabs(first->after.chroma_mv) &&
                               bl_profile_coloured(profile, first->after.chroma_mv);
    return fabs(first->before.luma_mv) < 0.3 * bl_edge_rise_mv(flight->risers[1]) &&
           (brings_chroma || first->at_us < profile->system->blanking_end_us + 3.5);
}

/* Between the risers, and as much beyond the first and the last, unless another edge comes sooner. */
static void lay_treads(const BlProfile *profile, const BlEdges *edges, const BlEdge *const *risers,
                       size_t count, BlStairsShape *shape)
{
    const double first_us = risers[0]->at_us, last_us = risers[count - 1]->at_us;
    const double tread_us = (last_us - first_us) / (double)(count - 1);
    const double riser_mv = (risers[count - 1]->after.luma_mv - risers[0]->before.luma_mv) / (double)count;
    BlSpan whole = {fmax(first_us - tread_us, profile->picture.from_us), last_us + tread_us};
    for (size_t i = 0; i < edges->count; i++) {
        const BlEdge *edge = &edges->edges[i];
        if (edge < risers[0] && fabs(bl_edge_rise_mv(edge)) > 0.2 * riser_mv)
            whole.from_us = fmax(whole.from_us, edge->at_us);
        if (edge > risers[count - 1] && fabs(bl_edge_rise_mv(edge)) > 0.3 * riser_mv)
            whole.to_us = fmin(whole.to_us, edge->at_us);
    }
    *shape = (BlStairsShape){.whole = whole, .tread_count = count + 1, .slope = BL_NO_SPAN};
    for (size_t i = 0; i <= count; i++) {
        const BlSpan tread = {i == 0 ? whole.from_us : risers[i - 1]->at_us,
                              i == count ? whole.to_us : risers[i]->at_us};
        shape->treads[i] = bl_span_inset(tread, fmax(RISER_CLEARANCE_US, 0.18 * tread_us));
    }
}

static bool treads_are_even(const BlProfile *profile, const BlStairsShape *shape)
{
    double levels_mv[BL_MAX_TREADS] = {0}, least_mv = INFINITY, most_mv = 0, ripple_mv = 0;
    for (size_t i = 0; i < shape->tread_count; i++) {
        if (bl_span_us(shape->treads[i]) < LEAST_SPAN_US)
            return false;
        const BlPatch patch = bl_profile_patch(profile, shape->treads[i]);
        levels_mv[i] = patch.mean.luma_mv;
        ripple_mv = fmax(ripple_mv, patch.luma_ripple_mv);
        if (i > 0) {
            least_mv = fmin(least_mv, levels_mv[i] - levels_mv[i - 1]);
            most_mv = fmax(most_mv, levels_mv[i] - levels_mv[i - 1]);
        }
    }
    const double height_mv = levels_mv[shape->tread_count - 1] - levels_mv[0];
    return least_mv > LEAST_RISER_SHARE * most_mv && height_mv > LEAST_HEIGHT_MV &&
           levels_mv[0] < height_mv && ripple_mv < 0.12 * most_mv;
}

static double complex chroma_of(const BlProfile *profile, BlSpan tread)
{
    return bl_profile_patch(profile, bl_span_around(bl_span_centre_us(tread), 0.25)).mean.chroma_mv;
}

/* Narrows an end tread to where its chroma is steady. False if too little of it has any. */
static bool trim_to_chroma(const BlProfile *profile, BlSpan *tread, double inner_us)
{
    const double complex chroma_mv = bl_profile_patch(profile, bl_span_around(inner_us, 0)).mean.chroma_mv;
    const BlSpan steady = bl_profile_steady_chroma(profile, *tread, inner_us, chroma_mv);
    if (!bl_profile_coloured(profile, chroma_mv) || bl_span_us(steady) < LEAST_SPAN_US)
        return false;
    *tread = steady;
    return true;
}

static bool is_grey(const BlProfile *profile, const BlStairsShape *shape)
{
    const double lowest_mv = bl_profile_patch(profile, shape->treads[0]).mean.luma_mv;
    for (size_t i = 0; i < shape->tread_count; i++) {
        const BlColour colour = bl_profile_patch(profile, shape->treads[i]).mean;
        const double untinted_mv = cabs(colour.chroma_mv) - BL_MOST_TINT * (colour.luma_mv - lowest_mv);
        if (bl_profile_coloured(profile, fmax(untinted_mv, 0)))
            return false;
    }
    return true;
}

/* 0 if the colours are those of some other picture. */
static BlElement sort_by_chroma(const BlProfile *profile, BlStairsShape *shape)
{
    if (is_grey(profile, shape))
        return BL_ELEMENT_PLAIN_STAIRS;
    const size_t top = shape->tread_count - 1;
    const double complex usual_mv = chroma_of(profile, shape->treads[1]);
    if (!trim_to_chroma(profile, &shape->treads[0], shape->treads[0].to_us))
        return 0;
    /* J.63 lets the chroma stop at the last riser. */
    const bool on_top =
        cabs(bl_profile_patch(profile, bl_span_around(shape->treads[top].from_us + 0.3, 0)).mean.chroma_mv) >
        0.3 * cabs(usual_mv);
    shape->modulated_count =
        top + (on_top && trim_to_chroma(profile, &shape->treads[top], shape->treads[top].from_us));
    if (shape->modulated_count == top)
        trim_to_chroma(profile, &shape->treads[top - 1], shape->treads[top - 1].from_us);
    for (size_t i = 0; i < shape->modulated_count; i++) {
        const double complex ratio = chroma_of(profile, shape->treads[i]) / usual_mv;
        if (cabs(ratio) < 0.3 || cabs(ratio) > 1.6 || fabs(carg(ratio)) > G_PI / 3)
            return 0;
    }
    const BlSpan reach = {profile->picture.from_us, shape->treads[0].to_us};
    const BlSpan foot = bl_profile_steady_chroma(profile, reach, reach.to_us, usual_mv);
    shape->whole.from_us = fmin(shape->whole.from_us, foot.from_us - 1);
    return BL_ELEMENT_MODULATED_STAIRS;
}

static BlElement examine(const BlProfile *profile, const BlEdges *edges, const Flight *flight,
                         BlStairsShape *shape)
{
    const size_t skipped =
        flight->count % 5 == 1 && flight->count > 1 && starts_with_pedestal(profile, flight);
    const size_t count = flight->count - skipped;
    if ((count != 5 && count != 10) ||
        flight->risers[skipped]->at_us < profile->system->blanking_end_us + 1.5)
        return 0;
    lay_treads(profile, edges, flight->risers + skipped, count, shape);
    const BlElement element = treads_are_even(profile, shape) ? sort_by_chroma(profile, shape) : 0;
    const BlEdge *lowest = flight->risers[skipped];
    if (lowest > edges->edges && lowest->before.luma_mv > 0.3 * bl_edge_rise_mv(lowest) &&
        bl_edge_rise_mv(lowest - 1) > 0.5 * lowest->before.luma_mv)
        shape->whole.from_us = fmin(shape->whole.from_us, lowest[-1].at_us); /* the pedestal is part of it */
    return element;
}

void bl_find_staircase(const BlProfile *profile, const BlEdges *luma_edges, BlSighting *sighting)
{
    for (size_t i = 0; i < luma_edges->count; i++) {
        if (bl_edge_rise_mv(&luma_edges->edges[i]) <= 0)
            continue;
        const Flight flight = climb(luma_edges, i);
        const BlElement element = examine(profile, luma_edges, &flight, &sighting->stairs);
        sighting->elements |= element;
        if (element)
            return;
        /* The top five risers of a longer grey scale are no staircase. */
        if (flight.count > 2)
            i = (size_t)(flight.risers[flight.count - 1] - luma_edges->edges);
    }
}
