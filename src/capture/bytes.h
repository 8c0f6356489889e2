/* Little-endian fields, as zip, WAV and raw files all store them. */
#pragma once

#include <glib.h>
#include <stdint.h>

void bl_bytes_add(GByteArray *bytes, uint64_t value, size_t size);
void bl_bytes_add_text(GByteArray *bytes, const char *text);
void bl_bytes_add_floats(GByteArray *bytes, const float *values, size_t count);
