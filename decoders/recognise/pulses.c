/* A white bar with a 2T pulse, and the modulated 12.5T or 20T pulse. A box and a thin line are common in
 * pictures, so these count only where nothing else is on the line but a staircase. */
#include <math.h>

#include "dsp/interpolate.h"
#include "recognise/finders.h"

#define LEAST_BAR_US 6.0
#define MOST_BAR_US 32.0
#define LEAST_HEIGHT_MV 120
#define MOST_BUMPS 4
#define MOST_CLUTTER_US 1.0
#define NARROW_US 0.7
#define WIDEST_US 3.0

typedef struct {
    const BlProfile *profile;
    double base_mv, height_mv; /* of the background, and of the bar above it */
    size_t count;
    BlSpan claimed[2 + MOST_BUMPS];
} Scene;

typedef struct {
    BlSpan width; /* at half height */
    double height_mv;
    double squareness; /* its width at 3/4 of its height over that at 1/4: 0.5 for sin² */
} Bump;

/* Later than the edge at `first`, the next one of any size beside it. */
static const BlEdge *next_large_edge(const BlEdges *edges, size_t first)
{
    for (size_t i = first + 1; i < edges->count; i++)
        if (fabs(bl_edge_rise_mv(&edges->edges[i])) > 0.15 * bl_edge_rise_mv(&edges->edges[first]))
            return &edges->edges[i];
    return NULL;
}

/* As the upper pedestal of sin x/x has. */
static bool has_notch(const BlProfile *profile, BlSpan top, double height_mv)
{
    const float *luma_mv = profile->luma_mv;
    for (int i = bl_profile_cell(profile, top.from_us) + 3; i + 3 <= bl_profile_cell(profile, top.to_us); i++)
        if (fabsf(luma_mv[i] - (luma_mv[i - 3] + luma_mv[i + 3]) / 2) >
            0.08 * height_mv + 5 * profile->noise_mv)
            return true;
    return false;
}

static BlSpan find_bar(const BlProfile *profile, const BlEdges *edges)
{
    for (size_t i = 0; i < edges->count; i++) {
        const BlEdge *rise = &edges->edges[i], *fall = next_large_edge(edges, i);
        if (bl_edge_rise_mv(rise) < LEAST_HEIGHT_MV || !fall)
            continue;
        const BlSpan bar = {rise->at_us, fall->at_us};
        const double balance = -bl_edge_rise_mv(fall) / bl_edge_rise_mv(rise);
        const BlPatch top = bl_profile_patch(profile, bl_span_inset(bar, 1));
        if (bl_span_us(bar) > LEAST_BAR_US && bl_span_us(bar) < MOST_BAR_US && balance > 0.6 &&
            balance < 1.6 && top.luma_ripple_mv < 0.1 * top.mean.luma_mv &&
            !has_notch(profile, bl_span_inset(bar, 1), bl_edge_rise_mv(rise)) &&
            cabs(top.mean.chroma_mv) < BL_MOST_TINT * top.mean.luma_mv + 2 * profile->chroma_noise_mv)
            return bar;
    }
    return BL_NO_SPAN;
}

static bool is_claimed(const Scene *scene, double t_us)
{
    for (size_t i = 0; i < scene->count; i++)
        if (t_us >= scene->claimed[i].from_us && t_us <= scene->claimed[i].to_us)
            return true;
    return false;
}

static Bump bump_of(const BlSpan widths[3], double height_mv)
{
    return (Bump){widths[1], height_mv, bl_span_us(widths[2]) / bl_span_us(widths[0])};
}

static Bump read_narrow_bump(const Scene *scene, const float *samples, int cell)
{
    const BlAverage *average = scene->profile->average;
    const BlPeak peak = bl_stretch_peak(average, samples, bl_span_around(cell * BL_CELL_US, 0.3), 1);
    const double base_mv = scene->base_mv / scene->profile->scale, height_mv = peak.mv - base_mv;
    BlSpan widths[3];
    for (int i = 0; i < 3; i++)
        widths[i] =
            bl_stretch_width(average, samples, peak.at_us, NARROW_US, base_mv + height_mv * (i + 1) / 4);
    return bump_of(widths, height_mv * scene->profile->scale);
}

