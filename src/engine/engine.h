/* Streams a source through the decoders, and yields snapshots of what they have found.
 *
 * One thread uses an engine; the engine reads ahead on another of its own. To stop it from elsewhere,
 * trigger the cancellable that the reader was opened with. */
#pragma once

#include "core/analyser.h"
#include "engine/reader.h"

/* Independent of its engine: it may be handed to another thread. */
typedef struct {
    BlObservation *observation;
    BlResult *result; /* measured, with the source's warnings as findings; not yet judged */
} BlSnapshot;

void bl_snapshot_free(BlSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSnapshot, bl_snapshot_free)

typedef struct BlEngine BlEngine;

/* Takes the reader, even on failure. Channels are those of the reader's options; without --channel or
 * --hsync, the first that carries video. */
BlEngine *bl_engine_new(BlReader *reader, const BlAnalysisOptions *options, GError **error);
void bl_engine_free(BlEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlEngine, bl_engine_free)

typedef struct {
    uint64_t samples; /* read so far, a channel */
    double fields;    /* averaged since the start or the last reset */
    bool locked;      /* the latest samples held video */
    bool ended;       /* the source has no more */
} BlProgress;

const BlSourceInfo *bl_engine_info(const BlEngine *engine);
BlProgress bl_engine_progress(const BlEngine *engine);

/* Shown every block before it is analysed, on the engine's caller's thread. */
typedef void (*BlBlockSeen)(const BlBlock *block, void *data);
void bl_engine_watch(BlEngine *engine, BlBlockSeen seen, void *data);

/* Reads and analyses one block, or returns after a moment if the source has none ready. After a failure
 * the source counts as ended, and what was measured can still be had. */
bool bl_engine_step(BlEngine *engine, GError **error);

/* Steps until `fields` are averaged or the source ends. 0 means a whole file, or 8 fields of an endless
 * source. An endless source without video, or with short records, is given up after a few seconds. If
 * an instrument fails once there is video, that becomes a warning and the call succeeds. */
bool bl_engine_run(BlEngine *engine, double fields, GError **error);

/* Forgets the averages and keeps the lock. */
void bl_engine_reset(BlEngine *engine);
/* Fails with BL_ERROR_NO_VIDEO when there is nothing to measure. */
BlSnapshot *bl_engine_snapshot(const BlEngine *engine, GError **error);
/* Only the latest two fields, far more cheaply. NULL without `keep_frame` or video. The caller frees it. */
BlFrame *bl_engine_frame(const BlEngine *engine);
