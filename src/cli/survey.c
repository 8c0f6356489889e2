#include "cli/survey.h"

#include <math.h>
#include <string.h>

#include "core/analyser.h"
#include "core/number.h"
#include "dsp/kernels.h"

#define SCREEN_POINTS 2500

static void remark(BlSurvey *survey, const char *id, const char *message)
{
    const GArray *known = survey->remarks->warnings;
    for (size_t i = 0; known && i < known->len; i++)
        if (strcmp(g_array_index(known, BlWarning, i).id, id) == 0)
            return;
    bl_block_warn(survey->remarks, id, message);
}

static void survey_samples(BlChannelSurvey *survey, const BlChannel *channel, const float *samples,
                           size_t count)
{
    float lowest = (float)survey->lowest, highest = (float)survey->highest;
    const float rail_low = (float)channel->rail_low, rail_high = (float)channel->rail_high;
    uint64_t at_rails = 0;
    /* Most blocks have nothing to count. */
    const BlExtremes extremes = bl_kernels()->extremes(samples, count);
    if (extremes.finite && extremes.lowest > rail_low && extremes.highest < rail_high) {
        survey->lowest = MIN(lowest, extremes.lowest);
        survey->highest = MAX(highest, extremes.highest);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const float sample = samples[i];
        if (!isfinite(sample)) {
            survey->not_finite++;
            continue;
        }
        lowest = MIN(lowest, sample);
        highest = MAX(highest, sample);
        at_rails += sample <= rail_low || sample >= rail_high;
    }
    survey->lowest = lowest;
    survey->highest = highest;
    survey->at_rails += at_rails;
}

static bool take_block(const BlBlock *block, void *data, GError **error G_GNUC_UNUSED)
{
    BlSurvey *survey = data;
    for (size_t i = 0; block->warnings && i < block->warnings->len; i++) {
        const BlWarning *warning = &g_array_index(block->warnings, BlWarning, i);
        remark(survey, warning->id, warning->message);
    }
    if (block->begins_record && block->count > 0) {
        survey->records++;
        survey->this_record = 0;
    }
    survey->samples += block->count;
    survey->this_record += block->count;
    survey->longest_record = MAX(survey->longest_record, survey->this_record);
    for (size_t i = 0; block->count > 0 && i < survey->info->channel_count; i++)
        survey_samples(&survey->channels[i], &survey->info->channels[i], block->samples[i], block->count);
    return true;
}

static void convert_to_volts(BlChannelSurvey *survey, const BlChannel *channel)
{
    const bool any = survey->lowest <= survey->highest;
    const double one = survey->lowest * channel->volts_per_unit + channel->offset_v;
    const double other = survey->highest * channel->volts_per_unit + channel->offset_v;
    survey->lowest = any ? fmin(one, other) : NAN;
    survey->highest = any ? fmax(one, other) : NAN;
}

static void judge_rate(BlSurvey *survey)
{
    const BlSourceInfo *info = survey->info;
    bool analog = false;
    for (size_t i = 0; i < info->channel_count; i++)
        analog |= info->channels[i].kind == BL_CHANNEL_ANALOG;
    if (info->rate_hz >= (analog ? BL_LEAST_VIDEO_RATE_HZ : BL_LEAST_LOGIC_RATE_HZ))
        return;
    g_autofree char *rate = bl_format_si(info->rate_hz, "S/s");
    g_autofree char *message = g_strdup_printf(
        "%s is too slow for video. Sample at 20 MS/s or more: raise the memory depth, or shorten "
        "the time per division. If the file misstates its rate, give --rate.",
        rate);
    remark(survey, "rate-too-low", message);
}

static void judge_length(BlSurvey *survey)
{
    const double longest_s = (double)survey->longest_record / survey->info->rate_hz;
    if (longest_s >= BL_EXCERPT_FIELD_S)
        return;
    g_autofree char *length = bl_format_si(longest_s, "s");
    g_autofree char *message = g_strdup_printf(
        "A record of %s is too short for %s. Set 5 ms or more per division, with the deepest memory.", length,
        longest_s < BL_LEAST_RECORD_S ? "video, whose lines last 64 µs"
                                      : "a whole field, so only the lines in it can be measured");
    remark(survey, "record-too-short", message);
}

static void judge(BlSurvey *survey, bool whole)
{
    if (whole && survey->longest_record <= SCREEN_POINTS)
        remark(survey, "screen-points",
               "So few samples look like the points on a scope's screen. Stop the scope and save its "
               "memory instead: set the data source or length to Memory, Raw or All.");
    if (survey->info->rate_hz == 0) {
        remark(survey, "rate-unknown", "The source does not state its sample rate. Give it with --rate.");
        return;
    }
    judge_rate(survey);
    if (whole)
        judge_length(survey);
}

BlSurvey *bl_survey_new(BlReader *reader, const BlExcerpt *excerpt, GError **error)
{
    g_autoptr(BlSurvey) survey = g_new0(BlSurvey, 1);
    const BlSourceInfo *info = survey->info = bl_reader_info(reader);
    survey->remarks = bl_block_new(0, 0);
    for (size_t i = 0; i < info->channel_count; i++)
        survey->channels[i] = (BlChannelSurvey){.lowest = INFINITY, .highest = -INFINITY};
    if (!bl_cli_read_excerpt(reader, excerpt, BL_ALL_CHANNELS, "Reading", take_block, survey, error))
        return NULL;
    for (size_t i = 0; i < info->channel_count; i++)
        convert_to_volts(&survey->channels[i], &info->channels[i]);
    /* A record that the user cut short says nothing about the scope's settings. */
    judge(survey, survey->records > 1 || (excerpt->fields == 0 && excerpt->duration_s == 0));
    return g_steal_pointer(&survey);
}

void bl_survey_free(BlSurvey *survey)
{
    if (!survey)
        return;
    bl_block_free(survey->remarks);
    g_free(survey);
}
