#include "lock/front.h"

#include <math.h>
#include <string.h>

#include "dsp/interpolate.h"
#include "lock/rail.h"

/* Halving leaves at least 40 MS/s, flat to 12 MHz: a 2T pulse needs that much. */
#define MOST_WORKING_RATE_HZ 80e6
#define MAX_STAGES 16
#define OVERLAP ((size_t)2 * (BL_HALVE_TAPS - 1))
/* Squares of anything larger would overflow further on. */
#define LARGEST 1e12

typedef struct {
    float *samples;
    size_t count;
} Stage;

typedef struct {
    float gain, offset, largest;
    float held; /* stands in for what is not a number */
    BlRail low, high;
    Stage stages[MAX_STAGES + 1]; /* each at half the rate of the one before */
} Lane;

struct BlFront {
    BlTape *tape;
    size_t halvings, lane_count;
    Lane lanes[2];
    float taps[BL_HALVE_TAPS];
    size_t pending; /* samples of the chunk in hand */
    int64_t taken;  /* samples of the record before it */
    BlFrontCounts counts;
    float lowest, highest;
};

static void init_lane(Lane *lane, const BlChannel *channel, double gain, double rate_hz, size_t halvings)
{
    const double mv = channel->calibrated ? 1e3 * gain : 1;
    const double per_unit = CLAMP(channel->volts_per_unit * mv, -LARGEST, LARGEST);
    *lane = (Lane){.gain = (float)per_unit,
                   .offset = (float)CLAMP(channel->offset_v * mv, -LARGEST, LARGEST),
                   .largest = (float)fmin(LARGEST / fabs(per_unit), LARGEST * LARGEST),
                   .low = bl_rail_make(-1, channel->rail_low, rate_hz),
                   .high = bl_rail_make(1, channel->rail_high, rate_hz)};
    lane->low.exact = lane->high.exact = channel->kind == BL_CHANNEL_LOGIC;
    for (size_t i = 0; i <= halvings; i++)
        lane->stages[i].samples = g_new0(float, (BL_FRONT_CHUNK >> i) + 2 * OVERLAP);
}

BlFront *bl_front_new(double rate_hz, const BlChannel *video, const BlChannel *chroma, double gain,
                      BlTape *tape)
{
    BlFront *front = g_new0(BlFront, 1);
    while (front->halvings < MAX_STAGES && ldexp(rate_hz, -(int)front->halvings) >= MOST_WORKING_RATE_HZ)
        front->halvings++;
    bl_tape_init(tape, ldexp(rate_hz, -(int)front->halvings), chroma != NULL);
    bl_sinc_taps(0.5, BL_HALVE_TAPS, front->taps);
    front->tape = tape;
    bl_front_reset_counts(front);
    front->lane_count = chroma ? 2 : 1;
    init_lane(&front->lanes[0], video, gain, rate_hz, front->halvings);
    if (chroma)
        init_lane(&front->lanes[1], chroma, gain, rate_hz, front->halvings);
    return front;
}

void bl_front_free(BlFront *front)
{
    for (size_t lane = 0; lane < front->lane_count; lane++)
        for (size_t i = 0; i <= front->halvings; i++)
            g_free(front->lanes[lane].stages[i].samples);
    g_free(front);
}

static int64_t tape_index(const BlFront *front, size_t place)
{
    return (front->taken + (int64_t)place) >> front->halvings;
}

static float *chunk_of(const Lane *lane)
{
    return lane->stages[0].samples + lane->stages[0].count;
}

static void mend(BlFront *front, Lane *lane, const float *chunk)
{
    for (size_t i = 0; i < front->pending; i++) {
        const bool sound = fabsf(chunk[i]) <= lane->largest;
        chunk_of(lane)[i] = lane->held = sound ? chunk[i] : lane->held;
        if (sound)
            continue;
        front->counts.not_finite++;
        bl_tape_mark(front->tape, (BlTapeMark){.index = tape_index(front, i), .invalid = true});
    }
}

static void mark_clipping(BlFront *front, const Lane *lane, const float *chunk)
{
    const float share = ldexpf(1, -(int)front->halvings);
    for (size_t i = 0; i < front->pending; i++) {
        const bool low = bl_rail_touched(&lane->low, chunk[i]);
        if (!low && !bl_rail_touched(&lane->high, chunk[i]))
            continue;
        front->counts.clipped_low += low;
        front->counts.clipped_high += !low;
        bl_tape_mark(front->tape, (BlTapeMark){.index = tape_index(front, i), .clipped = share});
    }
}

