#include "lock/sync.h"

#include <math.h>

#define SEARCH_US 5000.0
/* Slicing keeps this far behind the end of the tape, so that each pulse has its back porch. */
#define LAG_US 8.0
#define BATCH 1024

void bl_sync_init(BlSync *sync, const BlTape *tape)
{
    *sync = (BlSync){.smoother = bl_smoother_make(tape),
                     .pulses = g_array_new(false, false, sizeof(BlPulse)),
                     .lines = g_array_new(false, false, sizeof(BlLine))};
}

void bl_sync_clear(BlSync *sync)
{
    bl_raster_clear(&sync->raster);
    bl_smoother_clear(&sync->smoother);
    g_array_unref(sync->pulses);
    g_array_unref(sync->lines);
}

void bl_sync_search(BlSync *sync, int64_t place)
{
    sync->following = false;
    sync->place = place;
    g_array_set_size(sync->lines, 0);
}

void bl_sync_follow(BlSync *sync, const BlTape *tape, BlSyncShape shape)
{
    float values[BATCH];
    const size_t count = bl_smooth(&sync->smoother, tape, sync->place, tape->end, values, BATCH);
    sync->slicer = bl_slicer_make(&sync->smoother, tape->per_us, (float)shape.height,
                                  (double)sync->place + sync->smoother.centre, values, count);
    bl_raster_clear(&sync->raster);
    bl_raster_init(&sync->raster, tape, shape, sync->found.first, sync->lines);
    sync->following = true;
}

static BlSyncEvent search(BlSync *sync, const BlTape *tape, bool closed)
{
    const int64_t span = (int64_t)(SEARCH_US * tape->per_us);
    while (sync->place + span <= tape->end || (closed && sync->place < tape->end)) {
        const int64_t to = MIN(sync->place + span, tape->end);
        if (bl_acquire(&sync->smoother, tape, sync->place, to, &sync->found))
            return BL_SYNC_FOUND;
        sync->held_to_the_end = false;
        sync->place = closed && to == tape->end ? to : sync->place + span / 2;
    }
    return BL_SYNC_WAITING;
}

/* Searching resumes after the last good line, and always further on than it last succeeded. */
static BlSyncEvent give_up(BlSync *sync, const BlTape *tape)
{
    const double after = fmax(sync->raster.last, sync->found.first) + sync->raster.timer.shape.period / 2;
    sync->place = CLAMP((int64_t)after, tape->first, tape->end);
    sync->held_to_the_end = false;
    return BL_SYNC_LOST;
}

static BlSyncEvent follow(BlSync *sync, const BlTape *tape, bool closed)
{
    const int64_t to = closed ? tape->end : tape->end - (int64_t)(LAG_US * tape->per_us) - 4;
    float values[BATCH];
    for (size_t count; (count = bl_smooth(&sync->smoother, tape, sync->place, to, values, BATCH)) > 0;) {
        g_array_set_size(sync->pulses, 0);
        bl_slicer_feed(&sync->slicer, values, count, sync->pulses);
        sync->place += (int64_t)(count * sync->smoother.hop);
        for (size_t i = 0; i < sync->pulses->len; i++) {
            const BlPulse pulse = g_array_index(sync->pulses, BlPulse, i);
            if (bl_raster_lost(&sync->raster, pulse.end))
                return give_up(sync, tape);
            bl_raster_feed(&sync->raster, tape, pulse);
        }
        if (bl_raster_lost(&sync->raster, (double)sync->place))
            return give_up(sync, tape);
    }
    if (!closed)
        return BL_SYNC_WAITING;
    bl_raster_finish(&sync->raster, tape);
    sync->place = tape->end;
    sync->held_to_the_end = sync->raster.running;
    return BL_SYNC_LOST;
}

BlSyncEvent bl_sync_advance(BlSync *sync, const BlTape *tape, bool closed)
{
    return sync->following ? follow(sync, tape, closed) : search(sync, tape, closed);
}

int64_t bl_sync_needs(const BlSync *sync, const BlTape *tape)
{
    if (!sync->following)
        return sync->place;
    if (!sync->raster.running)
        return tape->first;
    return (int64_t)(sync->raster.last - sync->raster.period);
}
