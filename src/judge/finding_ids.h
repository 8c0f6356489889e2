/* Every finding that the judge can make. docs/findings.md explains each. */
#pragma once

#include <stdbool.h>

typedef enum {
    BL_FINDING_NONE,
    BL_FINDING_NOT_FINITE,
    BL_FINDING_INVERTED,
    BL_FINDING_CLIPPED,
    BL_FINDING_SAMPLES_LOST,
    BL_FINDING_PROBE_FACTOR,
    BL_FINDING_SAMPLE_RATE,
    BL_FINDING_SIGNAL_CHANGED,
    BL_FINDING_NOTHING_CHECKED,
    BL_FINDING_REFERENCE_DIFFERS,
    BL_FINDING_DIGITISER_ACCURACY,
    BL_FINDING_UNTERMINATED,
    BL_FINDING_DOUBLE_TERMINATED,
    BL_FINDING_OUTPUT_LEVEL,
    BL_FINDING_LINE_RATE,
    BL_FINDING_DROPOUTS,
    BL_FINDING_GLITCHES,
    BL_FINDING_SYNC_WIDTH,
    BL_FINDING_VERTICAL,
    BL_FINDING_NO_BURST,
    BL_FINDING_PAL_SWITCH,
    BL_FINDING_STANDARD,
    BL_FINDING_OFF_FREQUENCY,
    BL_FINDING_UNSTABLE,
    BL_FINDING_UNLOCKED,
    BL_FINDING_FEEDTHROUGH,
    BL_FINDING_CHROMA_IN_LUMA,
    BL_FINDING_TRAP,
    BL_FINDING_FIELD_TILT,
    BL_FINDING_HUM,
    BL_FINDING_JAILBARS,
    BL_FINDING_RGB_HIGH,
    BL_FINDING_RGB_LOW,
    BL_FINDING_SWAPPED,
    BL_FINDING_MISSING,
    BL_FINDING_GAINS,
    BL_FINDING_NOT_BLANKED,
    BL_FINDING_CHROMA_LEVEL,
    BL_FINDING_HUE,
    BL_FINDING_COUNT,
} BlFindingId;

/* As reports spell it; NULL for none. */
const char *bl_finding_name(BlFindingId id);
/* In any letter case. */
BlFindingId bl_finding_named(const char *name);
/* Whether it speaks of the capture or the set-up, rather than of the board. */
bool bl_finding_of_capture(BlFindingId id);
