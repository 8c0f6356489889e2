#include "lock/colour.h"

#include <math.h>

#include "dsp/probe.h"

#define LOWEST_HZ 2.9e6
#define HIGHEST_HZ 5.1e6
#define SCAN_STEP_HZ 0.2e6
#define SCANNED_LINES 96
#define LEAST_BURST 0.04 /* half of peak to peak, over the sync's height */
/* An encoder's filters bend the phase inside the burst by about this much. */
#define SLOPE_BIAS_HZ 1500.0
/* In units of chi squared: the head start of a frequency near a standard's, and a convincing lead. */
#define STANDARD_ODDS 9.0
#define CONVINCING_ODDS 4.0

/* The lines that are looked at. */
typedef struct {
    const BlTape *tape;
    BlSyncShape shape;
    const BlLine **lines;
    size_t count;
} Sample;

static double radians_at(const Sample *sample, double hz)
{
    return 2 * G_PI * hz / sample->tape->rate_hz;
}

static float complex tone_at(const Sample *sample, size_t line, const BlProbe *probe, double from)
{
    return bl_probe_tone(
        bl_probe_read(probe, bl_tape_at(sample->tape, llround(sample->lines[line]->start + from))));
}

/* The rms over lines of a tone's amplitude through a probe that begins at `from`. */
static double strength(const Sample *sample, const BlProbe *probe, double from)
{
    const size_t stride = sample->count / SCANNED_LINES + 1;
    double sum = 0, count = 0;
    for (size_t i = 0; i < sample->count; i += stride, count++) {
        const float complex tone = tone_at(sample, i, probe, from);
        sum += crealf(tone * conjf(tone));
    }
    return sqrt(sum / count);
}

/* The strongest tone on the back porch, if it is not on the sync tip as well, as feedthrough is. */
static bool scan(const Sample *sample, BlColour *colour)
{
    const double per_us = sample->tape->per_us, width = sample->shape.width;
    const size_t length = (size_t)fmax(4, fmin(2.2 * per_us, width - 0.8 * per_us));
    const double porch = fmax(width + 0.2 * per_us, 6.7 * per_us - (double)length / 2);
    double best = 0;
    for (int step = 0; step <= (HIGHEST_HZ - LOWEST_HZ) / SCAN_STEP_HZ; step++) {
        const double hz = LOWEST_HZ + step * SCAN_STEP_HZ;
        BlProbe probe = bl_probe_make(length, radians_at(sample, hz));
        const double on_porch = strength(sample, &probe, porch);
        const double on_tip = strength(sample, &probe, (width - (double)length) / 2);
        const double chance = 3 * on_tip / sqrt((double)MIN(sample->count, SCANNED_LINES));
        bl_probe_clear(&probe);
        if (on_porch > best &&
            on_porch - on_tip > LEAST_BURST * sample->shape.height + fmin(chance, on_tip / 2)) {
            best = on_porch;
            colour->hz = hz;
        }
    }
    return best > 0;
}

static void locate(const Sample *sample, BlColour *colour)
{
    enum { STEPS = 60 };
    const double per_us = sample->tape->per_us, step = 0.1 * per_us;
    const size_t length = (size_t)round(2 * sample->tape->rate_hz / colour->hz);
    const double first = sample->shape.width + 0.2 * per_us;
    BlProbe probe = bl_probe_make(length, radians_at(sample, colour->hz));
    double envelope[STEPS];
    for (size_t i = 0; i < STEPS; i++)
        envelope[i] = strength(sample, &probe, first + (double)i * step - (double)length / 2);
    bl_probe_clear(&probe);

    size_t from = (size_t)CLAMP((6.7 * per_us - first) / step, 8, STEPS - 2), to = from;
    const double half = envelope[from] / 2;
    while (from > 0 && envelope[from - 1] > half)
        from--;
    /* No burst is longer than this; the picture's colour may follow it closely. */
    while (to + 1 < STEPS && to - from < 32 && envelope[to + 1] > half)
        to++;
    colour->from = first + ((double)from - 0.5) * step;
    colour->to = fmax(first + ((double)to + 0.5) * step, colour->from + per_us);
}

/* Moves the frequency to where the phase is level over the middle `share` of the burst, and returns its
 * standard error. */
