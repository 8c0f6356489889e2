/* The host's view of the types that <burstlock/plugin.h> keeps opaque. */
#pragma once

#include <burstlock/plugin.h>

#define BL_MAX_CHANNELS 64
#define BL_MAX_RATE_HZ 1e12

typedef struct {
    char *name;
    BlChannelKind kind;
    bool calibrated;
    double volts_per_unit; /* 1 when not calibrated */
    double offset_v;
    double rail_low, rail_high; /* in stored units; -inf and +inf when unknown */
    bool chroma;                /* the C of an S-video pair */
} BlChannel;

struct BlSourceInfo {
    char *description; /* may be NULL */
    double rate_hz;    /* 0 when unknown */
    uint64_t length;   /* 0 when unknown */
    bool endless;
    bool too_many_channels;
    size_t channel_count;
    BlChannel channels[BL_MAX_CHANNELS];
};

void bl_info_clear(BlSourceInfo *info);

typedef struct {
    char *id, *message;
} BlWarning;

struct BlBlock {
    size_t capacity, count;
    bool begins_record;
    float *samples[BL_MAX_CHANNELS]; /* in stored units; NULL for unwanted channels */
    GArray *warnings;                /* of BlWarning; NULL when there are none */
};

/* Buffers for the channels whose bit is set in `wanted`. */
BlBlock *bl_block_new(uint64_t wanted, size_t capacity);
/* Forgets the count, record mark and warnings, ready for the next read. */
void bl_block_rewind(BlBlock *block);
void bl_block_free(BlBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlBlock, bl_block_free)
