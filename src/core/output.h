/* A file that is written whole or not at all. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct BlOutput BlOutput;

/* Starts a temporary file beside `path`. Refuses if `path` is the file `input`, which may be NULL or a
 * plugin address. "-", pipes and devices are written in place. */
BlOutput *bl_output_open(const char *path, const char *input, GError **error);
/* Write errors need no checking here: commit finds them. */
FILE *bl_output_stream(BlOutput *output);
/* Flushes the file and puts it in place. */
bool bl_output_commit(BlOutput *output, GError **error);
/* Removes the temporary file unless it was committed. */
void bl_output_free(BlOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlOutput, bl_output_free)

/* Fails if writing `path` would replace the file `input`. */
bool bl_output_spares(const char *path, const char *input, GError **error);

/* Open, write and commit in one call. */
bool bl_output_save(const char *path, const char *input, const char *bytes, size_t size, GError **error);
