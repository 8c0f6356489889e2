/* Saves an open source to a capture file, for the commands that make one. */
#pragma once

#include "cli/excerpt.h"

typedef struct {
    const char *path, *kind; /* as in BlCaptureTarget */
    BlExcerpt excerpt;
} BlSaveOptions;

/* Adds -o/--output, --as and the options of an excerpt. */
void bl_cli_add_save_options(GOptionContext *context, BlSaveOptions *options);
/* Fails unless an output was named: call it before opening the source. */
bool bl_cli_check_save_options(const BlSaveOptions *options, GError **error);
/* Saves the channels that the reader's options name, or all, and tells the user what was saved. */
bool bl_cli_save(BlReader *reader, const BlSaveOptions *options, GError **error);
