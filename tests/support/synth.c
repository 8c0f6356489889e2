#include "support/synth.h"

#include <glib.h>
#include <math.h>

/* Lines are tabulated this finely, and read by cubic interpolation: good to 1e-5 at 6 MHz. */
#define TABLE_STEP_US 0.004
#define FIRST_PICTURE_LINE 24 /* of each field, from 0 */
#define BLACK_LINES 28
#define NORMAL_COUNT 65536

typedef struct {
    float luma, u[2], v[2]; /* [1] is for PAL's -V lines */
} Entry;

typedef struct {
    const Synth *synth;
    double period_us, step_us;
    float *samples;
    size_t count;
    size_t table_count;
    GHashTable *tables; /* of Entry arrays, by SynthLine */
} Canvas;

typedef struct {
    double from_us, to_us;
} Pulse;

Synth synth_standard(BlStandardId id)
{
    const BlStandard *standard = bl_standard(id);
    const BlSystem *system = standard->system;
    const bool colour = standard->subcarrier_hz > 0;
    return (Synth){.system = system,
                   .line_hz = system->line_hz,
                   .subcarrier_hz = standard->subcarrier_hz,
                   .field_lines = system->lines / 2.0,
                   .alternates = standard->alternates,
                   .vertical = BL_VERTICAL_STANDARD,
                   .sync_mv = system->sync_mv,
                   .sync_us = system->sync_us,
                   .sync_fall_ns = 200,
                   .sync_rise_ns = 200,
                   .equaliser_us = system->equaliser_us,
                   .serration_us = system->serration_us,
                   .burst_mv = standard->burst_mv,
                   .burst_start_us = colour ? 5.6 : 0,
                   .burst_us = colour ? standard->burst_cycles * 1e6 / standard->subcarrier_hz : 0,
                   .burst_edge_ns = 300,
                   .rate_hz = 40e6,
                   .start_line = 100.3,
                   .lines = 1.1 * system->lines,
                   .seed = 1};
}

Synth synth_showing(BlStandardId id, const SynthLine *line)
{
    Synth synth = synth_standard(id);
    synth.bands[0] = line;
    synth.lines = 40;
    return synth;
}

size_t synth_count(const Synth *synth)
{
    return (size_t)llround(synth->lines * synth->rate_hz / synth->line_hz);
}

