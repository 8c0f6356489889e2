/* Reads a whole file through the file plugin, which is linked in. */
#pragma once

#include "engine/reader.h"
#include "support/check.h"
#include "support/run.h"

typedef struct {
    BlReader *reader;
    const BlSourceInfo *info; /* NULL if it would not open */
    GError *error;
    size_t count;
    GArray *values[BL_MAX_CHANNELS]; /* of double: in volts where calibrated */
    GString *records;                /* where they start, as "0 100 250" */
    GString *warnings;               /* "id: message", a line each */
} Loaded;

/* `options` may be NULL. */
Loaded *load(const char *path, const BlSourceOptions *options);
Loaded *load_bytes(const void *bytes, size_t size);
/* The same through a pipe, in small writes. */
Loaded *load_piped(const void *bytes, size_t size, const BlSourceOptions *options);
Loaded *load_text(const char *text);
void loaded_free(Loaded *loaded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Loaded, loaded_free)

double loaded_value(const Loaded *loaded, size_t channel, size_t index);
/* The error's message, or "" if there was none. */
const char *loaded_problem(const Loaded *loaded);
