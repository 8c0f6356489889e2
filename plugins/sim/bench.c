#include "bench.h"

#include <math.h>

#include "dsp/kernels.h"
#include "encoder.h"
#include "outputs.h"

/* A capture begins this long before a frame, so that it holds the whole of the first vertical interval. */
#define LINES_BEFORE_FRAME 12
#define TONE_TICKS 2048
#define LEAST_TONE_TICK_HZ 30e6
/* Not a whole number of lines or fields in any standard. */
#define LOSS_INTERVAL_S 0.0413

struct SimBench {
    SimSetup setup;
    double tick_hz;
    SimGenerator *generator;
    SimEncoder *encoder;
    SimOutputStage stages[SIM_OUTPUT_COUNT];
    SimChannel *channels[SIM_OUTPUT_COUNT];
    SimLine line;
    SimTrace traces[SIM_OUTPUT_COUNT];
    int64_t next_line; /* or the next stretch of a calibration signal */

    double first_sample_line, samples_per_line; /* where the samples fall on the raster */
    uint64_t taken, delivered;                  /* they differ by those lost */
    uint64_t next_loss;                         /* as a count of those delivered */
};

static size_t make_tone(SimBench *bench)
{
    const SimSetup *setup = &bench->setup;
    const double cycles_per_tick = setup->tone_hz / bench->tick_hz;
    const double complex turn = cexp(2 * G_PI * I * cycles_per_tick);
    double complex wave = cexp(2 * G_PI * I * fmod(cycles_per_tick * TONE_TICKS * bench->next_line++, 1));
    for (size_t i = 0; i < TONE_TICKS; i++, wave *= turn)
        bench->traces[0].at[i] =
            (float)(setup->level_v * (setup->signal == SIM_SIGNAL_DC ? 1 : cimag(wave) / 2));
    return TONE_TICKS;
}

/* Fills the traces of the outputs that are wanted, and returns their length. */
static size_t make_line(SimBench *bench, const bool wanted[SIM_OUTPUT_COUNT])
{
    const float crosstalk = wanted[SIM_LUMA] ? (float)bench->setup.wiring.chroma_in_luma : 0;
    SimTrace *outputs[SIM_OUTPUT_COUNT];
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
        outputs[i] = wanted[i] || (i == SIM_CHROMA && crosstalk != 0) ? &bench->traces[i] : NULL;
    const SimLine *line = &bench->line;
    sim_generator_line(bench->generator, bench->next_line++, &bench->line);
    sim_encoder_line(bench->encoder, line, outputs);
    if (crosstalk != 0)
        for (size_t i = 0; i < line->count; i++)
            bench->traces[SIM_LUMA].at[i] += crosstalk * bench->traces[SIM_CHROMA].at[i];
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
        if (wanted[i])
            sim_output_run(&bench->stages[i], &bench->traces[i], line->first_tick, line->count);
    return line->count;
}

typedef struct {
    float low_v, high_v;
} Extremes;

static void widen(Extremes *extremes, const SimTrace *trace, size_t count)
{
    const BlExtremes seen = bl_kernels()->extremes(trace->at, count);
    *extremes = (Extremes){fminf(extremes->low_v, seen.lowest), fmaxf(extremes->high_v, seen.highest)};
}

/* Runs one frame to charge the clamps and capacitors as on a board that has long been on, and one field
 * more to see the signal, as whoever sets the digitiser's range does. */
static void warm_up(SimBench *bench, Extremes extremes[SIM_OUTPUT_COUNT])
{
    const bool all[SIM_OUTPUT_COUNT] = {true, true, true};
    const int frame_lines = bench->setup.raster.field_half_lines;
    bench->next_line = 2 * frame_lines + frame_lines / 2 - LINES_BEFORE_FRAME;
    double ticks = 0;
    for (int i = 0; i < frame_lines; i++)
        ticks += make_line(bench, all);
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++) {
        sim_output_settle(&bench->stages[i], ticks);
        extremes[i] = (Extremes){INFINITY, -INFINITY};
    }
    while (bench->next_line < 4 * frame_lines - LINES_BEFORE_FRAME) {
        const size_t count = make_line(bench, all);
        for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
            widen(&extremes[i], &bench->traces[i], count);
    }
}

static bool start_video(SimBench *bench, Extremes extremes[SIM_OUTPUT_COUNT], GError **error)
{
    const SimSetup *setup = &bench->setup;
    if (!(bench->generator = sim_generator_new(setup, error)))
        return false;
    bench->tick_hz = SIM_TICKS_PER_CYCLE * setup->chip.subcarrier_hz;

    bench->encoder = sim_encoder_new(&setup->chip);
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
        bench->stages[i] = sim_output_stage(setup, i);
    warm_up(bench, extremes);

    const int64_t first_tick = bench->line.first_tick + (int64_t)bench->line.count +
                               SIM_CHANNEL_SETTLING_TICKS - SIM_ENCODER_LATENCY - SIM_OUTPUT_LATENCY;
    bench->first_sample_line = first_tick * setup->raster.line_hz / bench->tick_hz;
    bench->samples_per_line =
        setup->digitiser.rate_hz * (1 + setup->digitiser.clock_error) / setup->raster.line_hz;
    return true;
}

