#include "recognise/catalogue.h"

#include <math.h>

#include "recognise/finders.h"
#include "recognise/names.h"
#include "recognise/pool.h"

/* Seeking tones takes long, and a picture with many groups that pass the quick test has no test signal. */
#define MOST_TONE_SEARCHES 8
#define BLANK_MV 15

struct BlCatalogue {
    const BlSystem *system;
    GArray *sightings; /* of BlSighting */
    bool has_square_wave;
    BlSquareWave square_wave;
};

static void find_flat(const BlProfile *profile, BlSighting *sighting)
{
    const BlSpan middle = {profile->system->blanking_end_us + 4, profile->picture.to_us - 5};
    const BlPatch patch = bl_profile_patch(profile, middle);
    const double slack_mv = 8 + 0.02 * hypot(patch.mean.luma_mv, cabs(patch.mean.chroma_mv));
    if (profile->average->noise.count == 0 &&
        !(bl_span_us(middle) > 0 && patch.luma_ripple_mv < slack_mv && patch.chroma_ripple_mv < slack_mv))
        return;
    if (bl_profile_coloured(profile, patch.mean.chroma_mv))
        sighting->elements |= BL_ELEMENT_FLAT_COLOUR;
    else
        sighting->elements |= fabs(patch.mean.luma_mv) < BLANK_MV ? BL_ELEMENT_BLANK : BL_ELEMENT_FLAT;
}

static void find_tones(const BlProfile *profile, double pedestal_mv, BlSighting *sighting)
{
    const bool chroma_follows =
        sighting->elements & BL_ELEMENT_THREE_LEVEL_CHROMA && sighting->chroma.whole.from_us > 30;
    const double to_us = chroma_follows ? sighting->chroma.whole.from_us - 0.5 : profile->picture.to_us;
    g_autofree BlTones *tones = bl_tones_new(profile, sighting->fine_mv, pedestal_mv, to_us);
    bl_find_sweep(profile, tones, sighting);
    if (!(sighting->elements & BL_ELEMENT_SWEEP))
        bl_find_multiburst(profile, tones, sighting);
}

static BlSighting examine(const BlObservation *observation, const BlAverage *average, int *tone_searches)
{
    BlProfile profile;
    bl_profile_make(&profile, observation, average);
    BlSighting sighting = {.average = average, .scale = profile.scale};
    bl_find_colour_bars(&profile, &sighting);
    if (sighting.elements)
        return sighting;

    BlEdges edges;
    bl_profile_edges(&profile, BL_EDGES_LUMA, &edges);
    bl_find_staircase(&profile, &edges, &sighting);
    if (!sighting.elements)
        bl_find_ramp(&profile, &sighting);
    if (!sighting.elements && average->subcarrier_hz > 0)
        bl_find_chroma_packets(&profile, &sighting);

    sighting.composite_mv = bl_profile_composite(&profile);
    sighting.fine_mv = average->combed ? average->luma_mv : sighting.composite_mv;
    bl_find_pulses(&profile, &edges, &sighting);
    double pedestal_mv;
    if (*tone_searches < MOST_TONE_SEARCHES && bl_tones_likely(&profile, &pedestal_mv)) {
        ++*tone_searches;
        find_tones(&profile, pedestal_mv, &sighting);
    }
    if (!sighting.elements)
        bl_find_sinx(&profile, &sighting);
    if (!sighting.elements)
        find_flat(&profile, &sighting);
    return sighting;
}

/* Takes over what the sighting owns. */
static void keep(BlCatalogue *catalogue, const BlSighting *sighting)
{
    for (size_t i = 0; i < catalogue->sightings->len; i++) {
        BlSighting *kept = &g_array_index(catalogue->sightings, BlSighting, i);
        if (!bl_pool_alike(kept, sighting))
            continue;
        BlAverage *pooled = bl_pool(kept->average, sighting->average);
        bl_average_free(kept->pooled);
        kept->average = kept->pooled = pooled;
        g_free(sighting->composite_mv);
        return;
    }
    g_array_append_vals(catalogue->sightings, sighting, 1);
}

BlCatalogue *bl_catalogue_new(const BlObservation *observation)
{
    BlCatalogue *catalogue = g_new0(BlCatalogue, 1);
    catalogue->system = observation->signal.system;
    catalogue->sightings = g_array_new(false, false, sizeof(BlSighting));
    if (observation->group_count == 0 || !observation->horizontal)
        return catalogue;
    int tone_searches = 0;
    for (size_t i = 0; i < observation->group_count; i++) {
        const BlSighting sighting = examine(observation, observation->groups[i], &tone_searches);
        if (sighting.elements)
            keep(catalogue, &sighting);
        else
            g_free(sighting.composite_mv);
    }
    catalogue->has_square_wave =
        bl_find_square_wave(observation, bl_profile_scale(observation), &catalogue->square_wave);
    return catalogue;
}

static const BlSighting *sighting_at(const BlCatalogue *catalogue, size_t index)
{
    return &g_array_index(catalogue->sightings, BlSighting, index);
}

void bl_catalogue_free(BlCatalogue *catalogue)
{
    if (!catalogue)
        return;
    for (size_t i = 0; i < catalogue->sightings->len; i++) {
        g_free(sighting_at(catalogue, i)->composite_mv);
        bl_average_free(sighting_at(catalogue, i)->pooled);
    }
    g_array_unref(catalogue->sightings);
    g_free(catalogue);
}

void bl_catalogue_list(const BlCatalogue *catalogue, BlResult *result)
{
    for (const BlSignalName *name = bl_signal_names; name->id; name++) {
        BlTestSignal signal = {.id = name->id, .label = name->label};
        for (size_t i = 0; i < catalogue->sightings->len; i++) {
            const BlSighting *sighting = sighting_at(catalogue, i);
            if (!bl_signal_name_applies(name, sighting, catalogue->system))
                continue;
            signal.lines += sighting->average->lines;
            bl_lineset_join(&signal.where, &sighting->average->where);
        }
        if (signal.lines > 0)
            bl_result_add_test_signal(result, &signal);
    }
    if (!catalogue->has_square_wave)
        return;
    BlTestSignal signal = {.id = "field-square-wave", .label = "Field square wave"};
    for (size_t i = 0; i < catalogue->sightings->len; i++) {
        if (sighting_at(catalogue, i)->elements & BL_ELEMENT_FLAT) {
            signal.lines += sighting_at(catalogue, i)->average->lines;
            bl_lineset_join(&signal.where, &sighting_at(catalogue, i)->average->where);
        }
    }
    bl_result_add_test_signal(result, &signal);
}

/* Counted in a frame where they are numbered, so that it does not matter where the record was cut. */
static uint64_t line_count(const BlSighting *sighting)
{
    const int numbered = bl_lineset_count(&sighting->average->where);
    return numbered > 0 ? (uint64_t)numbered : sighting->average->lines;
}

const BlSighting *bl_catalogue_choose(const BlCatalogue *catalogue, unsigned elements)
{
    const BlSighting *best = NULL;
    for (size_t i = 0; i < catalogue->sightings->len; i++) {
        const BlSighting *sighting = sighting_at(catalogue, i);
        if (!(sighting->elements & elements))
            continue;
        if (!best || line_count(sighting) > line_count(best) ||
            (line_count(sighting) == line_count(best) &&
             bl_signal_name(sighting, catalogue->system) < bl_signal_name(best, catalogue->system)))
            best = sighting;
    }
    return best;
}

const BlSquareWave *bl_catalogue_square_wave(const BlCatalogue *catalogue)
{
    return catalogue->has_square_wave ? &catalogue->square_wave : NULL;
}
