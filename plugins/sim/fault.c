#include "fault.h"

#include <glib.h>
#include <math.h>

#define SCOPE_INPUT_OHMS 1e6
/* A quarter of the pixel clock of several 8-bit consoles. */
#define JAILBAR_MHZ 1.34
#define TRAP_H 68e-6

const char *const sim_fault_names[SIM_FAULT_COUNT + 1] = {
    [SIM_FAULT_NONE] = "none",
    [SIM_FAULT_UNTERMINATED] = "unterminated",
    [SIM_FAULT_DOUBLE_TERMINATED] = "double-terminated",
    [SIM_FAULT_RGB_LEVEL_HIGH] = "rgb-level-high",
    [SIM_FAULT_RGB_LEVEL_LOW] = "rgb-level-low",
    [SIM_FAULT_CHANNELS_SWAPPED] = "channels-swapped",
    [SIM_FAULT_CHANNEL_MISSING] = "channel-missing",
    [SIM_FAULT_RGB_GAINS_UNEQUAL] = "rgb-gains-unequal",
    [SIM_FAULT_RGB_NOT_BLANKED] = "rgb-not-blanked",
    [SIM_FAULT_CHROMA_LEVEL] = "chroma-level",
    [SIM_FAULT_HUE_OFFSET] = "hue-offset",
    [SIM_FAULT_JAILBARS] = "jailbars",
    [SIM_FAULT_CHROMA_IN_LUMA] = "chroma-in-luma",
    [SIM_FAULT_NO_BURST] = "no-burst",
    [SIM_FAULT_SYNC_WIDTH] = "sync-width-outside-burst-window",
    [SIM_FAULT_OFF_FREQUENCY] = "subcarrier-off-frequency",
    [SIM_FAULT_UNSTABLE] = "subcarrier-unstable",
    [SIM_FAULT_UNLOCKED] = "subcarrier-unlocked",
    [SIM_FAULT_VERTICAL_SYNC] = "vertical-sync-nonstandard",
    [SIM_FAULT_PAL_SWITCH] = "pal-switch-missing",
    [SIM_FAULT_STANDARD] = "standard-unsupported",
    [SIM_FAULT_LINE_RATE] = "line-rate-unsupported",
    [SIM_FAULT_FEEDTHROUGH] = "chroma-feedthrough",
    [SIM_FAULT_TRAP] = "trap-mistuned",
    [SIM_FAULT_FIELD_TILT] = "field-tilt",
    [SIM_FAULT_HUM] = "hum",
    [SIM_FAULT_PROBE_FACTOR] = "probe-factor",
    [SIM_FAULT_INVERTED] = "inverted",
    [SIM_FAULT_CLIPPED] = "capture-clipped",
    [SIM_FAULT_SAMPLES_LOST] = "samples-lost",
};

double sim_trap_farads(double henries, double hz)
{
    return 1 / (henries * pow(2 * G_PI * hz, 2));
}

static void set_load(SimSetup *setup, double ohms)
{
    setup->wiring.load_ohms = ohms;
}

static void scale_rgb(SimSetup *setup, double gain)
{
    for (size_t i = 0; i < BL_PRIMARIES; i++)
        setup->picture.wiring[i].level[i] = gain;
}

static void swap_inputs(SimSetup *setup, double spared)
{
    BlRgb *wiring = setup->picture.wiring;
    const long first = lround(spared) % BL_PRIMARIES, second = (first + 1) % BL_PRIMARIES;
    const BlRgb held = wiring[first];
    wiring[first] = wiring[second];
    wiring[second] = held;
}

static void cut_input(SimSetup *setup, double input)
{
    setup->picture.wiring[lround(input) - 1] = (BlRgb){0};
}

static void skew_gains(SimSetup *setup, double blue)
{
    setup->picture.wiring[BL_GREEN].level[BL_GREEN] = (1 + blue) / 2;
    setup->picture.wiring[BL_BLUE].level[BL_BLUE] = blue;
}

static void light_blanking(SimSetup *setup, double blue)
{
    setup->picture.blanking.level[BL_BLUE] = blue;
}

static void scale_chroma(SimSetup *setup, double gain)
{
    setup->chip.chroma_gain = gain;
}

static void turn_hue(SimSetup *setup, double degrees)
{
    setup->chip.hue_deg = degrees;
}

static void add_ripple(SimSetup *setup, double mv)
{
    setup->picture.ripple = mv / setup->chip.part.white_mv;
    setup->picture.ripple_mhz = JAILBAR_MHZ;
}

static void leak_chroma(SimSetup *setup, double share)
{
    setup->s_video = true;
    setup->wiring.chroma_in_luma = share;
}

static void scale_burst(SimSetup *setup, double gain)
{
    setup->chip.burst_gain = gain;
}

static void set_sync_width(SimSetup *setup, double us)
{
    setup->raster.sync_us = us;
}

static void pull_crystal(SimSetup *setup, double ppm)
{
    setup->chip.synchronous = false;
    setup->chip.subcarrier_hz = setup->standard->subcarrier_hz * (1 + ppm / 1e6);
}

static void slip_divider(SimSetup *setup, double degrees)
{
    setup->chip.field_slip_deg = degrees;
}

static void drop_equalisers(SimSetup *setup, G_GNUC_UNUSED double amount)
{
    if (setup->raster.vertical == SIM_VERTICAL_STANDARD)
        setup->raster.vertical = SIM_VERTICAL_XNOR;
}

static void stop_pal_switch(SimSetup *setup, G_GNUC_UNUSED double amount)
{
    setup->chip.alternates = false;
}

