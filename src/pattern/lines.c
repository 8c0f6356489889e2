/* Positions and levels are those of ITU-T J.63 for 625 lines, and of the NTC-7 pair for 525. */
#include "pattern/lines.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>

#include "dsp/shape.h"
#include "pattern/pattern.h"

#define LUMA_EDGE_US 0.2
#define RISER_EDGE_US 0.25
#define CHROMA_EDGE_US 0.4
#define RISERS 5
#define PACKETS 6
/* The modulated pulse is magenta, so it is legal as it stands. */
#define MAGENTA_DEG 60.7

static bool is_525(const BlSpot *spot)
{
    return spot->system->lines == 525;
}

static double since_us(const BlSpot *spot, double at_us)
{
    return (spot->us - at_us) * spot->stretch;
}

static double gate(const BlSpot *spot, double from_us, double to_us, double edge_us)
{
    return bl_smooth_step(since_us(spot, from_us) / edge_us) -
           bl_smooth_step(since_us(spot, to_us) / edge_us);
}

static double pulse(const BlSpot *spot, double at_us, double half_amplitude_us)
{
    const double x = since_us(spot, at_us) / half_amplitude_us;
    return fabs(x) < 1 ? 0.5 + 0.5 * cos(G_PI * x) : 0;
}

static void add_chroma(BlYuv *colour, double peak_to_peak, double phase_deg)
{
    colour->u += peak_to_peak / 2 * cos(phase_deg * G_PI / 180);
    colour->v += peak_to_peak / 2 * sin(phase_deg * G_PI / 180);
}

/* Legal levels are whole 8-bit codes, or rounding would pass for differential gain and nonlinearity. */
static double codes(double count)
{
    return count / UINT8_MAX;
}

/* The callers' codes are chosen to have next to no luma. */
static void add_chroma_codes(BlYuv *colour, double share, int red, int green, int blue)
{
    const BlYuv offset = bl_yuv(codes(red), codes(green), codes(blue));
    *colour =
        (BlYuv){colour->y + share * offset.y, colour->u + share * offset.u, colour->v + share * offset.v};
}

static double mid_grey(const BlSpot *spot)
{
    return spot->legal ? codes(128) : 0.5;
}

/* One colour between two shares of the picture's width. */
static BlYuv patch(const BlSpot *spot, BlYuv colour, double from, double to)
{
    const BlCanvas whole = bl_canvas(spot->system);
    const double from_us = whole.start_us + from * (whole.end_us - whole.start_us);
    const double to_us = whole.start_us + to * (whole.end_us - whole.start_us);
    const double luma = gate(spot, from_us, to_us, LUMA_EDGE_US);
    /* Chroma that outlasts its luma takes R, G or B below black. */
    const double chroma = spot->legal ? luma : gate(spot, from_us, to_us, CHROMA_EDGE_US);
    return (BlYuv){colour.y * luma, colour.u * chroma, colour.v * chroma};
}

static BlYuv bars(const BlSpot *spot, double white, double amplitude)
{
    BlYuv sum = {0};
    for (int i = 0; i < BL_BAR_COUNT; i++) {
        const BlBar *bar = &bl_bars[i];
        const double level = i == 0 ? white : amplitude;
        const BlYuv part = patch(spot, bl_yuv(level * bar->red, level * bar->green, level * bar->blue),
                                 (double)i / BL_BAR_COUNT, (i + 1.0) / BL_BAR_COUNT);
        sum = (BlYuv){sum.y + part.y, sum.u + part.u, sum.v + part.v};
    }
    return sum;
}

BlYuv bl_line_bars(const BlSpot *spot)
{
    return bars(spot, 1, 1);
}

BlYuv bl_line_bars75(const BlSpot *spot)
{
    return bars(spot, is_525(spot) ? 0.75 : 1, 0.75);
}

/* Five equal risers that reach 1. */
static double risers(const BlSpot *spot, double first_us, double tread_us, double end_us)
{
    double sum = 0;
    for (int i = 0; i < RISERS; i++)
        sum += gate(spot, first_us + i * tread_us, end_us, RISER_EDGE_US);
    return sum / RISERS;
}

