#include "encoder.h"

#include <math.h>

#include "edge.h"

/* The sync latch runs at twice the subcarrier. */
#define LATCH_TICKS (SIM_TICKS_PER_CYCLE / 2.0)
#define NEVER (-INFINITY)

struct SimEncoder {
    const SimChip *chip;
    double ticks_per_us;

    /* Gains, in volts at the load. */
    float matrix[3][BL_PRIMARIES]; /* to Y, U and V */
    float sync_v, burst_u, burst_v, unbalance_u, unbalance_v;
    SimEdge sync_edge, burst_edge;
    SimFilter luma_filter, trapped_filter, u_filter, v_filter, chroma_filter;

    /* The logic's state. */
    bool in_sync;
    int64_t sync_fell_tick; /* as latched */
    bool v_inverted;
    bool in_vertical;
    double slip_deg;

    /* What the clamps hold. */
    float black[BL_PRIMARIES];
    float u_offset, v_offset;

    SimTrace y, u, v;
};

/* What the logic makes of one line's sync, in ticks from the line's first. */
typedef struct {
    size_t pulse_count;
    struct {
        double from, to;
    } pulses[SIM_PINS_PER_LINE]; /* as they enter the luma */
    double line_sync;            /* the latched start of a pulse that earns a burst, or NEVER */
    bool v_switched;
} Timing;

static void design_filters(SimEncoder *encoder)
{
    const SimChip *chip = encoder->chip;
    const SimMode *mode = &chip->part.mode;
    const double tick_hz = 1e6 * encoder->ticks_per_us;
    /* Nothing comes between the prefilter, the delay line and the postfilter, so one FIR runs all three. It
     * also waits for the chroma's second filter. */
    SimNetwork luma = {
        .low_pass = {{mode->luma_pre.poles, mode->luma_pre.mhz * mode->luma_corner_scale},
                     {mode->luma_post.poles, mode->luma_post.mhz * mode->luma_corner_scale}},
        .delay_ticks = mode->delay_line_ns / 1e3 * encoder->ticks_per_us + SIM_FILTER_LATENCY,
        .holds = mode->delay_line_ns > 0,
    };
    sim_filter_init(&encoder->luma_filter, &luma, tick_hz);
    luma.trap_ohms = chip->part.trap_ohms;
    luma.trap_h = chip->trap_h;
    luma.trap_f = chip->trap_f;
    sim_filter_init(&encoder->trapped_filter, &luma, tick_hz);
    sim_filter_init(&encoder->u_filter, &(SimNetwork){.low_pass = {mode->difference}}, tick_hz);
    encoder->v_filter = encoder->u_filter;
    sim_filter_init(&encoder->chroma_filter, &(SimNetwork){.low_pass = {mode->chroma}}, tick_hz);
}

static void set_gains(SimEncoder *encoder)
{
    const SimChip *chip = encoder->chip;
    const SimPart *part = &chip->part;
    const SimMode *mode = &part->mode;
    /* The modulators make up for what the chroma filter takes from the subcarrier. */
    const double chroma_v_per_mv =
        1e-3 / cabs(sim_network_response(&(SimNetwork){.low_pass = {mode->chroma}}, chip->subcarrier_hz,
                                         1e6 * encoder->ticks_per_us));
    const double gain = 1 + sim_at_corner(part->gain_error_percent, chip->corner) / 100;
    const double spread = gain / (1 + part->gain_error_percent[SIM_TYPICAL] / 100);
    const double complex chroma_gain =
        part->white_mv * chroma_v_per_mv * (1 + mode->chroma_error_percent / 100) * spread *
        chip->chroma_gain *
        cexp(I * G_PI / 180 * (chip->hue_deg + sim_at_corner(part->phase_error_deg, chip->corner)));
    for (int i = 0; i < BL_PRIMARIES; i++) {
        const BlYuv primary = bl_yuv(i == BL_RED, i == BL_GREEN, i == BL_BLUE);
        const double complex chroma = chroma_gain * (primary.u + I * primary.v);
        encoder->matrix[0][i] = (float)(primary.y * gain * part->white_mv / 1e3);
        encoder->matrix[1][i] = (float)creal(chroma);
        encoder->matrix[2][i] = (float)cimag(chroma);
    }
    /* The data sheets' sync, burst and feedthrough are taken to hold at the composite output. */
    const double composite = 1 + sim_at_corner(part->composite_gain_percent, chip->corner) / 100;
    encoder->sync_v = (float)(sim_at_corner(mode->sync_mv, chip->corner) / 1e3 / composite);
    const double complex burst_axis =
        chroma_v_per_mv / composite / 2 * cexp(I * G_PI * (chip->alternates ? 0.75 : 1));
    const double burst_mv = sim_at_corner(mode->burst_mv, chip->corner),
                 leak_mv = sim_at_corner(part->feedthrough_mv, chip->corner);
    /* No data sheet gives the feedthrough's phase. It is put at right angles to the burst, whose stated
     * amplitude includes it. */
    const double complex burst =
        chip->burst_gain * sqrt(burst_mv * burst_mv - leak_mv * leak_mv) * burst_axis;
    const double complex unbalance = chip->feedthrough_mv * -I * burst_axis;
    encoder->burst_u = (float)creal(burst);
    encoder->burst_v = (float)cimag(burst);
    encoder->unbalance_u = (float)creal(unbalance);
    encoder->unbalance_v = (float)cimag(unbalance);
}

