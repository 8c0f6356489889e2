#include "core/picture.h"
#include "support/check.h"
#include "support/ideal_frame.h"

static const BlPictureOptions PLAIN = {0};

static void assert_pixel(const BlPicture *picture, double across, int row, double red, double green,
                         double blue)
{
    const uint32_t pixel = picture->pixels[row * picture->width + (int)(across * picture->width)];
    assert_near(pixel >> 16 & 255, 255 * red, 2);
    assert_near(pixel >> 8 & 255, 255 * green, 2);
    assert_near(pixel & 255, 255 * blue, 2);
}

static int row_of(const BlPicture *picture, int line)
{
    for (int row = 0; row < picture->height; row++)
        if (picture->row_lines[row] == line)
            return row;
    fail_msg("line %d is not in the picture", line);
    return 0;
}

static void test_bars_have_their_colours(void **state)
{
    (void)state;
    const struct {
        BlStandardId standard;
        double rate_hz;
    } cases[] = {{BL_STANDARD_NTSC, 14318181.8},
                 {BL_STANDARD_PAL, 13.5e6},
                 {BL_STANDARD_PAL, 40e6},
                 {BL_STANDARD_PAL_M, 20e6},
                 {BL_STANDARD_NTSC_443, 25e6}};
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        const SynthLine bars = synth_bars(bl_standard(cases[c].standard)->system, 0.75);
        g_autoptr(Ideal) ideal = ideal_of_line(cases[c].standard, &bars, cases[c].rate_hz);
        g_autoptr(BlPicture) picture = bl_picture_decode(&ideal->observation, &PLAIN);
        assert_int_equal(picture->height, ideal->observation.signal.system->lines == 525 ? 486 : 576);
        assert_int_equal(picture->rows_decoded, picture->height);
        for (int row = 200; row < 204; row++) {
            for (int i = 0; i < BL_BAR_COUNT; i++) {
                const double on = i == 0 ? 1 : 0.75;
                assert_pixel(picture, (i + 0.55) / 8, row, on * bl_bars[i].red, on * bl_bars[i].green,
                             on * bl_bars[i].blue);
            }
        }
    }
}

static void test_colour_holds_to_the_right_edge(void **state)
{
    (void)state;
    SynthLine line = {0};
    synth_add(
        &line,
        (SynthElement){.from_us = 10, .to_us = 63, .luma_mv = 157, .chroma_mv = 663.8, .chroma_deg = 103.46});
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &line, 20e6);
    g_autoptr(BlPicture) picture = bl_picture_decode(&ideal->observation, &PLAIN);
    assert_pixel(picture, 0.995, 200, 0.75, 0, 0);
}

static void test_components_are_as_transmitted(void **state)
{
    (void)state;
    SynthLine line = {0};
    synth_add(&line,
              (SynthElement){.from_us = 20, .to_us = 40, .luma_mv = 300, .chroma_mv = 400, .chroma_deg = 30});
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &line, 27e6);
    const BlFrame *frame = ideal->observation.frame;
    g_autoptr(BlDemodulator) demodulator = bl_demodulator_new(frame);
    for (size_t i = 10; i < 12; i++) {
        const BlComponents components = bl_demodulate(demodulator, &frame->lines[i]);
        const size_t at = (size_t)((30 - components.start_us) / components.step_us);
        assert_near(components.y_mv[at], 300, 0.5);
        assert_near(components.u_mv[at], 200 * cos(G_PI / 6), 0.5);
        assert_near(components.v_mv[at], 100 * frame->lines[i].v_sign, 0.5);
    }
}

/* As when a disc runs 2 kHz fast for a while: the hue would turn 35° along the line. */
static void test_hue_follows_the_bursts(void **state)
{
    (void)state;
    SynthLine line = {0};
    synth_add(&line, (SynthElement){.from_us = 12, .to_us = 60, .chroma_mv = 400, .chroma_deg = 90});
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_NTSC, &line, 20e6);
    BlFrame *frame = ideal->observation.frame;
    frame->subcarrier_hz -= 2000;
    for (size_t i = 0; i < frame->line_count; i++)
        frame->lines[i].carrier_rad += 2 * G_PI * 2000 * 6.7e-6;
    g_autoptr(BlDemodulator) demodulator = bl_demodulator_new(frame);
    const BlComponents components = bl_demodulate(demodulator, &frame->lines[10]);
    for (size_t at = components.count / 4; at < components.count * 7 / 8; at++)
        assert_near(components.u_mv[at], 0, 1);
}

