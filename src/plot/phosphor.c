#include "plot/phosphor.h"

#include <math.h>
#include <string.h>

/* Brightness goes as this root of dwell, so that one line in six hundred can still be seen. */
#define GAMMA 3.4
#define FAINTEST 0.045

/* A float's bits are nearly its logarithm, so their top ones index a table of shades. */
#define SHADES_AN_OCTAVE_BITS 3
#define OCTAVES_UNDER 17
#define OCTAVES_OVER 4
#define SHADES ((OCTAVES_UNDER + OCTAVES_OVER) << SHADES_AN_OCTAVE_BITS)
#define MANTISSA_BITS 23

void bl_phosphor_clear(BlPhosphor *phosphor)
{
    g_free(phosphor->dwell);
    g_free(phosphor->glow);
    cairo_surface_destroy(phosphor->image);
    *phosphor = (BlPhosphor){0};
}

static size_t cells(const BlPhosphor *phosphor)
{
    return (size_t)phosphor->stride * (phosphor->height + 2);
}

bool bl_phosphor_begin(BlPhosphor *phosphor, const BlCanvas *canvas, const BlPlotGeometry *geometry,
                       int variant)
{
    const int width = (int)lround(fmin(geometry->area.width * canvas->density, BL_IMAGE_MAX_SIDE));
    const int height = (int)lround(fmin(geometry->area.height * canvas->density, BL_IMAGE_MAX_SIDE));
    if (width < 8 || height < 8)
        return false;
    if (width != phosphor->width || height != phosphor->height) {
        bl_phosphor_clear(phosphor);
        phosphor->width = width;
        phosphor->height = height;
        phosphor->stride = (width + BL_PHOSPHOR_BLOCK - 1) / BL_PHOSPHOR_BLOCK * BL_PHOSPHOR_BLOCK;
        phosphor->dwell = g_new(float, cells(phosphor));
        phosphor->image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    }
    const double bounds[] = {geometry->left, geometry->right, geometry->bottom, geometry->top};
    bool moved = variant != phosphor->variant;
    for (size_t i = 0; i < G_N_ELEMENTS(bounds); i++) {
        moved |= bounds[i] != phosphor->bounds[i];
        phosphor->bounds[i] = bounds[i];
    }
    if (moved)
        g_clear_pointer(&phosphor->glow, g_free);
    phosphor->variant = variant;
    phosphor->area = geometry->area;
    memset(phosphor->dwell, 0, cells(phosphor) * sizeof(float));
    return cairo_surface_status(phosphor->image) == CAIRO_STATUS_SUCCESS;
}

/* Taking the brighter of the two, rather than their sum, lets a sweep be drawn twice with no effect. */
static void fade_and_add(float *restrict glow, float left, const float *restrict dwell, size_t count)
{
    for (size_t i = 0; i < count; i += BL_PHOSPHOR_BLOCK) {
        for (size_t k = 0; k < BL_PHOSPHOR_BLOCK; k++) {
            /* The small loss keeps a dying glow out of the slow subnormal numbers. */
            const float faded = glow[i + k] * left - 1e-20f;
            glow[i + k] = faded > dwell[i + k] ? faded : dwell[i + k];
        }
    }
}

static const float *with_afterglow(BlPhosphor *phosphor, double time_s, double persistence_s)
{
    if (!(persistence_s > 0)) {
        g_clear_pointer(&phosphor->glow, g_free);
        return phosphor->dwell;
    }
    if (!phosphor->glow)
        phosphor->glow = g_new0(float, cells(phosphor));
    const double elapsed_s = time_s - phosphor->glow_time_s;
    fade_and_add(phosphor->glow, elapsed_s >= 0 ? (float)exp(-GAMMA * elapsed_s / persistence_s) : 0,
                 phosphor->dwell, cells(phosphor));
    phosphor->glow_time_s = time_s;
    return phosphor->glow;
}

static uint32_t shade_of(const BlCanvas *canvas, double octaves)
{
    const BlColour cool = bl_canvas_colour(canvas, BL_INK_PHOSPHOR),
                   hot = bl_canvas_colour(canvas, BL_INK_HOT);
    const double brightness = exp2(octaves / GAMMA), heat = CLAMP(octaves / OCTAVES_OVER, 0, 1) * 0.8;
    const double alpha = 255 * CLAMP((brightness - FAINTEST) / (1 - FAINTEST), 0, 1);
    return (uint32_t)lround(alpha) << 24 |
           (uint32_t)lround(alpha * (cool.red + heat * (hot.red - cool.red))) << 16 |
           (uint32_t)lround(alpha * (cool.green + heat * (hot.green - cool.green))) << 8 |
           (uint32_t)lround(alpha * (cool.blue + heat * (hot.blue - cool.blue)));
}

static inline int32_t logarithm(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits / (1 << (MANTISSA_BITS - SHADES_AN_OCTAVE_BITS));
}

void bl_phosphor_show(BlPhosphor *phosphor, const BlCanvas *canvas, double full, double time_s,
                      double persistence_s)
{
    uint32_t shades[SHADES];
    for (int i = 0; i < SHADES; i++)
        shades[i] = shade_of(canvas, (double)i / (1 << SHADES_AN_OCTAVE_BITS) - OCTAVES_UNDER);
    const int32_t darkest = logarithm((float)ldexp(full, -OCTAVES_UNDER));
    const float *light = with_afterglow(phosphor, time_s, persistence_s);

    cairo_surface_flush(phosphor->image);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(phosphor->image);
    const size_t pixel_stride = cairo_image_surface_get_stride(phosphor->image) / sizeof *pixels;
    const int width = phosphor->width;
    for (int row = 0; row < phosphor->height; row++, light += phosphor->stride, pixels += pixel_stride) {
        for (int x = 0; x < width; x++) {
            const int32_t shade = MAX(logarithm(light[x]) - darkest, 0);
            pixels[x] = shades[MIN(shade, SHADES - 1)];
        }
    }
    cairo_surface_mark_dirty(phosphor->image);
    bl_canvas_image(canvas, phosphor->image, phosphor->area);
}

double bl_phosphor_dither(size_t index, int dimension)
{
    /* The two inverse powers of the plastic number. */
    const double value = 0.5 + (double)index * (dimension == 0 ? 0.7548776662466927 : 0.5698402909980532);
    return value - floor(value);
}
