/* Open, run, snapshot, judge: the steps that the command line and the installed library share. */
#pragma once

#include "engine/engine.h"

/* All zeros is the default for everything. Strings are NULL when not given. */
typedef struct {
    BlSourceOptions source;
    double fields; /* 0 for a whole file, or 8 fields of an endless source */
    const char *lines;
    const char *calibration, *limits, *reference;
    const char *gain_accuracy, *timebase_accuracy; /* as typed: "2%", "30ppm" */
    char **labels;                                 /* KEY=VALUE, ending in NULL */
    bool keep_frame, follow;                       /* as in BlAnalysisOptions */
    bool checksum;                                 /* costs more than measuring does */
} BlSessionOptions;

typedef struct BlSession BlSession;

/* Reads the limits, calibration and reference first, so that a mistake in them costs no acquisition.
 * `options` must outlive the session. `cancellable` may be NULL. */
BlSession *bl_session_open(const char *address, const BlSessionOptions *options, GCancellable *cancellable,
                           GError **error);
void bl_session_free(BlSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSession, bl_session_free)

BlEngine *bl_session_engine(const BlSession *session);
/* Use this in place of bl_engine_watch, which the checksum needs. */
void bl_session_watch(BlSession *session, BlBlockSeen seen, void *data);
/* What the engine has averaged so far, judged and traceable. */
BlSnapshot *bl_session_snapshot(const BlSession *session, GError **error);
/* Runs the engine for as many fields as the options ask, then takes a snapshot. */
BlSnapshot *bl_session_measure(BlSession *session, GError **error);

/* Fails if writing `path` would replace a file that such a session reads. */
bool bl_session_spares(const char *path, const char *address, const BlSessionOptions *options,
                       GError **error);
