/* Joins the front end, the logic inputs and the decoder behind core/analyser.h. */
#include "core/analyser.h"

#include <math.h>

#include "core/module.h"
#include "core/number.h"
#include "decoder.h"
#include "lines/observe.h"
#include "lock/front.h"
#include "lock/logic.h"
#include "recognise/catalogue.h"

struct BlAnalyser {
    BlAnalysisOptions options;
    BlObserving observing;
    bool too_slow, s_video;
    BlTape tape;
    BlFront *front;
    BlLogic *logic; /* NULL without logic inputs */
    BlDecoder decoder;
    bool closed;
    uint64_t record_samples, longest_record;
};

static void feed_front(BlAnalyser *analyser, const float *video, const float *chroma, size_t count)
{
    for (size_t done = 0; done < count;) {
        const int64_t before = analyser->tape.end;
        done += bl_front_feed(analyser->front, video + done, chroma ? chroma + done : NULL, count - done);
        if (analyser->tape.end != before)
            bl_decoder_run(&analyser->decoder, false);
    }
}

static void take_composite_sync(const float *samples, size_t count, void *data)
{
    feed_front(data, samples, NULL, count);
}

BlAnalyser *bl_analyser_new(double rate_hz, const BlChannel *const channels[BL_ROLE_COUNT],
                            const BlAnalysisOptions *options)
{
    static const BlChannel COMPOSITE_SYNC = {
        .kind = BL_CHANNEL_LOGIC, .volts_per_unit = 1, .rail_low = -INFINITY, .rail_high = INFINITY};
    const bool logic = !channels[BL_ROLE_VIDEO];
    const BlChannel *video = logic ? &COMPOSITE_SYNC : channels[BL_ROLE_VIDEO];
    rate_hz *= 1 + options->correction.timebase_error;

    BlAnalyser *analyser = g_new0(BlAnalyser, 1);
    analyser->options = *options;
    analyser->observing = (BlObserving){&analyser->options, rate_hz, video->calibrated, logic};
    analyser->too_slow = !(rate_hz >= (logic ? BL_LEAST_LOGIC_RATE_HZ : BL_LEAST_VIDEO_RATE_HZ));
    analyser->s_video = !logic && channels[BL_ROLE_CHROMA];
    analyser->front = bl_front_new(rate_hz, video, analyser->s_video ? channels[BL_ROLE_CHROMA] : NULL,
                                   1 / (1 + options->correction.gain_error), &analyser->tape);
    if (channels[BL_ROLE_HSYNC] || channels[BL_ROLE_CLOCK])
        analyser->logic = bl_logic_new(rate_hz, channels, logic ? take_composite_sync : NULL, analyser);
    bl_decoder_init(&analyser->decoder, &analyser->tape, &analyser->options, video->calibrated, logic);
    return analyser;
}

void bl_analyser_free(BlAnalyser *analyser)
{
    if (!analyser)
        return;
    bl_decoder_clear(&analyser->decoder);
    bl_logic_free(analyser->logic);
    bl_front_free(analyser->front);
    bl_tape_clear(&analyser->tape);
    g_free(analyser);
}

void bl_analyser_feed(BlAnalyser *analyser, const float *const samples[BL_ROLE_COUNT], size_t count)
{
    if (analyser->closed) {
        bl_decoder_rewind(&analyser->decoder);
        analyser->closed = false;
        analyser->record_samples = 0;
    }
    analyser->record_samples += count;
    analyser->longest_record = MAX(analyser->longest_record, analyser->record_samples);
    if (analyser->too_slow)
        return;
    if (analyser->logic)
        bl_logic_feed(analyser->logic, samples, count);
    if (!analyser->observing.logic)
        feed_front(analyser, samples[BL_ROLE_VIDEO], samples[BL_ROLE_CHROMA], count);
}

void bl_analyser_end_record(BlAnalyser *analyser)
{
    if (analyser->logic)
        bl_logic_end_record(analyser->logic);
    bl_front_flush(analyser->front);
    analyser->closed = true;
    bl_decoder_run(&analyser->decoder, true);
}

void bl_analyser_stop_after(BlAnalyser *analyser, double fields)
{
    const bool raised = fields > analyser->decoder.most_fields;
    analyser->decoder.most_fields = fields;
    if (raised)
        bl_decoder_run(&analyser->decoder, analyser->closed);
}

void bl_analyser_reset(BlAnalyser *analyser)
{
    bl_decoder_reset(&analyser->decoder);
    bl_front_reset_counts(analyser->front);
    analyser->longest_record = analyser->record_samples;
    if (analyser->logic)
        bl_logic_reset(analyser->logic);
}

