#include "lock/carrier.h"

#include <math.h>

#define LEAST_JUMP_RAD (20 * G_PI / 180)
#define MEMORY_LINES 64.0
#define FIELD_BURSTS 240
/* Bursts are blanked on the lines around vertical sync. */
#define BLANKED_LINES 12

void bl_carrier_init(BlCarrier *carrier, const BlTape *tape, const BlColour *colour)
{
    *carrier = (BlCarrier){.colour = *colour,
                           .length = (size_t)(colour->to - colour->from),
                           .radians = 2 * G_PI * colour->hz / tape->rate_hz,
                           .step_power = colour->step_rad * colour->step_rad,
                           .lowest_hz = INFINITY,
                           .highest_hz = -INFINITY};
    /* A few jumps among the first lines must not pass for noise. */
    carrier->step_power = fmin(carrier->step_power, 0.02);
    if (colour->present)
        carrier->probe = bl_probe_make(carrier->length, carrier->radians);
}

void bl_carrier_clear(BlCarrier *carrier)
{
    bl_probe_clear(&carrier->probe);
}

void bl_carrier_break(BlCarrier *carrier)
{
    carrier->running = false;
    bl_trend_break(&carrier->phases);
    carrier->field_phases = (BlTrend){0};
}

static double wrapped(double radians)
{
    return radians - 2 * G_PI * rint(radians / (2 * G_PI));
}

static void read_burst(BlCarrier *carrier, const BlTape *tape, BlLine *line)
{
    const int64_t first = llround(line->start + carrier->colour.from);
    if (line->burst_read || !bl_tape_holds(tape, first, first + (int64_t)carrier->length))
        return;
    line->burst_read = true;
    line->burst_at = (double)first + (double)(carrier->length - 1) / 2;
    const float complex tone = bl_probe_tone(bl_probe_read(&carrier->probe, bl_tape_at(tape, first)));
    line->burst = cabsf(tone) > carrier->colour.amplitude / 2 ? tone : 0;
    if (tape->luma && line->burst != 0) {
        const double complex on_luma =
            bl_probe_tone(bl_probe_read(&carrier->probe, bl_tape_luma_at(tape, first)));
        const double complex turned = on_luma * conj(tone) / cabsf(tone);
        bl_mean_add(&carrier->on_luma[0], creal(turned));
        bl_mean_add(&carrier->on_luma[1], cimag(turned));
    }
}

/* How far a burst is turned from an earlier one, beyond what the subcarrier has run on. */
static double turn(const BlCarrier *carrier, double phase, double at, double earlier_phase, double earlier_at)
{
    return wrapped(phase - earlier_phase - (carrier->radians + carrier->rate) * (at - earlier_at));
}

/* Feedthrough moves the swing far from 90°. */
static bool is_swing(double radians)
{
    return fabs(fabs(radians) - G_PI / 2) < G_PI / 3;
}

/* From +V (135°) to -V (225°) the burst turns forwards. 0 if neither neighbour tells. */
static int pal_line_kind(const BlCarrier *carrier, const BlLine *line, double phase, double to_next)
{
    if (carrier->running && carrier->index + 1 == line->index) {
        const double from_last = turn(carrier, phase, line->burst_at, carrier->phase, carrier->at);
        if (is_swing(from_last) && from_last * carrier->v_sign > 0)
            return -carrier->v_sign;
    }
    return !is_swing(to_next) ? 0 : to_next > 0 ? 1 : -1;
}

static double swing(const BlCarrier *carrier)
{
    return carrier->swing.count >= 2 ? carrier->swing.mean : carrier->colour.swing_rad;
}

static void note_field_frequency(BlCarrier *carrier, const BlTape *tape, double at)
{
    bl_trend_add(&carrier->field_phases, at, carrier->drift);
    if (carrier->field_phases.points < FIELD_BURSTS)
        return;
    const BlTrendFit fit = bl_trend_fit(&carrier->field_phases);
    const double to_hz = tape->rate_hz / (2 * G_PI);
    carrier->lowest_hz = fmin(carrier->lowest_hz, fit.slope * to_hz);
    carrier->highest_hz = fmax(carrier->highest_hz, fit.slope * to_hz);
    carrier->field_error_hz =
        fmax(carrier->field_error_hz,
             sqrt(fit.step_variance / (carrier->field_phases.done_xx + carrier->field_phases.xx)) * to_hz);
    carrier->field_phases = (BlTrend){0};
}