static double level_phase(const Sample *sample, BlColour *colour, double share)
{
    const double margin = (1 - share) / 2 * (colour->to - colour->from), from = colour->from + margin;
    const size_t length = (size_t)(colour->to - margin - from);
    BlProbe probe = bl_probe_make(length, radians_at(sample, colour->hz));
    BlProbe ramped = bl_probe_make(length, radians_at(sample, colour->hz));
    double spread = 0, sine_sum = 0, cosine_sum = 0;
    for (size_t i = 0; i < length; i++) {
        const float t = (float)i - (float)(length - 1) / 2;
        spread += t * t * probe.plain[i];
        cosine_sum += ramped.cosine[i] *= t;
        sine_sum += ramped.sine[i] *= t;
    }
    for (size_t i = 0; i < length; i++) {
        ramped.cosine[i] -= (float)cosine_sum * probe.plain[i];
        ramped.sine[i] -= (float)sine_sum * probe.plain[i];
    }
    BlMean turn = {0}, power = {0};
    for (size_t i = 0; i < sample->count; i++) {
        const float complex tone = tone_at(sample, i, &probe, from);
        bl_mean_add(&turn, cimag(tone_at(sample, i, &ramped, from) * conj(tone)));
        bl_mean_add(&power, creal(tone * conj(tone)));
    }
    bl_probe_clear(&probe);
    bl_probe_clear(&ramped);
    const double to_hz = sample->tape->rate_hz / (2 * G_PI * spread * power.mean);
    if (!isfinite(to_hz * turn.mean))
        return INFINITY;
    colour->hz += CLAMP(turn.mean * to_hz, -SCAN_STEP_HZ, SCAN_STEP_HZ);
    return to_hz * sqrt(bl_mean_variance(&turn) / turn.count) * bl_few_points_factor(turn.count - 1);
}

/* Sets the frequency from the slope inside the burst, and returns how far off it may be. A narrow chroma
 * channel, as on tape, bends the phase at the burst's ends: then its middle gives another answer. */
static double read_slope(const Sample *sample, BlColour *colour)
{
    double error_hz = INFINITY;
    for (int round = 0; round < 4; round++)
        error_hz = level_phase(sample, colour, 0.88);
    BlColour middle = *colour;
    const double middle_error_hz = level_phase(sample, &middle, 0.55);
    const double bend_hz = fmax(0, fabs(middle.hz - colour->hz) - 3 * middle_error_hz);
    return hypot(error_hz, SLOPE_BIAS_HZ + 2.5 * bend_hz);
}

/* How each burst is turned from the one, and from the one two lines, before it. */
typedef struct {
    double complex one, two;
    double ones, twos;
    double period; /* of a line, in samples */
} Turns;

static double strong_amplitude(const float complex *tones, size_t count)
{
    g_autofree double *sizes = g_new(double, count);
    double mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += cabsf(tones[i]) / (double)count;
    size_t strong = 0;
    for (size_t i = 0; i < count; i++)
        if (cabsf(tones[i]) > 0.7 * mean)
            sizes[strong++] = cabsf(tones[i]);
    return bl_median(sizes, strong);
}

static Turns read_turns(const Sample *sample, BlColour *colour)
{
    BlProbe probe = bl_probe_make((size_t)(colour->to - colour->from), radians_at(sample, colour->hz));
    g_autofree float complex *tones = g_new(float complex, sample->count);
    for (size_t i = 0; i < sample->count; i++)
        tones[i] = tone_at(sample, i, &probe, colour->from) *
                   (float complex)cexp(-I * radians_at(sample, colour->hz) *
                                       round(sample->lines[i]->start + colour->from));
    colour->amplitude = strong_amplitude(tones, sample->count);

    Turns turns = {0};
    double scatter = 0;
    for (size_t i = 1; i < sample->count; i++) {
        for (size_t back = 1; back <= MIN(i, 2); back++) {
            const BlLine *line = sample->lines[i], *before = sample->lines[i - back];
            const double size = cabsf(tones[i]), other = cabsf(tones[i - back]);
            const double apart = line->start - before->start;
            if (fabs(apart / sample->shape.period - (double)back) > 0.02 ||
                !(fmin(size, other) > colour->amplitude / 2))
                continue;
            *(back == 1 ? &turns.one : &turns.two) += tones[i] * conj(tones[i - back]) / (size * other);
            *(back == 1 ? &turns.ones : &turns.twos) += 1;
            turns.period += back == 1 ? apart : 0;
            scatter += back == 2 ? (size - other) * (size - other) / 2 : 0;
        }
    }
    colour->noise = turns.twos > 0 ? scatter / turns.twos / (2 * bl_probe_noise_gain(&probe)) : 0;
    turns.period /= turns.ones;
    bl_probe_clear(&probe);
    return turns;
}