double bl_analyser_fields(const BlAnalyser *analyser)
{
    const BlDecoder *decoder = &analyser->decoder;
    const double before = analyser->options.follow ? 0 : bl_tally_fields(decoder->other);
    return fmax(bl_tally_fields(decoder->current), before);
}

bool bl_analyser_locked(const BlAnalyser *analyser)
{
    return bl_decoder_locked(&analyser->decoder);
}

static char *explain_absence(const BlAnalyser *analyser)
{
    const BlFrontCounts counts = bl_front_counts(analyser->front);
    const double rate_hz = analyser->observing.capture_rate_hz, span = bl_front_span(analyser->front);
    g_autofree char *rate = bl_format_si(rate_hz, "S/s");
    g_autofree char *length = bl_format_si((double)analyser->longest_record / rate_hz, "s");
    g_autofree char *size =
        analyser->observing.calibrated ? bl_format_si(span / 1e3, "V") : bl_format_si(span, " units");
    if (analyser->longest_record == 0)
        return g_strdup("it holds no samples; record it again");
    if (analyser->too_slow)
        return g_strdup_printf(
            "%s is too slow to find sync and burst in; %s, or correct the rate with --rate", rate,
            analyser->observing.logic
                ? "sample at 12 MS/s or more"
                : "raise the scope's memory depth or shorten its timebase until it samples at "
                  "20 MS/s or more, and save its memory rather than its screen");
    if ((double)analyser->longest_record < BL_LEAST_RECORD_S * rate_hz)
        return g_strdup_printf(
            "a record of %s is too short to hold a few line syncs; lengthen the scope's timebase "
            "to 50 µs/div or more, and save its memory rather than its screen",
            length);
    if (2 * counts.not_finite > counts.samples)
        return g_strdup("its samples are not finite numbers (NaN or infinity); check --format");
    if (span == 0)
        return g_strdup(
            "the signal is flat, with no sync; check the probe, the channel and the board's power");
    if (analyser->observing.logic)
        return g_strdup_printf(
            "no steady line sync in %s of logic; check that --hsync names the line sync, and "
            "the sample rate (%s)",
            length, rate);
    return g_strdup_printf(
        "no steady line sync in %s of a signal that spans %s; check the probe, the channel, "
        "the sample format and the sample rate (%s)",
        length, size, rate);
}

BlFrame *bl_analyser_frame(const BlAnalyser *analyser)
{
    return bl_film_frame(&analyser->decoder.film, &analyser->tape);
}

BlObservation *bl_analyser_observe(const BlAnalyser *analyser, GError **error)
{
    const BlTally *tally = bl_decoder_tally(&analyser->decoder);
    if (!tally) {
        g_autofree char *cause = explain_absence(analyser);
        g_set_error_literal(error, BL_ERROR, BL_ERROR_NO_VIDEO, cause);
        return NULL;
    }
    BlObservation *observation = bl_tally_observe(tally, &analyser->observing);
    BlSignal *signal = &observation->signal;
    const BlFrontCounts counts = bl_front_counts(analyser->front);
    const double samples = (double)MAX(counts.samples, 1);
    signal->s_video = analyser->s_video;
    signal->clipped_low = (double)(tally->inverted ? counts.clipped_high : counts.clipped_low) / samples;
    signal->clipped_high = (double)(tally->inverted ? counts.clipped_low : counts.clipped_high) / samples;
    signal->not_finite = counts.not_finite;
    signal->changes = bl_decoder_changes(&analyser->decoder);
    if (analyser->logic)
        observation->logic = bl_logic_facts(analyser->logic);
    observation->frame = bl_analyser_frame(analyser);
    observation->catalogue = bl_catalogue_new(observation);
    return observation;
}

void bl_observation_free(BlObservation *observation)
{
    if (!observation)
        return;
    bl_catalogue_free(observation->catalogue);
    for (size_t i = 0; i < observation->group_count; i++)
        bl_average_free(observation->groups[i]);
    g_free(observation->groups);
    bl_average_free(observation->horizontal);
    g_free(observation->history);
    bl_frame_free(observation->frame);
    g_free(observation);
}

void bl_measure(const BlObservation *observation, BlResult *result)
{
    result->signal = observation->signal;
    bl_catalogue_list(observation->catalogue, result);
    for (const BlModule *const *module = bl_modules; *module; module++)
        (*module)->measure(observation, result);
}
