#include <math.h>
#include <stdio.h>

#include "cli/session.h"
#include "core/digits.h"
#include "core/number.h"
#include "core/text.h"
#include "judge/judge.h"
#include "judge/known_signal.h"

/* Enough for a hundredth of a ppm from eight bits. */
#define MOST_SAMPLES (1U << 21)

extern const BlCommand bl_command_calibrate;

typedef struct {
    BlSessionOptions session;
    const char *output;
    double hz, amplitude_v, level_v; /* NaN when not given */
    gboolean video;
    BlSourceAccuracy accuracy;
} Job;

static bool misuse(GError **error, const char *message)
{
    g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE, message);
    return false;
}

static bool parse(int *argc, char ***argv, Job *job, GError **error)
{
    const char *level_accuracy = "0.5", *frequency_accuracy = "3";
    const GOptionEntry entries[] = {
        {"video", 0, 0, G_OPTION_ARG_NONE, &job->video, "The signal is from a trusted video generator", NULL},
        G_OPTION_ENTRY_NULL};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_calibrate, entries);
    bl_cli_add_number(context, "frequency", "HZ", "The signal is a sine of this frequency", BL_CLI_POSITIVE,
                      &job->hz);
    bl_cli_add_number(context, "amplitude", "V", "The signal is a sine of this size, peak to peak",
                      BL_CLI_POSITIVE, &job->amplitude_v);
    bl_cli_add_number(context, "dc", "V", "The signal is this DC level", BL_CLI_ANY, &job->level_v);
    bl_cli_add_text(context, "output", "FILE", "The calibration file to make or add to", &job->output);
    bl_cli_add_text(context, "level-accuracy", "PERCENT", "How well the signal's size is known (0.5)",
                    &level_accuracy);
    bl_cli_add_text(context, "frequency-accuracy", "PPM", "How well its frequency is known (3)",
                    &frequency_accuracy);
    bl_cli_add_source_options(context, &job->session.source);
    if (!bl_cli_parse(context, argc, argv, 1, 1, error) ||
        !bl_parse_accuracy(level_accuracy, "%", &job->accuracy.level, error) ||
        !bl_parse_accuracy(frequency_accuracy, "ppm", &job->accuracy.frequency, error))
        return false;
    job->accuracy.level /= 100;
    job->accuracy.frequency /= 1e6;
    const bool sine = !isnan(job->hz) || !isnan(job->amplitude_v);
    if (sine + !isnan(job->level_v) + !!job->video != 1)
        return misuse(error, "say which one signal is known: a sine (--frequency, --amplitude or both), a "
                             "level (--dc) or a generator (--video)");
    if (!job->output || g_str_equal(job->output, "-"))
        return misuse(error, "the calibration needs a file. Name it with --output FILE");
    return true;
}

static int choose_channel(const BlReader *reader, const char *name, GError **error)
{
    if (name)
        return bl_reader_find_channel(reader, name, error);
    const BlSourceInfo *info = bl_reader_info(reader);
    for (size_t i = 0; i < info->channel_count; i++)
        if (info->channels[i].kind == BL_CHANNEL_ANALOG)
            return (int)i;
    return 0;
}

/* The start of the first record. */
static bool gather(BlReader *reader, int channel, GArray *samples, GError **error)
{
    g_autoptr(BlBlock) block = bl_reader_new_block(reader, UINT64_C(1) << channel);
    while (samples->len < MOST_SAMPLES) {
        if (!bl_reader_read(reader, block, error))
            return false;
        if (block->count == 0 || (block->begins_record && samples->len > 0))
            break;
        g_array_append_vals(samples, block->samples[channel], MIN(block->count, MOST_SAMPLES - samples->len));
    }
    return true;
}

