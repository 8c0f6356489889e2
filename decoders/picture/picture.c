/* Lines placed on a raster and turned to RGB. There is no gain control, so a wrong level shows. */
#include "core/picture.h"

#include <math.h>
#include <string.h>

#define BLOCK 4 /* pixels worked on at once, which the compiler turns into vector instructions */

/* Heights count from line 1: in lines, or in half lines when interlaced. */
typedef struct {
    bool interlaced, numbered;
    int period;     /* of the heights */
    int top, count; /* the rows shown; they wrap round */
} Raster;

typedef struct {
    float gain, lift; /* from mV of luma to 0..255 */
    float red_v, green_u, green_v, blue_u;
} Matrix;

typedef struct {
    BlPicture *picture;
    Matrix matrix;
    bool delay_line;
    size_t count;           /* samples in a line, in whole blocks */
    float *u, *v;           /* the chroma to show */
    float *last_u, *last_v; /* that of the line before */
    uint32_t *pixels;
} Painter;

int bl_frame_length(const BlObservation *observation)
{
    const double lines = 2 * observation->raster.field_lines.value;
    return lines >= 100 && lines <= 2 * BL_MAX_LINE ? (int)lround(lines) : observation->signal.system->lines;
}

static Raster raster_of(const BlObservation *observation, bool pulse_cross)
{
    const BlSystem *system = observation->signal.system;
    const BlFrame *frame = observation->frame;
    const int length = bl_frame_length(observation);
    Raster raster = {.numbered = frame->lines[frame->line_count - 1].number > 0};
    raster.interlaced = raster.numbered && length % 2 == 1 && length <= BL_MAX_LINE;
    raster.period = raster.interlaced ? length : MIN((length + 1) / 2, BL_MAX_LINE);
    raster.count = raster.period;
    if (!raster.numbered)
        return raster;

    const int halves_a_row = raster.interlaced ? 1 : 2;
    const int blanking_start = 2 * (system->first_broad_line - 1) - system->vertical_pulses;
    if (pulse_cross) {
        raster.top =
            (raster.period + (blanking_start + system->blanked_lines) / halves_a_row + raster.period / 2) %
            raster.period;
    } else {
        /* Blanking ends in the middle of the top row. */
        raster.top = (blanking_start + 2 * system->blanked_lines - 1) / halves_a_row;
        raster.count -= (2 * system->blanked_lines - 1) / halves_a_row;
    }
    return raster;
}

/* It may be beyond the last row. */
static int row_of(const Raster *raster, const BlFrame *frame, size_t index)
{
    const int number = frame->lines[index].number;
    if (!raster->numbered)
        return (int)(index % (size_t)raster->period);
    if (number <= 0)
        return raster->count;
    const int height = (raster->interlaced ? 2 : 1) * (number - 1);
    return (height + raster->period - raster->top) % raster->period;
}

static Matrix matrix_of(const BlSystem *system, const BlPictureOptions *options)
{
    const double black_mv = options->pulse_cross ? -system->sync_mv : options->black_mv;
    const double gain = 255 / (system->white_mv - black_mv);
    const BlYuv red = bl_yuv(1, 0, 0), green = bl_yuv(0, 1, 0), blue = bl_yuv(0, 0, 1);
    const double red_v = gain * (1 - red.y) / red.v, blue_u = gain * (1 - blue.y) / blue.u;
    return (Matrix){
        .gain = (float)gain,
        .lift = (float)(0.5 - gain * black_mv),
        .red_v = (float)red_v,
        .green_u = (float)(-blue_u * blue.y / green.y),
        .green_v = (float)(-red_v * red.y / green.y),
        .blue_u = (float)blue_u,
    };
}

typedef float Floats __attribute__((vector_size(BLOCK * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(BLOCK * sizeof(int32_t))));

/* NaN gives 0. */
static inline Integers to_byte(Floats value)
{
    const Integers over = value > 255, within = (value > 0) & ~over;
    return __builtin_convertvector((Floats)((Integers)value & within), Integers) | (over & 255);
}

static void to_rgb(const Matrix *matrix, const float *y_mv, const float *u_mv, const float *v_mv,
                   uint32_t *pixels, size_t count)
{
    const Matrix m = *matrix;
    for (size_t i = 0; i < count; i += BLOCK) {
        Floats y, u, v;
        memcpy(&y, y_mv + i, sizeof y);
        memcpy(&u, u_mv + i, sizeof u);
        memcpy(&v, v_mv + i, sizeof v);
        y = y * m.gain + m.lift;
        const Integers rgb = ~0xffffff | to_byte(y + m.red_v * v) << 16 |
                             to_byte(y + m.green_u * u + m.green_v * v) << 8 | to_byte(y + m.blue_u * u);
        memcpy(pixels + i, &rgb, sizeof rgb);
    }
}

/* Mixes in `share` of the line before, as PAL's delay line does, and remembers this one. */
static void delay(const float *restrict in, float sign, float share, float *restrict last,
                  float *restrict out, size_t count)
{
    for (size_t i = 0; i < count; i += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++) {
            out[i + k] = (1 - share) * sign * in[i + k] + share * last[i + k];
            last[i + k] = sign * in[i + k];
        }
    }
}

