/* Rigol DS1000Z, MSO5000 and DHO. docs/instruments.md says what each command was checked against. */
#include <math.h>

#include "plugins/scpi/dialect.h"
#include "plugins/scpi/reply.h"

/* Twelve bits at the top of sixteen. */
#define HIGHEST_WORD 0xfff0

static size_t sharing(unsigned channels)
{
    return MIN(__builtin_popcount(channels), 3) - 1;
}

static void write_channel(const ScopeSettings *settings, unsigned channel, GString *lines)
{
    const unsigned n = channel + 1;
    if (settings->probe > 0)
        g_string_append_printf(lines, ":CHAN%u:PROB %s\n", n, scpi_number(settings->probe).text);
    g_string_append_printf(lines, ":CHAN%u:COUP %s\n:CHAN%u:INV OFF\n:CHAN%u:BWL OFF\n", n,
                           settings->ac_coupled ? "AC" : "DC", n, n);
    g_string_append_printf(lines, ":CHAN%u:SCAL %s\n", n, scpi_number(settings->vdiv_v[channel]).text);
    g_string_append_printf(lines, ":CHAN%u:OFFS %s\n", n, scpi_number(settings->offset_v[channel]).text);
}

static void write_depth(const ScopeFamily *family, double depth, GString *lines)
{
    if (family->depth_in_digits)
        g_string_append_printf(lines, ":ACQ:MDEP %.0f\n", depth);
    else if (depth >= 1e6)
        g_string_append_printf(lines, ":ACQ:MDEP %sM\n", scpi_number(depth / 1e6).text);
    else
        g_string_append_printf(lines, ":ACQ:MDEP %sk\n", scpi_number(depth / 1e3).text);
}

static void write_settings(const ScopeFamily *family, const ScopeSettings *settings, GString *lines)
{
    /* The depth is ignored unless the scope is running, and counts the trigger's channel as in use. */
    g_string_append(lines, ":TRIG:SWE AUTO\n:RUN\n:ACQ:TYPE NORM\n:TIM:MODE MAIN\n");
    for (unsigned i = 0; i < settings->channel_count; i++) {
        const bool used = settings->channels >> i & 1;
        g_string_append_printf(lines, ":CHAN%u:DISP %s\n", i + 1, used ? "ON" : "OFF");
        if (used)
            write_channel(settings, i, lines);
    }
    g_string_append_printf(lines, ":TRIG:MODE EDGE\n:TRIG:EDGE:SOUR CHAN%d\n:TRIG:EDGE:SLOP NEG\n",
                           g_bit_nth_lsf(settings->channels, -1) + 1);
    g_string_append_printf(lines, ":TRIG:EDGE:LEV %s\n", scpi_number(settings->trigger_v).text);
    g_string_append_printf(lines, ":TIM:SCAL %s\n", scpi_number(settings->timebase_s).text);
    write_depth(family, settings->depth, lines);
}

/* Not the preamble's count, which some models give as the screen's or the last block's. */
static bool ask_points(const ScopeFamily *family, ScpiLink *link, unsigned channel, double *points,
                       GError **error)
{
    (void)channel;
    g_autofree char *reply = scpi_ask(link, ":ACQ:MDEP?", error);
    if (!reply)
        return false;
    if (!g_str_equal(reply, "AUTO"))
        return scpi_parse_number(reply, points) || scpi_reject(link, ":ACQ:MDEP?", reply, error);
    double rate_hz, timebase_s;
    if (!scpi_ask_number(link, ":ACQ:SRAT?", &rate_hz, error) ||
        !scpi_ask_number(link, ":TIM:SCAL?", &timebase_s, error))
        return false;
    *points = round(rate_hz * timebase_s * family->divisions);
    return true;
}

static bool ask_trace(const ScopeFamily *family, ScpiLink *link, unsigned channel, ScopeTrace *trace,
                      GError **error)
{
    const bool wide = family->code == SCOPE_CODE_U16;
    g_autofree char *lines =
        g_strdup_printf(":WAV:SOUR CHAN%u\n:WAV:MODE RAW\n:WAV:FORM %s", channel + 1, wide ? "WORD" : "BYTE");
    g_autofree char *reply = scpi_run(link, lines, error) ? scpi_ask(link, ":WAV:PRE?", error) : NULL;
    ScpiPreamble preamble;
    if (!reply)
        return false;
    if (!scpi_parse_preamble(reply, &preamble) || !preamble.from_memory ||
        preamble.code_bytes != (wide ? 2 : 1))
        return scpi_reject(link, ":WAV:PRE?", reply, error);
    *trace = (ScopeTrace){.rate_hz = preamble.rate_hz,
                          .volts_per_code = preamble.volts_per_code,
                          .offset_v = -preamble.zero_code * preamble.volts_per_code,
                          .highest_code = wide ? HIGHEST_WORD : UINT8_MAX};
    return true;
}

static bool ask_codes(ScpiLink *link, unsigned channel, size_t first, size_t count, GByteArray *bytes,
                      GError **error)
{
    g_autofree char *lines = g_strdup_printf(":WAV:SOUR CHAN%u\n:WAV:STAR %zu\n:WAV:STOP %zu", channel + 1,
                                             first + 1, first + count);
    return scpi_run(link, lines, error) && scpi_ask_block(link, ":WAV:DATA?", bytes, error);
}

static const ScopeDialect RIGOL = {
    .greeting = "",
    .arm = ":SING",
    .force = ":TFOR",
    .release = ":TRIG:SWE AUTO\n:RUN",
    .status_query = ":TRIG:STAT?",
    .status_waiting = "WAIT",
    .status_stopped = "STOP",
    .depth_query = ":ACQ:MDEP?",
    .mode_query = ":ACQ:TYPE?",
    .sharing = sharing,
    .write_settings = write_settings,
    .ask_points = ask_points,
    .ask_trace = ask_trace,
    .ask_codes = ask_codes,
};

const ScopeFamily RIGOL_FAMILIES[] = {
    {.name = "Rigol DS1000Z",
     .model_pattern = "^(?:DS|MSO)1\\d\\d([24])Z",
     .dialect = &RIGOL,
     .code = SCOPE_CODE_U8,
     .divisions = 12,
     .block_points = 250000,
     .depth = {12e6, 6e6, 3e6},
     .survey_depth = {120e3, 60e3, 30e3},
     .depth_in_digits = true},
    {.name = "Rigol MSO5000",
     .model_pattern = "^MSO5\\d\\d([24])",
     .dialect = &RIGOL,
     .code = SCOPE_CODE_U8,
     .divisions = 10,
     .block_points = 250000,
     .depth = {10e6, 10e6, 10e6},
     .survey_depth = {100e3, 100e3, 100e3}},
    {.name = "Rigol DHO",
     .model_pattern = "^DHO\\d{2,3}([24])",
     .dialect = &RIGOL,
     .code = SCOPE_CODE_U16,
     .divisions = 10,
     .block_points = 250000,
     .depth = {10e6, 10e6, 1e6},
     .survey_depth = {100e3, 100e3, 100e3}},
    {0},
};
