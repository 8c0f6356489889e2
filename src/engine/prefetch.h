/* Reads a source ahead on a thread of its own, so that reading and analysis overlap. A file that
 * proves cheaper to read than to hand between cores, such as raw samples already in memory, is read in
 * line. */
#pragma once

#include "engine/reader.h"

typedef struct BlPrefetch BlPrefetch;

/* The reader must outlive it, and is not to be read by anyone else. */
BlPrefetch *bl_prefetch_new(BlReader *reader, uint64_t wanted);
/* Interrupts a read that is under way. */
void bl_prefetch_free(BlPrefetch *prefetch);

/* Stops reading the channels whose bit is not set. */
void bl_prefetch_narrow(BlPrefetch *prefetch, uint64_t wanted);
/* The next block, valid until the next call, or NULL if none has come for a moment. The last has a count
 * of 0, and comes with `error` if the source failed; there must be no call after it. */
const BlBlock *bl_prefetch_next(BlPrefetch *prefetch, GError **error);