static double draw_normal(GRand *random)
{
    const double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

/* Half lines since the broad pulses of the field began. */
static int vertical_place(const Synth *synth, int half_line)
{
    const int count = (int)lround(2 * synth->field_lines);
    return (half_line - 2 * (synth->system->first_broad_line - 1) + 2 * count) % count;
}

static bool in_vertical_sync(const Synth *synth, int half_line)
{
    const int place = vertical_place(synth, half_line), pulses = synth->system->vertical_pulses;
    if (synth->vertical == BL_VERTICAL_STANDARD)
        return place < 2 * pulses || place >= lround(2 * synth->field_lines) - pulses;
    return place < (synth->vertical == BL_VERTICAL_UNEQUALISED ? pulses : 6);
}

/* From the start of the half line. It is empty where there is none. */
static Pulse sync_pulse(const Synth *synth, int half_line)
{
    const double half_us = 0.5e6 / synth->line_hz, line_sync_us = half_line % 2 == 0 ? synth->sync_us : 0;
    if (!in_vertical_sync(synth, half_line))
        return (Pulse){0, line_sync_us};
    if (synth->vertical == BL_VERTICAL_XNOR)
        return (Pulse){line_sync_us, half_us};
    if (synth->vertical == BL_VERTICAL_UNSERRATED)
        return (Pulse){0, half_us};
    const bool broad = vertical_place(synth, half_line) < synth->system->vertical_pulses;
    return (Pulse){0, broad ? half_us - synth->serration_us : synth->equaliser_us};
}

static const SynthLine *picture(const Synth *synth, int line)
{
    const int number = (line + (int)lround(2 * synth->field_lines)) % (int)lround(2 * synth->field_lines) + 1;
    for (size_t i = 0; i < SYNTH_MAX_INSERTIONS; i++)
        if (synth->insertions[i].number == number)
            return synth->insertions[i].line;
    size_t bands = 0;
    while (bands < SYNTH_MAX_BANDS && synth->bands[bands])
        bands++;
    const double depth =
        (fmod(line, synth->field_lines) - FIRST_PICTURE_LINE) / (synth->field_lines - BLACK_LINES);
    return depth >= 0 && depth < 1 ? synth->bands[(size_t)(depth * bands)] : NULL;
}

static Entry table_entry(const Synth *synth, const SynthLine *line, double t_us)
{
    const SynthPoint point = line ? synth_point(line, t_us) : (SynthPoint){0};
    const double gate = synth_edge(t_us, synth->burst_start_us, synth->burst_edge_ns) -
                        synth_edge(t_us, synth->burst_start_us + synth->burst_us, synth->burst_edge_ns);
    const double complex burst = synth->alternates ? (-1 + I) / G_SQRT2 : -1;
    const double complex chroma = point.chroma_mv + gate * synth->burst_mv / 2 * burst;
    const double complex turn = point.turn_deg != 0 ? cexp(I * point.turn_deg * G_PI / 180) : 1;
    const double complex plus = chroma * turn, minus = conj(chroma) * turn;
    return (Entry){(float)point.luma_mv,
                   {(float)creal(plus), (float)creal(minus)},
                   {(float)cimag(plus), (float)cimag(minus)}};
}

/* Entry 1 is at time 0. */
static const Entry *table_of(Canvas *canvas, const SynthLine *line)
{
    Entry *table = g_hash_table_lookup(canvas->tables, line);
    if (table)
        return table;
    table = g_new(Entry, canvas->table_count);
    for (size_t i = 0; i < canvas->table_count; i++)
        table[i] = table_entry(canvas->synth, line, ((double)i - 1) * TABLE_STEP_US);
    g_hash_table_insert(canvas->tables, (gpointer)line, table);
    return table;
}

static double time_of(const Canvas *canvas, size_t index)
{
    return canvas->synth->start_line * canvas->period_us + index * canvas->step_us;
}

/* The first sample at or after a time, or the nearer end. */
static size_t index_of(const Canvas *canvas, double t_us)
{
    const double index = ceil((t_us - time_of(canvas, 0)) / canvas->step_us);
    return (size_t)CLAMP(index, 0, (double)canvas->count);
}

static double complex carrier_at(const Synth *synth, double t_us)
{
    return cexp(I * 2 * G_PI * (synth->subcarrier_hz * 1e-6 * t_us + synth->sch_deg / 360));
}

static void paint_line(Canvas *canvas, int line, double origin_us)
{
    const Synth *synth = canvas->synth;
    const Entry *table = table_of(canvas, picture(synth, line));
    const size_t first = index_of(canvas, origin_us), end = index_of(canvas, origin_us + canvas->period_us);
    const int side = synth->alternates && line % 2 != 0;
    const double luma_gain = synth->output != SYNTH_C_ONLY, chroma_gain = synth->output != SYNTH_Y_ONLY;
    const double complex advance = carrier_at(synth, canvas->step_us) / carrier_at(synth, 0);
    double complex carrier = chroma_gain * carrier_at(synth, time_of(canvas, first));
    for (size_t i = first; i < end; i++, carrier *= advance) {
        const double place = (time_of(canvas, i) - origin_us) * (1 / TABLE_STEP_US);
        const Entry *near = &table[(int)place];
        const float x = (float)(place - (int)place);
        const float weights[4] = {-x * (x - 1) * (x - 2) / 6, (x * x - 1) * (x - 2) / 2,
                                  -x * (x + 1) * (x - 2) / 2, x * (x * x - 1) / 6};
        float luma = 0, u = 0, v = 0;
        for (int k = 0; k < 4; k++) {
            luma += weights[k] * near[k].luma;
            u += weights[k] * near[k].u[side];
            v += weights[k] * near[k].v[side];
        }
        canvas->samples[i] += (float)(luma_gain * luma + u * cimag(carrier) + v * creal(carrier));
    }
}

static void paint_sync(Canvas *canvas, Pulse pulse)
{
    const Synth *synth = canvas->synth;
    if (pulse.to_us <= pulse.from_us || synth->output == SYNTH_C_ONLY)
        return;
    const size_t end = index_of(canvas, pulse.to_us + 3e-3 * synth->sync_rise_ns);
    for (size_t i = index_of(canvas, pulse.from_us - 3e-3 * synth->sync_fall_ns); i < end; i++) {
        const double t_us = time_of(canvas, i);
        canvas->samples[i] -= (float)(synth->sync_mv * (synth_edge(t_us, pulse.from_us, synth->sync_fall_ns) -
                                                        synth_edge(t_us, pulse.to_us, synth->sync_rise_ns)));
    }
}

static void paint_raster(Canvas *canvas)
{
    const Synth *synth = canvas->synth;
    GRand *random = g_rand_new_with_seed(synth->seed);
    Pulse open = {0};
    for (int line = (int)synth->start_line - 1; line <= synth->start_line + synth->lines + 1; line++) {
        const double origin_us = line * canvas->period_us + draw_normal(random) * synth->jitter_ns / 1e3;
        if (!in_vertical_sync(synth, 2 * line))
            paint_line(canvas, line, origin_us);
        for (int half = 0; half < 2; half++) {
            const Pulse pulse = sync_pulse(synth, 2 * line + half);
            const double at_us = origin_us + half * canvas->period_us / 2;
            if (pulse.to_us <= pulse.from_us)
                continue;
            /* Pulses that touch are one. */
            if (open.to_us <= open.from_us || at_us + pulse.from_us > open.to_us + 0.5) {
                paint_sync(canvas, open);
                open.from_us = at_us + pulse.from_us;
            }
            open.to_us = at_us + pulse.to_us;
        }
    }
    paint_sync(canvas, open);
    g_rand_free(random);
}

static void paint_feedthrough(Canvas *canvas)
{
    const Synth *synth = canvas->synth;
    if (synth->feedthrough_mv == 0 || synth->output == SYNTH_Y_ONLY)
        return;
    const double complex advance = carrier_at(synth, canvas->step_us) / carrier_at(synth, 0);
    double complex carrier = synth->feedthrough_mv / 2 * cexp(I * synth->feedthrough_deg * G_PI / 180) *
                             carrier_at(synth, time_of(canvas, 0));
    for (size_t i = 0; i < canvas->count; i++, carrier *= advance)
        canvas->samples[i] += (float)cimag(carrier);
}

/* The normal distribution's quantiles, by Newton's method. Picking among them is quicker than drawing. */
static const float *normal_table(void)
{
    static float table[NORMAL_COUNT];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        double x = 0;
        for (size_t i = 0; i < NORMAL_COUNT; i += 2) {
            for (int pass = 0; pass < 3; pass++)
                x -= (erf(x / G_SQRT2) - (i + 1.0) / NORMAL_COUNT) * sqrt(G_PI / 2) * exp(x * x / 2);
            table[i] = (float)x;
            table[i + 1] = -table[i];
        }
        g_once_init_leave(&ready, 1);
    }
    return table;
}

void synth_digitise(const Synth *synth, float *samples_mv, size_t count)
{
    const float *normal = normal_table();
    GRand *random = g_rand_new_with_seed(~synth->seed ^ synth->output);
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits = i % 2 == 0 ? g_rand_int(random) : bits / NORMAL_COUNT;
        const double mv = samples_mv[i] + synth->offset_mv + synth->noise_mv * normal[bits % NORMAL_COUNT];
        samples_mv[i] = (float)(synth->step_mv > 0 ? rint(mv / synth->step_mv) * synth->step_mv : mv);
    }
    g_rand_free(random);
}

float *synth_render(const Synth *synth)
{
    Canvas canvas = {.synth = synth,
                     .period_us = 1e6 / synth->line_hz,
                     .step_us = 1e6 / synth->rate_hz,
                     .samples = g_new0(float, synth_count(synth)),
                     .count = synth_count(synth),
                     .table_count = (size_t)(1e6 / synth->line_hz / TABLE_STEP_US) + 6,
                     .tables = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    paint_raster(&canvas);
    paint_feedthrough(&canvas);
    synth_digitise(synth, canvas.samples, canvas.count);
    g_hash_table_destroy(canvas.tables);
    return canvas.samples;
}
