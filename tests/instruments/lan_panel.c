#include "instruments/lan_panel.h"

#include <math.h>

#define DEEP_POINTS 200000
#define SMALL_BLOCK_POINTS 99999

void panel_complain(LanPanel *panel, const char *complaint)
{
    g_string_append_printf(panel->complaints, "%s\n", complaint);
}

LanFault panel_fault(const LanPanel *panel)
{
    const LanSetup *setup = &panel->setup;
    const bool from_start =
        setup->good_frames == 0 && (setup->fault == LAN_SILENT || setup->fault == LAN_NEVER_TRIGGERS);
    return from_start || panel->frames > setup->good_frames ? setup->fault : LAN_HEALTHY;
}

static double rate_hz(const LanPanel *panel)
{
    return panel->depth / (panel->timebase_s * panel->divisions);
}

double panel_claimed_rate_hz(const LanPanel *panel)
{
    return rate_hz(panel) * (panel->setup.claimed_rate > 0 ? panel->setup.claimed_rate : 1);
}

void panel_set_depth(LanPanel *panel, const char *text)
{
    char *unit;
    const double number = g_ascii_strtod(text, &unit);
    panel->depth = round(number * (*unit == 'M' ? 1e6 : *unit ? 1e3 : 1));
    panel->depth_chosen = true;
}

void panel_arm(LanPanel *panel)
{
    panel->state = LAN_JUST_ARMED;
    panel->forced = false;
    panel->frames += panel->depth >= DEEP_POINTS;
    if (panel_fault(panel) == LAN_KNOB_TURNED)
        panel->timebase_s /= 2;
}

static double input_v(const LanPanel *panel, unsigned channel, size_t index)
{
    const Recording *signal = panel->setup.signal;
    if (!signal || channel >= RECORDING_CHANNELS || index >= signal->channels[channel]->len)
        return 0;
    return recording_samples(signal, channel)[index] * (panel->setup.gain > 0 ? panel->setup.gain : 1);
}

static bool sees_edge(const LanPanel *panel)
{
    for (size_t i = 1; panel->setup.signal && i < panel->setup.signal->count; i++)
        if (input_v(panel, panel->trigger_channel, i - 1) > panel->trigger_v &&
            input_v(panel, panel->trigger_channel, i) <= panel->trigger_v)
            return true;
    return false;
}

LanState panel_poll(LanPanel *panel)
{
    const LanState state = panel->state;
    if (state == LAN_JUST_ARMED)
        panel->state = LAN_WAITING;
    else if (state == LAN_WAITING && panel_fault(panel) != LAN_NEVER_TRIGGERS &&
             (panel->forced || sees_edge(panel)))
        panel->state = LAN_STOPPED;
    return state;
}

static size_t block_points(LanPanel *panel)
{
    const LanFault fault = panel_fault(panel);
    const size_t held = fault == LAN_SHORT_RECORD ? LAN_SHORT_POINTS : (size_t)panel->depth;
    if (panel->state != LAN_STOPPED || !panel->from_memory || !panel->on[panel->source])
        panel_complain(panel,
                       "memory was read while running, from the screen, or from a channel that is off");
    if ((double)(panel->first + panel->count) > panel->depth)
        panel_complain(panel, "memory was read past its end");
    const size_t count = panel->first < held ? MIN(panel->count, held - panel->first) : 0;
    return fault == LAN_SMALL_BLOCKS ? MIN(count, SMALL_BLOCK_POINTS) : count;
}

void panel_write_block(LanPanel *panel, LanCoding coding, GString *reply)
{
    const Recording *signal = panel->setup.signal;
    const double ratio = signal ? signal->rate_hz / rate_hz(panel) : 1;
    const size_t stride = (size_t)round(ratio), count = block_points(panel);
    if (signal && (fabs(ratio - (double)stride) > 1e-6 || (panel->first + count) * stride > signal->count))
        panel_complain(panel, "the test's signal does not cover this rate and depth");
    g_string_append_printf(reply, "#9%09zu", count * (coding.step > 1 ? 2 : 1));
    for (size_t i = panel->first; i < panel->first + count; i++) {
        const double volts = input_v(panel, panel->source, i * stride) + coding.offset_v;
        const long code = lrint(volts / (coding.volts_per_code * coding.step)) * coding.step + coding.zero;
        const long limited = CLAMP(code, coding.lowest, coding.highest);
        g_string_append_c(reply, (char)limited);
        if (coding.step > 1)
            g_string_append_c(reply, (char)(limited >> 8));
    }
}
