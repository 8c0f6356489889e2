/* The list of views. */
#include "plot/plot.h"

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
    for (size_t i = 0; i < BL_VIEW_COUNT; i++)
        if (views[i].group == quantity->group)
            return &views[i];
    return &views[BL_VIEW_TIMING];
}

bool bl_view_has_content(const BlView *view, const BlScene *scene)
{
    return view && scene->observation && scene->result;
}
