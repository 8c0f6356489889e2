#include "plot/vector_beam.h"

#include <math.h>
#include <string.h>

#include "core/picture.h"

#define FROM_US 4.95 /* after the sync, whose edges are not chroma */
#define STRIDE 2     /* between the samples that the beam passes through: chroma is narrow */
#define MOST_DOTS 256
#define BORDER 2
#define LANES BL_PHOSPHOR_BLOCK

typedef struct {
    float x, y;
} Point;

typedef struct {
    BlPhosphor *phosphor;
    Point centre, gain; /* from mV to pixels */
    float spacing;      /* between the dots of a stroke, in pixels */
    float dose;
} Beam;

/* Shared among the four pixels around it. */
static inline void add_dot(const Beam *beam, Point at, float dose)
{
    const BlPhosphor *phosphor = beam->phosphor;
    if (!(at.x >= BORDER && at.y >= BORDER && at.x < (float)(phosphor->width - BORDER - 1) &&
          at.y < (float)(phosphor->height - BORDER - 1)))
        return;
    const int x = (int)at.x, y = (int)at.y;
    const float right = at.x - (float)x, lower = dose * (at.y - (float)y), upper = dose - lower;
    float *cell = phosphor->dwell + (ptrdiff_t)y * phosphor->stride + x;
    cell[0] += upper * (1 - right);
    cell[1] += upper * right;
    cell[phosphor->stride] += lower * (1 - right);
    cell[phosphor->stride + 1] += lower * right;
}

/* The Catmull-Rom curve between b and c. */
static inline float between(float a, float b, float c, float d, float t)
{
    return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

static void sweep_line(const Beam *beam, const BlComponents *line, int v_sign, size_t pass)
{
    const float shift = (float)bl_phosphor_dither(pass, 0), v_gain = beam->gain.y * (float)v_sign;
    const size_t first = (size_t)((FROM_US - line->start_us) / line->step_us) + pass / 2 % STRIDE;
    Point p[4] = {{0}};
    for (size_t i = first, known = 0; i < line->count; i += STRIDE, known++) {
        p[0] = p[1];
        p[1] = p[2];
        p[2] = p[3];
        p[3] =
            (Point){beam->centre.x + beam->gain.x * line->u_mv[i], beam->centre.y + v_gain * line->v_mv[i]};
        if (known < 3)
            continue;
        const float length = fabsf(p[2].x - p[1].x) + fabsf(p[2].y - p[1].y);
        if (!(length > beam->spacing)) {
            add_dot(beam, p[1], beam->dose);
            continue;
        }
        const int dots = (int)MIN(length / beam->spacing + 1, MOST_DOTS);
        const float step = 1 / (float)dots;
        for (int k = 0; k < dots; k++) {
            const float t = ((float)k + shift) * step;
            add_dot(beam,
                    (Point){between(p[0].x, p[1].x, p[2].x, p[3].x, t),
                            between(p[0].y, p[1].y, p[2].y, p[3].y, t)},
                    beam->dose * step);
        }
    }
}

static void blur_run(const float *restrict in, ptrdiff_t apart, float *restrict out, int count)
{
    for (const float *end = in + count; in < end; in += LANES, out += LANES)
        for (int k = 0; k < LANES; k++)
            out[k] = 0.6f * in[k] + 0.2f * (in[k - apart] + in[k + apart]);
}

/* Gives the spot its size. Rows are blurred across into a window of three, and from there down. */
static void blur(BlPhosphor *phosphor)
{
    const ptrdiff_t stride = phosphor->stride;
    float *window = g_new0(float, 3 * stride);
    for (ptrdiff_t row = 1; row < phosphor->height; row++) {
        memmove(window, window + stride, 2 * stride * sizeof(float));
        blur_run(phosphor->dwell + row * stride, 1, window + 2 * stride, phosphor->stride);
        blur_run(window + stride, stride, phosphor->dwell + (row - 1) * stride, phosphor->stride);
    }
    g_free(window);
}

static bool is_chosen(const BlFrameLine *line, const BlPlotSettings *settings)
{
    return line->has_burst && (settings->line <= 0 || line->number == settings->line);
}

size_t bl_vector_beam_sweep(const BlFrame *frame, const BlPlotSettings *settings,
                            const BlPlotGeometry *geometry, double density, BlPhosphor *phosphor)
{
    size_t count = 0;
    for (size_t i = 0; i < frame->line_count; i++)
        count += is_chosen(&frame->lines[i], settings);
    if (count == 0)
        return 0;

    const double across = phosphor->width / (geometry->right - geometry->left);
    const double down = phosphor->height / (geometry->bottom - geometry->top);
    Beam beam = {
        .phosphor = phosphor,
        .centre = {(float)(-geometry->left * across - 0.5), (float)(-geometry->top * down - 0.5)},
        .gain = {(float)across, (float)down},
        /* Many lines fill in the gaps between each other's dots. */
        .spacing = (float)CLAMP((double)count / 40, 0.7, 8),
    };
    g_autoptr(BlDemodulator) demodulator = bl_demodulator_new(frame);
    for (size_t i = 0; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        if (!is_chosen(line, settings))
            continue;
        const BlComponents components = bl_demodulate(demodulator, line);
        beam.dose = STRIDE / (float)(count * components.count);
        sweep_line(&beam, &components, settings->pal_overlaid ? line->v_sign : 1, i);
    }
    for (int round = 0; round < lround(fmin(density * density, 9)); round++)
        blur(phosphor);
    return count;
}