/* Steady chroma on luma that climbs as `climb` goes from 0 to 1. */
static BlYuv modulated(const BlSpot *spot, double climb, double from_us, double to_us, double luma_end_us)
{
    const double envelope = gate(spot, from_us, to_us, CHROMA_EDGE_US);
    BlYuv colour = {0};
    if (spot->legal) {
        colour.y =
            codes(40) * gate(spot, from_us - 1, luma_end_us, RISER_EDGE_US) + codes(RISERS * 35) * climb;
        add_chroma_codes(&colour, envelope, 37, -26, 37);
    } else {
        colour.y = (is_525(spot) ? 0.9 : 1) * climb;
        add_chroma(&colour, 0.4 * envelope, is_525(spot) ? 180 : 60);
    }
    return colour;
}

BlYuv bl_line_steps(const BlSpot *spot)
{
    return (BlYuv){.y = risers(spot, 20, 8, 61.5)};
}

BlYuv bl_line_staircase(const BlSpot *spot)
{
    return modulated(spot, bl_line_steps(spot).y, 12, 60, 61.5);
}

BlYuv bl_line_ramp(const BlSpot *spot)
{
    const double climb = CLAMP((spot->us - 18) / 36, 0, 1) * gate(spot, 12, 61.5, RISER_EDGE_US);
    return modulated(spot, climb, 12, 60, 61.5);
}

BlYuv bl_line_pulse_bar(const BlSpot *spot)
{
    const double t_us = spot->system->t_ns / 1e3;
    BlYuv colour = {0};
    double envelope;
    if (is_525(spot)) {
        colour = modulated(spot, risers(spot, 46, 3, 61.8), 42, 61, 61.8);
        colour.y += gate(spot, 12, 30, LUMA_EDGE_US) + pulse(spot, 34, 2 * t_us);
        envelope = pulse(spot, 37, 12.5 * t_us);
    } else {
        colour.y = gate(spot, 12, 22, LUMA_EDGE_US) + pulse(spot, 26, 2 * t_us) + risers(spot, 40, 4, 62);
        envelope = pulse(spot, 32, 20 * t_us);
    }
    colour.y += envelope / 2;
    add_chroma(&colour, envelope, MAGENTA_DEG);
    return colour;
}

/* `size` is in multiples of three-level chroma's smallest packet. */
static void add_chroma_packet(BlYuv *colour, const BlSpot *spot, int size, double from_us, double to_us)
{
    const double share = size * gate(spot, from_us, to_us, CHROMA_EDGE_US);
    if (!spot->legal)
        add_chroma(colour, 0.2 * share, is_525(spot) ? 90 : 60);
    else if (is_525(spot))
        add_chroma_codes(colour, share, 29, -15, 1);
    else
        add_chroma_codes(colour, share, 20, -14, 20);
}

static void add_three_levels(BlYuv *colour, const BlSpot *spot, const double edges_us[4])
{
    for (int i = 0; i < 3; i++)
        add_chroma_packet(colour, spot, is_525(spot) ? 1 << i : 1 + 2 * i, edges_us[i], edges_us[i + 1]);
}

BlYuv bl_line_three_level(const BlSpot *spot)
{
    BlYuv colour = {.y = mid_grey(spot) * gate(spot, 12, is_525(spot) ? 61.8 : 62, LUMA_EDGE_US)};
    if (is_525(spot)) {
        add_three_levels(&colour, spot, (const double[]){20, 32, 44, 56});
    } else {
        add_three_levels(&colour, spot, (const double[]){14, 18, 22, 28});
        add_chroma_packet(&colour, spot, 3, 34, 60);
    }
    return colour;
}

typedef struct {
    double mhz, start_us, length_us;
} Packet;

/* The first packet that is too fast to draw is slowed down, if it then still stands apart from the one
 * before. The rest are left out. */
