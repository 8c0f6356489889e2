/* The acquisition plugin interface.
 *
 * A plugin is a loadable module, SCHEME.so, that defines `bl_plugin`. It serves addresses of the form
 * SCHEME:TARGET[,KEY=VALUE]... and yields records: runs of unbroken samples on one or more channels.
 * One source is used by one thread at a time. A plugin neither prints nor exits. */
#pragma once

#include <burstlock/base.h>
#include <gio/gio.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

G_BEGIN_DECLS

#define BL_PLUGIN_ABI 1

typedef struct BlSource BlSource;         /* the plugin's own state: each plugin defines it */
typedef struct BlRequest BlRequest;       /* what the user asked for; outlives the source */
typedef struct BlSourceInfo BlSourceInfo; /* what the source is; outlives the source */
typedef struct BlBlock BlBlock;           /* the host's buffers for one read */

/* The text between the scheme and the first comma, or a file's path. Never NULL. */
BL_API const char *bl_request_target(const BlRequest *request);
/* The value given for a key, else its declared default, else NULL. The host has checked declared
 * options against their kind. */
BL_API const char *bl_request_text(const BlRequest *request, const char *key);
BL_API double bl_request_number(const BlRequest *request, const char *key, double otherwise);
BL_API bool bl_request_flag(const BlRequest *request, const char *key);
/* The index-th key that the address gave, or NULL past the last. */
BL_API const char *bl_request_key(const BlRequest *request, size_t index);
/* --format, or NULL. */
BL_API const char *bl_request_format(const BlRequest *request);
/* --rate, or 0. The host overrides the source's rate with it; a source that can choose its rate should. */
BL_API double bl_request_rate_hz(const BlRequest *request);
/* The index-th channel that the user named, as typed, or NULL past the last: an instrument need
 * acquire no others. */
BL_API const char *bl_request_channel(const BlRequest *request, size_t index);
/* Triggered from any thread when the user gives up. Whatever can block must watch it. Never NULL. */
BL_API GCancellable *bl_request_cancellable(const BlRequest *request);

typedef enum { BL_CHANNEL_ANALOG, BL_CHANNEL_LOGIC } BlChannelKind;

/* Channels count from 0 in the order added. Past the host's limit the source is refused. */
BL_API size_t bl_info_add_channel(BlSourceInfo *info, const char *name, BlChannelKind kind);
/* volts = sample × volts_per_unit + offset_v. Without this call the channel is uncalibrated. */
BL_API void bl_info_set_volts(BlSourceInfo *info, size_t channel, double volts_per_unit, double offset_v);
/* The converter's lowest and highest sample values, where known: samples there count as clipped. */
BL_API void bl_info_set_rails(BlSourceInfo *info, size_t channel, double lowest, double highest);
/* The source knows that this channel is the C of an S-video pair. */
BL_API void bl_info_set_chroma(BlSourceInfo *info, size_t channel);
/* 0, or no call, if unknown. */
BL_API void bl_info_set_rate(BlSourceInfo *info, double rate_hz);
/* Samples a channel, in all records; an estimate will do. It only drives progress. */
BL_API void bl_info_set_length(BlSourceInfo *info, uint64_t samples);
/* The source runs until it is closed, as an instrument does. */
BL_API void bl_info_set_endless(BlSourceInfo *info);
/* The file format or the instrument's identity, for people. */
BL_API void bl_info_set_description(BlSourceInfo *info, const char *text);

/* The most samples a channel that one read may store. */
BL_API size_t bl_block_capacity(const BlBlock *block);
/* Where to store a channel's samples, logic as 0 and 1. NULL for a channel that nobody wants. */
BL_API float *bl_block_samples(BlBlock *block, size_t channel);
/* This block's first sample does not follow on from the last block's. Implied for the first block. */
BL_API void bl_block_begin_record(BlBlock *block);
/* Something that the user should know of the acquisition, such as a short frame. It becomes a
 * warning with this id in the report, even from the read that ends the source. */
BL_API void bl_block_warn(BlBlock *block, const char *id, const char *message);

typedef enum {
    BL_OPTION_TEXT,
    BL_OPTION_NUMBER, /* takes SI prefixes: 40M */
    BL_OPTION_FLAG,   /* yes or no; the bare key means yes */
    BL_OPTION_CHOICE,
    BL_OPTION_FILE,
} BlOptionKind;

/* One setting: enough to check an address, print help and build a dialog. */
typedef struct {
    const char *key;
    const char *label;
    const char *help;
    BlOptionKind kind;
    const char *const *choices; /* ends in NULL. For text, suggestions */
    const char *fallback;       /* the default, or NULL */
} BlOption;

/* Told of one instrument. `address` opens it, or is NULL; `problem` says why it will not work and
 * what to do, or is NULL. */
typedef void (*BlDeviceFound)(const char *name, const char *address, const char *problem, void *data);

typedef struct {
    unsigned abi; /* BL_PLUGIN_ABI */
    const char *scheme;
    const char *summary;
    BlOption target;         /* describes TARGET; its key is a word for help, such as "PART" */
    const BlOption *options; /* ends in a NULL key; may be NULL */
    bool passes_options;     /* undeclared keys are the plugin's to judge */

    /* Fills `info`, waiting for the first data if need be. NULL with `error` set on failure. */
    BlSource *(*open)(const BlRequest *request, BlSourceInfo *info, GError **error);
    /* Stores samples; returns how many a channel, 0 at the end, or -1 with `error` set. */
    ptrdiff_t (*read)(BlSource *source, BlBlock *block, GError **error);
    void (*close)(BlSource *source);
    /* Optional: lists attached instruments without sending anything to any of them. */
    bool (*list_devices)(BlDeviceFound found, void *data, GError **error);
} BlPlugin;

BL_API extern const BlPlugin bl_plugin;

G_END_DECLS
