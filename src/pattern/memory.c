#include "pattern/memory.h"

static unsigned word(const uint8_t *pixel, unsigned bits)
{
    const unsigned top = (1U << bits) - 1;
    unsigned packed = 0;
    for (size_t i = 0; i < BL_PRIMARIES; i++)
        packed = packed << bits | (pixel[i] * top + UINT8_MAX / 2) / UINT8_MAX;
    return packed;
}

void bl_memory_write(const BlImage *image, BlMemoryFormat format, unsigned bits, const char *title,
                     FILE *stream)
{
    static const char *const COMMENT[] = {
        [BL_MEMORY_READMEMH] = "//", [BL_MEMORY_MIF] = "--", [BL_MEMORY_COE] = ";"};
    const size_t count = image->width * image->height;
    const unsigned word_bits = BL_PRIMARIES * bits;
    const int digits = (int)(word_bits + 3) / 4;
    fprintf(stream, "%s Burstlock pattern memory, version 1: %s\n", COMMENT[format], title);
    fprintf(stream, "%s Address = row * %zu + pixel, for %zu rows; data = {red, green, blue}, %u bits each\n",
            COMMENT[format], image->width, image->height, bits);
    if (format == BL_MEMORY_MIF)
        fprintf(stream, "DEPTH = %zu;\nWIDTH = %u;\nADDRESS_RADIX = DEC;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n",
                count, word_bits);
    else if (format == BL_MEMORY_COE)
        fputs("memory_initialization_radix=16;\nmemory_initialization_vector=\n", stream);

    for (size_t address = 0; address < count; address++) {
        const unsigned data = word(image->pixels + address * BL_PRIMARIES, bits);
        if (format == BL_MEMORY_MIF)
            fprintf(stream, "%zu : %0*X;\n", address, digits, data);
        else if (format == BL_MEMORY_COE)
            fprintf(stream, "%0*X%c\n", digits, data, address + 1 < count ? ',' : ';');
        else
            fprintf(stream, "%0*X\n", digits, data);
    }
    if (format == BL_MEMORY_MIF)
        fputs("END;\n", stream);
}
