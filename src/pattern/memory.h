/* An image as the initial contents of an FPGA's memory: one word a pixel, row by row, with red in the
 * highest bits. */
#pragma once

#include "pattern/image.h"

typedef enum {
    BL_MEMORY_READMEMH, /* for Verilog's $readmemh */
    BL_MEMORY_MIF,      /* for Quartus */
    BL_MEMORY_COE,      /* for Vivado */
} BlMemoryFormat;

/* `bits` is for each of R, G and B, from 1 to 8. `title` is one line, and goes in a comment. */
void bl_memory_write(const BlImage *image, BlMemoryFormat format, unsigned bits, const char *title,
                     FILE *stream);