static bool read_steady_signal(const char *address, const Job *job, GArray *readings, GError **error)
{
    g_autoptr(BlReader) reader = bl_reader_open(address, &job->session.source, bl_cli_cancellable(), error);
    if (!reader || (isnan(job->level_v) && !bl_reader_require_rate(reader, error)))
        return false;
    const int channel = choose_channel(reader, job->session.source.channel, error);
    g_autoptr(GArray) samples = g_array_new(false, false, sizeof(float));
    if (channel < 0 || !gather(reader, channel, samples, error))
        return false;
    const BlSourceInfo *info = bl_reader_info(reader);
    const BlKnownRun known = {(const float *)samples->data, samples->len, info->rate_hz,
                              &info->channels[channel]};
    if (!isnan(job->level_v))
        return bl_read_known_level(&known, 1e3 * job->level_v, job->accuracy, readings, error);
    return bl_read_known_sine(&known, job->hz, 1e3 * job->amplitude_v, job->accuracy, readings, error);
}

static bool read_video(const char *address, const Job *job, GArray *readings, GError **error)
{
    g_autoptr(BlSnapshot) snapshot = bl_cli_measure(address, &job->session, error);
    return snapshot && bl_read_known_video(snapshot->result, job->accuracy, readings, error);
}

static void print_error(const char *label, BlKnownError known, double factor, const char *unit,
                        const char *remedy)
{
    if (isnan(known.accuracy)) {
        printf("  %-24s not yet known: %s\n", label, remedy);
        return;
    }
    const double value = factor * known.error, uncertainty = factor * known.accuracy;
    printf("  %-24s %s ± %s %s\n", label, bl_digits_signed(value, bl_decimals(value, uncertainty)).text,
           bl_digits_uncertainty(uncertainty).text, unit);
}

static void print_summary(const BlCalibration *calibration)
{
    g_autofree char *name = bl_printable(bl_calibration_name(calibration));
    printf("%s now holds these errors of the digitiser:\n", name);
    print_error("Timebase", bl_calibration_timebase(calibration), 1e6, "ppm", "add --frequency or --video");
    print_error("Gain", bl_calibration_gain(calibration), 100, "%", "add --dc, --amplitude or --video");
    const BlResponsePoint *point;
    for (size_t i = 0; (point = bl_calibration_response(calibration, i)); i++) {
        g_autofree char *hz = bl_format_si(point->hz, "Hz");
        g_autofree char *label = g_strconcat("Response at ", hz, NULL);
        print_error(label, (BlKnownError){point->gain - 1, point->accuracy}, 100, "%", "");
    }
    if (!bl_calibration_response(calibration, 0))
        print_error("Response", (BlKnownError){0, NAN}, 1, "", "add --amplitude at more frequencies");
    printf("Apply it with --calibration %s\n", name);
}

static BlExit run(int argc, char **argv, GError **error)
{
    Job job = {.hz = NAN, .amplitude_v = NAN, .level_v = NAN};
    g_autoptr(GArray) readings = g_array_new(false, false, sizeof(BlReading));
    if (!parse(&argc, &argv, &job, error) ||
        !(job.video ? read_video : read_steady_signal)(argv[1], &job, readings, error))
        return BL_EXIT_USAGE;
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%dT%H:%MZ");
    g_autofree char *origin = g_strconcat(time, " ", argv[1], NULL);
    g_autoptr(BlCalibration) calibration =
        bl_calibration_add(job.output, (const BlReading *)readings->data, readings->len, origin, error);
    if (!calibration)
        return BL_EXIT_USAGE;
    print_summary(calibration);
    return BL_EXIT_OK;
}

const BlCommand bl_command_calibrate = {
    .name = "calibrate",
    .arguments = "SOURCE --output FILE",
    .summary = "Measure the digitiser's own errors from a known signal",
    .examples =
        "burstlock calibrate gps-10MHz.csv --frequency 10M --frequency-accuracy 0.01 --output scope.cal\n"
        "burstlock calibrate one-volt.csv --dc 1.000 --output scope.cal\n"
        "burstlock calibrate sine.csv --amplitude 0.8 --output scope.cal\n"
        "burstlock calibrate generator.csv --video --output scope.cal",
    .run = run,
};