/* On the cells, where neither noise nor a trace of subcarrier crosses the levels. */
static Bump read_wide_bump(const Scene *scene, int cell)
{
    const float *luma_mv = scene->profile->luma_mv;
    const size_t count = (size_t)scene->profile->count;
    const double height_mv = luma_mv[cell] - scene->base_mv, reach = WIDEST_US / BL_CELL_US;
    BlSpan widths[3];
    for (int i = 0; i < 3; i++) {
        const double level_mv = scene->base_mv + height_mv * (i + 1) / 4;
        widths[i] = (BlSpan){BL_CELL_US * bl_crossing(luma_mv, count, level_mv, cell, cell - reach),
                             BL_CELL_US * bl_crossing(luma_mv, count, level_mv, cell, cell + reach)};
    }
    return bump_of(widths, height_mv);
}

/* The highest cell that nothing has claimed, if it stands out; else -1. */
static int highest_free_cell(const Scene *scene)
{
    const BlProfile *profile = scene->profile;
    double top_mv = scene->base_mv + fmax(0.12 * scene->height_mv, 6 * profile->noise_mv);
    int top = -1;
    for (int i = 0; i < profile->count; i++) {
        if (profile->luma_mv[i] > top_mv && !is_claimed(scene, i * BL_CELL_US)) {
            top_mv = profile->luma_mv[i];
            top = i;
        }
    }
    return top;
}

static bool is_narrow(const Scene *scene, int cell)
{
    const float *luma_mv = scene->profile->luma_mv;
    const int before = MAX(cell - 2, 0), after = MIN(cell + 2, scene->profile->count - 1);
    return (luma_mv[before] + luma_mv[after]) / 2 - scene->base_mv < 0.3 * (luma_mv[cell] - scene->base_mv);
}

/* Claims every pulse on the line, and keeps the likeliest of each sort. False if one is neither. */
static bool gather_bumps(Scene *scene, const BlSighting *sighting, Bump *two_t, Bump *modulated)
{
    const double two_t_us = 2e-3 * scene->profile->system->t_ns;
    for (int cell; (cell = highest_free_cell(scene)) >= 0;) {
        const bool narrow = is_narrow(scene, cell);
        const Bump bump =
            narrow ? read_narrow_bump(scene, sighting->fine_mv, cell) : read_wide_bump(scene, cell);
        const double width_us = bl_span_us(bump.width);
        if (scene->count == G_N_ELEMENTS(scene->claimed) || !(bump.squareness > 0.3 && bump.squareness < 0.7))
            return false;
        scene->claimed[scene->count++] =
            bl_span_around(bl_span_centre_us(bump.width), fmax(width_us + 0.3, 0.8));
        if (narrow && !(fabs(log(width_us / two_t_us)) > fabs(log(bl_span_us(two_t->width) / two_t_us))))
            *two_t = bump;
        if (!narrow && !(width_us < bl_span_us(modulated->width)))
            *modulated = bump;
    }
    return true;
}

static bool is_background(const Scene *scene, int cell)
{
    const BlProfile *profile = scene->profile;
    const double slack_mv = 0.1 * scene->height_mv + 4 * profile->noise_mv;
    return profile->luma_mv[cell] > fmin(scene->base_mv, 0) - slack_mv &&
           profile->luma_mv[cell] < fmax(scene->base_mv, 0) + slack_mv &&
           cabs(profile->chroma_mv[cell]) < 0.06 * scene->height_mv + 4 * profile->chroma_noise_mv;
}

static bool is_uncluttered(const Scene *scene)
{
    int stray = 0;
    for (int i = 0; i < scene->profile->count; i++)
        stray += !is_claimed(scene, i * BL_CELL_US) && !is_background(scene, i);
    return stray * BL_CELL_US <= MOST_CLUTTER_US;
}