static void test_fields_are_woven(void **state)
{
    (void)state;
    const struct {
        BlStandardId standard;
        int top, second, last;
    } cases[] = {{BL_STANDARD_NTSC, 284, 22, 263}, {BL_STANDARD_PAL, 23, 336, 623}};
    const SynthLine white = synth_flat(700);
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        Synth synth = synth_standard(cases[c].standard);
        synth.rate_hz = 13.5e6;
        synth.insertions[0].number = 400;
        synth.insertions[0].line = &white;
        g_autoptr(Ideal) ideal = ideal_new(cases[c].standard, &synth);
        g_autoptr(BlPicture) picture = bl_picture_decode(&ideal->observation, &PLAIN);
        assert_in_range(row_of(picture, cases[c].top), 0, 2);
        assert_int_equal(row_of(picture, cases[c].second), row_of(picture, cases[c].top) + 1);
        assert_in_range(row_of(picture, cases[c].last), picture->height - 2, picture->height - 1);
        const int row = row_of(picture, 400);
        const double grey = 700 / synth.system->white_mv;
        assert_pixel(picture, 0.5, row, grey, grey, grey);
        assert_pixel(picture, 0.5, row - 1, 0, 0, 0);
        assert_pixel(picture, 0.5, row + 1, 0, 0, 0);
    }
}

static void test_progressive_monochrome_with_setup(void **state)
{
    (void)state;
    const SynthLine grey = synth_flat(53.6 + 0.5 * 660.7);
    Synth synth = synth_standard(BL_STANDARD_MONO_525);
    synth.rate_hz = 10e6;
    synth.field_lines = 262;
    synth.bands[0] = &grey;
    g_autoptr(Ideal) ideal = ideal_new(BL_STANDARD_MONO_525, &synth);
    g_autoptr(BlPicture) picture =
        bl_picture_decode(&ideal->observation, &(BlPictureOptions){.black_mv = 53.6});
    assert_in_range(picture->height, 240, 243);
    assert_int_equal(picture->rows_decoded, picture->height);
    assert_int_equal(row_of(picture, 101), row_of(picture, 100) + 1);
    assert_pixel(picture, 0.5, 100, 0.5, 0.5, 0.5);
}

static void test_pulse_cross_has_sync_in_the_middle(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(700);
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_PAL, &white, 13.5e6);
    g_autoptr(BlPicture) picture =
        bl_picture_decode(&ideal->observation, &(BlPictureOptions){.pulse_cross = true});
    assert_int_equal(picture->height, 625);
    assert_near(row_of(picture, 10), 312, 4);
    assert_pixel(picture, 0.47, 20, 0, 0, 0);
    assert_pixel(picture, 0.1, 20, 1, 1, 1);
    assert_pixel(picture, 0.9, 600, 1, 1, 1);
    assert_pixel(picture, 0.1, row_of(picture, 15), 0.3, 0.3, 0.3);
    assert_pixel(picture, 0.7, row_of(picture, 1), 0, 0, 0);
}

static void test_short_record_leaves_the_rest_empty(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(700);
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.lines = 7;
    synth.bands[0] = &white;
    g_autoptr(Ideal) ideal = ideal_new(BL_STANDARD_PAL, &synth);
    g_autoptr(BlPicture) picture = bl_picture_decode(&ideal->observation, &PLAIN);
    assert_int_equal(picture->rows_decoded, 6);
    assert_pixel(picture, 0.5, row_of(picture, 103), 1, 1, 1);
    assert_int_equal(picture->pixels[0], 0);
    assert_null(bl_picture_decode(&(BlObservation){0}, &PLAIN));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_bars_have_their_colours),
        cmocka_unit_test(test_components_are_as_transmitted),
        cmocka_unit_test(test_hue_follows_the_bursts),
        cmocka_unit_test(test_colour_holds_to_the_right_edge),
        cmocka_unit_test(test_fields_are_woven),
        cmocka_unit_test(test_progressive_monochrome_with_setup),
        cmocka_unit_test(test_pulse_cross_has_sync_in_the_middle),
        cmocka_unit_test(test_short_record_leaves_the_rest_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
