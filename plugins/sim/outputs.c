#include "outputs.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define SOURCE_OHMS 75.0
/* The capacitor is brought up to date this often, which is a subcarrier cycle. */
#define CHARGE_TICKS SIM_TICKS_PER_CYCLE

SimOutputStage sim_output_stage(const SimSetup *setup, SimOutput output)
{
    const SimChip *chip = &setup->chip;
    const SimPart *part = &chip->part;
    const SimWiring *wiring = &setup->wiring;
    const double tick_hz = SIM_TICKS_PER_CYCLE * chip->subcarrier_hz;
    const double black_mv[SIM_OUTPUT_COUNT] = {part->black_composite_mv, part->black_luma_mv,
                                               part->black_chroma_mv};
    const double percent_per_v[SIM_OUTPUT_COUNT] = {part->mode.gain_percent_per_v,
                                                    part->luma_gain_percent_per_v, 0};
    SimOutputStage stage = {
        .gain = 1,
        .bend = (float)(percent_per_v[output] / 100 / 2),
        .black_v = (float)(black_mv[output] / 1e3),
        .leak = wiring->coupling_f > 0
                    ? 1 / ((SOURCE_OHMS + wiring->load_ohms) * wiring->coupling_f * tick_hz)
                    : 0,
        .cable_gain = (float)(wiring->probe_gain * 2 * wiring->load_ohms / (SOURCE_OHMS + wiring->load_ohms)),
        .hum_v = wiring->probe_gain * wiring->hum_v / 2,
        .hum_rad_per_tick = 2 * G_PI * wiring->hum_hz / tick_hz,
    };
    if (output == SIM_COMPOSITE) {
        stage.gain = (float)(1 + sim_at_corner(part->composite_gain_percent, chip->corner) / 100);
        stage.lead =
            (float)(part->mode.phase_deg_per_v * G_PI / 180 / (2 * sin(2 * G_PI / SIM_TICKS_PER_CYCLE)));
    }
    return stage;
}

/* Gain and delay both vary a little with level, which is what differential gain and phase measure. */
static void amplify(SimOutputStage *stage, SimTrace *trace, size_t count)
{
    float in[2 + SIM_MAX_LINE_TICKS];
    memcpy(in, stage->earlier, sizeof stage->earlier);
    memcpy(in + 2, trace->at, count * sizeof(float));
    memcpy(stage->earlier, in + count, sizeof stage->earlier);
    const float gain = stage->gain, bend = stage->bend, lead = stage->lead, black_v = stage->black_v;
    for (size_t i = 0; i < count; i++)
        trace->at[i] = black_v + gain * in[i + 1] * (1 + bend * in[i + 1] + lead * (in[i + 2] - in[i]));
}

static double charge(float *samples, size_t count, double capacitor_v, double leak)
{
    float across = 0;
    for (size_t i = 0; i < count; i++) {
        across += samples[i];
        samples[i] -= (float)capacitor_v;
    }
    return capacitor_v * (1 - leak * count) + leak * across;
}

static void couple(SimOutputStage *stage, SimTrace *trace, size_t count)
{
    double capacitor_v = stage->capacitor_v;
    size_t done = 0;
    for (; done + CHARGE_TICKS <= count; done += CHARGE_TICKS)
        capacitor_v = charge(trace->at + done, CHARGE_TICKS, capacitor_v, stage->leak);
    stage->capacitor_v = charge(trace->at + done, count - done, capacitor_v, stage->leak);
}

void sim_output_run(SimOutputStage *stage, SimTrace *trace, int64_t first_tick, size_t count)
{
    amplify(stage, trace, count);
    if (stage->leak > 0)
        couple(stage, trace, count);
    /* Over one line, mains hum is as good as straight. */
    const float hum_v = (float)(stage->hum_v * sin(stage->hum_rad_per_tick * first_tick));
    const float next_v = (float)(stage->hum_v * sin(stage->hum_rad_per_tick * (first_tick + (int64_t)count)));
    const float slope = (next_v - hum_v) / count, gain = stage->cable_gain;
    for (int i = 0; i < (int)count; i++)
        trace->at[i] = gain * trace->at[i] + hum_v + slope * i;
}

void sim_output_settle(SimOutputStage *stage, double ticks)
{
    if (stage->leak > 0)
        stage->capacitor_v /= -expm1(-stage->leak * ticks);
}
