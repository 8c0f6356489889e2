/* Reads a source as far as the user asked, with progress, for the commands that do not analyse it. */
#pragma once

#include "cli/cli.h"

#define BL_EXCERPT_FIELD_S 0.02 /* the longest of any standard */

/* Reading stops at the first bound that is reached; 0 is no bound. With none, a file is read whole, and
 * an endless source for 8 fields or, if its records are short, for a few seconds. */
typedef struct {
    double fields;
    double duration_s;
    double records;
} BlExcerpt;

/* Adds --fields, --duration and --records. */
void bl_cli_add_excerpt_options(GOptionContext *context, BlExcerpt *excerpt);
/* A bit for each channel that the reader's options name. */
bool bl_cli_named_channels(const BlReader *reader, uint64_t *channels, GError **error);

/* Given each block. The last has no samples, and may still carry warnings. */
typedef bool (*BlBlockTaker)(const BlBlock *block, void *data, GError **error);

/* `doing` labels the progress. An instrument that fails after giving samples ends the excerpt with a
 * warning rather than an error. */
bool bl_cli_read_excerpt(BlReader *reader, const BlExcerpt *excerpt, uint64_t channels, const char *doing,
                         BlBlockTaker take, void *data, GError **error);
