#include "shot.h"
#include "support/check.h"
#include "support/ideal_frame.h"
#include "support/run.h"

#define FOUR_FSC_HZ (4 * 315e6 / 88)
#define BRIGHT 180

/* 350 mV of luma with 400 mV of chroma from 20 to 40 µs. */
static Ideal *patch_at(BlStandardId standard, double rate_hz)
{
    SynthLine line = {0};
    synth_add(&line,
              (SynthElement){.from_us = 20, .to_us = 40, .luma_mv = 350, .chroma_mv = 400, .chroma_deg = 20});
    return ideal_of_line(standard, &line, rate_hz);
}

/* To a pixel and a half: the spot is over a pixel wide. */
static void assert_extent(const Shot *shot, double from_us, double to_us, double low_mv, double high_mv)
{
    const double pixel_mv = (shot->geometry.top - shot->geometry.bottom) / shot->geometry.area.height;
    double low, high;
    shot_extent(shot, from_us, to_us, &low, &high);
    assert_near(low, low_mv, 1.5 * pixel_mv);
    assert_near(high, high_mv, 1.5 * pixel_mv);
}

static void test_levels_and_times_land_on_the_graticule(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(700);
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &white, 20e6);
    for (int density = 1; density <= 2; density++) {
        g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, density);
        shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 100});
        assert_extent(shot, 1, 4, -300, -300);
        assert_extent(shot, 6.3, 7.2, -150, 150);
        assert_extent(shot, 12, 60, 700, 700);
        assert_true(shot_trace_near(shot, 4.7, -150) > 0);
        assert_true(shot_trace_near(shot, SYNTH_PICTURE_TO_US, 350) > 0);
        assert_int_equal(shot_trace_near(shot, SYNTH_PICTURE_TO_US - 0.4, 350), 0);
    }
}

/* At four samples a cycle these samples are all at 71 % of the crest. */
static void test_chroma_reaches_its_crests_between_samples(void **state)
{
    (void)state;
    g_autoptr(Ideal) ideal = patch_at(BL_STANDARD_NTSC, FOUR_FSC_HZ);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 100});
    assert_extent(shot, 25, 35, 150, 550);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 100, .time_zoom = {40, 0.5}});
    assert_extent(shot, shot->geometry.left + 0.1, shot->geometry.right - 0.1, 150, 550);
}

static void test_filters_part_luma_from_chroma(void **state)
{
    (void)state;
    g_autoptr(Ideal) ideal = patch_at(BL_STANDARD_PAL, 25e6);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 100, .filter = BL_FILTER_LUMA});
    assert_extent(shot, 25, 35, 350, 350);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 100, .filter = BL_FILTER_CHROMA});
    assert_extent(shot, 25, 35, -200, 200);
}

static void test_sweeps_put_a_line_in_its_place(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(700);
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.rate_hz = 13.5e6;
    synth.insertions[0].number = 331;
    synth.insertions[0].line = &white;
    g_autoptr(Ideal) ideal = ideal_new(BL_STANDARD_PAL, &synth);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);

    shot_observe(shot, &ideal->observation, &(BlPlotSettings){0});
    assert_in_range(shot_trace_near(shot, 30, 700), 1, shot_trace_near(shot, 30, 0) * 2 / 3);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.sweep = BL_SWEEP_TWO_LINES, .line = 330});
    assert_extent(shot, 15, 55, 0, 0);
    assert_extent(shot, 64 + 15, 64 + 55, 700, 700);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.sweep = BL_SWEEP_TWO_FIELDS});
    assert_true(shot_trace_near(shot, 330.5 * 64, 700) > BRIGHT);
    assert_int_equal(shot_trace_near(shot, 327 * 64, 700), 0);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.sweep = BL_SWEEP_FIELD, .line = 400});
    assert_true(shot_trace_near(shot, 17.5 * 64, 700) > BRIGHT);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.sweep = BL_SWEEP_FIELD});
    assert_int_equal(shot_trace_near(shot, 17.5 * 64, 700), 0);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){.line = 700});
    assert_contains(bl_display_text(shot->display), "Line 700 is not in this record");
}

static void test_an_unterminated_signal_stays_on_the_screen(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(1400);
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &white, 13.5e6);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);
    shot_observe(shot, &ideal->observation, &(BlPlotSettings){0});
    assert_true(shot_trace_near(shot, 30, 1400) > BRIGHT);
}

