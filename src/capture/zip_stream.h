/* A zip archive written front to back. libzip would hold every member until the archive is closed. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct BlZipStream BlZipStream;

BlZipStream *bl_zip_stream_new(FILE *stream);
void bl_zip_stream_free(BlZipStream *zip);

/* One member, of less than 4 GiB. The archive itself may be of any size. */
void bl_zip_stream_add(BlZipStream *zip, const char *name, const uint8_t *data, size_t size, bool compress);
void bl_zip_stream_add_text(BlZipStream *zip, const char *name, const char *text);
/* Writes the directory. */
void bl_zip_stream_finish(BlZipStream *zip);
