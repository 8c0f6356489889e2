/* What each kind of capture file provides. */
#pragma once

#include <stdio.h>

#include "core/capture_notes.h"

/* The most samples a channel in one write. */
#define BL_WRITER_RUN 4096

typedef struct BlWriterState BlWriterState; /* each writer defines its own */

/* Errors of the stream itself are found by the caller. */
typedef struct {
    /* The stream and the notes outlive the state. The caller keeps the notes' length and records up to
     * date; the writer amends their units if it changes them. */
    BlWriterState *(*open)(FILE *stream, BlCaptureNotes *notes, GError **error);
    /* One array for each channel of the notes. */
    void (*write)(BlWriterState *state, const float *const *samples, size_t count);
    bool (*finish)(BlWriterState *state, GError **error); /* may be NULL */
    void (*free)(BlWriterState *state);
} BlWriter;

extern const BlWriter bl_writer_sigrok, bl_writer_wav, bl_writer_float, bl_writer_integer;