static bool is_bare(const Scene *scene, double t_us)
{
    const BlProfile *profile = scene->profile;
    const int cell = bl_profile_cell(profile, t_us);
    return !is_claimed(scene, t_us) && is_background(scene, cell) &&
           fabs(profile->luma_mv[cell] - scene->base_mv) < 0.04 * scene->height_mv + 4 * profile->noise_mv;
}

/* The nearest clear background, of up to 2 µs, that lies more than `clear_us` from a time. */
static BlSpan base_beside(const Scene *scene, double at_us, double clear_us)
{
    const int first = (int)ceil(clear_us / BL_CELL_US);
    for (int distance = first; distance < first + 48; distance++) {
        for (int step = -1; step <= 1; step += 2) {
            const double near_us = at_us + step * distance * BL_CELL_US;
            int length = 0;
            while (length < 9 && is_bare(scene, near_us + step * length * BL_CELL_US))
                length++;
            const double far_us = near_us + step * (length - 1) * BL_CELL_US;
            if (length >= 5)
                return (BlSpan){fmin(near_us, far_us), fmax(near_us, far_us)};
        }
    }
    return BL_NO_SPAN;
}

static bool carries_chroma(const Scene *scene, const Bump *bump)
{
    const BlProfile *profile = scene->profile;
    const double width_us = bl_span_us(bump->width);
    const double complex chroma_mv =
        bl_profile_patch(profile, bl_span_around(bl_span_centre_us(bump->width), width_us / 4))
            .mean.chroma_mv;
    return width_us > 0.8 && width_us < WIDEST_US && bl_profile_coloured(profile, chroma_mv) &&
           cabs(chroma_mv) > 0.1 * bump->height_mv;
}

void bl_find_pulses(const BlProfile *profile, const BlEdges *luma_edges, BlSighting *sighting)
{
    Scene scene = {.profile = profile};
    const BlSpan bar = find_bar(profile, luma_edges);
    const bool has_bar = !isnan(bar.from_us);
    if (has_bar)
        scene.claimed[scene.count++] = bl_span_inset(bar, -1);
    if (sighting->elements &
        (BL_ELEMENT_PLAIN_STAIRS | BL_ELEMENT_MODULATED_STAIRS | BL_ELEMENT_MODULATED_RAMP))
        scene.claimed[scene.count++] =
            (BlSpan){sighting->stairs.whole.from_us - 0.5, sighting->stairs.whole.to_us + 3};
    scene.base_mv = bl_profile_median(profile, scene.claimed, scene.count);
    scene.height_mv = has_bar ? bl_profile_patch(profile, bl_span_inset(bar, 1)).mean.luma_mv - scene.base_mv
                              : profile->range_mv;
    Bump two_t = {.width = BL_NO_SPAN}, modulated = {.width = BL_NO_SPAN};
    if (!(scene.height_mv > LEAST_HEIGHT_MV / 2.0) || scene.base_mv > scene.height_mv ||
        !gather_bumps(&scene, sighting, &two_t, &modulated) || !is_uncluttered(&scene))
        return;

    BlPulsesShape *shape = &sighting->pulses;
    *shape =
        (BlPulsesShape){.bar = bar, .pulse_us = bl_span_centre_us(two_t.width), .modulated = modulated.width};
    const double t_us = 1e-3 * profile->system->t_ns, widening = bl_span_us(two_t.width) / (2 * t_us);
    const double ratio = two_t.height_mv / scene.height_mv;
    if (has_bar && widening > 0.65 && widening < 2.4 && ratio > 0.3 && ratio < 1.5) {
        shape->pulse_base = base_beside(&scene, shape->pulse_us, 10 * t_us);
        sighting->elements |= isnan(shape->pulse_base.from_us) ? 0 : BL_ELEMENT_PULSE_AND_BAR;
    }
    if (carries_chroma(&scene, &modulated)) {
        shape->modulated_base =
            base_beside(&scene, bl_span_centre_us(modulated.width), bl_span_us(modulated.width) + 0.7);
        sighting->elements |= isnan(shape->modulated_base.from_us) ? 0 : BL_ELEMENT_MODULATED_PULSE;
    }
}
