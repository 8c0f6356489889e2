#include "table/edges.h"

#include <inttypes.h>
#include <math.h>

/* A few rows can stand for any number of samples. */
#define MAX_SAMPLES 0x1p34
#define RUN 256

/* What logic analysers sample at, or a multiple of it. The edges are drawn at the first that they all fall
 * on, so that nothing is rounded, or else at the last. */
static const double RATES_HZ[] = {10e6, 12e6, 12.5e6, 16e6,  20e6,  24e6,  25e6,  32e6,  40e6,
                                  48e6, 50e6, 80e6,   100e6, 125e6, 200e6, 250e6, 400e6, 500e6};

struct Edges {
    Rows *rows;
    double first_time, samples_per_unit;
    float changes[BL_MAX_CHANNELS][RUN];
    size_t count, next; /* of those rows */
    float levels[BL_MAX_CHANNELS];
    uint64_t position, length;
};

typedef struct {
    double first, last;
    bool off_grid[G_N_ELEMENTS(RATES_HZ)];
    double unit_s;
    double tick; /* times may count samples, in steps of this; 0 once one does not */
} Study;

static Study begin_study(const Layout *layout)
{
    const Unit unit = layout->columns[layout->axis_column].unit;
    Study study = {.first = NAN, .unit_s = unit.factor};
    if (layout->stated_rate_hz > 0) {
        /* sigrok rounds its step down. Unless it names the unit, it takes the largest in which a step is 1 or
         * more. */
        const double period_s = 1 / layout->stated_rate_hz;
        const double counted_s =
            unit.quantity == QUANTITY_SECONDS ? unit.factor : pow(1000, floor(log10(period_s) / 3 + 1e-9));
        study.tick = floor(period_s / counted_s + 1e-9);
    } else if (unit.quantity != QUANTITY_SECONDS) {
        study.tick = 1;
    }
    return study;
}

static void study_time(Study *study, Decimal time)
{
    study->first = isnan(study->first) ? time.value : study->first;
    study->last = time.value;
    if (study->tick > 0 && fmod(time.value, study->tick) != 0)
        study->tick = 0;
    const double since_s = (time.value - study->first) * study->unit_s;
    for (size_t i = 0; i < G_N_ELEMENTS(RATES_HZ); i++) {
        const double samples = since_s * RATES_HZ[i];
        /* Times are written to the nanosecond at least, whatever zeros a spreadsheet drops. */
        study->off_grid[i] |= fabs(samples - round(samples)) > fmin(1.01e-9 * RATES_HZ[i], 0.25);
    }
}

static bool study_rows(Study *study, Rows *rows, GError **error)
{
    for (ptrdiff_t count; (count = rows_read_axis(rows, error)) != 0;) {
        if (count < 0)
            return false;
        for (ptrdiff_t i = 0; i < count; i++) {
            if (!isnan(study->first) && rows->axis[i].value < study->last)
                return input_fail(rows->input, error,
                                  "line %" PRIu64 ": the time goes back; sort the edges by time",
                                  rows->lines[i]);
            study_time(study, rows->axis[i]);
        }
    }
    return true;
}

static double choose_rate(const Study *study, const Layout *layout, const BlRequest *request)
{
    if (study->tick == 0 && bl_request_rate_hz(request) > 0)
        return bl_request_rate_hz(request);
    if (study->tick > 0 || layout->stated_rate_hz > 0)
        return layout->stated_rate_hz;
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(RATES_HZ) && study->off_grid[i])
        i++;
    return RATES_HZ[i];
}

Edges *edges_new(const Opening *opening, Rows *rows, GError **error)
{
    Study study = begin_study(rows->layout);
    if (!study_rows(&study, rows, error) || !rows_start(rows, opening->input, rows->layout, true, error))
        return NULL;
    const double rate_hz = choose_rate(&study, rows->layout, opening->request);
    const double samples_per_unit = study.tick > 0 ? 1 / study.tick : rate_hz * study.unit_s;
    const double length = round((study.last - study.first) * samples_per_unit) + 1;
    if (!(length <= MAX_SAMPLES)) {
        input_fail(opening->input, error,
                   "its edges span %.3g samples, which is over the limit of 2^34; name the time's unit in "
                   "its heading, as in \"Time (ns)\", or give a lower --rate",
                   length);
        return NULL;
    }
    Edges *edges = g_new0(Edges, 1);
    edges->rows = rows;
    edges->first_time = study.first;
    edges->samples_per_unit = samples_per_unit;
    edges->length = (uint64_t)length;
    bl_info_set_rate(opening->info, rate_hz);
    bl_info_set_length(opening->info, edges->length);
    bl_info_set_description(opening->info, "list of logic edges");
    return edges;
}

void edges_free(Edges *edges)
{
    g_free(edges);
}

/* Applies the changes that are due, and gives the sample of the next. */
static bool advance(Edges *edges, uint64_t *until, GError **error)
{
    const size_t channels = edges->rows->layout->channel_count;
    for (;; edges->next++) {
        if (edges->next == edges->count) {
            float *changes[BL_MAX_CHANNELS];
            for (size_t i = 0; i < channels; i++)
                changes[i] = edges->changes[i];
            const ptrdiff_t count = rows_read(edges->rows, changes, RUN, error);
            edges->next = 0;
            edges->count = MAX(count, 0);
            *until = edges->length;
            if (count <= 0)
                return count == 0;
        }
        const double due =
            round((edges->rows->axis[edges->next].value - edges->first_time) * edges->samples_per_unit);
        if (due > (double)edges->position) {
            *until = (uint64_t)fmin(due, (double)edges->length);
            return true;
        }
        for (size_t i = 0; i < channels; i++)
            edges->levels[i] = edges->changes[i][edges->next];
    }
}

ptrdiff_t edges_read(Edges *edges, BlBlock *block, size_t most, GError **error)
{
    size_t count = 0;
    for (uint64_t until; count < most && edges->position < edges->length;) {
        if (!advance(edges, &until, error))
            return -1;
        const size_t run = MIN(until - edges->position, most - count);
        for (size_t channel = 0; channel < edges->rows->layout->channel_count; channel++) {
            float *samples = bl_block_samples(block, channel);
            for (size_t i = 0; samples && i < run; i++)
                samples[count + i] = edges->levels[channel];
        }
        count += run;
        edges->position += run;
    }
    return (ptrdiff_t)count;
}