static void paint_line(Painter *painter, const BlComponents *components, int v_sign, bool follows_colour)
{
    const float share = painter->delay_line && follows_colour ? 0.5f : 0;
    delay(components->u_mv, 1, share, painter->last_u, painter->u, painter->count);
    delay(components->v_mv, (float)v_sign, share, painter->last_v, painter->v, painter->count);
    to_rgb(&painter->matrix, components->y_mv, painter->u, painter->v, painter->pixels, painter->count);
}

/* The samples of a line that are shown; they wrap round. */
static void columns_of(const BlSystem *system, const BlComponents *components, bool pulse_cross, int *left,
                       int *width)
{
    const double count = (double)components->count;
    /* Blanking keeps its share of a line that is not of the standard's length. */
    const double per_us = count * system->line_hz * 1e-6, sync = -components->start_us / components->step_us;
    const double from = sync + system->blanking_end_us * per_us;
    const double blanked = (system->blanking_end_us + system->front_porch_us) * per_us;
    *left = (int)lround(pulse_cross ? from + (count - blanked) / 2 : from) % (int)count;
    *width = pulse_cross ? (int)count : MAX((int)lround(count - blanked), 1);
}

/* The latest line for each row, or -1. */
static ptrdiff_t *choose_lines(const Raster *raster, const BlFrame *frame)
{
    ptrdiff_t *chosen = g_new(ptrdiff_t, raster->count);
    for (int row = 0; row < raster->count; row++)
        chosen[row] = -1;
    for (size_t i = 0; i < frame->line_count; i++) {
        const int row = row_of(raster, frame, i);
        if (row < raster->count)
            chosen[row] = (ptrdiff_t)i;
    }
    return chosen;
}

static void paint_rows(Painter *painter, BlDemodulator *demodulator, const BlFrame *frame,
                       const Raster *raster, int left, int line_width)
{
    BlPicture *picture = painter->picture;
    g_autofree ptrdiff_t *chosen = choose_lines(raster, frame);
    const int before_wrap = MIN(picture->width, line_width - left);
    bool colour_before = false;
    for (size_t i = 0; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        const int row = row_of(raster, frame, i);
        const bool shown = row < raster->count && chosen[row] == (ptrdiff_t)i;
        if (shown) {
            const BlComponents components = bl_demodulate(demodulator, line);
            paint_line(painter, &components, line->v_sign, colour_before && line->has_burst);
            uint32_t *out = picture->pixels + (size_t)row * picture->width;
            memcpy(out, painter->pixels + left, before_wrap * sizeof *out);
            memcpy(out + before_wrap, painter->pixels, (picture->width - before_wrap) * sizeof *out);
            picture->row_lines[row] = line->number;
            picture->rows_decoded++;
        }
        colour_before = shown && line->has_burst;
    }
}

/* Where the record holds only one of the two fields, its lines are shown twice. */
static void double_lone_field(BlPicture *picture)
{
    for (int row = picture->height - 1; row > 0; row--) {
        uint32_t *out = picture->pixels + (size_t)row * picture->width;
        if (picture->row_lines[row] == 0) {
            memcpy(out, out - picture->width, picture->width * sizeof *out);
            picture->row_lines[row] = picture->row_lines[row - 1];
        }
    }
}

BlPicture *bl_picture_decode(const BlObservation *observation, const BlPictureOptions *options)
{
    const BlFrame *frame = observation->frame;
    if (!frame || frame->line_count == 0)
        return NULL;
    const BlSystem *system = observation->signal.system;
    const Raster raster = raster_of(observation, options->pulse_cross);
    g_autoptr(BlDemodulator) demodulator = bl_demodulator_new(frame);
    const BlComponents first = bl_demodulate(demodulator, &frame->lines[0]);

    BlPicture *picture = g_new0(BlPicture, 1);
    int left;
    columns_of(system, &first, options->pulse_cross, &left, &picture->width);
    picture->height = raster.count;
    picture->pixels = g_new0(uint32_t, (size_t)picture->width * picture->height);
    picture->row_lines = g_new0(int, picture->height);

    const size_t count = (first.count + BLOCK - 1) / BLOCK * BLOCK;
    float *chroma = g_new0(float, 4 * count);
    uint32_t *pixels = g_new(uint32_t, count);
    Painter painter = {
        .picture = picture,
        .matrix = matrix_of(system, options),
        /* The delay line would hide the burst's swing, which is what the cross is there to show. */
        .delay_line = observation->signal.burst_alternates && !options->pulse_cross,
        .count = count,
        .u = chroma,
        .v = chroma + count,
        .last_u = chroma + 2 * count,
        .last_v = chroma + 3 * count,
        .pixels = pixels,
    };
    paint_rows(&painter, demodulator, frame, &raster, left, (int)first.count);
    g_free(chroma);
    g_free(pixels);
    if (raster.interlaced)
        double_lone_field(picture);
    return picture;
}

void bl_picture_free(BlPicture *picture)
{
    if (!picture)
        return;
    g_free(picture->pixels);
    g_free(picture->row_lines);
    g_free(picture);
}
