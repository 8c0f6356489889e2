#include "lock/logic.h"

#include <math.h>
#include <string.h>

#include "dsp/kernels.h"
#include "dsp/trend.h"

/* Polarity is that of the minority over this long: more than twice any vertical sync. */
#define SURVEY_S 4e-3
#define MOST_SURVEYED ((size_t)1 << 21)
#define GLITCH_S 0.3e-6
#define BATCH ((size_t)4096)
#define WIDTH_KINDS 4

typedef enum { INPUT_H, INPUT_V, INPUT_CLOCK, INPUT_COUNT } InputId;

typedef struct {
    bool present, analog;
    float *survey;
    float falls_below, rises_above;
    bool active_high, high;
    int64_t last_edge, last_rise; /* -1 before the first of a record */

    BlMean widths[WIDTH_KINDS]; /* composite sync has pulses of several widths */
    uint64_t glitches;
    uint64_t cycles, cycle_samples, runs;
    int64_t shortest, longest; /* of its cycles */
} Input;

struct BlLogic {
    double rate_hz;
    Input inputs[INPUT_COUNT];
    size_t survey_size, surveyed;
    bool settled;
    int64_t place;
    BlCompositeSink sink;
    void *data;
};

BlLogic *bl_logic_new(double rate_hz, const BlChannel *const channels[BL_ROLE_COUNT], BlCompositeSink sink,
                      void *data)
{
    BlLogic *logic = g_new(BlLogic, 1);
    *logic = (BlLogic){.rate_hz = rate_hz,
                       .survey_size = (size_t)fmin(SURVEY_S * rate_hz + 1, (double)MOST_SURVEYED),
                       .sink = sink,
                       .data = data};
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const BlChannel *channel = channels[BL_ROLE_HSYNC + i];
        if (channel)
            logic->inputs[i] = (Input){.present = true,
                                       .analog = channel->kind == BL_CHANNEL_ANALOG,
                                       .survey = g_new(float, logic->survey_size)};
    }
    bl_logic_reset(logic);
    return logic;
}

void bl_logic_free(BlLogic *logic)
{
    if (!logic)
        return;
    for (size_t i = 0; i < INPUT_COUNT; i++)
        g_free(logic->inputs[i].survey);
    g_free(logic);
}

void bl_logic_reset(BlLogic *logic)
{
    for (Input *input = logic->inputs; input < logic->inputs + INPUT_COUNT; input++) {
        memset(input->widths, 0, sizeof input->widths);
        input->glitches = input->cycles = input->cycle_samples = input->runs = 0;
        input->shortest = INT64_MAX;
        input->longest = 0;
        input->last_rise = -1;
    }
}

static void note_width(Input *input, double width)
{
    BlMean *rarest = input->widths;
    for (BlMean *kind = input->widths; kind < input->widths + WIDTH_KINDS; kind++) {
        if (kind->count > 0 && fabs(width - kind->mean) <= 0.2 * kind->mean + 1) {
            bl_mean_add(kind, width);
            return;
        }
        if (kind->count < rarest->count)
            rarest = kind;
    }
    *rarest = (BlMean){1, width, 0};
}

static void note_cycle(Input *input, int64_t place)
{
    if (input->last_rise < 0) {
        input->runs++;
    } else {
        input->cycles++;
        input->cycle_samples += (uint64_t)(place - input->last_rise);
        input->shortest = MIN(input->shortest, place - input->last_rise);
        input->longest = MAX(input->longest, place - input->last_rise);
    }
    input->last_rise = place;
}

static void note_edge(const BlLogic *logic, Input *input, int64_t place)
{
    input->high = !input->high;
    if (input == &logic->inputs[INPUT_CLOCK]) {
        if (input->high)
            note_cycle(input, place);
        return;
    }
    const double length = (double)(place - input->last_edge);
    if (input->last_edge >= 0 && length < GLITCH_S * logic->rate_hz)
        input->glitches++;
    else if (input->last_edge >= 0 && input->high != input->active_high)
        note_width(input, length);
    input->last_edge = place;
}

/* Turns `asserted` over wherever the input is active. */
static void follow(const BlLogic *logic, Input *input, const float *samples, size_t count, bool *asserted)
{
    if (logic->place == 0) {
        input->high = samples[0] > input->rises_above;
        input->last_edge = input->last_rise = -1;
    }
    for (size_t i = 0; i < count; i++) {
        if (input->high ? samples[i] < input->falls_below : samples[i] > input->rises_above)
            note_edge(logic, input, logic->place + (int64_t)i);
        if (asserted)
            asserted[i] ^= input->high == input->active_high;
    }
}

