#include "lock/raster.h"

#include <math.h>

#define LOST_LINES 48
#define FLYWHEEL_LINES 96.0
#define MOST_OTHERS 256
/* An asynchronous encoder latches sync to its own clock, and edges hop by 140 ns. That is no step. */
#define LEAST_STEP_US 0.25

void bl_raster_init(BlRaster *raster, const BlTape *tape, BlSyncShape shape, double first, GArray *lines)
{
    const double unsure = 0.1 * tape->per_us + 0.3;
    *raster = (BlRaster){.lines = lines,
                         .last = first,
                         .period = shape.period,
                         .step_power = unsure * unsure,
                         .others = g_array_new(false, false, sizeof(BlPulse))};
    bl_edge_timer_init(&raster->timer, tape, shape);
}

void bl_raster_clear(BlRaster *raster)
{
    bl_edge_timer_clear(&raster->timer);
    g_clear_pointer(&raster->others, g_array_unref);
}

double bl_raster_edge_variance(const BlRaster *raster)
{
    return raster->noise.count > 0 ? bl_edge_variance(&raster->timer, raster->slope.mean, raster->noise.mean)
                                   : 0;
}

double bl_raster_jitter_variance(const BlRaster *raster)
{
    return fmax(0, raster->misses.mean - bl_raster_edge_variance(raster) * (1 + 4 / FLYWHEEL_LINES));
}

double bl_raster_start_variance(const BlRaster *raster)
{
    const double noise = bl_raster_edge_variance(raster);
    const double trust = raster->trust.mean, spread = fmax(0, bl_mean_variance(&raster->trust));
    const double coasting = bl_raster_jitter_variance(raster) + noise * 4 / FLYWHEEL_LINES;
    /* The first holds where trust varies by chance, the second where it rightly follows the jitter. */
    return fmin((trust * trust + spread) * noise + ((1 - trust) * (1 - trust) + spread) * coasting,
                noise * fmin(1, trust + 4 / FLYWHEEL_LINES));
}

static bool in_step(const BlRaster *raster, const BlTape *tape, double apart, double lines)
{
    const double allowed =
        LEAST_STEP_US * tape->per_us + sqrt(raster->step_power) * (5 * sqrt(lines) + lines / 2);
    return lines >= 1 && fabs(apart - lines * raster->period) <= fmin(allowed, raster->period / 16);
}

/* Moves the flywheel on by `lines`, and returns the best estimate of this line's start: the edge itself
 * where the signal jitters more than noise disturbs it, and the flywheel where it does not. */
static double spin(BlRaster *raster, double at, double lines)
{
    const double n = raster->settled = fmin(raster->settled + 1, FLYWHEEL_LINES);
    const double expected = raster->phase + lines * raster->period, miss = at - expected;
    const double step = at - raster->last - lines * raster->period;
    raster->step_power += (step * step / lines - raster->step_power) / (n / 2 + 2);
    raster->miss_power += (miss * miss - raster->miss_power) / fmax(1, n - 2);

    /* The gains of a least-squares line through the last n points. */
    raster->phase = expected + miss * 2 * (2 * n - 1) / (n * (n + 1));
    raster->period += miss * 6 / (n * (n + 1)) / lines;
    const double noise = bl_raster_edge_variance(raster);
    const double trust = n < 8 || !(raster->miss_power > 0) ? 1 : fmax(0, 1 - noise / raster->miss_power);
    bl_mean_add(&raster->trust, trust);
    if (n >= FLYWHEEL_LINES / 4)
        bl_mean_add(&raster->misses, miss * miss);
    return expected + trust * miss;
}

/* Appends the lines from index `from` up to `to`, placed from the line `index` that starts at `at`. */
static void coast(BlRaster *raster, int64_t from, int64_t to, int64_t index, double at, BlVertical *vertical)
{
    int64_t carrier = INT64_MIN;
    if (vertical) {
        vertical->start = (double)index + (vertical->start - at) / raster->period;
        vertical->end = (double)index + (vertical->end - at) / raster->period;
        carrier = isnan(vertical->start) ? from : (int64_t)floor(bl_nearest_half(vertical->start));
        carrier = CLAMP(carrier, from, to - 1);
    }
    for (int64_t i = from; i < to; i++) {
        BlLine line = {.index = i,
                       .start = at + (double)(i - index) * raster->period,
                       .in_vertical = vertical != NULL,
                       .has_vertical = i == carrier};
        if (vertical && line.has_vertical)
            line.vertical = *vertical;
        g_array_append_val(raster->lines, line);
    }
}

