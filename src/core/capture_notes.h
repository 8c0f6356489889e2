/* What a saved capture needs that .sr, WAV and raw files have no place for: the exact rate, the
 * calibration, the rails and where records begin. It is stored as a versioned key file. */
#pragma once

#include "core/source.h"

#define BL_NOTES_ZIP_MEMBER "burstlock"
#define BL_NOTES_RIFF_CHUNK "blck"
#define BL_NOTES_SUFFIX ".burstlock" /* added to a raw file's name */

#define BL_NOTES_MAX_RECORDS 100000
#define BL_NOTES_MAX_BYTES (4 << 20)

typedef struct {
    BlSourceInfo info;     /* of the samples as the file stores them; `length` is exact */
    char *coding;          /* as --format names it */
    GArray *record_starts; /* of uint64_t, rising: the first sample of each record but the first */
} BlCaptureNotes;

BlCaptureNotes *bl_capture_notes_new(void);
void bl_capture_notes_free(BlCaptureNotes *notes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlCaptureNotes, bl_capture_notes_free)

/* The caller frees the text. */
char *bl_capture_notes_print(const BlCaptureNotes *notes);
/* On failure the error gives the cause alone. */
BlCaptureNotes *bl_capture_notes_parse(const char *text, size_t size, GError **error);
