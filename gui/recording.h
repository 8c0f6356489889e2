/* The latest samples of a source that cannot be read again, kept so that they can be saved: a fifth of a
 * second of signal, or 256 MiB if that is less. Any thread may use it. */
#pragma once

#include "core/source.h"

typedef struct GuiRecording GuiRecording;

GuiRecording *gui_recording_new(void);
void gui_recording_free(GuiRecording *recording);

void gui_recording_clear(GuiRecording *recording);
/* Clears it, ready for a source's blocks. */
void gui_recording_start(GuiRecording *recording, const BlSourceInfo *info);
void gui_recording_add(GuiRecording *recording, const BlBlock *block);

/* What it holds now, unaffected by what is added later. The samples are shared, so this is quick. */
GuiRecording *gui_recording_copy(GuiRecording *recording);
/* As a capture file of the kind that the extension names. */
bool gui_recording_save(GuiRecording *recording, const char *path, GError **error);
