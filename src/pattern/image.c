#include "pattern/image.h"

#include <math.h>
#include <png.h>
#include <string.h>

static BlImage *image_new(size_t width, size_t height)
{
    BlImage *image = g_malloc0(sizeof *image + width * height * BL_PRIMARIES);
    image->width = width;
    image->height = height;
    return image;
}

BlImage *bl_image_draw(BlPattern pattern, const BlCanvas *canvas, size_t width, size_t height)
{
    BlImage *image = image_new(width, height);
    const size_t bands = bl_pattern_band_count(pattern), stride = width * BL_PRIMARIES;
    const double pixel_us = (canvas->end_us - canvas->start_us) / width;
    for (size_t y = 0; y < height; y++) {
        uint8_t *row = image->pixels + y * stride;
        const size_t band = y * bands / height;
        if (y > 0 && band == (y - 1) * bands / height) {
            memcpy(row, row - stride, stride);
            continue;
        }
        for (size_t x = 0; x < width; x++) {
            const BlRgb colour =
                bl_pattern_colour(pattern, band, canvas, canvas->start_us + (x + 0.5) * pixel_us);
            for (size_t i = 0; i < BL_PRIMARIES; i++)
                row[x * BL_PRIMARIES + i] = (uint8_t)lround(255 * CLAMP(colour.level[i], 0, 1));
        }
    }
    return image;
}

const uint8_t *bl_image_row(const BlImage *image, size_t row)
{
    return image->pixels + row * image->width * BL_PRIMARIES;
}

static BlImage *refuse_png(const char *path, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                "cannot read %s (%s); give a PNG file of at most %d by %d pixels", name, cause,
                BL_IMAGE_MAX_SIDE, BL_IMAGE_MAX_SIDE);
    return NULL;
}

BlImage *bl_image_read_png(const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return refuse_png(path, "no such regular file", error);
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, path))
        return refuse_png(path, png.message, error);
    if (png.width > BL_IMAGE_MAX_SIDE || png.height > BL_IMAGE_MAX_SIDE) {
        png_image_free(&png);
        return refuse_png(path, "too large", error);
    }
    png.format = PNG_FORMAT_RGB;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    g_autoptr(BlImage) image = image_new(png.width, png.height);
    if (!png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
        return refuse_png(path, png.message, error);
    return g_steal_pointer(&image);
}

bool bl_image_write_png(const BlImage *image, FILE *stream, GError **error)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    if (png_image_write_to_stdio(&png, stream, false, image->pixels, 0, NULL))
        return true;
    g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT, "cannot write the PNG (%s); check that the disk has room",
                png.message);
    return false;
}
