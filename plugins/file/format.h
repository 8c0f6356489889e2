/* What each file format provides. plugin.c lists them. */
#pragma once

#include "core/source.h"
#include "input.h"

/* How much of a file a probe is shown, if there is that much. */
#define PROBE_BYTES 4096
#define MAX_RECORDS 100000

typedef enum {
    MATCH_NO,
    MATCH_LIKELY,  /* but --format would overrule it */
    MATCH_CERTAIN, /* no headerless samples would look like this */
} Match;

/* What a format is given, and fills, as it opens. All of it outlives the format's state. */
typedef struct {
    Input *input; /* at its start */
    const BlRequest *request;
    BlSourceInfo *info;
    GArray *record_starts; /* of uint64_t, rising: the first sample of each record but the first */
} Opening;

typedef struct FormatState FormatState; /* each format defines its own */

typedef struct {
    Match (*probe)(const Input *input, Bytes head);
    /* These three are as in BlPlugin, but a read stores no more than `most` samples. */
    FormatState *(*open)(const Opening *opening, GError **error);
    ptrdiff_t (*read)(FormatState *state, BlBlock *block, size_t most, GError **error);
    void (*close)(FormatState *state);
} Format;

extern const Format isf_format, keysight_format, lecroy_format, raw_format, sigrok_format, sound_format,
    table_format, tbc_format;
