#include "lock/acquire.h"

#include <math.h>

#include "dsp/trend.h"

#define SHORTEST_LINE_US 14.0
#define LONGEST_LINE_US 100.0
#define NARROWEST_SYNC_US 0.9
#define WIDEST_SYNC_US 9.5
#define CONVINCING_RUN 12
#define MOST_JUDGED 64

/* A stretch, smoothed, in one polarity. */
typedef struct {
    const BlTape *tape;
    const BlSmoother *smoother;
    float *values;
    size_t count;
    double place; /* of the first value */
    float span;   /* from lowest to highest, on a typical line */
} Stretch;

typedef struct {
    const BlPulse *pulses;
    size_t count;
} Run;

static double value_at(const Stretch *stretch, double index)
{
    const double place = round((index - stretch->place) / (double)stretch->smoother->hop);
    return stretch->values[(size_t)CLAMP(place, 0, (double)stretch->count - 1)];
}

static float typical_span(const Stretch *stretch)
{
    const size_t part = (size_t)(LONGEST_LINE_US * stretch->tape->per_us) / stretch->smoother->hop;
    double spans[MOST_JUDGED];
    size_t count = 0;
    for (size_t i = 0; count < MOST_JUDGED && (i == 0 || i + part <= stretch->count); i += part) {
        const BlExtremes found = bl_kernels()->extremes(stretch->values + i, MIN(part, stretch->count));
        spans[count++] = found.highest - found.lowest;
    }
    return (float)bl_median(spans, count);
}

static double width_of(const BlPulse *pulse)
{
    return pulse->end - pulse->start;
}

static bool could_be_lines(double period_us, double width_us)
{
    const bool equalising = period_us > 30.5 && period_us < 33 && width_us < 2.9;
    return period_us >= SHORTEST_LINE_US && period_us <= LONGEST_LINE_US && width_us >= NARROWEST_SYNC_US &&
           width_us <= fmin(WIDEST_SYNC_US, period_us / 5) && !equalising;
}

/* The longest run of evenly spaced pulses of one width. */
static Run longest_run(const GArray *all, double per_us)
{
    const BlPulse *pulses = (const BlPulse *)(const void *)all->data;
    const double slack = 0.5 * per_us + 1.5;
    Run best = {0};
    for (size_t first = 0, end; first + 1 < all->len; first = MAX(first + 1, end - 1)) {
        const double period = pulses[first + 1].start - pulses[first].start, width = width_of(&pulses[first]);
        end = first + 1;
        if (!could_be_lines(period / per_us, width / per_us))
            continue;
        while (end < all->len && fabs(pulses[end].start - pulses[end - 1].start - period) < slack &&
               fabs(width_of(&pulses[end]) - width) < slack)
            end++;
        if (end - first > best.count)
            best = (Run){pulses + first, end - first};
    }
    return best;
}

static double ripple(const BlTape *tape, double from, double to)
{
    BlMean mean = {0};
    for (int64_t i = MAX((int64_t)from, tape->first); i < MIN((int64_t)to, tape->end); i++)
        bl_mean_add(&mean, *bl_tape_at(tape, i));
    return mean.count > 1 ? sqrt(bl_mean_variance(&mean)) : 0;
}