static bool read_vertical(const BlRaster *raster, const BlTape *tape, BlVertical *vertical)
{
    return bl_vertical_read(tape, raster->timer.shape, (const BlPulse *)(const void *)raster->others->data,
                            raster->others->len, vertical);
}

static void accept(BlRaster *raster, const BlTape *tape, const BlEdge *edge, bool stepped)
{
    BlVertical vertical;
    const double since =
        raster->running ? raster->last : fmax((double)tape->first, edge->at - LOST_LINES * raster->period);
    const double lines = fmax(1, raster->running ? round((edge->at - since) / raster->period)
                                                 : ceil((edge->at - since) / raster->period));
    const bool has_vertical = lines > 1 && read_vertical(raster, tape, &vertical);
    vertical.whole = raster->running;

    const size_t first_new = raster->lines->len;
    BlLine line = {
        .index = raster->index + (int64_t)lines, .ordinary = true, .edge = *edge, .start = edge->at};
    coast(raster, raster->index + 1, line.index, line.index, edge->at, has_vertical ? &vertical : NULL);
    bl_mean_add(&raster->slope, edge->slope);
    if (!isnan(edge->noise))
        bl_mean_add(&raster->noise, edge->noise);
    if (stepped) {
        raster->phase = edge->at;
        raster->settled = fmax(raster->settled, 1);
    } else {
        line.start = spin(raster, edge->at, lines);
    }
    g_array_append_val(raster->lines, line);

    const bool vanished = lines > 3 && !has_vertical;
    g_array_index(raster->lines, BlLine, first_new).join = !raster->running ? BL_LINE_FIRST
                                                           : vanished       ? BL_LINE_RESUMED
                                                           : stepped        ? BL_LINE_STEPPED
                                                                            : BL_LINE_FOLLOWS;
    raster->running = true;
    raster->index = line.index;
    raster->last = edge->at;
    g_array_set_size(raster->others, 0);
}

static void weigh_rival(BlRaster *raster, const BlTape *tape, const BlEdge *edge)
{
    if (raster->rival_count > 0 &&
        !in_step(raster, tape, edge->at - raster->rivals[raster->rival_count - 1].at, 1))
        raster->rival_count = 0;
    raster->rivals[raster->rival_count++] = *edge;
    if (raster->rival_count < BL_RASTER_RIVALS)
        return;
    for (size_t i = 0; i < BL_RASTER_RIVALS; i++)
        accept(raster, tape, &raster->rivals[i], i == 0);
    raster->rival_count = 0;
}

void bl_raster_feed(BlRaster *raster, const BlTape *tape, BlPulse pulse)
{
    const double width = raster->timer.shape.width;
    BlEdge edge;
    if (!(fabs(pulse.end - pulse.start - width) < 0.2 * width + 1) ||
        !bl_edge_time(&raster->timer, tape, pulse.start, &edge)) {
        if (raster->others->len < MOST_OTHERS)
            g_array_append_val(raster->others, pulse);
        return;
    }
    const double apart = edge.at - raster->last;
    if (raster->running && in_step(raster, tape, apart, round(apart / raster->period))) {
        accept(raster, tape, &edge, false);
        raster->rival_count = 0;
    } else {
        weigh_rival(raster, tape, &edge);
    }
}

bool bl_raster_lost(const BlRaster *raster, double place)
{
    /* A flywheel can be dragged, by a tone that sweeps, to where no line is the length that was found. */
    return place - raster->last > LOST_LINES * raster->timer.shape.period ||
           fabs(raster->period / raster->timer.shape.period - 1) > 0.03;
}

void bl_raster_finish(BlRaster *raster, const BlTape *tape)
{
    BlVertical vertical;
    /* Only if the broad pulses are known to be over. */
    if (!raster->running || !read_vertical(raster, tape, &vertical) ||
        (double)tape->end - vertical.end < 1.2 * raster->period ||
        (vertical.form != BL_VERTICAL_STANDARD && raster->rival_count == 0))
        return;
    const int64_t lines = (int64_t)(((double)tape->end - raster->last) / raster->period);
    coast(raster, raster->index + 1, raster->index + lines, raster->index, raster->last, &vertical);
}
