/* Pictures of 8-bit pixels, as a board's frame buffer holds them. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "pattern/pattern.h"

#define BL_IMAGE_MAX_SIDE 4096

typedef struct {
    size_t width, height;
    uint8_t pixels[]; /* R, G and B of each, row by row from the top */
} BlImage;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlImage, g_free)

/* The caller frees it with g_free. */
BlImage *bl_image_draw(BlPattern pattern, const BlCanvas *canvas, size_t width, size_t height);
const uint8_t *bl_image_row(const BlImage *image, size_t row);

/* Any kind of PNG, with what is transparent turned black. */
BlImage *bl_image_read_png(const char *path, GError **error);
bool bl_image_write_png(const BlImage *image, FILE *stream, GError **error);