SimEncoder *sim_encoder_new(const SimChip *chip)
{
    SimEncoder *encoder = g_new0(SimEncoder, 1);
    encoder->chip = chip;
    encoder->ticks_per_us = SIM_TICKS_PER_CYCLE * chip->subcarrier_hz / 1e6;
    design_filters(encoder);
    set_gains(encoder);
    sim_edge_init(&encoder->sync_edge, chip->part.sync_edge_ns / 1e3 * encoder->ticks_per_us);
    sim_edge_init(&encoder->burst_edge, chip->part.burst_edge_ns / 1e3 * encoder->ticks_per_us);
    return encoder;
}

/* The latch's next clock edge. A synchronous source keeps in step with that clock. */
static double latch(const SimEncoder *encoder, const SimLine *line, double tick)
{
    if (!encoder->chip->part.has_logic)
        return tick;
    const double origin =
        encoder->chip->synchronous ? line->start : (double)-(line->first_tick % SIM_TICKS_PER_CYCLE);
    return origin + LATCH_TICKS * ceil((tick - origin) / LATCH_TICKS);
}

/* The sync-width counter: a pulse either earns a burst or means the vertical interval. */
static bool is_line_sync(SimEncoder *encoder, double width_ticks)
{
    const SimMode *mode = &encoder->chip->part.mode;
    const double width_us = width_ticks / encoder->ticks_per_us;
    const bool valid = width_us >= mode->sync_min_us && width_us <= mode->sync_max_us;
    if (!valid && !encoder->in_vertical)
        encoder->slip_deg = fmod(encoder->slip_deg + encoder->chip->field_slip_deg, 360);
    encoder->in_vertical = !valid;
    return valid;
}

static Timing run_logic(SimEncoder *encoder, const SimLine *line)
{
    const SimPart *part = &encoder->chip->part;
    const bool was_inverted = encoder->v_inverted;
    Timing timing = {.line_sync = NEVER};
    double from = NEVER, fell = (double)(encoder->sync_fell_tick - line->first_tick);
    for (const SimPins *pins = line->pins; pins < line->pins + SIM_PINS_PER_LINE; pins++) {
        const bool in_sync = pins->hsync != pins->vsync; /* their XNOR is low */
        if (in_sync == encoder->in_sync)
            continue;
        encoder->in_sync = in_sync;
        const double tick = line->start + pins->us * encoder->ticks_per_us,
                     latched = latch(encoder, line, tick);
        const double in_luma = part->latches_luma_sync ? latched : tick;
        if (in_sync) {
            from = in_luma;
            fell = latched;
            encoder->v_inverted = !encoder->v_inverted;
            continue;
        }
        timing.pulses[timing.pulse_count].from = from;
        timing.pulses[timing.pulse_count++].to = in_luma;
        if (is_line_sync(encoder, latched - fell))
            timing.line_sync = fell;
    }
    if (encoder->in_sync) {
        timing.pulses[timing.pulse_count].from = from;
        timing.pulses[timing.pulse_count++].to = INFINITY;
    }
    encoder->sync_fell_tick = line->first_tick + llround(fell);
    if (!part->has_logic)
        encoder->v_inverted = line->number % 2;
    timing.v_switched = encoder->chip->alternates && encoder->v_inverted != was_inverted;
    return timing;
}

static size_t tick_after_sync(const SimEncoder *encoder, const Timing *timing, double us)
{
    return (size_t)(timing->line_sync + us * encoder->ticks_per_us);
}

static void clamp_and_mix(SimEncoder *encoder, const SimLine *line, const Timing *timing)
{
    if (timing->line_sync != NEVER)
        for (size_t i = 0; i < BL_PRIMARIES; i++)
            encoder->black[i] =
                line->rgb[i].at[tick_after_sync(encoder, timing, encoder->chip->part.mode.input_clamp_us)];
    const float *red = line->rgb[BL_RED].at, *green = line->rgb[BL_GREEN].at, *blue = line->rgb[BL_BLUE].at;
    float *const mixed[] = {encoder->y.at, encoder->u.at, encoder->v.at};
    for (size_t row = 0; row < G_N_ELEMENTS(mixed); row++) {
        const float r = encoder->matrix[row][BL_RED], g = encoder->matrix[row][BL_GREEN],
                    b = encoder->matrix[row][BL_BLUE];
        const float black =
            r * encoder->black[BL_RED] + g * encoder->black[BL_GREEN] + b * encoder->black[BL_BLUE];
        for (size_t i = 0; i < line->count; i++)
            mixed[row][i] = r * red[i] + g * green[i] + b * blue[i] - black;
    }
}

