/* Saves a source's blocks as a capture file that measures the same: the exact rate, volts, rails and
 * record boundaries all survive. The file appears whole or not at all, and memory stays flat. */
#pragma once

#include "core/capture_notes.h"

/* The kinds of file, by their usual extension, for help and dialogs. */
#define BL_CAPTURE_KINDS "sr, wav, f32, s16, u16, s8 or u8"

typedef struct {
    const char *path;  /* "-" is standard output */
    const char *kind;  /* one of BL_CAPTURE_KINDS; NULL takes it from the path, where .raw and .bin are f32 */
    const char *input; /* the source's address, which must not be overwritten; may be NULL */
    /* A bit for each channel to save. 0 is all of them, or the first analog one for a raw file, which
     * holds one channel and keeps its notes beside it, under its name plus BL_NOTES_SUFFIX. */
    uint64_t channels;
} BlCaptureTarget;

typedef struct BlCapture BlCapture;

/* `info` must state the sample rate. Keeps neither argument. */
BlCapture *bl_capture_new(const BlCaptureTarget *target, const BlSourceInfo *info, GError **error);
/* Leaves nothing behind unless the capture was finished. */
void bl_capture_free(BlCapture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlCapture, bl_capture_free)

/* A bit for each channel that blocks must hold. */
uint64_t bl_capture_channels(const BlCapture *capture);
/* Whether the file is headerless samples. */
bool bl_capture_is_raw(const BlCapture *capture);
/* Appends the block's `count` samples, as a new record if it begins one. */
bool bl_capture_write(BlCapture *capture, const BlBlock *block, GError **error);
/* Completes the file and puts it in place. */
bool bl_capture_finish(BlCapture *capture, GError **error);
/* What has been saved. Its units and calibration are final once the capture is finished. */
const BlCaptureNotes *bl_capture_saved(const BlCapture *capture);
