/* Colour bars: eight flat bars of one width, of which the ends may be off the line.
 *
 * They are named by position, and must be found on a faulty board too. So the test is not their colours
 * but their structure: each is an offset plus the sum of three primaries, switched in the usual order.
 * That holds whatever is crossed, dead or mis-scaled, and a picture has it only by intent. */
#include <math.h>

#include "dsp/fit.h"
#include "recognise/finders.h"

#define LEAST_WIDTH_US 3.0
#define MOST_WIDTH_US 11.0
#define LEAST_SPAN_US 0.8
#define MOST_EDGES 12
#define OFF_GRID_US 0.5
#define LATEST_START_US 4.0 /* of a picture, after blanking ends */
#define MOST_RIPPLE 0.05    /* these three as shares of the bars' size */
#define MOST_MISFIT 0.06
#define MOST_DISTORTED_MISFIT 0.15
#define LEAST_SIZE_MV 60

enum { WHITE, YELLOW, RED = 5, BLUE, BLACK };
enum { PRIMARIES = 3 };

typedef struct {
    double start_us, width_us;
    int matched; /* how many edges lie on it */
} Grid;

typedef struct {
    BlSpan spans[BL_BAR_COUNT];
    BlColour colours[BL_BAR_COUNT];
    double size_mv, ripple_mv;
} Reading;

typedef struct {
    BlColour offset, primaries[PRIMARIES];
    double misfit_mv; /* rms */
} Mix;

static double size_of(BlColour colour)
{
    return hypot(colour.luma_mv, cabs(colour.chroma_mv));
}

static bool visible(const Reading *reading, int bar)
{
    return !isnan(reading->spans[bar].from_us);
}

/* The least-squares grid through the edges that lie near this one. */
static Grid refine_grid(const BlEdges *edges, Grid grid)
{
    double count = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t i = 0; i < edges->count; i++) {
        const double at_us = edges->edges[i].at_us, place = round((at_us - grid.start_us) / grid.width_us);
        if (place < 0 || place > BL_BAR_COUNT ||
            fabs(grid.start_us + place * grid.width_us - at_us) > OFF_GRID_US)
            continue;
        count++;
        x += place;
        y += at_us;
        xx += place * place;
        xy += place * at_us;
    }
    if (count < 2 || count * xx <= x * x)
        return (Grid){grid.start_us, grid.width_us, 0};
    const double width_us = (count * xy - x * y) / (count * xx - x * x);
    return (Grid){(y - width_us * x) / count, width_us, (int)count};
}

/* The picture, less any blanking that cuts into the end bars. */
static BlSpan lit_span(const BlProfile *profile, const BlEdges *edges, Grid grid)
{
    const BlEdge *last = &edges->edges[edges->count - 1];
    const double end_us = profile->picture.to_us - 1;
    const double place = (last->at_us - grid.start_us) / grid.width_us;
    const bool cuts_short = fabs(place - round(place)) * grid.width_us > OFF_GRID_US;
    return (BlSpan){edges->edges[0].at_us, cuts_short && last->at_us > end_us - 3 ? last->at_us : end_us};
}

/* White begins at an edge, unless blanking cuts into it. */
static bool starts_properly(const BlProfile *profile, const BlEdges *edges, Grid grid)
{
    const double first_us = edges->edges[0].at_us;
    bool on_edge = false;
    for (size_t i = 0; i < edges->count; i++)
        on_edge |= fabs(edges->edges[i].at_us - grid.start_us) <= OFF_GRID_US;
    return on_edge ||
           (grid.start_us < first_us && first_us < profile->system->blanking_end_us + LATEST_START_US);
}

