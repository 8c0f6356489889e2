/* The list of views. */
#include "plot/screen.h"

#define MONITOR BL_GROUP_COUNT

static const BlView views[BL_VIEW_COUNT] = {
    {BL_VIEW_WAVEFORM, "waveform", "Waveform", "Waveform", "Level against time, by line or by field", MONITOR,
     true},
    {BL_VIEW_VECTORSCOPE, "vectorscope", "Vectorscope", "Vectorscope",
     "Hue and saturation, with targets for colour bars", MONITOR, true},
    {BL_VIEW_PICTURE, "picture", "Picture", "Picture", "The decoded picture", MONITOR, true},
    {BL_VIEW_LEVELS, "levels", "Levels and hum", "Levels", "Sync, burst and blanking, and how blanking moves",
     BL_GROUP_LEVELS, false},
    {BL_VIEW_TIMING, "timing", "Horizontal timing", "H timing", "A dimensioned drawing of sync and burst",
     BL_GROUP_TIMING, false},
    {BL_VIEW_VERTICAL, "vertical", "Vertical interval", "Vertical",
     "Equalising and broad pulses of each field", BL_GROUP_VERTICAL, true},
    {BL_VIEW_JITTER, "jitter", "Line jitter", "Jitter", "Each sync against a steady line rate",
     BL_GROUP_JITTER, false},
    {BL_VIEW_SUBCARRIER, "subcarrier", "Subcarrier counter", "Subcarrier",
     "Frequency, tuning needle and trend", BL_GROUP_SUBCARRIER, false},
    {BL_VIEW_BARS, "bars", "Colour bars", "Bars", "Luma, chroma and phase of each bar", BL_GROUP_BARS, false},
    {BL_VIEW_DGDP, "dgdp", "Differential gain and phase", "DG / DP",
     "Chroma gain and phase on each step of a staircase", BL_GROUP_DGDP, false},
    {BL_VIEW_PULSE, "pulse", "Pulse and bar", "Pulse and bar",
     "The 2T pulse in its K mask, the bar and the modulated pulse", BL_GROUP_PULSE, false},
    {BL_VIEW_MULTIBURST, "multiburst", "Multiburst", "Multiburst", "The response at each packet's frequency",
     BL_GROUP_RESPONSE, false},
    {BL_VIEW_SWEEP, "sweep", "Frequency sweep", "Sweep",
     "The response to a line sweep, with bandwidth and trap", BL_GROUP_RESPONSE, false},
    {BL_VIEW_GROUP_DELAY, "group-delay", "Group delay", "Group delay",
     "Gain and group delay from a sin x/x pulse", BL_GROUP_RESPONSE, false},
    {BL_VIEW_CHROMA, "chroma", "Chroma nonlinearity", "Chroma", "Gain and phase of three-level chroma",
     BL_GROUP_CHROMA, false},
    {BL_VIEW_NOISE, "noise", "Noise spectrum", "Noise", "Noise on flat lines against frequency",
     BL_GROUP_NOISE, false},
};

static const BlScreen *const screens[BL_VIEW_COUNT] = {
    [BL_VIEW_WAVEFORM] = &bl_screen_waveform, [BL_VIEW_VECTORSCOPE] = &bl_screen_vectorscope,
    [BL_VIEW_PICTURE] = &bl_screen_picture,   [BL_VIEW_LEVELS] = &bl_screen_levels,
    [BL_VIEW_TIMING] = &bl_screen_timing,     [BL_VIEW_VERTICAL] = &bl_screen_vertical,
    [BL_VIEW_JITTER] = &bl_screen_jitter,     [BL_VIEW_SUBCARRIER] = &bl_screen_subcarrier,
    [BL_VIEW_BARS] = &bl_screen_bars,         [BL_VIEW_DGDP] = &bl_screen_dgdp,
    [BL_VIEW_PULSE] = &bl_screen_pulse,       [BL_VIEW_MULTIBURST] = &bl_screen_multiburst,
    [BL_VIEW_SWEEP] = &bl_screen_sweep,       [BL_VIEW_GROUP_DELAY] = &bl_screen_group_delay,
    [BL_VIEW_CHROMA] = &bl_screen_chroma,     [BL_VIEW_NOISE] = &bl_screen_noise,
};

/* Measurements that are not on the first screen of their group, by the start of their ids. */
static const struct {
    const char *prefix;
    BlViewId view;
} elsewhere[] = {
    {"luma.bandwidth", BL_VIEW_SWEEP},      {"trap.", BL_VIEW_SWEEP},
    {"sinx.", BL_VIEW_GROUP_DELAY},         {"vsync.", BL_VIEW_VERTICAL},
    {"chroma.feedthrough", BL_VIEW_LEVELS}, {"chroma.in_luma", BL_VIEW_LEVELS},
    {"chroma_luma.", BL_VIEW_PULSE},        {"luma.nonlinearity", BL_VIEW_DGDP},
};

const BlScreen *bl_screen_of(const BlView *view)
{
    return screens[view->id];
}

const BlView *bl_view(BlViewId id)
{
    return &views[id];
}

const BlView *bl_view_named(const char *name)
{
    for (size_t i = 0; i < BL_VIEW_COUNT; i++)
        if (g_str_equal(views[i].name, name))
            return &views[i];
    return NULL;
}

const BlView *bl_view_of_quantity(const BlQuantity *quantity)
{
    for (size_t i = 0; i < G_N_ELEMENTS(elsewhere); i++)
        if (g_str_has_prefix(quantity->id, elsewhere[i].prefix))
            return &views[elsewhere[i].view];
    for (size_t i = 0; i < BL_VIEW_COUNT; i++)
        if (views[i].group == quantity->group)
            return &views[i];
    return &views[BL_VIEW_TIMING];
}