static void add_burst(SimEncoder *encoder, double line_sync, size_t count)
{
    const SimMode *mode = &encoder->chip->part.mode;
    const double from = line_sync + mode->burst_gate_us * encoder->ticks_per_us;
    const double to = from + mode->burst_width_us * encoder->ticks_per_us;
    sim_edge_add_pulse(&encoder->burst_edge, from, to, encoder->burst_u, encoder->u.at, count);
    sim_edge_add_pulse(&encoder->burst_edge, from, to, encoder->burst_v, encoder->v.at, count);
}

static void filter_differences(SimEncoder *encoder, const Timing *timing, size_t count)
{
    const SimPart *part = &encoder->chip->part;
    if (part->filters_burst)
        add_burst(encoder, timing->line_sync, count);
    sim_filter_run(&encoder->u_filter, &encoder->u, &encoder->u, count);
    sim_filter_run(&encoder->v_filter, &encoder->v, &encoder->v, count);
    if (timing->line_sync != NEVER) {
        const size_t clamp =
            tick_after_sync(encoder, timing, part->mode.modulator_clamp_us) + SIM_FILTER_LATENCY;
        encoder->u_offset = encoder->u.at[clamp];
        encoder->v_offset = encoder->v.at[clamp];
    }
    if (!part->filters_burst)
        add_burst(encoder, timing->line_sync + SIM_FILTER_LATENCY, count);
}

/* Leaves the chroma in place of U. Only the switches' fundamental is made: the next filter is there to
 * remove the rest. */
static void modulate(SimEncoder *encoder, const SimLine *line, const Timing *timing)
{
    const double v_sign = encoder->chip->alternates && encoder->v_inverted ? -1 : 1;
    const int64_t first = (line->first_tick - SIM_FILTER_LATENCY) % SIM_TICKS_PER_CYCLE;
    float sine[SIM_TICKS_PER_CYCLE], cosine[SIM_TICKS_PER_CYCLE];
    for (int i = 0; i < SIM_TICKS_PER_CYCLE; i++) {
        const double phase = 2 * G_PI * ((double)(first + i) / SIM_TICKS_PER_CYCLE + encoder->slip_deg / 360);
        sine[i] = (float)sin(phase);
        cosine[i] = (float)(v_sign * cos(phase));
    }
    const float u_offset = encoder->u_offset - encoder->unbalance_u;
    const float v_offset = encoder->v_offset - encoder->unbalance_v;
    float *u = encoder->u.at;
    float *v = encoder->v.at;
    /* Until the sync arrives, V is still modulated as on the last line. */
    for (size_t i = 0; timing->v_switched && i < SIM_LINE_LEAD_TICKS + SIM_FILTER_LATENCY; i++)
        v[i] = 2 * v_offset - v[i];
    for (size_t cycle = 0; cycle < line->count; cycle += SIM_TICKS_PER_CYCLE)
        for (size_t i = 0; i < SIM_TICKS_PER_CYCLE; i++)
            u[cycle + i] = (u[cycle + i] - u_offset) * sine[i] + (v[cycle + i] - v_offset) * cosine[i];
}

void sim_encoder_line(SimEncoder *encoder, const SimLine *line, SimTrace *const outputs[SIM_OUTPUT_COUNT])
{
    const size_t count = line->count;
    const Timing timing = run_logic(encoder, line);
    clamp_and_mix(encoder, line, &timing);
    for (size_t i = 0; i < timing.pulse_count; i++)
        sim_edge_add_pulse(&encoder->sync_edge, timing.pulses[i].from, timing.pulses[i].to, -encoder->sync_v,
                           encoder->y.at, count);

    SimTrace *composite = outputs[SIM_COMPOSITE],
             *chroma = outputs[SIM_CHROMA] ? outputs[SIM_CHROMA] : &encoder->u;
    if (composite || outputs[SIM_CHROMA]) {
        filter_differences(encoder, &timing, count);
        modulate(encoder, line, &timing);
        sim_filter_run(&encoder->chroma_filter, &encoder->u, chroma, count);
    }

    if (outputs[SIM_LUMA])
        sim_filter_run(&encoder->luma_filter, &encoder->y, outputs[SIM_LUMA], count);
    if (composite) {
        sim_filter_run(&encoder->trapped_filter, &encoder->y, composite, count);
        for (size_t i = 0; i < count; i++)
            composite->at[i] += chroma->at[i];
    }
}
