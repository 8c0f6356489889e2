/* Siglent SDS1000X-E. docs/instruments.md says what each command was checked against. */
#include "plugins/scpi/dialect.h"

#define CODES_PER_DIVISION 25

/* Channels 1 and 2 share a converter and its memory, as do 3 and 4. */
static size_t sharing(unsigned channels)
{
    return (channels & 0x3) == 0x3 || (channels & 0xc) == 0xc;
}

static void write_channel(const ScopeSettings *settings, unsigned channel, GString *lines)
{
    const unsigned n = channel + 1;
    if (settings->probe > 0)
        g_string_append_printf(lines, "C%u:ATTN %s\n", n, scpi_number(settings->probe).text);
    g_string_append_printf(lines, "C%u:CPL %s\nC%u:INVS OFF\nBWL C%u,OFF\n", n,
                           settings->ac_coupled ? "A1M" : "D1M", n, n);
    g_string_append_printf(lines, "C%u:VDIV %sV\n", n, scpi_number(settings->vdiv_v[channel]).text);
    g_string_append_printf(lines, "C%u:OFST %sV\n", n, scpi_number(settings->offset_v[channel]).text);
}

static void write_settings(const ScopeFamily *family, const ScopeSettings *settings, GString *lines)
{
    (void)family;
    /* The depth is ignored unless the scope is running. */
    g_string_append(lines, "TRMD AUTO\nACQW SAMPLING\n");
    for (unsigned i = 0; i < settings->channel_count; i++) {
        const bool used = settings->channels >> i & 1;
        g_string_append_printf(lines, "C%u:TRA %s\n", i + 1, used ? "ON" : "OFF");
        if (used)
            write_channel(settings, i, lines);
    }
    const int trigger = g_bit_nth_lsf(settings->channels, -1) + 1;
    g_string_append_printf(lines, "TRSE EDGE,SR,C%d,HT,OFF\nC%d:TRSL NEG\nC%d:TRLV %sV\n", trigger, trigger,
                           trigger, scpi_number(settings->trigger_v).text);
    const bool slow = settings->timebase_s >= 1e-3, deep = settings->depth >= 1e6;
    g_string_append_printf(lines, "TDIV %s%s\n", scpi_number(settings->timebase_s * (slow ? 1e3 : 1e6)).text,
                           slow ? "MS" : "US");
    g_string_append_printf(lines, "MSIZ %s%s\n", scpi_number(settings->depth / (deep ? 1e6 : 1e3)).text,
                           deep ? "M" : "K");
}

static bool ask_points(const ScopeFamily *family, ScpiLink *link, unsigned channel, double *points,
                       GError **error)
{
    (void)family;
    g_autofree char *query = g_strdup_printf("SANU? C%u", channel + 1);
    return scpi_ask_number(link, query, points, error);
}

static bool ask_positive(ScpiLink *link, const char *query, double *value, GError **error)
{
    return scpi_ask_number(link, query, value, error) &&
           (*value > 0 || scpi_reject(link, query, scpi_number(*value).text, error));
}

static bool ask_trace(const ScopeFamily *family, ScpiLink *link, unsigned channel, ScopeTrace *trace,
                      GError **error)
{
    (void)family;
    g_autofree char *vdiv_query = g_strdup_printf("C%u:VDIV?", channel + 1);
    g_autofree char *offset_query = g_strdup_printf("C%u:OFST?", channel + 1);
    double rate_hz, vdiv_v, offset_v;
    if (!ask_positive(link, "SARA?", &rate_hz, error) || !ask_positive(link, vdiv_query, &vdiv_v, error) ||
        !scpi_ask_number(link, offset_query, &offset_v, error))
        return false;
    *trace = (ScopeTrace){.rate_hz = rate_hz,
                          .volts_per_code = vdiv_v / CODES_PER_DIVISION,
                          .offset_v = -offset_v,
                          .lowest_code = INT8_MIN,
                          .highest_code = INT8_MAX};
    return true;
}

static bool ask_codes(ScpiLink *link, unsigned channel, size_t first, size_t count, GByteArray *bytes,
                      GError **error)
{
    g_autofree char *window = g_strdup_printf("WFSU SP,0,NP,%zu,FP,%zu", count, first);
    g_autofree char *query = g_strdup_printf("C%u:WF? DAT2", channel + 1);
    return scpi_run(link, window, error) && scpi_ask_block(link, query, bytes, error);
}

static const ScopeDialect SIGLENT = {
    .greeting = "CHDR OFF",
    .arm = "TRMD SINGLE",
    .force = "TRMD SINGLE", /* a second time, as on the panel */
    .release = "TRMD AUTO",
    .status_query = "SAST?",
    .status_waiting = "Ready",
    .status_stopped = "Stop",
    .depth_query = "MSIZ?",
    .mode_query = "ACQW?",
    .sharing = sharing,
    .write_settings = write_settings,
    .ask_points = ask_points,
    .ask_trace = ask_trace,
    .ask_codes = ask_codes,
};

const ScopeFamily SIGLENT_FAMILIES[] = {
    {.name = "Siglent SDS1000X-E",
     .model_pattern = "^SDS1\\d\\d([24])X-E",
     .dialect = &SIGLENT,
     .code = SCOPE_CODE_S8,
     .divisions = 14,
     .block_points = 1400000,
     .depth = {14e6, 7e6},
     .survey_depth = {140e3, 70e3}},
    {0},
};