static void start_tone(SimBench *bench, Extremes *extremes)
{
    const float level_v = (float)bench->setup.level_v;
    bench->tick_hz = fmax(SIM_TICKS_PER_CYCLE * bench->setup.tone_hz, LEAST_TONE_TICK_HZ);

    *extremes = bench->setup.signal == SIM_SIGNAL_DC ? (Extremes){fminf(level_v, 0), fmaxf(level_v, 0)}
                                                     : (Extremes){-fabsf(level_v) / 2, fabsf(level_v) / 2};
}

static uint64_t loss_interval(const SimDigitiser *digitiser)
{
    return digitiser->lost_s > 0 ? (uint64_t)(LOSS_INTERVAL_S * digitiser->rate_hz) : UINT64_MAX;
}

SimBench *sim_bench_new(const SimSetup *setup, GError **error)
{
    SimBench *bench = g_new0(SimBench, 1);
    bench->setup = *setup;
    Extremes extremes[SIM_OUTPUT_COUNT] = {0};
    if (setup->signal != SIM_SIGNAL_VIDEO) {
        start_tone(bench, extremes);
    } else if (!start_video(bench, extremes, error)) {
        sim_bench_free(bench);
        return NULL;
    }
    const unsigned channel_count = bench->generator ? SIM_OUTPUT_COUNT : 1;
    for (unsigned i = 0; i < channel_count; i++)
        bench->channels[i] = sim_channel_new(&bench->setup.digitiser, i, bench->tick_hz, extremes[i].low_v,
                                             extremes[i].high_v);
    bench->next_loss = loss_interval(&setup->digitiser);
    return bench;
}

void sim_bench_free(SimBench *bench)
{
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
        g_free(bench->channels[i]);
    g_free(bench->encoder);
    g_clear_pointer(&bench->generator, sim_generator_free);
    g_free(bench);
}

SimScale sim_bench_scale(const SimBench *bench, SimOutput output)
{
    return sim_channel_scale(bench->channels[output]);
}

/* Takes `count` samples of the wanted outputs, and stores them from `stored` on, if that is not NULL. */
static void take_analog(SimBench *bench, const bool wanted[SIM_OUTPUT_COUNT], float *const *stored,
                        size_t count)
{
    size_t pacer = 0;
    while (pacer < SIM_OUTPUT_COUNT && !wanted[pacer])
        pacer++;
    for (size_t done = 0; pacer < SIM_OUTPUT_COUNT && done < count;) {
        const size_t ready = MIN(sim_channel_ready(bench->channels[pacer]), count - done);
        size_t ticks = 0;
        if (!ready)
            ticks = bench->generator ? make_line(bench, wanted) : make_tone(bench);
        for (size_t i = pacer; i < SIM_OUTPUT_COUNT; i++) {
            if (wanted[i] && ready)
                sim_channel_read(bench->channels[i], stored ? stored[i] + done : NULL, ready);
            else if (wanted[i])
                sim_channel_feed(bench->channels[i], &bench->traces[i], ticks);
        }
        done += ready;
    }
}

/* Which of the next `count` samples is the first at or after a time on the raster. */
static size_t sample_at(const SimBench *bench, int64_t line, double us, size_t count)
{
    const double lines = (double)line - bench->first_sample_line + us * bench->setup.raster.line_hz / 1e6;
    return (size_t)CLAMP(ceil(lines * bench->samples_per_line) - (double)bench->taken, 0, (double)count);
}

static void take_logic(const SimBench *bench, float *samples, bool is_vsync, size_t count)
{
    int64_t line = (int64_t)(bench->first_sample_line + (double)bench->taken / bench->samples_per_line) - 1;
    float level = 0;
    for (size_t done = 0; done < count; line++) {
        SimPins pins[SIM_PINS_PER_LINE];
        sim_raster_pins(&bench->setup.raster, line, pins);
        for (size_t i = 0; i < SIM_PINS_PER_LINE; i++) {
            for (const size_t end = sample_at(bench, line, pins[i].us, count); done < end; done++)
                samples[done] = level;
            level = is_vsync ? pins[i].vsync : pins[i].hsync;
        }
    }
}

size_t sim_bench_read(SimBench *bench, const SimBuffers *buffers, size_t count)
{
    const SimDigitiser *digitiser = &bench->setup.digitiser;
    if (bench->setup.length)
        count = MIN(count, bench->setup.length - bench->delivered);
    for (size_t done = 0; done < count;) {
        const size_t run = MIN(count - done, bench->next_loss - bench->delivered);
        bool wanted[SIM_OUTPUT_COUNT];
        float *stored[SIM_OUTPUT_COUNT];
        for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++) {
            wanted[i] = buffers->analog[i];
            stored[i] = wanted[i] ? buffers->analog[i] + done : NULL;
        }
        take_analog(bench, wanted, stored, run);
        if (buffers->hsync)
            take_logic(bench, buffers->hsync + done, false, run);
        if (buffers->vsync)
            take_logic(bench, buffers->vsync + done, true, run);
        bench->taken += run;
        bench->delivered += run;
        done += run;
        if (bench->delivered == bench->next_loss) {
            const size_t lost = (size_t)ceil(digitiser->lost_s * digitiser->rate_hz);
            take_analog(bench, wanted, NULL, lost);
            bench->taken += lost;
            bench->next_loss += loss_interval(digitiser);
        }
    }
    return count;
}