/* Returns whether the phase carried on smoothly. */
static bool follow(BlCarrier *carrier, const BlTape *tape, const BlLine *line, double phase, int v_sign)
{
    bool smooth = true;
    if (carrier->running) {
        const double lines = (double)(line->index - carrier->index), apart = line->burst_at - carrier->at;
        const double miss = wrapped(turn(carrier, phase, line->burst_at, carrier->phase, carrier->at) +
                                    (v_sign - carrier->v_sign) * swing(carrier) / 2);
        carrier->drift += miss + carrier->rate * apart;
        smooth = fabs(miss) < LEAST_JUMP_RAD + sqrt(carrier->step_power) * (4 + lines);
        if (!smooth) {
            carrier->jumps++;
            bl_trend_break(&carrier->phases);
            bl_trend_break(&carrier->field_phases);
        } else if (lines == 1) {
            carrier->step_power += (miss * miss - carrier->step_power) / MEMORY_LINES;
            carrier->rate += miss / apart / MEMORY_LINES;
        }
    } else {
        carrier->origin = line->burst_at;
        carrier->drift = 0;
    }
    carrier->running = true;
    carrier->index = line->index;
    carrier->v_sign = v_sign;
    carrier->at = line->burst_at;
    carrier->phase = phase;
    bl_trend_add(&carrier->phases, carrier->at - carrier->origin, carrier->drift);
    note_field_frequency(carrier, tape, carrier->at - carrier->origin);
    return smooth;
}

/* Bursts two lines apart are alike even in PAL, so what differs between them is noise. */
static void note_size(BlCarrier *carrier, const BlLine *line)
{
    const double size = cabsf(line->burst);
    if (!carrier->running || carrier->index + 1 != line->index)
        carrier->sizes[0] = carrier->sizes[1] = 0;
    if (carrier->sizes[1] > 0)
        bl_mean_add(&carrier->scatter, (size - carrier->sizes[1]) * (size - carrier->sizes[1]) / 2);
    carrier->sizes[1] = carrier->sizes[0];
    carrier->sizes[0] = size;
}

static void note_missing(BlCarrier *carrier, const BlLine *line)
{
    carrier->streak++;
    const bool in_picture = line->field_line > BLANKED_LINES && line->field_line < 245;
    carrier->missing += line->burst_read && (in_picture || carrier->streak > BLANKED_LINES);
}

BlBurst bl_carrier_track(BlCarrier *carrier, const BlTape *tape, BlLine *line, BlLine *next)
{
    if (carrier->streak == 0) {
        carrier->jumps_before_streak = carrier->jumps;
        carrier->missing_before_streak = carrier->missing;
    }
    read_burst(carrier, tape, line);
    if (line->burst == 0) {
        note_missing(carrier, line);
        return (BlBurst){.v_sign = 1};
    }
    if (next)
        read_burst(carrier, tape, next);
    const double phase = cargf(line->burst);
    const double to_next = next && next->burst != 0
                               ? turn(carrier, cargf(next->burst), next->burst_at, phase, line->burst_at)
                               : NAN;
    const int v_sign = carrier->colour.alternates ? pal_line_kind(carrier, line, phase, to_next) : 1;
    carrier->bursts++;
    if (v_sign == 0) {
        carrier->streak++;
        carrier->jumps += !isnan(to_next);
        return (BlBurst){.v_sign = 1};
    }
    if (carrier->colour.alternates && is_swing(to_next) && to_next * v_sign > 0)
        bl_mean_add(&carrier->swing, to_next * v_sign);
    note_size(carrier, line);
    carrier->streak = follow(carrier, tape, line, phase, v_sign) ? 0 : carrier->streak + 1;
    return (BlBurst){.usable = true,
                     .v_sign = v_sign,
                     .axis_rad = phase - G_PI + v_sign * carrier->colour.swing_rad / 2,
                     .drift_rad = carrier->drift,
                     .ahead_rad = next ? wrapped(to_next - v_sign * swing(carrier)) +
                                             carrier->rate * (next->burst_at - line->burst_at)
                                       : NAN};
}

double bl_carrier_noise(const BlCarrier *carrier)
{
    if (carrier->scatter.count < 32)
        return carrier->colour.noise;
    return carrier->scatter.mean / (2 * bl_probe_noise_gain(&carrier->probe));
}

double bl_carrier_phase_variance(const BlCarrier *carrier)
{
    return 2 * bl_probe_noise_gain(&carrier->probe) * bl_carrier_noise(carrier) /
           (carrier->colour.amplitude * carrier->colour.amplitude);
}
