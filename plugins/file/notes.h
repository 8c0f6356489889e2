/* The notes that Burstlock leaves in, or beside, the captures that it saves. */
#pragma once

#include "core/capture_notes.h"
#include "format.h"

/* Reads `size` bytes of notes from where the input stands. */
BlCaptureNotes *notes_read(Input *input, uint64_t size, GError **error);
BlCaptureNotes *notes_parse(const Input *input, const char *text, size_t size, GError **error);
/* Replaces what the format has found with what the notes say. Fails if they describe other samples. */
bool notes_apply(const BlCaptureNotes *notes, const Opening *opening, GError **error);
