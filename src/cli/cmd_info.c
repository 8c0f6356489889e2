/* burstlock info: describes any source without analysing it. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "cli/survey.h"
#include "core/number.h"
#include "report/json_writer.h"
#include "report/report.h"
#include "report/table.h"

#define LABEL_WIDTH 14

extern const BlCommand bl_command_info;

static const char *kind_name(const BlChannel *channel)
{
    return channel->kind == BL_CHANNEL_LOGIC ? "logic" : channel->chroma ? "chroma" : "analog";
}

static bool is_calibrated(const BlSourceInfo *info)
{
    for (size_t i = 0; i < info->channel_count; i++)
        if (info->channels[i].kind == BL_CHANNEL_ANALOG)
            return info->channels[i].calibrated;
    return false;
}

/* Samples are floats, so further digits would be noise. */
static double to_seven_digits(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.7g", value), NULL);
}

static void write_json_channel(BlJson *json, const BlChannel *channel, const BlChannelSurvey *survey)
{
    bl_json_open(json, NULL, '{');
    bl_json_text(json, "name", channel->name);
    bl_json_text(json, "kind", kind_name(channel));
    bl_json_flag(json, "calibrated", channel->calibrated);
    bl_json_number(json, "min", to_seven_digits(survey->lowest));
    bl_json_number(json, "max", to_seven_digits(survey->highest));
    bl_json_number(json, "clipped", (double)survey->at_rails);
    bl_json_number(json, "not_finite", (double)survey->not_finite);
    bl_json_close(json, '}');
}

static void write_json(GString *out, const char *address, const BlSurvey *survey)
{
    const BlSourceInfo *info = survey->info;
    BlJson json = {.out = out, .open_levels = 3};
    bl_json_open(&json, NULL, '{');
    bl_json_number(&json, "schema", BL_REPORT_SCHEMA);
    bl_json_open(&json, "source", '{');
    bl_json_text(&json, "address", address);
    bl_json_text(&json, "description", info->description);
    bl_json_number(&json, "sample_rate", info->rate_hz > 0 ? info->rate_hz : NAN);
    bl_json_number(&json, "samples", (double)survey->samples);
    bl_json_number(&json, "records", (double)survey->records);
    bl_json_flag(&json, "endless", info->endless);
    bl_json_flag(&json, "calibrated", is_calibrated(info));
    bl_json_open(&json, "channels", '[');
    for (size_t i = 0; i < info->channel_count; i++)
        write_json_channel(&json, &info->channels[i], &survey->channels[i]);
    bl_json_close(&json, ']');
    bl_json_close(&json, '}');
    bl_json_open(&json, "findings", '[');
    const GArray *remarks = survey->remarks->warnings;
    for (size_t i = 0; remarks && i < remarks->len; i++) {
        bl_json_open(&json, NULL, '{');
        bl_json_text(&json, "id", g_array_index(remarks, BlWarning, i).id);
        bl_json_text(&json, "severity", bl_severity_name(BL_SEVERITY_WARNING));
        bl_json_text(&json, "message", g_array_index(remarks, BlWarning, i).message);
        bl_json_close(&json, '}');
    }
    bl_json_close(&json, ']');
    bl_json_close(&json, '}');
    g_string_append_c(out, '\n');
}

static void write_fact(const BlPage *page, const char *label, BlTone tone, const char *text)
{
    bl_page_put(page, tone, label);
    bl_page_wrap(page, LABEL_WIDTH, BL_TONE_PLAIN, text);
}

static char *describe_length(const BlSurvey *survey)
{
    GString *text = g_string_new(survey->info->endless ? "endless; looked at " : NULL);
    g_string_append_printf(text, "%" PRIu64 " samples", survey->samples);
    if (survey->info->rate_hz > 0) {
        g_autofree char *duration = bl_format_si((double)survey->samples / survey->info->rate_hz, "s");
        g_string_append_printf(text, ", %s", duration);
    }
    if (survey->records > 1)
        g_string_append_printf(text, ", in %" PRIu64 " records", survey->records);
    return g_string_free(text, false);
}

