/* Each distinct row of the picture is drawn once, on ticks. A line is that row moved by the fraction of a
 * tick at which the line begins. */
#include "generator.h"

#include <math.h>
#include <string.h>

#include "dsp/interpolate.h"
#include "dsp/kernels.h"
#include "dsp/shape.h"
#include "edge.h"
#include "pattern/image.h"
#include "sampler.h"

/* Where the line begins in a drawn row. */
#define ROW_ORIGIN (SIM_LINE_LEAD_TICKS + SIM_SINC_TAPS / 2.0)
#define BLANKING_EDGE_US 0.2

struct SimGenerator {
    const SimSetup *setup;
    double ticks_per_us, line_ticks;
    BlCanvas canvas;
    size_t row_ticks; /* of each primary; a row holds the three in turn */
    float *blank;
    GPtrArray *rows; /* from the top; like rows share one reference-counted box */
};

static float *row_new(const SimGenerator *generator)
{
    return g_rc_box_alloc0(BL_PRIMARIES * generator->row_ticks * sizeof(float));
}

static double row_time_us(const SimGenerator *generator, size_t tick)
{
    return ((double)tick - ROW_ORIGIN) / generator->ticks_per_us;
}

/* Takes a drawn row through whatever lies between the DAC and the encoder. */
static float *wire(const SimGenerator *generator, float *row, bool has_picture)
{
    const SimPicture *picture = &generator->setup->picture;
    const size_t stride = generator->row_ticks;
    for (size_t tick = 0; tick < stride; tick++) {
        const double us = row_time_us(generator, tick);
        const double shown =
            has_picture * (bl_smooth_step((us - generator->canvas.start_us) / BLANKING_EDGE_US) -
                           bl_smooth_step((us - generator->canvas.end_us) / BLANKING_EDGE_US));
        const double ripple =
            picture->ripple > 0 ? picture->ripple / 2 * sin(2 * G_PI * picture->ripple_mhz * us) : 0;
        const BlRgb drawn = {{row[tick], row[stride + tick], row[2 * stride + tick]}};
        for (size_t input = 0; input < BL_PRIMARIES; input++) {
            double level = shown * ripple + (1 - shown) * picture->blanking.level[input];
            for (size_t i = 0; i < BL_PRIMARIES; i++)
                level += picture->wiring[input].level[i] * drawn.level[i];
            row[input * stride + tick] = (float)level;
        }
    }
    return row;
}

static void draw_pattern(SimGenerator *generator)
{
    const BlPattern pattern = generator->setup->picture.pattern;
    for (size_t band = 0; band < bl_pattern_band_count(pattern); band++) {
        float *row = row_new(generator);
        for (size_t tick = 0; tick < generator->row_ticks; tick++) {
            const BlRgb colour =
                bl_pattern_colour(pattern, band, &generator->canvas, row_time_us(generator, tick));
            for (size_t i = 0; i < BL_PRIMARIES; i++)
                row[i * generator->row_ticks + tick] = (float)colour.level[i];
        }
        g_ptr_array_add(generator->rows, wire(generator, row, true));
    }
}

/* A DAC holds each pixel until the next. */
static float *draw_pixels(const SimGenerator *generator, const SimEdge *edge, const uint8_t *pixels,
                          size_t width)
{
    const BlCanvas *canvas = &generator->canvas;
    const double left = ROW_ORIGIN + canvas->start_us * generator->ticks_per_us;
    const double pitch = (canvas->end_us - canvas->start_us) * generator->ticks_per_us / width;
    float *row = row_new(generator);
    for (size_t i = 0; i < BL_PRIMARIES; i++) {
        for (size_t from = 0, to = 1; from < width; from = to++) {
            const uint8_t code = pixels[from * BL_PRIMARIES + i];
            while (to < width && pixels[to * BL_PRIMARIES + i] == code)
                to++;
            sim_edge_add_pulse(edge, left + from * pitch, left + to * pitch, code / 255.0F,
                               row + i * generator->row_ticks, generator->row_ticks);
        }
    }
    return wire(generator, row, true);
}

