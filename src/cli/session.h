/* Open, run, snapshot, judge: the steps and options that the measuring commands share. */
#pragma once

#include "cli/cli.h"
#include "engine/engine.h"

/* All zeros is the default for everything. Strings are NULL when not given. */
typedef struct {
    BlSourceOptions source;
    double fields; /* 0 for a whole file, or 8 fields of an endless source */
    const char *lines;
    const char *calibration, *limits, *reference;
    double gain_accuracy_percent, timebase_accuracy_ppm; /* 0 when not stated */
    char **labels;                                       /* KEY=VALUE, ending in NULL */
    bool keep_frame, follow;                             /* as in BlAnalysisOptions */
    bool checksum;                                       /* costs more than measuring does */
} BlSessionOptions;

/* Adds the source's options, --fields and --lines. */
void bl_cli_add_analysis_options(GOptionContext *context, BlSessionOptions *options);
/* Adds --limits, --calibration, --gain-accuracy, --timebase-accuracy and --reference. */
void bl_cli_add_judging_options(GOptionContext *context, BlSessionOptions *options);

/* The whole job in one call, with progress and Ctrl-C: a snapshot whose result is judged and traceable. */
BlSnapshot *bl_cli_measure(const char *address, const BlSessionOptions *options, GError **error);

/* The same in steps. */
typedef struct BlSession BlSession;

/* Reads the limits, calibration and reference first, so that a mistake in them costs no acquisition.
 * `address` and `options` must outlive the session. */
BlSession *bl_session_open(const char *address, const BlSessionOptions *options, GError **error);
void bl_session_free(BlSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSession, bl_session_free)

BlEngine *bl_session_engine(const BlSession *session);
/* What the engine has averaged so far, judged. */
BlSnapshot *bl_session_snapshot(const BlSession *session, GError **error);