static void test_zoom_holds_the_point_and_pan_follows_the_drag(void **state)
{
    (void)state;
    g_autoptr(Ideal) ideal = patch_at(BL_STANDARD_PAL, 13.5e6);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);
    const BlPlotGeometry *geometry = &shot->geometry;
    BlPlotSettings settings = {.line = 100};
    shot_observe(shot, &ideal->observation, &settings);
    const BlPlotGeometry whole = *geometry;
    const double time_us = bl_geometry_x_value(geometry, 300), level_mv = bl_geometry_y_value(geometry, 200);

    bl_plot_zoom(&settings, geometry, 300, 200, 8, 2);
    shot_observe(shot, &ideal->observation, &settings);
    assert_near(geometry->right - geometry->left, (whole.right - whole.left) / 8, 1e-9);
    assert_near(bl_geometry_x_pixel(geometry, time_us), 300, 1e-6);
    assert_near(bl_geometry_y_pixel(geometry, level_mv), 200, 1e-6);

    bl_plot_pan(&settings, geometry, 40, -25);
    shot_observe(shot, &ideal->observation, &settings);
    assert_near(bl_geometry_x_pixel(geometry, time_us), 340, 1e-6);
    assert_near(bl_geometry_y_pixel(geometry, level_mv), 175, 1e-6);

    bl_plot_pan(&settings, geometry, 1e6, 0);
    shot_observe(shot, &ideal->observation, &settings);
    assert_near(geometry->left, whole.left, 1e-9);
    bl_plot_zoom(&settings, geometry, 700, 50, 1e-3, 1e-3);
    shot_observe(shot, &ideal->observation, &settings);
    assert_near(geometry->right, whole.right, 1e-9);
    assert_near(geometry->bottom, whole.bottom, 1e-9);
}

static void test_cursors_read_time_and_level(void **state)
{
    (void)state;
    g_autoptr(Ideal) ideal = patch_at(BL_STANDARD_NTSC, FOUR_FSC_HZ);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 800, 500, 1);
    const BlPlotGeometry *geometry = &shot->geometry;
    BlPlotSettings settings = {.line = 100};
    shot_observe(shot, &ideal->observation, &settings);
    const double x = bl_geometry_x_pixel(geometry, 20), y = bl_geometry_y_pixel(geometry, 500);
    assert_int_equal(bl_plot_cursor_at(&settings, geometry, x, y), -1);
    bl_plot_place_cursor(&settings, geometry, 0, bl_geometry_x_pixel(geometry, 4.7),
                         bl_geometry_y_pixel(geometry, -100));
    bl_plot_place_cursor(&settings, geometry, 1, x, y);
    assert_int_equal(bl_plot_cursor_at(&settings, geometry, x + 3, y + 60), 1);
    assert_int_equal(bl_plot_cursor_at(&settings, geometry, x + 30, y + 30), -1);

    shot_observe(shot, &ideal->observation, &settings);
    assert_contains(bl_display_text(shot->display), "B  20.00 µs  70.0 IRE  500 mV");
    assert_contains(bl_display_text(shot->display), "Δ  15.30 µs  84.0 IRE  600 mV");
}

static void test_persistence_fades_with_time(void **state)
{
    (void)state;
    const SynthLine high = synth_flat(600), low = synth_flat(200);
    g_autoptr(Ideal) before = ideal_of_line(BL_STANDARD_PAL, &high, 13.5e6);
    g_autoptr(Ideal) after = ideal_of_line(BL_STANDARD_PAL, &low, 13.5e6);
    g_autoptr(BlResult) result = bl_result_new();
    g_autoptr(Shot) shot = shot_new(BL_VIEW_WAVEFORM, 400, 300, 1);
    BlPlotSettings settings = {.line = 100, .persistence_s = 1};
    const BlScene first = {.observation = &before->observation, .result = result};
    BlScene second = {.observation = &after->observation, .result = result, .time_s = 1};

    shot_draw(shot, &first, &settings);
    shot_draw(shot, &second, &settings);
    const int faded = shot_trace_near(shot, 30, 600);
    assert_in_range(faded, 40, BRIGHT);
    shot_draw(shot, &second, &settings);
    assert_int_equal(shot_trace_near(shot, 30, 600), faded);
    settings.line = 101;
    shot_draw(shot, &second, &settings);
    assert_int_equal(shot_trace_near(shot, 30, 600), 0);

    shot_draw(shot, &first, &settings);
    second.time_s = 6;
    shot_draw(shot, &second, &settings);
    assert_int_equal(shot_trace_near(shot, 30, 600), 0);
    assert_true(shot_trace_near(shot, 30, 200) > BRIGHT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_levels_and_times_land_on_the_graticule),
        cmocka_unit_test(test_chroma_reaches_its_crests_between_samples),
        cmocka_unit_test(test_filters_part_luma_from_chroma),
        cmocka_unit_test(test_sweeps_put_a_line_in_its_place),
        cmocka_unit_test(test_an_unterminated_signal_stays_on_the_screen),
        cmocka_unit_test(test_zoom_holds_the_point_and_pan_follows_the_drag),
        cmocka_unit_test(test_cursors_read_time_and_level),
        cmocka_unit_test(test_persistence_fades_with_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
