/* An open source: its plugin, with the user's --rate and --scale applied. */
#pragma once

#include "core/request.h"
#include "core/source.h"

#define BL_ALL_CHANNELS UINT64_MAX

typedef struct BlReader BlReader;

/* `address` is a path, "-" or SCHEME:TARGET[,KEY=VALUE]...; a file that exists wins. An unknown sample
 * rate is no error here. `cancellable` may be NULL. */
BlReader *bl_reader_open(const char *address, const BlSourceOptions *options, GCancellable *cancellable,
                         GError **error);
/* The same for a plugin that is already in memory; `text` is what follows the scheme. */
BlReader *bl_reader_open_plugin(const BlPlugin *plugin, const char *text, const BlSourceOptions *options,
                                GCancellable *cancellable, GError **error);
void bl_reader_free(BlReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlReader, bl_reader_free)

const char *bl_reader_address(const BlReader *reader);
const BlSourceInfo *bl_reader_info(const BlReader *reader);
const BlRequest *bl_reader_request(const BlReader *reader);
/* Fails with BL_ERROR_NEEDS_RATE if the sample rate is unknown. */
bool bl_reader_require_rate(const BlReader *reader, GError **error);
/* A channel's index, from its name or its number from 1. On failure -1, and the error lists them. */
int bl_reader_find_channel(const BlReader *reader, const char *name, GError **error);

/* A block for reading the channels whose bit is set. Later blocks may leave out more channels, but
 * must not ask for one again. */
BlBlock *bl_reader_new_block(const BlReader *reader, uint64_t wanted);
/* Fills the block; a count of 0 is the end. */
bool bl_reader_read(BlReader *reader, BlBlock *block, GError **error);
