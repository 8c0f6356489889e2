#include "judge/known_signal.h"

#include <math.h>

#include "core/module.h"
#include "dsp/sine.h"
#include "dsp/trend.h"

#define LEAST_SAMPLES 100
/* What may be left beside a sine, as rms over its amplitude; a square wave leaves 0.34. */
#define MOST_BESIDE_SINE 0.1
/* A clock's square wave still has its frequency. */
#define MOST_BESIDE_CLOCK 0.5
#define MOST_BESIDE_LEVEL_MV 30
#define LEAST_UNCERTAINTY_MV 0.01
/* A generator's sync and white must tell the same gain. */
#define LEVELS_AGREE 0.02
#define FULL_WHITE_WITHIN 0.1

static bool refuse(GError **error, const char *message)
{
    g_set_error_literal(error, BL_ERROR, BL_ERROR_INPUT, message);
    return false;
}

static void add(GArray *readings, BlReading reading, double source_accuracy)
{
    reading.uncertainty = hypot(reading.uncertainty, source_accuracy * reading.applied);
    g_array_append_val(readings, reading);
}

static bool check_run(const BlKnownRun *run, bool needs_volts, GError **error)
{
    if (run->count < LEAST_SAMPLES)
        return refuse(error, "the record is too short to calibrate from. Capture at least 100 samples");
    if (needs_volts && !run->channel->calibrated)
        return refuse(error, "the capture is not in volts, so it has no gain to correct. Give --scale");
    for (size_t i = 0; i < run->count; i++) {
        const float sample = run->samples[i];
        if (!isfinite(sample) ||
            (needs_volts && (sample <= run->channel->rail_low || sample >= run->channel->rail_high)))
            return refuse(error, "the signal runs out of the digitiser's range. Make it smaller, and leave "
                                 "the range as it will be used");
    }
    return true;
}

bool bl_read_known_sine(const BlKnownRun *run, double hz, double peak_to_peak_mv, BlSourceAccuracy accuracy,
                        GArray *readings, GError **error)
{
    const bool sized = !isnan(peak_to_peak_mv);
    if (!check_run(run, sized, error))
        return false;
    if (hz >= run->rate_hz / 2)
        return refuse(error,
                      "the frequency is above half the sample rate. Use a lower one, or sample faster");
    BlSine sine;
    if (!bl_fit_sine(run->samples, run->count, &sine) ||
        sine.residual > (sized ? MOST_BESIDE_SINE : MOST_BESIDE_CLOCK) * sine.amplitude)
        return refuse(error, "the signal is not one steady sine of at least four cycles. Check the channel, "
                             "and that no samples were lost; for a video generator use --video");
    const double read_hz = sine.cycles_per_sample * run->rate_hz;
    const double pp_mv = 2e3 * fabs(run->channel->volts_per_unit);
    if (!isnan(hz))
        add(readings,
            (BlReading){BL_READING_FREQUENCY, NAN, hz, read_hz,
                        BL_COVERAGE * sine.cycles_error * run->rate_hz},
            accuracy.frequency);
    if (sized)
        add(readings,
            (BlReading){BL_READING_AMPLITUDE, isnan(hz) ? read_hz : hz, peak_to_peak_mv,
                        pp_mv * sine.amplitude, BL_COVERAGE * pp_mv * sine.amplitude_error},
            accuracy.level);
    return true;
}

bool bl_read_known_level(const BlKnownRun *run, double level_mv, BlSourceAccuracy accuracy, GArray *readings,
                         GError **error)
{
    if (!check_run(run, true, error))
        return false;
    BlMean level = {0};
    bool counts = true;
    for (size_t i = 0; i < run->count; i++) {
        bl_mean_add(&level, run->samples[i]);
        counts = counts && run->samples[i] == rintf(run->samples[i]);
    }
    const double unit_mv = 1e3 * run->channel->volts_per_unit, rms = sqrt(bl_mean_variance(&level));
    if (rms * fabs(unit_mv) > MOST_BESIDE_LEVEL_MV + 0.02 * fabs(level_mv))
        return refuse(error, "the signal is not a steady level. Check the channel");
    /* Without noise to dither it, a converter tells a level only to half a step. */
    const double doubt = hypot(BL_COVERAGE * rms / sqrt(level.count), counts && rms < 0.45 ? 0.5 : 0);
    add(readings,
        (BlReading){BL_READING_LEVEL, NAN, level_mv, level.mean * unit_mv + 1e3 * run->channel->offset_v,
                    fmax(doubt * fabs(unit_mv), LEAST_UNCERTAINTY_MV)},
        accuracy.level);
    return true;
}

