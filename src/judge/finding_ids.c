#include "judge/finding_ids.h"

#include <glib.h>

static const struct {
    const char *name;
    bool of_capture;
} FINDINGS[BL_FINDING_COUNT] = {
    [BL_FINDING_NOT_FINITE] = {"samples-not-finite", true},
    [BL_FINDING_INVERTED] = {"inverted", true},
    [BL_FINDING_CLIPPED] = {"capture-clipped", true},
    [BL_FINDING_SAMPLES_LOST] = {"samples-lost", true},
    [BL_FINDING_PROBE_FACTOR] = {"probe-factor", true},
    [BL_FINDING_SAMPLE_RATE] = {"sample-rate-suspect", true},
    [BL_FINDING_SIGNAL_CHANGED] = {"signal-changed", true},
    [BL_FINDING_PICTURE_CHANGED] = {"picture-changed", true},
    [BL_FINDING_NOTHING_CHECKED] = {"nothing-checked", true},
    [BL_FINDING_REFERENCE_DIFFERS] = {"reference-differs", true},
    [BL_FINDING_DIGITISER_ACCURACY] = {"digitiser-accuracy", true},
    [BL_FINDING_UNTERMINATED] = {"unterminated", false},
    [BL_FINDING_DOUBLE_TERMINATED] = {"double-terminated", false},
    [BL_FINDING_OUTPUT_LEVEL] = {"output-level", false},
    [BL_FINDING_LINE_RATE] = {"line-rate-unsupported", false},
    [BL_FINDING_DROPOUTS] = {"sync-dropouts", false},
    [BL_FINDING_GLITCHES] = {"sync-glitches", false},
    [BL_FINDING_SYNC_WIDTH] = {"sync-width-outside-burst-window", false},
    [BL_FINDING_VERTICAL] = {"vertical-sync-nonstandard", false},
    [BL_FINDING_NO_BURST] = {"no-burst", false},
    [BL_FINDING_PAL_SWITCH] = {"pal-switch-missing", false},
    [BL_FINDING_STANDARD] = {"standard-unsupported", false},
    [BL_FINDING_OFF_FREQUENCY] = {"subcarrier-off-frequency", false},
    [BL_FINDING_UNSTABLE] = {"subcarrier-unstable", false},
    [BL_FINDING_UNLOCKED] = {"subcarrier-unlocked", false},
    [BL_FINDING_FEEDTHROUGH] = {"chroma-feedthrough", false},
    [BL_FINDING_CHROMA_IN_LUMA] = {"chroma-in-luma", false},
    [BL_FINDING_TRAP] = {"trap-mistuned", false},
    [BL_FINDING_FIELD_TILT] = {"field-tilt", false},
    [BL_FINDING_HUM] = {"hum", false},
    [BL_FINDING_JAILBARS] = {"jailbars", false},
    [BL_FINDING_RGB_HIGH] = {"rgb-level-high", false},
    [BL_FINDING_RGB_LOW] = {"rgb-level-low", false},
    [BL_FINDING_SWAPPED] = {"channels-swapped", false},
    [BL_FINDING_MISSING] = {"channel-missing", false},
    [BL_FINDING_GAINS] = {"rgb-gains-unequal", false},
    [BL_FINDING_NOT_BLANKED] = {"rgb-not-blanked", false},
    [BL_FINDING_CHROMA_LEVEL] = {"chroma-level", false},
    [BL_FINDING_HUE] = {"hue-offset", false},
};

const char *bl_finding_name(BlFindingId id)
{
    return FINDINGS[id].name;
}

BlFindingId bl_finding_named(const char *name)
{
    for (BlFindingId id = BL_FINDING_NONE + 1; id < BL_FINDING_COUNT; id++)
        if (g_ascii_strcasecmp(FINDINGS[id].name, name) == 0)
            return id;
    return BL_FINDING_NONE;
}

bool bl_finding_of_capture(BlFindingId id)
{
    return FINDINGS[id].of_capture;
}
