#include "plugins/scpi/setup.h"

#include <math.h>

#include "core/request.h"

#define SCREEN_DIVISIONS 8
/* The range always has room for 100 % bars, so that the pattern can be changed afterwards. */
#define FULL_VIDEO_V 1.25
#define HEADROOM 1.15
#define SYNC_MIDDLE 0.11 /* of full video, from the bottom */
#define WANTED_RATE_HZ 40e6
#define LONGEST_TIMEBASE_S 10e-3
#define SURVEY_TIMEBASE_S 2e-3 /* a whole field */

const char *const SCOPE_COUPLINGS[] = {"DC", "AC", NULL};

bool scope_check_request(const BlRequest *request, GError **error)
{
    static const struct {
        const char *key;
        double least, most;
    } RANGES[] = {{"frames", 1, 1e9},     {"vdiv", 1e-4, 1e3},   {"offset", -1e3, 1e3},
                  {"probe", 0.01, 1e4},   {"timebase", 1e-6, 1}, {"depth", 1e3, SCOPE_MAX_POINTS},
                  {"timeout", 0.1, 86400}};
    for (size_t i = 0; i < G_N_ELEMENTS(RANGES); i++) {
        const double value = bl_request_number(request, RANGES[i].key, RANGES[i].least);
        if (value < RANGES[i].least || value > RANGES[i].most) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s=%s is out of range; give from %g to %g",
                        RANGES[i].key, bl_request_text(request, RANGES[i].key), RANGES[i].least,
                        RANGES[i].most);
            return false;
        }
    }
    return true;
}

GStrv scope_requested_channels(const BlRequest *request, bool *needs_video)
{
    const BlSourceOptions *options = bl_request_options(request);
    const char *list = bl_request_text(request, "channels");
    g_auto(GStrv) listed = g_strsplit(list ? list : "", "+", -1);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; bl_request_channel(request, i); i++)
        g_strv_builder_add(names, bl_request_channel(request, i));
    g_strv_builder_addv(names, (const char **)listed);
    *needs_video = !*listed && !options->channel && !options->hsync;
    return g_strv_builder_end(names);
}

/* The index-th of 1, 2, 5, 10, 20, ... */
static double step_125(unsigned index)
{
    static const double MANTISSAS[] = {1, 2, 5};
    const unsigned decade = index / 3;
    return MANTISSAS[index % 3] * pow(10, decade);
}

static double longest_timebase_s(const ScopeFamily *family, double depth)
{
    const double most_us = 1e6 * fmin(depth / WANTED_RATE_HZ / family->divisions, LONGEST_TIMEBASE_S);
    unsigned index = 0;
    while (step_125(index + 1) <= most_us)
        index++;
    return step_125(index) / 1e6;
}

typedef struct {
    double lowest_v, highest_v;
    bool clipped;
} Extent;

static bool find_extent(Scope *scope, unsigned channel, Extent *extent, GError **error)
{
    size_t points;
    ScopeTrace trace;
    if (!scope_ask_points(scope, channel, &points, error) || !scope_ask_trace(scope, channel, &trace, error))
        return false;
    points = MIN(points, scope->family->block_points);
    g_autofree float *codes = g_new(float, points);
    const ptrdiff_t count = scope_fetch(scope, channel, 0, points, codes, error);
    double lowest = count > 0 ? codes[0] : -trace.offset_v / trace.volts_per_code, highest = lowest;
    for (ptrdiff_t i = 1; i < count; i++) {
        lowest = fmin(lowest, codes[i]);
        highest = fmax(highest, codes[i]);
    }
    *extent = (Extent){.lowest_v = lowest * trace.volts_per_code + trace.offset_v,
                       .highest_v = highest * trace.volts_per_code + trace.offset_v,
                       .clipped = lowest <= trace.lowest_code || highest >= trace.highest_code};
    return count >= 0;
}

/* Looks at every channel on a wide range, and on a wider one if a wrong probe factor calls for it. */
static bool survey(Scope *scope, ScopeSettings settings, Extent *extents, GError **error)
{
    static const double VDIVS_V[] = {1, 10};
    settings.depth = scope->family->survey_depth[scope->family->dialect->sharing(settings.channels)];
    settings.timebase_s = SURVEY_TIMEBASE_S;
    bool clipped = true;
    for (size_t pass = 0; pass < G_N_ELEMENTS(VDIVS_V) && clipped; pass++) {
        for (unsigned i = 0; i < SCOPE_MAX_CHANNELS; i++)
            settings.vdiv_v[i] = VDIVS_V[pass];
        if (!scope_apply(scope, &settings, error) || !scope_acquire(scope, error))
            return false;
        clipped = false;
        for (unsigned i = 0; i < SCOPE_MAX_CHANNELS; i++) {
            if (!(settings.channels >> i & 1) || (pass > 0 && !extents[i].clipped))
                continue;
            if (!find_extent(scope, i, &extents[i], error))
                return false;
            clipped |= extents[i].clipped;
        }
    }
    return true;
}

static void fit_range(const BlRequest *request, const Extent *extent, unsigned channel,
                      ScopeSettings *settings)
{
    const double span_v = fmax(extent->highest_v - extent->lowest_v, FULL_VIDEO_V);
    unsigned index = 0;
    while (step_125(index) / 10 * SCREEN_DIVISIONS < span_v * HEADROOM)
        index++;
    const double vdiv_v = bl_request_number(request, "vdiv", step_125(index) / 10);
    /* A range that the user has narrowed is centred on what is there, rather than on what might be. */
    const double middle_v = vdiv_v * SCREEN_DIVISIONS < span_v ? (extent->lowest_v + extent->highest_v) / 2
                                                               : extent->lowest_v + span_v / 2;
    settings->vdiv_v[channel] = vdiv_v;
    settings->offset_v[channel] = bl_request_number(request, "offset", round(-middle_v * 50) / 50);
    if ((int)channel == g_bit_nth_lsf(settings->channels, -1))
        settings->trigger_v = round((extent->lowest_v + SYNC_MIDDLE * span_v) * 100) / 100;
}

bool scope_set_up(Scope *scope, const BlRequest *request, unsigned channels, GError **error)
{
    if (!bl_request_flag(request, "setup"))
        return true;
    const ScopeFamily *family = scope->family;
    ScopeSettings settings = {
        .channel_count = scope->channel_count,
        .channels = channels,
        .probe = bl_request_number(request, "probe", 0),
        .ac_coupled = g_strcmp0(bl_request_text(request, "coupling"), "AC") == 0,
        .depth =
            round(bl_request_number(request, "depth", family->depth[family->dialect->sharing(channels)])),
    };
    settings.timebase_s = bl_request_number(request, "timebase", longest_timebase_s(family, settings.depth));
    Extent extents[SCOPE_MAX_CHANNELS] = {0};
    const bool range_given = bl_request_text(request, "vdiv") && bl_request_text(request, "offset");
    if (!range_given && !survey(scope, settings, extents, error))
        return false;
    for (unsigned i = 0; i < SCOPE_MAX_CHANNELS; i++)
        fit_range(request, &extents[i], i, &settings);
    return scope_apply(scope, &settings, error);
}
