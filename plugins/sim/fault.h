/* Each finding that the analyser can make, as a change to a healthy bench. */
#pragma once

#include "setup.h"

typedef enum {
    SIM_FAULT_NONE,
    SIM_FAULT_UNTERMINATED,
    SIM_FAULT_DOUBLE_TERMINATED,
    SIM_FAULT_RGB_LEVEL_HIGH,
    SIM_FAULT_RGB_LEVEL_LOW,
    SIM_FAULT_CHANNELS_SWAPPED,
    SIM_FAULT_CHANNEL_MISSING,
    SIM_FAULT_RGB_GAINS_UNEQUAL,
    SIM_FAULT_RGB_NOT_BLANKED,
    SIM_FAULT_CHROMA_LEVEL,
    SIM_FAULT_HUE_OFFSET,
    SIM_FAULT_JAILBARS,
    SIM_FAULT_CHROMA_IN_LUMA,
    SIM_FAULT_NO_BURST,
    SIM_FAULT_SYNC_WIDTH,
    SIM_FAULT_OFF_FREQUENCY,
    SIM_FAULT_UNSTABLE,
    SIM_FAULT_UNLOCKED,
    SIM_FAULT_VERTICAL_SYNC,
    SIM_FAULT_PAL_SWITCH,
    SIM_FAULT_STANDARD,
    SIM_FAULT_LINE_RATE,
    SIM_FAULT_FEEDTHROUGH,
    SIM_FAULT_TRAP,
    SIM_FAULT_FIELD_TILT,
    SIM_FAULT_HUM,
    SIM_FAULT_PROBE_FACTOR,
    SIM_FAULT_INVERTED,
    SIM_FAULT_CLIPPED,
    SIM_FAULT_SAMPLES_LOST,
    SIM_FAULT_COUNT,
} SimFaultId;

/* The findings' ids, indexed by SimFaultId; ends in NULL. */
extern const char *const sim_fault_names[SIM_FAULT_COUNT + 1];

typedef struct {
    void (*inject)(SimSetup *setup, double amount);
    struct {
        const char *meaning; /* for people; NULL if the user cannot set it */
        double usual, least, most;
    } amount;
    BlPattern pattern;     /* one that shows it */
    BlStandardId standard; /* the only one that it happens in, or unknown */
} SimFault;

extern const SimFault sim_faults[SIM_FAULT_COUNT];

/* The capacitor that tunes a trap of `henries` to `hz`. */
double sim_trap_farads(double henries, double hz);
