#include "judge/quantities.h"

#include <string.h>

#define MOST_NUMBERED 12
#define MOST_SLIPS 3
#define LONGEST_ID 63

/* In an id, # stands for a number from 1 and * for a bar's colour. */
static const struct {
    BlGroup group;
    BlUnit unit;
    const char *ids;
} KNOWN[] = {
    {BL_GROUP_LEVELS, BL_UNIT_MV, "sync.amplitude burst.amplitude blanking.level hum.amplitude field.tilt"},
    {BL_GROUP_LEVELS, BL_UNIT_HZ, "hum.frequency"},
    {BL_GROUP_LEVELS, BL_UNIT_MS, "field.time_constant"},
    {BL_GROUP_LEVELS, BL_UNIT_PERCENT, "field.time_distortion"},
    {BL_GROUP_TIMING, BL_UNIT_HZ, "line.frequency"},
    {BL_GROUP_TIMING, BL_UNIT_US,
     "line.period sync.width burst.start burst.width timing.breezeway timing.front_porch "
     "timing.blanking_end timing.blanking"},
    {BL_GROUP_TIMING, BL_UNIT_NS, "sync.fall_time sync.rise_time"},
    {BL_GROUP_TIMING, BL_UNIT_CYCLES, "burst.cycles"},
    {BL_GROUP_VERTICAL, BL_UNIT_HZ, "field.frequency"},
    {BL_GROUP_VERTICAL, BL_UNIT_LINES, "field.lines vertical.sync_lines vertical.blanking"},
    {BL_GROUP_VERTICAL, BL_UNIT_US, "vertical.equaliser_width vertical.serration_width vertical.broad_width"},
    {BL_GROUP_VERTICAL, BL_UNIT_NONE,
     "vertical.pre_equalisers vertical.broad_pulses vertical.post_equalisers"},
    {BL_GROUP_JITTER, BL_UNIT_NS, "line.jitter_rms line.jitter_pp"},
    {BL_GROUP_SUBCARRIER, BL_UNIT_HZ,
     "subcarrier.frequency subcarrier.error subcarrier.slip subcarrier.spread"},
    {BL_GROUP_SUBCARRIER, BL_UNIT_PPM, "subcarrier.error_ppm"},
    {BL_GROUP_SUBCARRIER, BL_UNIT_DEG, "subcarrier.wander sch.phase burst.swing"},
    {BL_GROUP_BARS, BL_UNIT_MV, "bars.*.luma bars.*.chroma"},
    {BL_GROUP_BARS, BL_UNIT_DEG, "bars.*.phase"},
    {BL_GROUP_DGDP, BL_UNIT_PERCENT, "dg.step# dg.pp dg.pp_over_max luma.nonlinearity"},
    {BL_GROUP_DGDP, BL_UNIT_DEG, "dp.step# dp.pp"},
    {BL_GROUP_PULSE, BL_UNIT_MV, "bar.amplitude"},
    {BL_GROUP_PULSE, BL_UNIT_PERCENT, "bar.line_time_distortion pulse.ratio pulse.k_factor chroma_luma.gain"},
    {BL_GROUP_PULSE, BL_UNIT_NS, "pulse.width chroma_luma.delay"},
    {BL_GROUP_RESPONSE, BL_UNIT_MV, "multiburst.#.amplitude multiburst.flag"},
    {BL_GROUP_RESPONSE, BL_UNIT_MHZ, "multiburst.#.frequency luma.bandwidth trap.frequency"},
    {BL_GROUP_RESPONSE, BL_UNIT_DB, "multiburst.#.response trap.depth sinx.response sinx.response_pp"},
    {BL_GROUP_RESPONSE, BL_UNIT_NS, "sinx.group_delay sinx.group_delay_pp"},
    {BL_GROUP_CHROMA, BL_UNIT_PERCENT, "chroma.nonlinear_gain chroma.intermodulation"},
    {BL_GROUP_CHROMA, BL_UNIT_DEG, "chroma.nonlinear_phase chroma.feedthrough_phase"},
    {BL_GROUP_CHROMA, BL_UNIT_MV, "chroma.feedthrough chroma.in_luma"},
    {BL_GROUP_NOISE, BL_UNIT_DB, "noise.snr_unweighted noise.snr_weighted noise.chroma_am noise.chroma_pm"},
    {BL_GROUP_NOISE, BL_UNIT_MV, "luma.ripple"},
    {BL_GROUP_NOISE, BL_UNIT_MHZ, "luma.ripple_frequency"},
    {BL_GROUP_LOGIC, BL_UNIT_US, "hsync.width vsync.width"},
    {BL_GROUP_LOGIC, BL_UNIT_NONE, "hsync.glitches vsync.glitches"},
    {BL_GROUP_LOGIC, BL_UNIT_HZ, "clock.frequency"},
};

static GStrv spell_out(const char *patterns)
{
    g_auto(GStrv) words = g_strsplit(patterns, " ", -1);
    g_autoptr(GStrvBuilder) ids = g_strv_builder_new();
    for (char **word = words; *word; word++) {
        const int at = (int)strcspn(*word, "#*");
        const char mark = (*word)[at];
        if (!mark)
            g_strv_builder_add(ids, *word);
        for (int i = 0; mark && i < (mark == '*' ? BL_BAR_COUNT : MOST_NUMBERED); i++) {
            g_autofree char *id =
                mark == '*' ? g_strdup_printf("%.*s%s%s", at, *word, bl_bars[i].name, *word + at + 1)
                            : g_strdup_printf("%.*s%d%s", at, *word, i + 1, *word + at + 1);
            g_strv_builder_add(ids, id);
        }
    }
    return g_strv_builder_end(ids);
}

bool bl_known_quantity(const char *id, BlQuantity *quantity)
{
    for (size_t i = 0; i < G_N_ELEMENTS(KNOWN); i++) {
        g_auto(GStrv) ids = spell_out(KNOWN[i].ids);
        if (g_strv_contains((const char *const *)ids, id)) {
            *quantity = (BlQuantity){id, id, KNOWN[i].unit, KNOWN[i].group};
            return true;
        }
    }
    return false;
}

/* Levenshtein's distance. `known` is at most LONGEST_ID long. */
static size_t slips(const char *typed, const char *known)
{
    const size_t length = strlen(known);
    size_t row[LONGEST_ID + 1];
    for (size_t j = 0; j <= LONGEST_ID; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replaced = diagonal + (*typed != known[j - 1]);
            const size_t shifted = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(replaced, shifted);
        }
    }
    return row[length];
}

char *bl_nearest_quantity(const char *id)
{
    char *nearest = NULL;
    size_t fewest = MOST_SLIPS + 1;
    for (size_t i = 0; i < G_N_ELEMENTS(KNOWN); i++) {
        g_auto(GStrv) ids = spell_out(KNOWN[i].ids);
        for (char **known = ids; *known; known++) {
            const size_t count = slips(id, *known);
            if (count < fewest) {
                fewest = count;
                g_free(nearest);
                nearest = g_strdup(*known);
            }
        }
    }
    return nearest;
}