/* Returns the chunk, which is moved to the lane's own buffer if it must be mended. */
static const float *inspect(BlFront *front, Lane *lane, const float *chunk)
{
    BlExtremes found = bl_kernels()->extremes(chunk, front->pending);
    if (!found.finite || found.highest > lane->largest || found.lowest < -lane->largest) {
        mend(front, lane, chunk);
        chunk = chunk_of(lane);
        found = bl_kernels()->extremes(chunk, front->pending);
    }
    lane->held = chunk[front->pending - 1];
    const bool low = bl_rail_watch(&lane->low, chunk, front->pending, found);
    const bool high = bl_rail_watch(&lane->high, chunk, front->pending, found);
    if (low || high)
        mark_clipping(front, lane, chunk);
    if (lane == front->lanes) {
        front->lowest = fminf(front->lowest, found.lowest);
        front->highest = fmaxf(front->highest, found.highest);
    }
    return chunk;
}

/* Repeats a record's first sample before it, so that each halving adds no delay. */
static void lead_in(const BlFront *front, Lane *lane)
{
    Stage *first = &lane->stages[0];
    const float value = first->samples[0];
    memmove(first->samples + OVERLAP / 2, first->samples, front->pending * sizeof(float));
    for (Stage *stage = first; stage < first + front->halvings; stage++)
        for (stage->count = 0; stage->count < OVERLAP / 2; stage->count++)
            stage->samples[stage->count] = value;
}

static void halve(const BlFront *front, Lane *lane)
{
    if (front->taken == 0)
        lead_in(front, lane);
    lane->stages[0].count += front->pending;
    for (Stage *in = lane->stages; in < lane->stages + front->halvings && in->count > OVERLAP; in++) {
        Stage *out = in + 1;
        const size_t made = (in->count - OVERLAP) / 2;
        bl_kernels()->halve(in->samples, front->taps, out->samples + out->count, made);
        out->count += made;
        in->count -= 2 * made;
        memmove(in->samples, in->samples + 2 * made, in->count * sizeof(float));
    }
}

static void put_on_tape(const BlFront *front, const float *video, const float *chroma, size_t count)
{
    BlTape *tape = front->tape;
    const int64_t index = bl_tape_extend(tape, count);
    bl_kernels()->scale(video, tape->sign * front->lanes[0].gain, tape->sign * front->lanes[0].offset,
                        bl_tape_at(tape, index), count);
    if (!tape->luma)
        return;
    memcpy(bl_tape_luma_at(tape, index), bl_tape_at(tape, index), count * sizeof(float));
    bl_kernels()->accumulate(chroma, tape->sign * front->lanes[1].gain, bl_tape_at(tape, index), count);
}

/* Returns a lane's chunk at the working rate, and sets its length. */
static const float *condition(BlFront *front, Lane *lane, const float *chunk, size_t *count)
{
    chunk = inspect(front, lane, chunk);
    *count = front->pending;
    if (front->halvings == 0)
        return chunk;
    halve(front, lane);
    Stage *last = &lane->stages[front->halvings];
    *count = last->count;
    last->count = 0;
    return last->samples;
}

/* The chunks are the lanes' own, or the caller's where there is no halving. */
static void pass_chunks(BlFront *front, const float *video, const float *chroma)
{
    size_t count;
    video = condition(front, &front->lanes[0], video, &count);
    if (chroma && front->lane_count > 1)
        chroma = condition(front, &front->lanes[1], chroma, &count);
    front->taken += (int64_t)front->pending;
    front->counts.samples += front->pending;
    front->pending = 0;
    put_on_tape(front, video, chroma, count);
}

static void pass_own_chunks(BlFront *front)
{
    pass_chunks(front, chunk_of(&front->lanes[0]), front->lane_count > 1 ? chunk_of(&front->lanes[1]) : NULL);
}

size_t bl_front_feed(BlFront *front, const float *video, const float *chroma, size_t count)
{
    count = MIN(count, BL_FRONT_CHUNK - front->pending);
    if (count == BL_FRONT_CHUNK && front->halvings == 0) {
        front->pending = count;
        pass_chunks(front, video, chroma);
        return count;
    }
    for (size_t i = 0; i < front->lane_count; i++)
        memcpy(chunk_of(&front->lanes[i]) + front->pending, i ? chroma : video, count * sizeof(float));
    front->pending += count;
    if (front->pending == BL_FRONT_CHUNK)
        pass_own_chunks(front);
    return count;
}

void bl_front_flush(BlFront *front)
{
    if (front->pending > 0)
        pass_own_chunks(front);
    front->taken = 0;
    for (size_t lane = 0; lane < front->lane_count; lane++)
        for (size_t i = 0; i <= front->halvings; i++)
            front->lanes[lane].stages[i].count = 0;
}

BlFrontCounts bl_front_counts(const BlFront *front)
{
    return front->counts;
}

void bl_front_reset_counts(BlFront *front)
{
    front->counts = (BlFrontCounts){0};
    front->lowest = INFINITY;
    front->highest = -INFINITY;
}

double bl_front_span(const BlFront *front)
{
    return fmax(0, ((double)front->highest - front->lowest) * fabsf(front->lanes[0].gain));
}
