/* From SMPTE 170M and ITU-R BT.470 and BT.1700. */
#include "core/standard.h"

#include <glib.h>

#define LINE_525_HZ (4.5e6 / 286)
#define SYNC_525_MV (400 / 1.4)

const BlSystem bl_system_525 = {.lines = 525,
                                .line_hz = LINE_525_HZ,
                                .white_mv = 1000 / 1.4,
                                .sync_mv = SYNC_525_MV,
                                .sync_us = 4.7,
                                .sync_edge_ns = 140,
                                .front_porch_us = 1.5,
                                .blanking_end_us = 9.2,
                                .equaliser_us = 2.3,
                                .serration_us = 4.7,
                                .vertical_pulses = 6,
                                .first_broad_line = 4,
                                .blanked_lines = 20,
                                .t_ns = 125};

const BlSystem bl_system_625 = {.lines = 625,
                                .line_hz = 15625,
                                .white_mv = 700,
                                .sync_mv = 300,
                                .sync_us = 4.7,
                                .sync_edge_ns = 200,
                                .front_porch_us = 1.5,
                                .blanking_end_us = 10.5,
                                .equaliser_us = 2.35,
                                .serration_us = 4.7,
                                .vertical_pulses = 5,
                                .first_broad_line = 1,
                                .blanked_lines = 25,
                                .t_ns = 100};

static const BlStandard STANDARDS[BL_STANDARD_COUNT] = {
    {BL_STANDARD_UNKNOWN, "unknown", "unknown standard", NULL, 0, false, 0, 0, 0},
    {BL_STANDARD_NTSC, "ntsc", "NTSC", &bl_system_525, 315e6 / 88, false, SYNC_525_MV, 5.308, 9},
    {BL_STANDARD_PAL, "pal", "PAL", &bl_system_625, 4433618.75, true, 300, 5.6, 10},
    {BL_STANDARD_PAL_M, "pal-m", "PAL-M", &bl_system_525, 227.25 * LINE_525_HZ, true, 300, 5.3, 9},
    {BL_STANDARD_PAL_N, "pal-n", "PAL-N", &bl_system_625, 3582056.25, true, 300, 5.6, 9},
    {BL_STANDARD_NTSC_443, "ntsc-443", "NTSC 4.43", &bl_system_525, 4433618.75, false, SYNC_525_MV, 5.308,
     10},
    {BL_STANDARD_PAL_60, "pal-60", "PAL-60", &bl_system_525, 4433618.75, true, 300, 5.6, 10},
    {BL_STANDARD_MONO_525, "mono-525", "525-line monochrome", &bl_system_525, 0, false, 0, 0, 0},
    {BL_STANDARD_MONO_625, "mono-625", "625-line monochrome", &bl_system_625, 0, false, 0, 0, 0},
};

const BlBar bl_bars[BL_BAR_COUNT] = {
    {"white", 1, 1, 1},   {"yellow", 1, 1, 0}, {"cyan", 0, 1, 1}, {"green", 0, 1, 0},
    {"magenta", 1, 0, 1}, {"red", 1, 0, 0},    {"blue", 0, 0, 1}, {"black", 0, 0, 0},
};

const BlStandard *bl_standard(BlStandardId id)
{
    return &STANDARDS[id];
}

const BlStandard *bl_standard_named(const char *name)
{
    for (size_t i = 0; i < BL_STANDARD_COUNT; i++)
        if (g_ascii_strcasecmp(STANDARDS[i].name, name) == 0)
            return &STANDARDS[i];
    return NULL;
}

BlYuv bl_yuv(double red, double green, double blue)
{
    const double y = 0.299 * red + 0.587 * green + 0.114 * blue;
    return (BlYuv){y, 0.493 * (blue - y), 0.877 * (red - y)};
}