static void process(BlLogic *logic, const float *const samples[INPUT_COUNT], size_t from, size_t to)
{
    for (; from < to; from += BATCH) {
        const size_t count = MIN(BATCH, to - from);
        bool asserted[BATCH] = {false};
        float composite[BATCH];
        for (size_t i = 0; i < INPUT_COUNT; i++)
            if (logic->inputs[i].present)
                follow(logic, &logic->inputs[i], samples[i] + from, count,
                       i == INPUT_CLOCK ? NULL : asserted);
        logic->place += (int64_t)count;
        for (size_t i = 0; logic->sink && i < count; i++)
            composite[i] = -(float)asserted[i];
        if (logic->sink)
            logic->sink(composite, count, logic->data);
    }
}

static void settle_input(const BlLogic *logic, Input *input)
{
    /* On a scope's channel V may not have moved yet, so it takes its levels from H. */
    const Input *h = &logic->inputs[INPUT_H];
    const Input *model = input == &logic->inputs[INPUT_V] && h->analog ? h : input;
    BlExtremes levels = {0, 1, true};
    if (input->analog)
        levels = bl_kernels()->extremes(model->survey, logic->surveyed);
    input->falls_below = 0.55f * levels.lowest + 0.45f * levels.highest;
    input->rises_above = 0.45f * levels.lowest + 0.55f * levels.highest;
    size_t high = 0;
    for (size_t i = 0; i < logic->surveyed; i++)
        high += input->survey[i] > input->rises_above;
    input->active_high = 2 * high < logic->surveyed;
}

static void settle(BlLogic *logic)
{
    const float *surveys[INPUT_COUNT];
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        surveys[i] = logic->inputs[i].survey;
        if (logic->inputs[i].present)
            settle_input(logic, &logic->inputs[i]);
    }
    logic->settled = true;
    process(logic, surveys, 0, logic->surveyed);
}

void bl_logic_feed(BlLogic *logic, const float *const samples[BL_ROLE_COUNT], size_t count)
{
    size_t used = 0;
    if (!logic->settled) {
        used = MIN(count, logic->survey_size - logic->surveyed);
        for (size_t i = 0; i < INPUT_COUNT; i++)
            if (logic->inputs[i].present)
                memcpy(logic->inputs[i].survey + logic->surveyed, samples[BL_ROLE_HSYNC + i],
                       used * sizeof(float));
        logic->surveyed += used;
        if (logic->surveyed == logic->survey_size)
            settle(logic);
    }
    process(logic, samples + BL_ROLE_HSYNC, used, count);
}

void bl_logic_end_record(BlLogic *logic)
{
    if (!logic->settled && logic->surveyed > 0)
        settle(logic);
    logic->place = 0;
}

static BlLogicInput describe(const BlLogic *logic, const Input *input)
{
    const BlMean *usual = input->widths;
    for (const BlMean *kind = input->widths; kind < input->widths + WIDTH_KINDS; kind++)
        if (kind->count > usual->count)
            usual = kind;
    /* If every width came out the same, the analyser's clock may be in step with the signal, and
     * averaging gains nothing. */
    const double variance = bl_mean_variance(usual);
    const double error = variance > 0 ? hypot(sqrt(variance / usual->count), 0.02) : 0.5;
    const double to_us = usual->count > 0 ? 1e6 / logic->rate_hz : NAN;
    /* A spike makes one short run between two edges. */
    return (BlLogicInput){
        input->present, input->active_high, {usual->mean * to_us, error * to_us}, input->glitches};
}

/* A clock above half the sample rate shows as some other frequency, and nothing in the samples says so. */
static bool clock_is_credible(double hz, double rate_hz)
{
    bool expected = rate_hz >= 40e6;
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++) {
        const double subcarrier_hz = bl_standard(id)->subcarrier_hz;
        expected |= fabs(hz - subcarrier_hz) < 0.005 * hz || fabs(hz - 4 * subcarrier_hz) < 0.005 * hz;
    }
    return expected && hz < rate_hz / 2.2;
}

BlLogicFacts bl_logic_facts(const BlLogic *logic)
{
    const Input *clock = &logic->inputs[INPUT_CLOCK];
    BlLogicFacts facts = {describe(logic, &logic->inputs[INPUT_H]),
                          describe(logic, &logic->inputs[INPUT_V]),
                          clock->present,
                          {NAN, NAN}};
    const double hz = logic->rate_hz * (double)clock->cycles / (double)clock->cycle_samples;
    /* A missed or an extra edge makes one cycle far longer or shorter than the rest. */
    const bool even = clock->cycles > 8 && clock->longest - clock->shortest <= MAX(1, clock->shortest / 2);
    if (even && clock_is_credible(hz, logic->rate_hz))
        facts.clock_hz = (BlEstimate){hz, hz * sqrt((double)clock->runs / 6) / (double)clock->cycle_samples};
    return facts;
}