static void set_line_rate(SimSetup *setup, double hz)
{
    setup->chip.synchronous = false;
    setup->raster.line_hz = hz;
    setup->raster.field_half_lines = 2 * setup->raster.system->lines;
    setup->raster.vertical = SIM_VERTICAL_XNOR;
    setup->raster.sync_us = 3.8;
}

static void unbalance_modulator(SimSetup *setup, double mv)
{
    setup->chip.feedthrough_mv = mv;
}

static void tune_trap(SimSetup *setup, double mhz)
{
    if (setup->chip.trap_h == 0)
        setup->chip.trap_h = TRAP_H;
    setup->chip.trap_f = sim_trap_farads(setup->chip.trap_h, 1e6 * mhz);
}

static void set_coupling(SimSetup *setup, double microfarads)
{
    setup->wiring.coupling_f = microfarads / 1e6;
}

static void add_hum(SimSetup *setup, double mv)
{
    setup->wiring.hum_v = mv / 1e3;
    setup->wiring.hum_hz = 50;
}

static void set_probe(SimSetup *setup, double gain)
{
    setup->wiring.probe_gain = gain;
}

static void narrow_range(SimSetup *setup, double share)
{
    setup->digitiser.range_v = 0;
    setup->digitiser.headroom = share;
}

static void lose_samples(SimSetup *setup, double us)
{
    setup->digitiser.lost_s = us / 1e6;
}

const SimFault sim_faults[SIM_FAULT_COUNT] = {
    [SIM_FAULT_UNTERMINATED] = {set_load, .amount = {"the load in ohms", SCOPE_INPUT_OHMS, 75, 1e9}},
    [SIM_FAULT_DOUBLE_TERMINATED] = {set_load, .amount = {"the load in ohms", 37.5, 1, 75}},
    [SIM_FAULT_RGB_LEVEL_HIGH] = {scale_rgb, .amount = {"the gain of R, G and B", 1.4, 1, 5}},
    [SIM_FAULT_RGB_LEVEL_LOW] = {scale_rgb, .amount = {"the gain of R, G and B", 0.5, 0, 1}},
    [SIM_FAULT_CHANNELS_SWAPPED] = {swap_inputs,
                                    .amount = {"the input left in place: 1 red, 2 green, 3 blue", 2, 1, 3}},
    [SIM_FAULT_CHANNEL_MISSING] = {cut_input, .amount = {"the dead input: 1 red, 2 green, 3 blue", 3, 1, 3}},
    [SIM_FAULT_RGB_GAINS_UNEQUAL] = {skew_gains, .amount = {"the gain of blue", 0.6, 0, 2}},
    [SIM_FAULT_RGB_NOT_BLANKED] = {light_blanking,
                                   .amount = {"blue during blanking, where 1 is full scale", 0.35, -1, 1}},
    [SIM_FAULT_CHROMA_LEVEL] = {scale_chroma, .amount = {"the gain of the picture's chroma", 0.7, 0, 3}},
    [SIM_FAULT_HUE_OFFSET] = {turn_hue, .amount = {"the turn in degrees", 25, -180, 180}},
    [SIM_FAULT_JAILBARS] = {add_ripple, .amount = {"the ripple in mV peak to peak", 16, 0, 200}},
    [SIM_FAULT_CHROMA_IN_LUMA] = {leak_chroma, .amount = {"the share of C that reaches Y", 0.2, 0, 1}},
    [SIM_FAULT_NO_BURST] = {.inject = scale_burst},
    [SIM_FAULT_SYNC_WIDTH] = {set_sync_width, .amount = {"the width in us", 5.9, 1, 8}},
    [SIM_FAULT_OFF_FREQUENCY] = {pull_crystal, .amount = {"the clock's error in ppm", -418, -20000, 20000}},
    [SIM_FAULT_UNSTABLE] = {slip_divider, .amount = {"the jump at each field in degrees", 90, -180, 180}},
    [SIM_FAULT_UNLOCKED] = {pull_crystal, .amount = {"the clock's error in ppm", 12, -20000, 20000}},
    [SIM_FAULT_VERTICAL_SYNC] = {.inject = drop_equalisers},
    [SIM_FAULT_PAL_SWITCH] = {stop_pal_switch, .standard = BL_STANDARD_PAL},
    [SIM_FAULT_STANDARD] = {.standard = BL_STANDARD_NTSC_443},
    [SIM_FAULT_LINE_RATE] = {set_line_rate, .amount = {"the line rate in Hz", 31469, 10000, 50000}},
    [SIM_FAULT_FEEDTHROUGH] = {unbalance_modulator,
                               .amount = {"the feedthrough in mV peak to peak", 70, 0, 500}},
    [SIM_FAULT_TRAP] = {tune_trap, .amount = {"the notch's frequency in MHz", 2.7, 1.5, 7},
                        .pattern = BL_PATTERN_SWEEP},
    [SIM_FAULT_FIELD_TILT] = {set_coupling, .amount = {"the coupling capacitor in uF", 10, 0.1, 10000}},
    [SIM_FAULT_HUM] = {add_hum, .amount = {"the hum in mV peak to peak", 120, 0, 2000}},
    [SIM_FAULT_PROBE_FACTOR] = {set_probe, .amount = {"the probe's gain", 10, 0.01, 100}},
    [SIM_FAULT_INVERTED] = {set_probe, .amount.usual = -1},
    [SIM_FAULT_CLIPPED] = {narrow_range, .amount = {"the digitiser's range over the signal's", 0.85, 0.1, 1}},
    [SIM_FAULT_SAMPLES_LOST] = {lose_samples, .amount = {"the length of each gap in us", 410, 0.1, 20000}},
};
