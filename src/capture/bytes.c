#include "capture/bytes.h"

#include <string.h>

void bl_bytes_add(GByteArray *bytes, uint64_t value, size_t size)
{
    const uint64_t little = GUINT64_TO_LE(value);
    g_byte_array_append(bytes, (const uint8_t *)&little, size);
}

void bl_bytes_add_text(GByteArray *bytes, const char *text)
{
    g_byte_array_append(bytes, (const uint8_t *)text, strlen(text));
}

void bl_bytes_add_floats(GByteArray *bytes, const float *values, size_t count)
{
    if (G_BYTE_ORDER == G_LITTLE_ENDIAN) {
        g_byte_array_append(bytes, (const uint8_t *)values, count * sizeof *values);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        bl_bytes_add(bytes, bits, sizeof bits);
    }
}
