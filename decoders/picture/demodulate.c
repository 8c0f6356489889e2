/* A line is resampled to four samples a subcarrier cycle. There a binomial band-pass c is
 * U sin(a) + V cos(a), its slope is U cos(a) - V sin(a), and what it leaves is luma. */
#include <math.h>
#include <string.h>

#include "core/picture.h"
#include "dsp/resample.h"

#define START_US (-1.0) /* in the front porch, so that the picture is all on one line */
#define BURST_S 6.7e-6  /* about its middle, where the phase was taken */
#define MARGIN 8        /* samples on each side for the filters to settle in */
#define MONOCHROME_SAMPLES 912
#define MOST_SAMPLES 4096
/* Samples are worked on in blocks of one cycle, which the compiler turns into vector instructions. */
#define CYCLE 4

struct BlDemodulator {
    const BlFrame *frame;
    BlResampler *resampler;
    double step;  /* in the frame's samples */
    size_t count; /* in a line */
    size_t span;  /* with the margins, in whole cycles */
    float *store;
    float *composite, *band, *y, *u, *v, *raw_u, *raw_v; /* each with a cycle to spare at either end */
};

static BlKernel kernel_for(double step)
{
    /* Going down in rate, it is enough to stop what would fold onto the subcarrier. */
    return step > 1.5 ? (BlKernel){.length = 11 * step, .cutoff = 0.5 / step} : BL_KERNEL_FLAT;
}

BlDemodulator *bl_demodulator_new(const BlFrame *frame)
{
    BlDemodulator *demodulator = g_new(BlDemodulator, 1);
    demodulator->frame = frame;
    demodulator->step = frame->subcarrier_hz > 0 ? frame->rate_hz / (CYCLE * frame->subcarrier_hz)
                                                 : frame->line_samples / MONOCHROME_SAMPLES;
    demodulator->resampler = bl_resampler_new(kernel_for(demodulator->step));
    demodulator->count = (size_t)fmin(fmax(round(frame->line_samples / demodulator->step), 1), MOST_SAMPLES);
    demodulator->span = (demodulator->count + 2 * MARGIN + CYCLE - 1) / CYCLE * CYCLE;

    float **const rows[] = {&demodulator->composite, &demodulator->band,  &demodulator->y,    &demodulator->u,
                            &demodulator->v,         &demodulator->raw_u, &demodulator->raw_v};
    const size_t stride = demodulator->span + 2 * CYCLE;
    demodulator->store = g_new0(float, G_N_ELEMENTS(rows) * stride);
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        *rows[i] = demodulator->store + i * stride + CYCLE;
    return demodulator;
}

void bl_demodulator_free(BlDemodulator *demodulator)
{
    if (!demodulator)
        return;
    bl_resampler_free(demodulator->resampler);
    g_free(demodulator->store);
    g_free(demodulator);
}

static void band_pass(const float *restrict in, float *restrict out, size_t count)
{
    for (const float *end = in + count; in < end; in += CYCLE, out += CYCLE)
        for (int k = 0; k < CYCLE; k++)
            out[k] = (6 * in[k] - 4 * (in[k - 2] + in[k + 2]) + in[k - 4] + in[k + 4]) / 16;
}

static void subtract(const float *restrict in, const float *restrict band, float level, float *restrict out,
                     size_t count)
{
    for (size_t i = 0; i < count; i += CYCLE)
        for (size_t k = 0; k < CYCLE; k++)
            out[i + k] = in[i + k] - band[i + k] - level;
}

static void detect(const float *restrict band, double first_rad, float *restrict u, float *restrict v,
                   size_t count)
{
    const float s = (float)sin(first_rad), c = (float)cos(first_rad);
    const float sines[CYCLE] = {s, c, -s, -c}, cosines[CYCLE] = {c, -s, -c, s};
    for (const float *end = band + count; band < end; band += CYCLE, u += CYCLE, v += CYCLE) {
        for (int k = 0; k < CYCLE; k++) {
            const float slope = (band[k + 1] - band[k - 1]) / 2;
            u[k] = band[k] * sines[k] + slope * cosines[k];
            v[k] = band[k] * cosines[k] - slope * sines[k];
        }
    }
}

/* Its null takes out the ripple at twice the subcarrier that is left on transitions. */
static void smooth(const float *restrict in, float *restrict out, size_t count)
{
    for (const float *end = in + count; in < end; in += CYCLE, out += CYCLE)
        for (int k = 0; k < CYCLE; k++)
            out[k] = (2 * in[k] + in[k - 1] + in[k + 1]) / 4;
}

/* The subcarrier's frequency from this burst to the next, over the frame's. It follows a tape or a disc whose
 * speed wavers, where one frequency for the frame would turn the hue along each line. */
static double speed_of(const BlFrame *frame, const BlFrameLine *line)
{
    const BlFrameLine *next = line + 1;
    if (next == frame->lines + frame->line_count || !line->has_burst || !next->has_burst ||
        !(frame->subcarrier_hz > 0))
        return 1;
    const double expected_rad =
        2 * G_PI * frame->subcarrier_hz * (next->start - line->start) / frame->rate_hz;
    return 1 + remainder(next->carrier_rad - line->carrier_rad - expected_rad, 2 * G_PI) / expected_rad;
}

BlComponents bl_demodulate(BlDemodulator *demodulator, const BlFrameLine *line)
{
    const BlFrame *frame = demodulator->frame;
    const size_t span = demodulator->span;
    const double speed = speed_of(frame, line), step = demodulator->step / speed;
    const double first = START_US * 1e-6 * frame->rate_hz - MARGIN * step;
    bl_resample(demodulator->resampler, frame->samples_mv, frame->count, line->start + first, step,
                demodulator->composite, span);

    if (line->has_burst && frame->subcarrier_hz > 0) {
        band_pass(demodulator->composite, demodulator->band, span);
        const double first_s = BURST_S + speed * (first / frame->rate_hz - BURST_S);
        detect(demodulator->band, line->carrier_rad + 2 * G_PI * frame->subcarrier_hz * first_s,
               demodulator->raw_u, demodulator->raw_v, span);
        smooth(demodulator->raw_u, demodulator->u, span);
        smooth(demodulator->raw_v, demodulator->v, span);
    } else {
        memset(demodulator->band, 0, span * sizeof(float));
        memset(demodulator->u, 0, span * sizeof(float));
        memset(demodulator->v, 0, span * sizeof(float));
    }
    subtract(demodulator->composite, demodulator->band, line->blanking_mv, demodulator->y, span);
    return (BlComponents){
        .start_us = START_US,
        .step_us = step * 1e6 / frame->rate_hz,
        .count = demodulator->count,
        .y_mv = demodulator->y + MARGIN,
        .u_mv = demodulator->u + MARGIN,
        .v_mv = demodulator->v + MARGIN,
    };
}