static bool read_bars(const BlProfile *profile, const BlEdges *edges, Grid grid, Reading *reading)
{
    const BlSpan lit = lit_span(profile, edges, grid);
    *reading = (Reading){0};
    for (int bar = 0; bar < BL_BAR_COUNT; bar++) {
        const BlSpan seen = {fmax(grid.start_us + bar * grid.width_us, lit.from_us),
                             fmin(grid.start_us + (bar + 1) * grid.width_us, lit.to_us)};
        const BlSpan span = bl_span_inset(seen, fmax(0.7, 0.2 * bl_span_us(seen)));
        const bool shown = bl_span_us(span) >= LEAST_SPAN_US;
        if (!shown && bar >= YELLOW && bar <= RED)
            return false;
        reading->spans[bar] = shown ? span : BL_NO_SPAN;
        if (!shown)
            continue;
        const BlPatch patch = bl_profile_patch(profile, span);
        reading->colours[bar] = patch.mean;
        reading->size_mv = fmax(reading->size_mv, size_of(patch.mean));
        reading->ripple_mv = fmax(reading->ripple_mv, hypot(patch.luma_ripple_mv, patch.chroma_ripple_mv));
        if (reading->ripple_mv > MOST_RIPPLE * 2 * fmax(profile->range_mv, profile->system->white_mv))
            return false;
    }
    return reading->size_mv > LEAST_SIZE_MV && reading->ripple_mv < MOST_RIPPLE * reading->size_mv;
}

/* White is left out, since it may be at 100 % beside colours at 75 %. */
static bool fit_mix(const Reading *reading, Mix *mix)
{
    BlFit fits[3] = {{.terms = 4}, {.terms = 4}, {.terms = 4}};
    for (int bar = YELLOW; bar < BL_BAR_COUNT; bar++) {
        const double terms[] = {bl_bars[bar].red, bl_bars[bar].green, bl_bars[bar].blue, 1};
        const BlColour colour = reading->colours[bar];
        const double parts[] = {colour.luma_mv, creal(colour.chroma_mv), cimag(colour.chroma_mv)};
        for (int part = 0; part < 3 && visible(reading, bar); part++)
            bl_fit_add(&fits[part], terms, parts[part]);
    }
    BlFitSolution y, u, v;
    if (!bl_fit_solve(&fits[0], &y) || !bl_fit_solve(&fits[1], &u) || !bl_fit_solve(&fits[2], &v))
        return false;
    for (int i = 0; i <= PRIMARIES; i++)
        *(i < PRIMARIES ? &mix->primaries[i] : &mix->offset) =
            (BlColour){y.coefficient[i], u.coefficient[i] + I * v.coefficient[i]};
    mix->misfit_mv = sqrt((y.residual + u.residual + v.residual) / (double)(fits[0].count - 4));
    return true;
}

static BlColour all_primaries(const Mix *mix)
{
    BlColour sum = {0};
    for (int i = 0; i < PRIMARIES; i++) {
        sum.luma_mv += mix->primaries[i].luma_mv;
        sum.chroma_mv += mix->primaries[i].chroma_mv;
    }
    return sum;
}

static bool white_agrees(const Reading *reading, const Mix *mix)
{
    if (!visible(reading, WHITE))
        return true;
    const BlColour sum = all_primaries(mix), white = reading->colours[WHITE];
    const double gain = (white.luma_mv - mix->offset.luma_mv) / sum.luma_mv;
    const double complex stray_mv = white.chroma_mv - mix->offset.chroma_mv - gain * sum.chroma_mv;
    return gain > 0.7 && gain < 1.55 && cabs(stray_mv) < 0.25 * reading->size_mv;
}

/* Without colour, only the luma weights tell bars from an even grey scale, whose least is 1/7. */
static bool has_luma_weights(const Mix *mix)
{
    const double sum_mv = all_primaries(mix).luma_mv;
    double least = 1, most = 0;
    for (int i = 0; i < PRIMARIES; i++) {
        least = fmin(least, mix->primaries[i].luma_mv / sum_mv);
        most = fmax(most, mix->primaries[i].luma_mv / sum_mv);
    }
    return least > 0.08 && least < 0.135 && fabs(most - 0.587) < 0.05;
}

/* Primaries add light, and those that are alive differ in hue, unlike the steps of a coloured gradient. */
static bool are_primaries(const BlProfile *profile, const Reading *reading, const Mix *mix)
{
    double complex hues[PRIMARIES];
    int coloured = 0, alive = 0;
    for (int i = 0; i < PRIMARIES; i++) {
        const BlColour primary = mix->primaries[i];
        if (primary.luma_mv < -0.04 * reading->size_mv - mix->misfit_mv)
            return false;
        alive += size_of(primary) > 0.06 * reading->size_mv;
        if (bl_profile_coloured(profile, primary.chroma_mv) &&
            cabs(primary.chroma_mv) > 0.06 * size_of(primary))
            hues[coloured++] = primary.chroma_mv;
    }
    if (coloured == 0)
        return has_luma_weights(mix);
    bool differ = false;
    for (int i = 1; i < coloured; i++)
        differ |= fabs(carg(hues[i] / hues[0])) > G_PI / 4;
    return differ || alive == 1;
}