static double packets(const BlSpot *spot, const Packet list[PACKETS])
{
    double sum = 0, mhz = 0;
    for (const Packet *packet = list;
         packet < list + PACKETS && spot->top_mhz >= fmin(packet->mhz, 1.25 * mhz); packet++) {
        mhz = fmin(packet->mhz, spot->top_mhz);
        sum += gate(spot, packet->start_us, packet->start_us + packet->length_us, RISER_EDGE_US) *
               sin(2 * G_PI * mhz * since_us(spot, packet->start_us));
    }
    return sum;
}

BlYuv bl_line_multiburst(const BlSpot *spot)
{
    static const Packet NTC7[PACKETS] = {{0.5, 18, 5}, {1, 24, 3},    {2, 28, 3},
                                         {3, 32, 3},   {3.58, 36, 3}, {4.2, 40, 3}};
    static const Packet LINE_18[PACKETS] = {{0.5, 24, 4}, {1, 30, 5},   {2, 36, 5},
                                            {4, 42, 5},   {4.8, 48, 5}, {5.8, 54, 5}};
    if (!is_525(spot))
        return (BlYuv){.y = 0.8 * gate(spot, 12, 16, LUMA_EDGE_US) + 0.2 * gate(spot, 16, 20, LUMA_EDGE_US) +
                            0.5 * gate(spot, 20, 62, LUMA_EDGE_US) + 0.3 * packets(spot, LINE_18)};
    BlYuv colour = {.y = gate(spot, 12, 16, LUMA_EDGE_US) +
                         mid_grey(spot) * gate(spot, 16, 61.8, LUMA_EDGE_US) + 0.25 * packets(spot, NTC7)};
    add_three_levels(&colour, spot, (const double[]){46, 50, 54, 60});
    return colour;
}

BlYuv bl_line_sweep(const BlSpot *spot)
{
    const double low_mhz = 0.3, high_mhz = fmin(spot->legal ? 6 : 8, spot->top_mhz);
    const double us = since_us(spot, 12), length_us = 48 * spot->stretch;
    const double cycles = low_mhz * us + (high_mhz - low_mhz) * us * us / (2 * length_us);
    return (BlYuv){.y = bl_line_grey(spot).y +
                        0.3 * gate(spot, 12, 60, RISER_EDGE_US) * sin(2 * G_PI * cycles)};
}

/* Its tails fade out over 10 us, so its spectrum is flat to within 0.1 MHz of the corner. */
static double sinc_pulse(const BlSpot *spot, double at_us)
{
    const double x = 2 * G_PI * fmin(is_525(spot) ? 4.75 : 6, spot->top_mhz) * since_us(spot, at_us);
    return (fabs(x) < 1e-9 ? 1 : sin(x) / x) * pulse(spot, at_us, 10 * spot->stretch);
}

BlYuv bl_line_sinx(const BlSpot *spot)
{
    return (BlYuv){.y = 0.2 * gate(spot, 12, 36, LUMA_EDGE_US) + 0.8 * gate(spot, 36, 60, LUMA_EDGE_US) +
                        0.7 * (sinc_pulse(spot, 24) - sinc_pulse(spot, 48))};
}

BlYuv bl_line_grey(const BlSpot *spot)
{
    return patch(spot, (BlYuv){.y = mid_grey(spot)}, 0, 1);
}

BlYuv bl_line_black(const BlSpot *spot)
{
    return patch(spot, bl_yuv(0, 0, 0), 0, 1);
}

BlYuv bl_line_white(const BlSpot *spot)
{
    return patch(spot, bl_yuv(1, 1, 1), 0, 1);
}

BlYuv bl_line_red(const BlSpot *spot)
{
    return patch(spot, bl_yuv(0.75, 0, 0), 0, 1);
}

BlYuv bl_line_green(const BlSpot *spot)
{
    return patch(spot, bl_yuv(0, 0.75, 0), 0, 1);
}

BlYuv bl_line_blue(const BlSpot *spot)
{
    return patch(spot, bl_yuv(0, 0, 0.75), 0, 1);
}
