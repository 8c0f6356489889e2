/* A zip archive on an input, through libzip, within stated limits. */
#pragma once

#include "input.h"

typedef struct Archive Archive;

/* Makes the input seekable. */
Archive *archive_open(Input *input, GError **error);
void archive_free(Archive *archive);

bool archive_has(const Archive *archive, const char *name);
/* A whole member of no more than `most` bytes, with a NUL after it. */
char *archive_read_text(Archive *archive, const char *name, size_t most, size_t *size, GError **error);

/* The bytes of member STEM, or of STEM-1, STEM-2 and so on, as one stream. */
typedef struct Chunks Chunks;

/* Empty if there is no such member. Free it before the archive. */
Chunks *chunks_open(Archive *archive, const char *stem, GError **error);
void chunks_free(Chunks *chunks);
uint64_t chunks_size(const Chunks *chunks);
/* Reads exactly `size` bytes. Each member's checksum is verified as it ends. */
bool chunks_read(Chunks *chunks, uint8_t *bytes, size_t size, GError **error);