static bool near_a_standard(double hz)
{
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++)
        if (fabs(hz - bl_standard(id)->subcarrier_hz) < 800)
            return true;
    return false;
}

/* Of the frequencies `spacing` apart through `hz`, takes the one that best fits the slope in the burst. */
static void choose_alias(BlColour *colour, double hz, double spacing, double slope_error_hz)
{
    const double by_slope = colour->hz;
    double best = INFINITY, second = INFINITY;
    for (int n = -6; n <= 6; n++) {
        const double candidate = hz + n * spacing, misfit = (candidate - by_slope) / slope_error_hz;
        const double cost = misfit * misfit - STANDARD_ODDS * near_a_standard(candidate);
        second = fmin(second, fmax(best, cost));
        if (cost < best) {
            best = cost;
            colour->hz = candidate;
        }
    }
    colour->doubt_hz = second - best < CONVINCING_ODDS ? spacing : 0;
}

static void count_cycles(const Sample *sample, BlColour *colour, double slope_error_hz)
{
    const Turns turns = read_turns(sample, colour);
    const double steady_one = cabs(turns.one) / turns.ones, steady_two = cabs(turns.two) / turns.twos;
    colour->alternates = steady_two > 0.5 && steady_one < 0.8 * steady_two;
    const double steady = colour->alternates ? steady_two : steady_one;
    if (!(steady > 0.5)) {
        /* The phase is anyone's guess from line to line. */
        colour->error_hz = colour->doubt_hz = slope_error_hz;
        return;
    }
    const double spacing = sample->tape->rate_hz / turns.period / (colour->alternates ? 2 : 1);
    const double turn = carg(colour->alternates ? turns.two : turns.one), by_slope = colour->hz;
    choose_alias(colour, by_slope + spacing * turn / (2 * G_PI), spacing, slope_error_hz);
    colour->step_rad = sqrt(-2 * log(fmin(steady, 1)));
    colour->error_hz = spacing * colour->step_rad / (2 * G_PI * sqrt(turns.ones));
    colour->swing_rad = colour->alternates ? G_PI / 2 : 0;
}

BlColour bl_colour_find(const BlTape *tape, BlSyncShape shape, const BlLine *lines, size_t count)
{
    g_autofree const BlLine **usable = g_new(const BlLine *, count + 1);
    Sample sample = {tape, shape, usable, 0};
    const double reach = fmax(shape.width, 4.7 * tape->per_us) + 8 * tape->per_us;
    for (size_t i = 0; i < count; i++)
        if (lines[i].ordinary &&
            bl_tape_holds(tape, (int64_t)lines[i].start - 2, (int64_t)(lines[i].start + reach)))
            usable[sample.count++] = &lines[i];

    BlColour colour = {0};
    if (sample.count < 2 || !scan(&sample, &colour))
        return colour;
    locate(&sample, &colour);
    const double slope_error_hz = read_slope(&sample, &colour);
    if (!isfinite(slope_error_hz) || colour.hz < LOWEST_HZ - SCAN_STEP_HZ ||
        colour.hz > HIGHEST_HZ + SCAN_STEP_HZ)
        return (BlColour){0};
    count_cycles(&sample, &colour, slope_error_hz);
    colour.present = colour.amplitude > 0;
    return colour;
}

bool bl_colour_same(const BlColour *a, const BlColour *b, double line_hz)
{
    double apart = a->hz - b->hz;
    if (fabs(apart) < 1.2 * line_hz)
        apart = remainder(apart, a->alternates ? line_hz / 2 : line_hz);
    return a->alternates == b->alternates && fabs(apart) < 300 + 5 * hypot(a->error_hz, b->error_hz);
}

const BlStandard *bl_identify(const BlSystem *system, double line_hz, const BlColour *colour)
{
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT && fabs(line_hz / system->line_hz - 1) < 0.04; id++) {
        const BlStandard *standard = bl_standard(id);
        const bool colour_fits = colour->present
                                     ? standard->alternates == colour->alternates &&
                                           fabs(colour->hz - standard->subcarrier_hz) < 0.04 * colour->hz
                                     : standard->subcarrier_hz == 0;
        if (standard->system == system && colour_fits)
            return standard;
    }
    return bl_standard(BL_STANDARD_UNKNOWN);
}