static const BlMeasurement *measured(const BlResult *result, const char *id)
{
    const BlMeasurement *measurement = bl_result_find(result, id);
    return measurement && !isnan(measurement->value) ? measurement : NULL;
}

static BlReading amplitude_of(const BlMeasurement *measurement, double at_hz, double applied_mv)
{
    return (BlReading){BL_READING_AMPLITUDE, at_hz, applied_mv, measurement->value, measurement->uncertainty};
}

/* Full white where the picture has it, being the larger; otherwise sync. */
static bool read_step(const BlResult *result, BlReading *step, GError **error)
{
    const BlSystem *system = result->signal.system;
    const BlMeasurement *sync = measured(result, "sync.amplitude"),
                        *white = measured(result, "bar.amplitude");
    if (!sync)
        return refuse(error, "the sync's height could not be measured. See what burstlock measure says");
    *step = amplitude_of(sync, 0, system->sync_mv);
    white = white ? white : measured(result, "bars.white.luma");
    const double apart =
        white ? fabs(white->value / system->white_mv * system->sync_mv / sync->value - 1) : 1;
    if (apart > FULL_WHITE_WITHIN)
        return true;
    *step = amplitude_of(white, 0, system->white_mv);
    return apart < LEVELS_AGREE ||
           refuse(error, "sync and white are over 2 % from their standard ratio, so this is no signal to "
                         "calibrate from. Use a studio generator, a sine or a DC level");
}

static const BlMeasurement *packet(const BlResult *result, int number, const char *what)
{
    g_autofree char *id = g_strdup_printf("multiburst.%d.%s", number, what);
    return measured(result, id);
}

/* Generators differ in the packets' size, but make them all alike. It follows from the first two, carried
 * back to 0 Hz as a low-pass filter's loss would be. */
static void read_multiburst(const BlResult *result, double gain, double accuracy, GArray *readings)
{
    const BlMeasurement *first = packet(result, 1, "amplitude"), *second = packet(result, 2, "amplitude");
    const BlMeasurement *low = packet(result, 1, "frequency"), *high = packet(result, 2, "frequency");
    if (!first || !second || !low || !high)
        return;
    const double reach = 1 / (pow(high->value / low->value, 2) - 1);
    const double applied_mv = first->value * pow(first->value / second->value, reach) / gain;
    for (int number = 2; packet(result, number, "amplitude") && packet(result, number, "frequency"); number++)
        add(readings,
            amplitude_of(packet(result, number, "amplitude"),
                         1e6 * packet(result, number, "frequency")->value, applied_mv),
            hypot(accuracy, (1 + reach) * first->uncertainty / first->value));
}

static bool check_video(const BlResult *result, GError **error)
{
    for (size_t i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        if (finding->severity == BL_SEVERITY_FAULT) {
            g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "cannot calibrate from this signal. %s %s",
                        finding->message, finding->advice ? finding->advice : "");
            return false;
        }
    }
    return (result->signal.standard->subcarrier_hz > 0 && measured(result, "subcarrier.frequency")) ||
           refuse(error, "the signal is of no colour standard. Set the generator to NTSC or PAL colour bars");
}

bool bl_read_known_video(const BlResult *result, BlSourceAccuracy accuracy, GArray *readings, GError **error)
{
    if (!check_video(result, error))
        return false;
    const BlStandard *standard = result->signal.standard;
    const BlMeasurement *subcarrier = measured(result, "subcarrier.frequency");
    add(readings,
        (BlReading){BL_READING_FREQUENCY, NAN, standard->subcarrier_hz, subcarrier->value,
                    subcarrier->uncertainty},
        accuracy.frequency);
    if (!result->signal.calibrated)
        return true;
    BlReading step = {0};
    if (!read_step(result, &step, error))
        return false;
    add(readings, step, accuracy.level);
    read_multiburst(result, step.read / step.applied, accuracy.level, readings);
    const BlMeasurement *burst = measured(result, "burst.amplitude");
    if (burst)
        add(readings, amplitude_of(burst, standard->subcarrier_hz, standard->burst_mv), accuracy.level);
    return true;
}
