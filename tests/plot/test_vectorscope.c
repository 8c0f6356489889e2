#include "shot.h"
#include "support/check.h"
#include "support/ideal_frame.h"
#include "support/run.h"

#define BRIGHT 220
#define WHITE_HOT 248

/* 75 % bars on 700 mV without setup: peak to peak, and degrees from +U. */
static const double BARS[6][2] = {{470.5, 167.1}, {663.8, 283.5}, {620.1, 240.7},
                                  {620.1, 60.7},  {663.8, 103.5}, {470.5, 347.1}};

static int trace_at(const Shot *shot, double peak_mv, double deg)
{
    return shot_trace_near(shot, peak_mv * cos(deg * G_PI / 180), peak_mv * sin(deg * G_PI / 180));
}

/* How many pixels from a point the white-hot spot near it reaches, or NaN without one. The beam's way from
 * one bar to the next is never that bright, and the smallest box reaches five pixels. */
static double farthest_of_spot(const Shot *shot, double peak_mv, double deg)
{
    const double x = bl_geometry_x_pixel(&shot->geometry, peak_mv * cos(deg * G_PI / 180));
    const double y = bl_geometry_y_pixel(&shot->geometry, peak_mv * sin(deg * G_PI / 180));
    double farthest = NAN;
    for (int row = (int)y - 15; row <= y + 15; row++)
        for (int column = (int)x - 15; column <= x + 15; column++)
            if (shot_trace(shot, column, row) >= WHITE_HOT)
                farthest = fmax(farthest, hypot(column + 0.5 - x, row + 0.5 - y));
    return farthest;
}

/* Whether the amber of the graticule is within a pixel. */
static bool graticule_at(const Shot *shot, double peak_mv, double deg)
{
    const double x = bl_geometry_x_pixel(&shot->geometry, peak_mv * cos(deg * G_PI / 180));
    const double y = bl_geometry_y_pixel(&shot->geometry, peak_mv * sin(deg * G_PI / 180));
    for (int dy = -1; dy <= 1; dy++) {
        for (int dx = -1; dx <= 1; dx++) {
            const uint32_t pixel = shot_pixel(shot, x + dx, y + dy);
            if (pixel >> 16 > (pixel & 255) + 15)
                return true;
        }
    }
    return false;
}

static void check_bars_in_boxes(BlStandardId standard, double amplitude, double rate_hz)
{
    const BlSystem *system = bl_standard(standard)->system;
    const bool pal = standard == BL_STANDARD_PAL;
    const SynthLine bars = synth_bars(system, amplitude), black = {0};
    g_autoptr(Ideal) ideal = ideal_of_line(standard, &bars, rate_hz);
    g_autoptr(Ideal) blank = ideal_of_line(standard, &black, rate_hz);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_VECTORSCOPE, 700, 700, 1);
    g_autoptr(Shot) boxes = shot_new(BL_VIEW_VECTORSCOPE, 700, 700, 1);
    const BlPlotSettings settings = {.targets = amplitude == 1 ? BL_TARGETS_100 : BL_TARGETS_75};
    shot_observe(shot, &ideal->observation, &settings);
    shot_observe(boxes, &blank->observation, &settings);

    for (size_t i = 0; i < G_N_ELEMENTS(BARS); i++) {
        for (int sign = pal ? -1 : 1; sign <= 1; sign += 2) {
            const double mv = BARS[i][0] / 2 * amplitude / 0.75 * system->white_mv / 700,
                         deg = sign * BARS[i][1];
            const double box_mv = pal ? 0.05 * mv : 2.5 * 7.143 / 2, box_deg = pal ? 3 : 2.5;
            assert_near(farthest_of_spot(shot, mv, deg), 0, 3);
            assert_false(graticule_at(boxes, mv, deg));
            for (int side = -1; side <= 1; side += 2) {
                assert_true(graticule_at(boxes, mv + side * box_mv, deg));
                assert_true(graticule_at(boxes, mv, deg + side * box_deg));
            }
        }
    }
    assert_true(trace_at(shot, bl_standard(standard)->burst_mv / 2, pal ? 135 : 180) > BRIGHT);
}

static void test_ideal_bars_land_in_their_boxes(void **state)
{
    (void)state;
    check_bars_in_boxes(BL_STANDARD_NTSC, 0.75, 14318181.8);
    check_bars_in_boxes(BL_STANDARD_NTSC, 1, 40e6);
    check_bars_in_boxes(BL_STANDARD_PAL, 0.75, 27e6);
    check_bars_in_boxes(BL_STANDARD_PAL, 1, 13.5e6);
}

static void test_overlay_line_select_and_gain(void **state)
{
    (void)state;
    SynthLine patch = {0};
    synth_add(&patch,
              (SynthElement){.from_us = 20, .to_us = 50, .luma_mv = 350, .chroma_mv = 200, .chroma_deg = 50});
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &patch, 17.7e6);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_VECTORSCOPE, 500, 500, 1);

    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.pal_overlaid = true});
    assert_true(trace_at(shot, 100, 50) > BRIGHT);
    assert_int_equal(trace_at(shot, 100, -50), 0);
    const double ring_mv = shot->geometry.right;

    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 150, .vector_gain = 2.5});
    assert_near(shot->geometry.right, ring_mv / 2.5, 1e-9);
    assert_true(trace_at(shot, 100, -50) > BRIGHT);
    assert_int_equal(trace_at(shot, 100, 50), 0);

    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 2});
    assert_contains(bl_display_text(shot->display), "No burst");
}

static void test_a_click_on_the_picture_finds_its_line(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(714);
    Synth synth = synth_standard(BL_STANDARD_NTSC);
    synth.rate_hz = 13.5e6;
    synth.insertions[0].number = 350;
    synth.insertions[0].line = &white;
    g_autoptr(Ideal) ideal = ideal_new(BL_STANDARD_NTSC, &synth);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_PICTURE, 1400, 1100, 1);
    for (int cross = 0; cross < 2; cross++) {
        shot_observe(shot, &ideal->observation, &(BlPlotSettings){.pulse_cross = cross});
        const BlRect area = shot->geometry.area;
        assert_near(area.width / area.height, 4.0 / 3, 0.01);
        const double x = area.x + 0.2 * area.width;
        int brightest = (int)area.y;
        for (int y = brightest; y < area.y + area.height; y++)
            if (shot_pixel(shot, x, y) > shot_pixel(shot, x, brightest))
                brightest = y;
        assert_int_equal(bl_geometry_line(&shot->geometry, x, brightest + 0.5), 350);
        assert_int_equal(bl_geometry_line(&shot->geometry, x, area.y - 1), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ideal_bars_land_in_their_boxes),
        cmocka_unit_test(test_overlay_line_select_and_gain),
        cmocka_unit_test(test_a_click_on_the_picture_finds_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