static bool draw_image(SimGenerator *generator, GError **error)
{
    const SimSetup *setup = generator->setup;
    g_autoptr(BlImage) image = bl_image_read_png(setup->picture.image_path, error);
    if (!image)
        return false;
    if (setup->picture.pixel_hz > 0 &&
        !bl_canvas_fit(&generator->canvas, image->width, setup->picture.pixel_hz, error))
        return false;
    SimEdge edge;
    sim_edge_init(&edge, 0);
    const size_t count = MIN(image->height, (size_t)setup->raster.field_half_lines);
    const uint8_t *above = NULL;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *pixels = bl_image_row(image, i * image->height / count);
        const bool same = above && memcmp(pixels, above, image->width * BL_PRIMARIES) == 0;
        g_ptr_array_add(generator->rows, same ? g_rc_box_acquire(generator->rows->pdata[i - 1])
                                              : draw_pixels(generator, &edge, pixels, image->width));
        above = pixels;
    }
    return true;
}

SimGenerator *sim_generator_new(const SimSetup *setup, GError **error)
{
    const SimRaster *raster = &setup->raster;
    const double tick_hz = SIM_TICKS_PER_CYCLE * setup->chip.subcarrier_hz;
    SimGenerator *generator = g_new(SimGenerator, 1);
    *generator = (SimGenerator){.setup = setup,
                                .ticks_per_us = tick_hz / 1e6,
                                .line_ticks = tick_hz / raster->line_hz,
                                .canvas = bl_canvas(raster->system),
                                .row_ticks = (size_t)(tick_hz / raster->line_hz) + 2 * SIM_SINC_TAPS,
                                .rows = g_ptr_array_new_with_free_func(g_rc_box_release)};
    if (setup->chip.synchronous && setup->chip.part.has_logic)
        generator->line_ticks = round(generator->line_ticks);
    generator->canvas.end_us = 1e6 / raster->line_hz - raster->system->front_porch_us;
    generator->canvas.legal = setup->picture.legal;
    generator->blank = wire(generator, row_new(generator), false);
    if (!setup->picture.image_path) {
        draw_pattern(generator);
    } else if (!draw_image(generator, error)) {
        sim_generator_free(generator);
        return NULL;
    }
    return generator;
}

void sim_generator_free(SimGenerator *generator)
{
    g_rc_box_release(generator->blank);
    g_ptr_array_unref(generator->rows);
    g_free(generator);
}

void sim_generator_line(const SimGenerator *generator, int64_t number, SimLine *line)
{
    const SimRaster *raster = &generator->setup->raster;
    const double begins = (double)number * generator->line_ticks, whole = floor(begins);
    line->number = number;
    line->first_tick = (int64_t)whole - SIM_LINE_LEAD_TICKS;
    line->count = (size_t)(floor((double)(number + 1) * generator->line_ticks) - whole);
    line->start = SIM_LINE_LEAD_TICKS + begins - whole;
    sim_raster_pins(raster, number, line->pins);

    const double depth = sim_raster_depth(raster, number);
    const float *row =
        depth < 0 ? generator->blank : generator->rows->pdata[(size_t)(depth * generator->rows->len)];
    float taps[SIM_SINC_TAPS];
    bl_sinc_taps(1 - (begins - whole), SIM_SINC_TAPS, taps);
    for (size_t i = 0; i < BL_PRIMARIES; i++, row += generator->row_ticks) {
        if (begins == whole)
            memcpy(line->rgb[i].at, row + SIM_SINC_TAPS / 2, line->count * sizeof(float));
        else
            bl_kernels()->fir(row, taps, SIM_SINC_TAPS, 0, line->rgb[i].at, line->count);
    }
}