static void write_channels(const BlPage *page, const BlSurvey *survey)
{
    enum { NAME, KIND, LOWEST, HIGHEST, UNIT, CLIPPED, NOT_FINITE };
    static const BlColumn COLUMNS[] = {[NAME] = {.heading = "Channel"},
                                       [KIND] = {.heading = "kind"},
                                       [LOWEST] = {.heading = "lowest", .right = true},
                                       [HIGHEST] = {.heading = "highest", .right = true},
                                       [UNIT] = {.heading = "unit"},
                                       [CLIPPED] = {.heading = "clipped", .right = true},
                                       [NOT_FINITE] = {.heading = "not finite", .right = true}};
    g_autoptr(BlTable) table = bl_table_new(COLUMNS, G_N_ELEMENTS(COLUMNS));
    for (size_t i = 0; i < survey->info->channel_count; i++) {
        const BlChannel *channel = &survey->info->channels[i];
        const BlChannelSurvey *seen = &survey->channels[i];
        bl_table_add_row(table);
        bl_table_set(table, NAME, BL_TONE_PLAIN, "%s", channel->name);
        bl_table_set(table, KIND, BL_TONE_PLAIN, "%s", kind_name(channel));
        if (!isnan(seen->lowest)) {
            bl_table_set(table, LOWEST, BL_TONE_PLAIN, "%.5g", seen->lowest);
            bl_table_set(table, HIGHEST, BL_TONE_PLAIN, "%.5g", seen->highest);
        }
        if (channel->kind == BL_CHANNEL_ANALOG)
            bl_table_set(table, UNIT, BL_TONE_PLAIN, "%s",
                         channel->calibrated ? "V" : "unknown: give --scale");
        if (seen->at_rails > 0)
            bl_table_set(table, CLIPPED, BL_TONE_DOUBT, "%" PRIu64, seen->at_rails);
        if (seen->not_finite > 0)
            bl_table_set(table, NOT_FINITE, BL_TONE_DOUBT, "%" PRIu64, seen->not_finite);
    }
    bl_page_table(page, table);
}

static void write_text(GString *out, const char *address, const BlSurvey *survey)
{
    const BlPage page = {out, bl_cli_colour(), bl_cli_width()};
    const double rate_hz = survey->info->rate_hz;
    g_autofree char *rate =
        rate_hz >= 1e6 ? g_strdup_printf("%.10g MS/s", rate_hz / 1e6) : bl_format_si(rate_hz, "S/s");
    g_autofree char *length = describe_length(survey);
    write_fact(&page, "Source", BL_TONE_QUIET, address);
    if (survey->info->description)
        write_fact(&page, "Kind", BL_TONE_QUIET, survey->info->description);
    write_fact(&page, "Sample rate", BL_TONE_QUIET, rate_hz > 0 ? rate : "unknown");
    write_fact(&page, "Length", BL_TONE_QUIET, length);
    write_channels(&page, survey);
    const GArray *remarks = survey->remarks->warnings;
    for (size_t i = 0; remarks && i < remarks->len; i++) {
        g_string_append_c(out, '\n');
        write_fact(&page, "Warning", BL_TONE_DOUBT, g_array_index(remarks, BlWarning, i).message);
    }
}

static BlExit run(int argc, char **argv, GError **error)
{
    gboolean json = false;
    BlSourceOptions source = {0};
    BlExcerpt excerpt = {0};
    const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json, "Describe it as JSON", NULL},
                                    G_OPTION_ENTRY_NULL};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_info, entries);
    bl_cli_add_source_options(context, &source);
    bl_cli_add_excerpt_options(context, &excerpt);
    if (!bl_cli_parse(context, &argc, &argv, 1, 1, error))
        return BL_EXIT_USAGE;
    g_autoptr(BlReader) reader = bl_reader_open(argv[1], &source, bl_cli_cancellable(), error);
    /* Every channel is described, but a name that matches none is still a mistake. */
    uint64_t named;
    if (!reader || !bl_cli_named_channels(reader, &named, error))
        return BL_EXIT_USAGE;
    g_autoptr(BlSurvey) survey = bl_survey_new(reader, &excerpt, error);
    if (!survey)
        return BL_EXIT_USAGE;
    g_autoptr(GString) out = g_string_new(NULL);
    (json ? write_json : write_text)(out, argv[1], survey);
    fputs(out->str, stdout);
    return BL_EXIT_OK;
}

const BlCommand bl_command_info = {
    .name = "info",
    .arguments = "SOURCE",
    .summary = "Describe a capture or an instrument without analysing it",
    .examples = "burstlock info export.csv\n"
                "burstlock info capture.raw --format s16 --json",
    .run = run,
};