/* Whether the picture beside the bars is their own black, or blanking. */
static bool has_black_borders(const BlProfile *profile, Grid grid, const Reading *reading, const Mix *mix)
{
    const BlSpan bars =
        bl_span_inset((BlSpan){grid.start_us, grid.start_us + BL_BAR_COUNT * grid.width_us}, -1);
    const double most_mv = 0.15 * reading->size_mv + 4 * profile->chroma_noise_mv;
    for (int i = 0; i < profile->count; i++) {
        const bool beside = i * BL_CELL_US < bars.from_us || i * BL_CELL_US > bars.to_us;
        const BlColour colour = {profile->luma_mv[i], profile->chroma_mv[i]};
        const BlColour from_black = {colour.luma_mv - mix->offset.luma_mv,
                                     colour.chroma_mv - mix->offset.chroma_mv};
        if (beside && fmin(size_of(colour), size_of(from_black)) > most_mv)
            return false;
    }
    return mix->offset.luma_mv < all_primaries(mix).luma_mv / 2;
}

/* How far the line is from bars on this grid, as a share of their size; infinite if it is not bars. A row
 * in which every edge shows may be badly distorted; one with fewer must be exact, and alone on the line. */
static double misfit_on(const BlProfile *profile, const BlEdges *edges, Grid grid, Reading *reading)
{
    Mix mix;
    if (grid.matched < 3 || !starts_properly(profile, edges, grid) ||
        !read_bars(profile, edges, grid, reading) || !fit_mix(reading, &mix) ||
        !white_agrees(reading, &mix) || !are_primaries(profile, reading, &mix))
        return INFINITY;
    const bool complete = grid.matched >= BL_BAR_COUNT - 1;
    const double misfit = fmax(mix.misfit_mv - profile->noise_mv, 0) / reading->size_mv;
    const bool fits = complete ? misfit < MOST_DISTORTED_MISFIT
                               : misfit < MOST_MISFIT && has_black_borders(profile, grid, reading, &mix);
    return fits ? misfit : INFINITY;
}

/* Tries each bar's start in turn as the place of one edge. More edges on the grid beat a closer fit, and so
 * do wider bars: any four of the eight can pass for eight narrow ones with a dead input. */
static void try_width(const BlProfile *profile, const BlEdges *edges, double edge_us, double width_us,
                      double *best, BlSighting *sighting)
{
    if (width_us < LEAST_WIDTH_US || width_us > MOST_WIDTH_US)
        return;
    for (int bar = WHITE; bar <= RED; bar++) {
        const Grid grid =
            refine_grid(edges, refine_grid(edges, (Grid){edge_us - bar * width_us, width_us, 0}));
        if (grid.matched + 3 < (int)edges->count)
            continue;
        Reading reading;
        const double score =
            misfit_on(profile, edges, grid, &reading) - 0.2 * grid.matched - 0.02 * grid.width_us;
        if (!(score < *best))
            continue;
        *best = score;
        sighting->elements |= BL_ELEMENT_COLOUR_BARS;
        for (int i = 0; i < BL_BAR_COUNT; i++)
            sighting->colour_bars.bars[i] = reading.spans[i];
    }
}

void bl_find_colour_bars(const BlProfile *profile, BlSighting *sighting)
{
    BlEdges edges;
    bl_profile_edges(profile, BL_EDGES_BOTH, &edges);
    if (edges.count < 3 || edges.count > MOST_EDGES)
        return;
    double best = INFINITY;
    /* With a dead input, neighbours are alike and the edges lie two bars apart. */
    for (size_t i = 0; i + 1 < edges.count && i < 3; i++) {
        const double at_us = edges.edges[i].at_us, gap_us = edges.edges[i + 1].at_us - at_us;
        try_width(profile, &edges, at_us, gap_us, &best, sighting);
        try_width(profile, &edges, at_us, gap_us / 2, &best, sighting);
    }
}
