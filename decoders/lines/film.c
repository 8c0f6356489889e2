#include "lines/film.h"

#include <math.h>

#define MARGIN_US 2.0

void bl_film_init(BlFilm *film)
{
    *film = (BlFilm){.lines = g_array_new(false, false, sizeof(BlFrameLine))};
}

void bl_film_clear(BlFilm *film)
{
    g_array_unref(film->lines);
    bl_frame_free(film->still);
}

static size_t oldest(const BlFilm *film)
{
    return film->lines->len - MIN(film->lines->len, film->keep);
}

void bl_film_add(BlFilm *film, const BlTape *tape, const BlLine *line, const BlBurst *burst)
{
    if (line->ordinary)
        film->blanking = line->edge.blanking;
    if (line->start - MARGIN_US * tape->per_us - 1 < (double)tape->first ||
        line->start + film->period + 1 >= (double)tape->end)
        return;
    const double radians = 2 * G_PI * film->subcarrier_hz / tape->rate_hz;
    const BlFrameLine frame_line = {
        .start = line->start,
        .number = line->number,
        .field = line->field,
        .blanking_mv = film->blanking,
        .has_burst = burst->usable,
        .v_sign = burst->v_sign,
        .carrier_rad = burst->usable ? burst->axis_rad + radians * (line->start - line->burst_at) : 0};
    g_array_append_val(film->lines, frame_line);
    g_array_remove_range(film->lines, 0, (guint)oldest(film));
}

int64_t bl_film_needs(const BlFilm *film, const BlTape *tape)
{
    if (film->lines->len == 0)
        return tape->end;
    return (int64_t)(g_array_index(film->lines, BlFrameLine, 0).start - MARGIN_US * tape->per_us - 1);
}

static BlFrame *develop(const BlFilm *film, const BlTape *tape)
{
    const int64_t from = bl_film_needs(film, tape);
    const double last_start = g_array_index(film->lines, BlFrameLine, film->lines->len - 1).start;
    const int64_t to = MIN(tape->end, (int64_t)(last_start + film->period + MARGIN_US * tape->per_us));
    BlFrame *frame = g_new(BlFrame, 1);
    *frame = (BlFrame){.rate_hz = tape->rate_hz,
                       .subcarrier_hz = film->subcarrier_hz,
                       .line_samples = film->period,
                       .count = (size_t)(to - from),
                       .samples_mv = g_new(float, (size_t)(to - from)),
                       .line_count = film->lines->len,
                       .lines = g_memdup2(film->lines->data, film->lines->len * sizeof(BlFrameLine))};
    bl_kernels()->scale(bl_tape_at(tape, from), (float)film->scale, 0, frame->samples_mv, frame->count);
    for (size_t i = 0; i < frame->line_count; i++) {
        frame->lines[i].start -= (double)from;
        frame->lines[i].blanking_mv *= (float)film->scale;
    }
    return frame;
}

void bl_film_freeze(BlFilm *film, const BlTape *tape)
{
    if (film->lines->len == 0)
        return;
    bl_frame_free(film->still);
    film->still = develop(film, tape);
    g_array_set_size(film->lines, 0);
}

BlFrame *bl_film_frame(const BlFilm *film, const BlTape *tape)
{
    if (film->lines->len > 0)
        return develop(film, tape);
    if (!film->still)
        return NULL;
    BlFrame *copy = g_memdup2(film->still, sizeof *copy);
    copy->samples_mv = g_memdup2(copy->samples_mv, copy->count * sizeof(float));
    copy->lines = g_memdup2(copy->lines, copy->line_count * sizeof(BlFrameLine));
    return copy;
}
