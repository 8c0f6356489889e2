/* What each file format provides. plugin.c lists them. */
#pragma once

#include "input.h"

/* How much of a file a probe is shown, if there is that much. */
#define PROBE_BYTES 4096

typedef struct FormatState FormatState; /* each format defines its own */

typedef struct {
    const char *name; /* completes "this is ..." */
    bool (*probe)(const Input *input, Bytes head);
    /* These three are as in BlPlugin. The input is at its start, and outlives the state. */
    FormatState *(*open)(Input *input, const BlRequest *request, BlSourceInfo *info, GError **error);
    ptrdiff_t (*read)(FormatState *state, BlBlock *block, GError **error);
    void (*close)(FormatState *state);
} Format;

extern const Format raw_format;
