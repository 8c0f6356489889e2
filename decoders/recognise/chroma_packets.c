/* Chroma of one hue on a level pedestal: three packets of rising size in a row, or J.63 line 331's other
 * form, a single full-size bar followed by a smaller reference. */
#include <math.h>
#include <stdlib.h>

#include "recognise/finders.h"

#define LEAST_PACKET_US 2.5
#define LEAST_BARE_US 0.5
#define MOST_BARE_US 4.0
#define LEAST_PEDESTAL_MV 80

typedef struct {
    BlSpan whole, middle;
    BlColour colour;
} Packet;

/* The stretch between an edge and the next, if it is steady chroma on a pedestal. */
static bool read_packet(const BlProfile *profile, const BlEdges *edges, size_t index, Packet *packet)
{
    if (index + 1 >= edges->count)
        return false;
    packet->whole = (BlSpan){edges->edges[index].at_us, edges->edges[index + 1].at_us};
    if (bl_span_us(packet->whole) < LEAST_PACKET_US)
        return false;
    packet->middle = bl_span_inset(packet->whole, fmin(0.28 * bl_span_us(packet->whole), 2));
    const BlPatch patch = bl_profile_patch(profile, packet->middle);
    packet->colour = patch.mean;
    return bl_profile_coloured(profile, patch.mean.chroma_mv) && patch.mean.luma_mv > LEAST_PEDESTAL_MV &&
           patch.chroma_ripple_mv < 0.12 * cabs(patch.mean.chroma_mv) &&
           patch.luma_ripple_mv < 0.05 * patch.mean.luma_mv;
}

static bool in_proportion(const Packet *packet, const Packet *reference, double least, double most)
{
    const double complex ratio = packet->colour.chroma_mv / reference->colour.chroma_mv;
    return cabs(ratio) > least && cabs(ratio) < most && fabs(carg(ratio)) < G_PI / 6 &&
           fabs(packet->colour.luma_mv / reference->colour.luma_mv - 1) < 0.2;
}

/* The pedestal with no more than a steady trace of chroma, going outwards from the edge of a packet. */
static BlSpan bare_beside(const BlProfile *profile, const Packet *packet, double edge_us, int step)
{
    const float complex *chroma_mv = profile->chroma_mv;
    const double pedestal_mv = packet->colour.luma_mv, size_mv = cabs(packet->colour.chroma_mv);
    const double slack_mv = 0.01 * size_mv + 4 * profile->chroma_noise_mv + 1;
    const int last = bl_profile_cell(profile, edge_us + step * (MOST_BARE_US + 2));
    int first = bl_profile_cell(profile, edge_us + step * 0.5);
    while (first != last && (cabsf(chroma_mv[first]) > size_mv / 2 ||
                             cabsf(chroma_mv[first + step] - chroma_mv[first]) > slack_mv))
        first += step;
    int end = first;
    while (end != last && cabsf(chroma_mv[end] - chroma_mv[first]) < 2 * slack_mv &&
           fabsf(profile->luma_mv[end] - profile->luma_mv[first]) <
               0.03 * pedestal_mv + 5 * profile->noise_mv)
        end += step;
    if (abs(end - first) < 3 || fabs(profile->luma_mv[first] / pedestal_mv - 1) > 0.25)
        return (BlSpan){0, 0};
    const double near_us = first * BL_CELL_US, far_us = (end - step * 1.5) * BL_CELL_US;
    return (BlSpan){fmin(near_us, far_us), fmax(near_us, far_us)};
}

static void lay_packets(const BlProfile *profile, const Packet *packets, size_t count, BlChromaShape *shape)
{
    const Packet *first = &packets[0], *last = &packets[count - 1];
    const BlSpan before = bare_beside(profile, first, first->whole.from_us, -1);
    const BlSpan after = bare_beside(profile, last, last->whole.to_us, 1);
    /* What comes before may be a multiburst, whose upper packets the profile cannot show. */
    const BlSpan close_before = {fmax(before.from_us, first->whole.from_us - 1.9), before.to_us};
    const BlSpan bare = bl_span_us(after) >= fmin(bl_span_us(close_before), 1.5) ? after : close_before;
    *shape = (BlChromaShape){.count = count,
                             .bare = bl_span_us(bare) >= LEAST_BARE_US ? bare : BL_NO_SPAN,
                             .quiet = bl_span_us(bare) >= LEAST_BARE_US ? bare : profile->quiet,
                             .whole = {first->whole.from_us, last->whole.to_us}};
    for (size_t i = 0; i < count; i++)
        shape->packets[i] = packets[i].middle;
}

static bool is_three_level(const BlProfile *profile, const BlEdges *edges, size_t first, Packet packets[3])
{
    for (size_t i = 0; i < 3; i++)
        if (!read_packet(profile, edges, first + i, &packets[i]))
            return false;
    /* A longer row of such packets is a saturation scale. */
    return in_proportion(&packets[0], &packets[1], 0.22, 0.62) &&
           in_proportion(&packets[2], &packets[1], 1.3, 2.4) &&
           cabs(edges->edges[first].before.chroma_mv) <
               0.5 * cabs(packets[0].colour.chroma_mv) + 2 * profile->chroma_noise_mv &&
           cabs(edges->edges[first + 3].after.chroma_mv) < 0.3 * cabs(packets[2].colour.chroma_mv);
}

static bool is_chroma_bar(const BlProfile *profile, const BlEdges *edges, Packet *bar)
{
    Packet reference;
    return profile->system->lines == 625 && edges->count == 4 && read_packet(profile, edges, 0, bar) &&
           read_packet(profile, edges, 2, &reference) && in_proportion(bar, &reference, 1.45, 1.85) &&
           fabs(bl_span_us(bar->whole) - 14) < 1.5 && fabs(bl_span_us(reference.whole) - 26) < 2;
}

void bl_find_chroma_packets(const BlProfile *profile, BlSighting *sighting)
{
    BlEdges edges;
    bl_profile_edges(profile, BL_EDGES_CHROMA, &edges);
    Packet packets[3];
    for (size_t i = 0; i + 3 < edges.count; i++) {
        if (is_three_level(profile, &edges, i, packets)) {
            lay_packets(profile, packets, 3, &sighting->chroma);
            sighting->elements |= BL_ELEMENT_THREE_LEVEL_CHROMA;
            return;
        }
    }
    if (is_chroma_bar(profile, &edges, packets)) {
        lay_packets(profile, packets, 1, &sighting->chroma);
        sighting->elements |= BL_ELEMENT_CHROMA_BAR;
    }
}
