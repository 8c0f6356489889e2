#include "pattern/pattern.h"

#include <glib.h>
#include <math.h>

#include "pattern/lines.h"

#define MAX_BANDS 10
/* The encoders' luma filters pass little above this. */
#define LUMA_STOP_MHZ 7.5
/* How far pixels may spread beyond each end of the active line. 720 at 13.5 MHz need 0.67 us. */
#define OVERSCAN_US 0.7

const char *const bl_pattern_names[BL_PATTERN_COUNT + 1] = {
    [BL_PATTERN_BARS] = "bars",           [BL_PATTERN_BARS75] = "bars75",
    [BL_PATTERN_MATRIX] = "matrix",       [BL_PATTERN_MULTIBURST] = "multiburst",
    [BL_PATTERN_SWEEP] = "sweep",         [BL_PATTERN_STAIRCASE] = "staircase",
    [BL_PATTERN_STEPS] = "steps",         [BL_PATTERN_RAMP] = "ramp",
    [BL_PATTERN_PULSE_BAR] = "pulse-bar", [BL_PATTERN_THREE_LEVEL] = "three-level",
    [BL_PATTERN_SINX] = "sinx",           [BL_PATTERN_FIELD_SQUARE] = "field-square",
    [BL_PATTERN_FLAT] = "flat",           [BL_PATTERN_BLACK] = "black",
    [BL_PATTERN_WHITE] = "white",         [BL_PATTERN_RED] = "red",
    [BL_PATTERN_GREEN] = "green",         [BL_PATTERN_BLUE] = "blue",
};

static const struct {
    const char *summary;
    BlPatternLine bands[MAX_BANDS + 1];
} PATTERNS[BL_PATTERN_COUNT] = {
    [BL_PATTERN_BARS] = {"100 % colour bars", {bl_line_bars}},
    [BL_PATTERN_BARS75] = {"75 % colour bars; EBU bars in 625 lines", {bl_line_bars75}},
    [BL_PATTERN_MATRIX] = {"ten bands that between them yield every line measurement",
                           {bl_line_bars, bl_line_pulse_bar, bl_line_staircase, bl_line_steps,
                            bl_line_multiburst, bl_line_three_level, bl_line_sweep, bl_line_sinx, bl_line_red,
                            bl_line_grey}},
    [BL_PATTERN_MULTIBURST] = {"the NTC-7 combination, or J.63 line 18", {bl_line_multiburst}},
    [BL_PATTERN_SWEEP] = {"a line sweep on grey", {bl_line_sweep}},
    [BL_PATTERN_STAIRCASE] = {"a modulated staircase of five risers", {bl_line_staircase}},
    [BL_PATTERN_STEPS] = {"a plain staircase of five risers", {bl_line_steps}},
    [BL_PATTERN_RAMP] = {"a modulated ramp", {bl_line_ramp}},
    [BL_PATTERN_PULSE_BAR] = {"pulse and bar: the NTC-7 composite, or J.63 line 17", {bl_line_pulse_bar}},
    [BL_PATTERN_THREE_LEVEL] = {"three-level chroma on grey", {bl_line_three_level}},
    [BL_PATTERN_SINX] = {"a rising and a falling sin x/x pulse", {bl_line_sinx}},
    [BL_PATTERN_FIELD_SQUARE] = {"the field square wave",
                                 {bl_line_black, bl_line_white, bl_line_white, bl_line_black}},
    [BL_PATTERN_FLAT] = {"a flat field of 50 % grey", {bl_line_grey}},
    [BL_PATTERN_BLACK] = {"a black field", {bl_line_black}},
    [BL_PATTERN_WHITE] = {"a white field", {bl_line_white}},
    [BL_PATTERN_RED] = {"a 75 % red field", {bl_line_red}},
    [BL_PATTERN_GREEN] = {"a 75 % green field", {bl_line_green}},
    [BL_PATTERN_BLUE] = {"a 75 % blue field", {bl_line_blue}},
};

BlPattern bl_pattern_named(const char *name)
{
    BlPattern pattern = 0;
    while (pattern < BL_PATTERN_COUNT && g_ascii_strcasecmp(bl_pattern_names[pattern], name) != 0)
        pattern++;
    return pattern;
}

const char *bl_pattern_summary(BlPattern pattern)
{
    return PATTERNS[pattern].summary;
}

size_t bl_pattern_band_count(BlPattern pattern)
{
    size_t count = 0;
    while (PATTERNS[pattern].bands[count])
        count++;
    return count;
}

BlCanvas bl_canvas(const BlSystem *system)
{
    return (BlCanvas){.system = system,
                      .start_us = system->blanking_end_us,
                      .end_us = 1e6 / system->line_hz - system->front_porch_us};
}

bool bl_canvas_fit(BlCanvas *canvas, size_t width, double pixel_hz, GError **error)
{
    const double active_us = canvas->end_us - canvas->start_us;
    canvas->pixel_hz = pixel_hz > 0 ? pixel_hz : 1e6 * width / active_us;
    const double width_us = 1e6 * width / canvas->pixel_hz, spare_us = (active_us - width_us) / 2;
    if (spare_us < -OVERSCAN_US) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "%zu pixels at %g MHz last %.1f us, but the active line is %.1f us; use fewer pixels or "
                    "a faster pixel clock",
                    width, pixel_hz / 1e6, width_us, active_us);
        return false;
    }
    canvas->start_us += spare_us;
    canvas->end_us -= spare_us;
    return true;
}

double bl_canvas_top_mhz(const BlCanvas *canvas)
{
    /* A DAC adds an image at the clock less the frequency. It must be weak, or beyond the luma filter. */
    const double clock_mhz = canvas->pixel_hz > 0 ? canvas->pixel_hz / 1e6 : INFINITY;
    return CLAMP(clock_mhz - LUMA_STOP_MHZ, 0.25 * clock_mhz, 0.45 * clock_mhz);
}

/* The inverse of bl_yuv. */
static BlRgb to_rgb(BlYuv colour)
{
    const BlYuv red = bl_yuv(1, 0, 0), green = bl_yuv(0, 1, 0), blue = bl_yuv(0, 0, 1);
    const double r = colour.y + colour.v * (1 - red.y) / red.v;
    const double b = colour.y + colour.u * (1 - blue.y) / blue.u;
    return (BlRgb){{r, (colour.y - red.y * r - blue.y * b) / green.y, b}};
}

BlRgb bl_pattern_colour(BlPattern pattern, size_t band, const BlCanvas *canvas, double time_us)
{
    const BlCanvas whole = bl_canvas(canvas->system);
    const double stretch = (canvas->end_us - canvas->start_us) / (whole.end_us - whole.start_us);
    const BlSpot spot = {
        .system = canvas->system,
        .legal = canvas->legal,
        .us = whole.start_us + (time_us - canvas->start_us) / stretch,
        .stretch = stretch,
        .top_mhz = bl_canvas_top_mhz(canvas),
    };
    return to_rgb(PATTERNS[pattern].bands[band](&spot));
}
