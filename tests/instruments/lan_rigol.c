/* Rigol's commands and the forms of its replies. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "instruments/lan_panel.h"

#define MOST_BLOCK_POINTS 250000
#define SCREEN_POINTS 1200

static bool is_model(const LanPanel *panel, const char *start)
{
    return g_str_has_prefix(panel->setup.model, start);
}

/* A depth that the model lacks is ignored, as is any while it is stopped. */
static void set_depth(LanPanel *panel, const char *text)
{
    static const char *const ONE[] = {"12000", "120000", "1200000", "12000000", NULL};
    static const char *const TWO[] = {"6000", "60000", "600000", "6000000", NULL};
    static const char *const NEWER[] = {"1k", "10k", "100k", "1M", "10M", "25M", NULL};
    const int channels = panel->on[0] + panel->on[1] + panel->on[2] + panel->on[3];
    const char *const *offered = !is_model(panel, "DS1") ? NEWER : channels == 1 ? ONE : TWO;
    if (panel->state == LAN_RUNNING && g_strv_contains(offered, text))
        panel_set_depth(panel, text);
}

static LanCoding coding(const LanPanel *panel)
{
    const double vdiv_v = panel->vdiv_v[panel->source];
    LanCoding coding = {vdiv_v / 25, 0, is_model(panel, "DS1") ? 127 : 128, 0, 255, 1};
    if (panel->words)
        coding = (LanCoding){vdiv_v / 7500, 0, 32768, 0, 65520, 16};
    coding.offset_v = round(panel->offset_v[panel->source] / coding.volts_per_code) * coding.volts_per_code;
    return coding;
}

static bool obey_waveform(LanPanel *panel, const LanCommand *command, GString *reply)
{
    const char *name = command->name, *argument = command->argument;
    const LanCoding code = coding(panel);
    const double origin = round(code.offset_v / code.volts_per_code);
    if (g_str_equal(name, "WAV:SOUR"))
        panel->source = argument[strlen("CHAN")] - '1';
    else if (g_str_equal(name, "WAV:MODE"))
        panel->from_memory = g_str_equal(argument, "RAW");
    else if (g_str_equal(name, "WAV:FORM"))
        panel->words = g_str_equal(argument, "WORD");
    else if (g_str_equal(name, "WAV:STAR") || g_str_equal(name, "WAV:START"))
        panel->first = strtoul(argument, NULL, 10) - 1;
    else if (g_str_equal(name, "WAV:STOP"))
        panel->count = strtoul(argument, NULL, 10) - panel->first;
    else if (g_str_equal(name, "WAV:YINC?"))
        g_string_printf(reply, "%e", code.volts_per_code);
    else if (g_str_equal(name, "WAV:YOR?"))
        g_string_printf(reply, "%.0f", origin);
    else if (g_str_equal(name, "WAV:YREF?"))
        g_string_printf(reply, "%d", code.zero);
    else if (g_str_equal(name, "WAV:PRE?"))
        g_string_printf(reply, "%d,%d,%d,1,%e,-6.000000e-03,0,%e,%.0f,%d", panel->words,
                        panel->from_memory ? 2 : 0, SCREEN_POINTS, 1 / panel_claimed_rate_hz(panel),
                        code.volts_per_code, origin, code.zero);
    else if (g_str_equal(name, "WAV:DATA?") && panel->count <= MOST_BLOCK_POINTS)
        panel_write_block(panel, code, reply);
    else
        return false;
    return true;
}

static bool obey_trigger(LanPanel *panel, const LanCommand *command, GString *reply)
{
    /* For a moment after it is armed, a DS1000Z still says that it is stopped. */
    const char *const states[] = {[LAN_RUNNING] = "AUTO",
                                  [LAN_JUST_ARMED] = is_model(panel, "DS1") ? "STOP" : "RUN",
                                  [LAN_WAITING] = "WAIT",
                                  [LAN_STOPPED] = "STOP"};
    const char *name = command->name;
    if (g_str_equal(name, "RUN"))
        panel->state = LAN_RUNNING;
    else if (g_str_equal(name, "SING"))
        panel_arm(panel);
    else if (g_str_equal(name, "TFOR"))
        panel->forced = true;
    else if (g_str_equal(name, "TRIG:STAT?"))
        g_string_assign(reply, states[panel_poll(panel)]);
    else if (g_str_equal(name, "TRIG:EDGE:SOUR"))
        panel->trigger_channel = command->argument[strlen("CHAN")] - '1';
    else if (g_str_equal(name, "TRIG:EDGE:LEV"))
        panel->trigger_v = g_ascii_strtod(command->argument, NULL);
    else
        return false;
    return true;
}

