#include "lock/tape.h"

#include <string.h>
#include <sys/mman.h>

#include "dsp/kernels.h"

#define LEAST_CAPACITY 65536
#define HUGE_PAGE ((size_t)2 << 20)
/* Lock holds back two fields at first. Room for them is taken at once, and used only as they come. */
#define HELD_S 0.05

static float *moved(float *samples, size_t count, size_t capacity)
{
    const size_t bytes = (capacity * sizeof(float) + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    float *room = g_aligned_alloc(1, bytes, HUGE_PAGE);
#ifdef MADV_HUGEPAGE
    /* Faulting it in by small pages would be a quarter of the time that a short capture takes. */
    madvise(room, bytes, MADV_HUGEPAGE);
#endif
    if (samples)
        memcpy(room, samples, count * sizeof(float));
    g_aligned_free(samples);
    return room;
}

void bl_tape_init(BlTape *tape, double rate_hz, bool with_luma)
{
    const size_t capacity = (size_t)(HELD_S * rate_hz) + LEAST_CAPACITY;
    *tape = (BlTape){.rate_hz = rate_hz,
                     .per_us = rate_hz / 1e6,
                     .sign = 1,
                     .capacity = capacity,
                     .samples = moved(NULL, 0, capacity),
                     .luma = with_luma ? moved(NULL, 0, capacity) : NULL,
                     .marks = g_array_new(false, false, sizeof(BlTapeMark))};
}

void bl_tape_clear(BlTape *tape)
{
    g_aligned_free(tape->samples);
    g_aligned_free(tape->luma);
    g_array_unref(tape->marks);
}

void bl_tape_rewind(BlTape *tape)
{
    tape->first = tape->end = 0;
    g_array_set_size(tape->marks, 0);
}

int64_t bl_tape_extend(BlTape *tape, size_t count)
{
    const size_t held = (size_t)(tape->end - tape->first), needed = held + count + BL_KERNEL_PAD;
    if (needed > tape->capacity) {
        tape->capacity = needed + needed / 2;
        tape->samples = moved(tape->samples, held, tape->capacity);
        if (tape->luma)
            tape->luma = moved(tape->luma, held, tape->capacity);
    }
    tape->end += (int64_t)count;
    memset(bl_tape_at(tape, tape->end), 0, BL_KERNEL_PAD * sizeof(float));
    if (tape->luma)
        memset(bl_tape_luma_at(tape, tape->end), 0, BL_KERNEL_PAD * sizeof(float));
    return tape->end - (int64_t)count;
}

/* The place of the first mark at or after `index`. */
static size_t mark_from(const BlTape *tape, int64_t index)
{
    size_t low = 0, high = tape->marks->len;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (g_array_index(tape->marks, BlTapeMark, middle).index < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void bl_tape_release(BlTape *tape, int64_t index)
{
    index = MIN(index, tape->end);
    /* Slide only when it frees more than it moves. */
    if (index - tape->first < MAX(LEAST_CAPACITY / 2, (tape->end - index) / 2))
        return;
    const size_t bytes = (size_t)(tape->end - index + BL_KERNEL_PAD) * sizeof(float);
    memmove(tape->samples, bl_tape_at(tape, index), bytes);
    if (tape->luma)
        memmove(tape->luma, bl_tape_luma_at(tape, index), bytes);
    tape->first = index;
    g_array_remove_range(tape->marks, 0, (guint)mark_from(tape, index));
}

void bl_tape_flip(BlTape *tape)
{
    tape->sign = -tape->sign;
    for (int64_t i = 0; i < tape->end - tape->first; i++) {
        tape->samples[i] = -tape->samples[i];
        if (tape->luma)
            tape->luma[i] = -tape->luma[i];
    }
}

void bl_tape_mark(BlTape *tape, BlTapeMark mark)
{
    size_t place = tape->marks->len;
    if (place > 0 && g_array_index(tape->marks, BlTapeMark, place - 1).index >= mark.index)
        place = mark_from(tape, mark.index);
    if (place < tape->marks->len && g_array_index(tape->marks, BlTapeMark, place).index == mark.index) {
        BlTapeMark *old = &g_array_index(tape->marks, BlTapeMark, place);
        old->clipped += mark.clipped;
        old->invalid |= mark.invalid;
    } else {
        g_array_insert_val(tape->marks, (guint)place, mark);
    }
}

const BlTapeMark *bl_tape_marks(const BlTape *tape, int64_t from, int64_t to, size_t *count)
{
    const size_t first = mark_from(tape, from);
    *count = mark_from(tape, to) - first;
    return *count ? &g_array_index(tape->marks, BlTapeMark, first) : NULL;
}

bool bl_tape_holds(const BlTape *tape, int64_t from, int64_t to)
{
    if (from < tape->first || to > tape->end)
        return false;
    size_t count;
    const BlTapeMark *marks = bl_tape_marks(tape, from, to, &count);
    for (size_t i = 0; i < count; i++)
        if (marks[i].invalid)
            return false;
    return true;
}