/* How much a run looks like line sync, and not like a white bar seen upside down. -inf if not at all. */
static double judge(const Stretch *stretch, Run run, BlSyncShape *shape)
{
    enum { WIDTH, HEIGHT, FRONT, STEEP, BURST, TRAITS };
    double traits[TRAITS][MOST_JUDGED], typical[TRAITS];
    const double per_us = stretch->tape->per_us, clear = 0.65 * per_us + 0.6;
    const size_t count = MIN(run.count, MOST_JUDGED);
    for (size_t i = 0; i < count; i++) {
        const BlPulse *pulse = &run.pulses[i];
        const double middle = (pulse->start + pulse->end) / 2, tip = value_at(stretch, middle);
        traits[WIDTH][i] = width_of(pulse);
        traits[HEIGHT][i] = value_at(stretch, pulse->end + 2 * clear) - tip;
        traits[FRONT][i] = value_at(stretch, pulse->start - 1.15 * clear) - tip;
        traits[STEEP][i] =
            value_at(stretch, pulse->end + clear) - value_at(stretch, fmax(middle, pulse->end - clear));
        traits[BURST][i] = i >= CONVINCING_RUN
                               ? traits[BURST][i - CONVINCING_RUN]
                               : ripple(stretch->tape, pulse->end + 1.3 * per_us, pulse->end + 2.6 * per_us) -
                                     ripple(stretch->tape, middle - per_us / 2, middle + per_us / 2);
    }
    for (size_t trait = 0; trait < TRAITS; trait++)
        typical[trait] = bl_median(traits[trait], count);
    *shape = (BlSyncShape){(run.pulses[run.count - 1].start - run.pulses[0].start) / (double)(run.count - 1),
                           typical[WIDTH], typical[HEIGHT]};
    if (!(shape->height > 0.03 * stretch->span) || typical[STEEP] < 0.62 * shape->height)
        return -INFINITY;

    const double unlevel = fabs(typical[FRONT] / shape->height - 1);
    const double misfit = fabs(shape->width / shape->period / (4.7 / 64) - 1);
    return (double)MIN(run.count, CONVINCING_RUN) / CONVINCING_RUN - fmin(2 * unlevel, 1.5) - 0.4 * misfit +
           0.4 * (typical[BURST] > 0.08 * shape->height);
}

static double try_height(const Stretch *stretch, float height, BlAcquisition *found)
{
    g_autoptr(GArray) pulses = g_array_new(false, false, sizeof(BlPulse));
    BlSlicer slicer = bl_slicer_make(stretch->smoother, stretch->tape->per_us, height, stretch->place,
                                     stretch->values, stretch->count);
    bl_slicer_feed(&slicer, stretch->values, stretch->count, pulses);
    const Run run = longest_run(pulses, stretch->tape->per_us);
    if (run.count < 3)
        return -INFINITY;
    /* A few even pulses happen by chance, unless they are most of what there is. */
    const double length = run.pulses[run.count - 1].start - run.pulses[0].start;
    if (run.count < CONVINCING_RUN && length < 0.25 * (double)(stretch->count * stretch->smoother->hop))
        return -INFINITY;
    found->first = run.pulses[0].start;
    return judge(stretch, run, &found->shape);
}

static double try_polarity(const Stretch *stretch, BlAcquisition *found)
{
    static const float SHARES[] = {0.3f, 0.8f, 0.1f};
    for (size_t i = 0; i < G_N_ELEMENTS(SHARES); i++) {
        /* The second slicing is at the right height, so its widths are those that lock will see. */
        if (isfinite(try_height(stretch, SHARES[i] * stretch->span, found))) {
            const double score = try_height(stretch, (float)found->shape.height, found);
            if (isfinite(score))
                return score;
        }
    }
    return -INFINITY;
}

bool bl_acquire(const BlSmoother *smoother, const BlTape *tape, int64_t from, int64_t to,
                BlAcquisition *found)
{
    const size_t most = (size_t)MAX(to - from, 0) / smoother->hop + 1;
    g_autofree float *values = g_new(float, most);
    Stretch stretch = {tape,
                       smoother,
                       values,
                       bl_smooth(smoother, tape, from, to, values, most),
                       (double)from + smoother->centre,
                       0};
    if (stretch.count == 0 || !((stretch.span = typical_span(&stretch)) > 0))
        return false;

    BlAcquisition upright = {0}, inverted = {.inverted = true};
    const double upright_score = try_polarity(&stretch, &upright);
    for (size_t i = 0; i < stretch.count; i++)
        values[i] = -values[i];
    const double inverted_score = try_polarity(&stretch, &inverted);
    /* A close call goes to the polarity that the digitiser gave. */
    *found = upright_score + 0.2 * tape->sign >= inverted_score ? upright : inverted;
    return fmax(upright_score, inverted_score) > -1;
}
