#include "lock/vertical.h"

#include <math.h>

#include "dsp/interpolate.h"
#include "dsp/trend.h"

#define BROAD_SHARE 0.2 /* of a line: a wider pulse is broad */
#define LEAST_BROAD_LINES 0.8
#define MOST_BROAD_LINES 24
#define MOST_EDGE_SAMPLES 256

static bool is_broad(const BlPulse *pulse, const BlTape *tape, BlSyncShape shape)
{
    const double start = isnan(pulse->start) ? (double)tape->first : pulse->start;
    return pulse->end - start > BROAD_SHARE * shape.period;
}

/* The slicer's edge, moved to where the signal is half way between its levels on either side. */
static double refined(const BlTape *tape, double edge)
{
    const size_t reach = (size_t)ceil(0.9 * tape->per_us), side = reach / 2 + 1;
    const size_t length = (size_t)fmax(1, round(0.25 * tape->per_us));
    const int64_t first = isnan(edge) ? -1 : llround(edge) - (int64_t)(reach + length / 2);
    if (!bl_tape_holds(tape, first, first + (int64_t)(2 * reach + length)))
        return edge;
    float taps[MOST_EDGE_SAMPLES], smoothed[MOST_EDGE_SAMPLES];
    for (size_t i = 0; i < length; i++)
        taps[i] = 1 / (float)length;
    bl_kernels()->fir(bl_tape_at(tape, first), taps, length, 0, smoothed, 2 * reach + 1);
    double level = 0;
    for (size_t i = 0; i < side; i++)
        level += (smoothed[i] + smoothed[2 * reach - i]) / (2.0 * (double)side);
    const double at =
        bl_crossing(smoothed, 2 * reach + 1, level, (double)side - 1, (double)(2 * reach - side + 1));
    return isnan(at) ? edge : (double)first + (double)(length - 1) / 2 + at;
}

static void add_length(BlMean *mean, const BlTape *tape, double from, double to)
{
    const double length_us = (refined(tape, to) - refined(tape, from)) / tape->per_us;
    if (isfinite(length_us))
        bl_mean_add(mean, length_us);
}

static double mean_or_nan(BlMean mean)
{
    return mean.count > 0 ? mean.mean : NAN;
}

/* Counts the pulses that keep half-line time on one side of the broad ones, going by `step`. */
static int count_equalisers(const BlTape *tape, BlSyncShape shape, const BlPulse *pulses, size_t count,
                            size_t broad, int step, BlMean *width)
{
    int found = 0;
    for (size_t i = broad + (size_t)step; i < count; i += (size_t)step, found++) {
        const double apart = fabs(pulses[i].start - pulses[i - (size_t)step].start) / shape.period;
        if (!(fabs(apart - 0.5) < 0.03) || pulses[i].end - pulses[i].start > 0.8 * shape.width)
            break;
        add_length(width, tape, pulses[i].start, pulses[i].end);
    }
    return found;
}

static BlVerticalForm form_of(const BlVertical *vertical, double lines)
{
    if (vertical->broad_pulses == 1)
        return BL_VERTICAL_UNSERRATED;
    if (vertical->broad_pulses < 1.6 * lines)
        return BL_VERTICAL_XNOR;
    return vertical->pre_equalisers + vertical->post_equalisers > 0 ? BL_VERTICAL_STANDARD
                                                                    : BL_VERTICAL_UNEQUALISED;
}

bool bl_vertical_read(const BlTape *tape, BlSyncShape shape, const BlPulse *pulses, size_t count,
                      BlVertical *vertical)
{
    size_t first = 0;
    while (first < count && !is_broad(&pulses[first], tape, shape))
        first++;
    if (first == count)
        return false;
    size_t last = first;
    BlMean equaliser = {0}, serration = {0}, broad = {0};
    for (size_t i = first; i < count && pulses[i].end - pulses[last].end < 3 * shape.period; i++) {
        if (!is_broad(&pulses[i], tape, shape))
            continue;
        if (i == last + 1)
            add_length(&serration, tape, pulses[last].end, pulses[i].start);
        add_length(&broad, tape, pulses[i].start, pulses[i].end);
        last = i;
    }
    const double start = isnan(pulses[first].start) ? (double)tape->first : pulses[first].start;
    const double lines = (pulses[last].end - start) / shape.period;
    /* One pulse with no beginning may only be the silence before the signal. */
    if (lines < LEAST_BROAD_LINES || lines > MOST_BROAD_LINES ||
        (isnan(pulses[first].start) && first == last))
        return false;

    *vertical = (BlVertical){.start = refined(tape, pulses[first].start),
                             .end = refined(tape, pulses[last].end),
                             .broad_pulses = (int)(last - first + 1),
                             .serration_us = mean_or_nan(serration),
                             .broad_us = mean_or_nan(broad)};
    vertical->pre_equalisers = count_equalisers(tape, shape, pulses, count, first, -1, &equaliser);
    vertical->post_equalisers = count_equalisers(tape, shape, pulses, count, last, 1, &equaliser);
    vertical->equaliser_us = mean_or_nan(equaliser);
    vertical->form = form_of(vertical, lines);
    return true;
}
