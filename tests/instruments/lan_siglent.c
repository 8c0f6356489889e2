/* The commands of a Siglent SDS1000X-E, and the forms of its replies. */
#include <stdlib.h>

#include "instruments/lan_panel.h"

/* Two channels on one converter halve the memory. A depth that it lacks is ignored, as is any while it is
 * stopped. */
static void set_depth(LanPanel *panel, const char *text)
{
    static const char *const WHOLE[] = {"14K", "140K", "1.4M", "14M", NULL};
    static const char *const HALVED[] = {"7K", "70K", "700K", "7M", NULL};
    const bool shared = (panel->on[0] && panel->on[1]) || (panel->on[2] && panel->on[3]);
    if (panel->state == LAN_RUNNING && g_strv_contains(shared ? HALVED : WHOLE, text))
        panel_set_depth(panel, text);
}

static bool set_window(LanPanel *panel, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    if (g_strv_length(words) != 6 || !g_str_has_prefix(text, "SP,0,NP,") || !g_str_equal(words[4], "FP"))
        return false;
    panel->count = strtoul(words[3], NULL, 10);
    panel->first = strtoul(words[5], NULL, 10);
    return true;
}

static bool obey_command(LanPanel *panel, const LanCommand *command)
{
    static const char *const TAKEN[] = {"C#:CPL D1M", "C#:CPL A1M",  "C#:INVS OFF", "C#:ATTN 1",
                                        "C#:ATTN 10", "C#:TRSL NEG", "BWL C1,OFF",  "BWL C2,OFF",
                                        "BWL C3,OFF", NULL};
    const char *name = command->name, *argument = command->argument;
    g_autofree char *whole = g_strjoin(" ", name, argument, NULL);
    char *unit;
    const double number = g_ascii_strtod(argument, &unit);
    if (g_str_equal(whole, "CHDR OFF"))
        panel->echoes = false;
    else if (g_str_equal(whole, "TRMD AUTO"))
        panel->state = LAN_RUNNING;
    else if (g_str_equal(whole, "TRMD SINGLE") && panel->state == LAN_WAITING)
        panel->forced = true;
    else if (g_str_equal(whole, "TRMD SINGLE"))
        panel_arm(panel);
    else if (g_str_equal(whole, "ACQW SAMPLING"))
        panel->setup.peak_detect = false;
    else if (g_str_has_prefix(whole, "TRSE EDGE,SR,C"))
        panel->trigger_channel = whole[sizeof "TRSE EDGE,SR,C" - 1] - '1';
    else if (g_str_equal(name, "C#:TRLV"))
        panel->trigger_v = number;
    else if (g_str_equal(name, "C#:TRA"))
        panel->on[command->channel] = g_str_equal(argument, "ON");
    else if (g_str_equal(name, "C#:VDIV"))
        panel->vdiv_v[command->channel] = number;
    else if (g_str_equal(name, "C#:OFST"))
        panel->offset_v[command->channel] = number;
    else if (g_str_equal(name, "TDIV") && (g_str_equal(unit, "MS") || g_str_equal(unit, "US")))
        panel->timebase_s = number * (*unit == 'M' ? 1e-3 : 1e-6);
    else if (g_str_equal(name, "MSIZ"))
        set_depth(panel, argument);
    else if (g_str_equal(name, "WFSU"))
        return set_window(panel, argument);
    else
        return g_strv_contains(TAKEN, whole);
    return true;
}

static bool answer(LanPanel *panel, const LanCommand *command, GString *reply)
{
    static const char *const STATES[] = {
        [LAN_RUNNING] = "Trig'd", [LAN_JUST_ARMED] = "Arm", [LAN_WAITING] = "Ready", [LAN_STOPPED] = "Stop"};
    const char *name = command->name;
    const unsigned channel = command->channel;
    if (g_str_equal(name, "*IDN?"))
        g_string_append_printf(reply, "Siglent Technologies,%s,EMULATED02,8.2.6.1.37", panel->setup.model);
    else if (g_str_equal(name, "*OPC?"))
        g_string_append(reply, "1");
    else if (g_str_equal(name, "SAST?"))
        g_string_append(reply, STATES[panel_poll(panel)]);
    else if (g_str_equal(name, "ACQW?"))
        g_string_append(reply, panel->setup.peak_detect ? "PEAK_DETECT" : "SAMPLING");
    else if (g_str_equal(name, "MSIZ?"))
        g_string_append_printf(reply, panel->depth < 1e6 ? "%gK" : "%gM",
                               panel->depth / (panel->depth < 1e6 ? 1e3 : 1e6));
    else if (g_str_equal(name, "SANU?") && command->argument[0] == 'C')
        g_string_append_printf(reply, "%.2Epts", panel->depth);
    else if (g_str_equal(name, "SARA?"))
        g_string_append_printf(reply, "%.2ESa/s", panel_claimed_rate_hz(panel));
    else if (g_str_equal(name, "C#:VDIV?"))
        g_string_append_printf(reply, "%.2EV", panel->vdiv_v[channel]);
    else if (g_str_equal(name, "C#:OFST?"))
        g_string_append_printf(reply, "%.2EV", panel->offset_v[channel]);
    else
        return false;
    return true;
}

bool siglent_obey(LanPanel *panel, const LanCommand *command, GString *reply)
{
    const unsigned channel = command->channel;
    if (!g_str_has_suffix(command->name, "?"))
        return obey_command(panel, command);
    if (panel->echoes) {
        g_string_assign(reply, command->name);
        reply->str[reply->len - 1] = ' ';
    }
    if (!g_str_equal(command->name, "C#:WF?") || !g_str_equal(command->argument, "DAT2"))
        return answer(panel, command, reply);
    panel->source = channel;
    panel->from_memory = true;
    g_string_append(reply, "DAT2,");
    panel_write_block(
        panel, (LanCoding){panel->vdiv_v[channel] / 25, panel->offset_v[channel], 0, -128, 127, 1}, reply);
    g_string_append_c(reply, '\n');
    return true;
}