static bool obey_setting(LanPanel *panel, const LanCommand *command, GString *reply)
{
    const char *name = command->name;
    const unsigned channel = command->channel;
    const double number = g_ascii_strtod(command->argument, NULL);
    if (g_str_equal(name, "CHAN#:DISP"))
        panel->on[channel] = g_str_equal(command->argument, "ON");
    else if (g_str_equal(name, "CHAN#:DISP?"))
        g_string_printf(reply, "%d", panel->on[channel]);
    else if (g_str_equal(name, "CHAN#:SCAL"))
        panel->vdiv_v[channel] = number;
    else if (g_str_equal(name, "CHAN#:SCAL?"))
        g_string_printf(reply, "%e", panel->vdiv_v[channel]);
    else if (g_str_equal(name, "CHAN#:OFFS"))
        panel->offset_v[channel] = number;
    else if (g_str_equal(name, "CHAN#:OFFS?"))
        g_string_printf(reply, "%e", panel->offset_v[channel]);
    else if (g_str_equal(name, "TIM:SCAL"))
        panel->timebase_s = number;
    else if (g_str_equal(name, "TIM:SCAL?"))
        g_string_printf(reply, "%e", panel->timebase_s);
    else if (g_str_equal(name, "ACQ:MDEP"))
        set_depth(panel, command->argument);
    else if (g_str_equal(name, "ACQ:MDEP?") && is_model(panel, "DS1") && !panel->depth_chosen)
        g_string_assign(reply, "AUTO");
    else if (g_str_equal(name, "ACQ:MDEP?"))
        g_string_printf(reply, is_model(panel, "DS1") ? "%.0f" : "%.4E", panel->depth);
    else if (g_str_equal(name, "ACQ:SRAT?"))
        g_string_printf(reply, "%e", panel_claimed_rate_hz(panel));
    else if (g_str_equal(name, "ACQ:TYPE"))
        panel->setup.peak_detect = !g_str_equal(command->argument, "NORM");
    else if (g_str_equal(name, "ACQ:TYPE?"))
        g_string_assign(reply, panel->setup.peak_detect ? "PEAK" : "NORM");
    else
        return false;
    return true;
}

/* What the emulator takes, and what it answers, without its mattering to the samples. */
static bool obey_other(const LanCommand *command, GString *reply)
{
    static const char *const TAKEN[] = {"CHAN#:COUP DC",      "CHAN#:COUP AC",      "CHAN#:INV OFF",
                                        "CHAN#:BWL OFF",      "CHAN#:PROB 1",       "CHAN#:PROB 10",
                                        "TIM:MODE MAIN",      "TRIG:MODE EDGE",     "TRIG:SWE AUTO",
                                        "TRIG:EDGE:SLOP NEG", "TRIG:EDGE:SLOP POS", NULL};
    static const char *const ANSWERS[][2] = {
        {"*OPC?", "1"},    {"CHAN#:PROB?", "1"},         {"CHAN#:COUP?", "DC"},      {"LA:STAT?", "0"},
        {"LA:DISP?", "0"}, {"TRIG:EDGE:SOUR?", "CHAN1"}, {"TRIG:EDGE:SLOP?", "NEG"}, {"TRIG:EDGE:LEV?", "0"},
        {"TIM:OFFS?", "0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(ANSWERS); i++)
        if (g_str_equal(command->name, ANSWERS[i][0]))
            g_string_assign(reply, ANSWERS[i][1]);
    g_autofree char *whole = g_strjoin(" ", command->name, command->argument, NULL);
    return reply->len > 0 || g_strv_contains(TAKEN, whole);
}

bool rigol_obey(LanPanel *panel, const LanCommand *command, GString *reply)
{
    if (!g_str_equal(command->name, "*IDN?"))
        return obey_waveform(panel, command, reply) || obey_trigger(panel, command, reply) ||
               obey_setting(panel, command, reply) || obey_other(command, reply);
    g_string_printf(reply, "RIGOL TECHNOLOGIES,%s,EMULATED01,00.04.04", panel->setup.model);
    return true;
}
