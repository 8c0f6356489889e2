/* H and V timing, jitter, wander and feedthrough, against closed forms. */
#include "support/board.h"

static void test_line_blanking(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_PAL, 1);
    g_autoptr(BlResult) bars = synth_measure(&board);
    assert_withheld(bars, "timing.front_porch"); /* the last bar is black */

    const SynthLine white = synth_flat(700);
    board.bands[1] = &white;
    g_autoptr(BlResult) result = synth_measure(&board);
    const double porch_us = 1e6 / board.line_hz - SYNTH_PICTURE_TO_US;
    assert_reads(result, "line.period", 1e6 / board.line_hz, 1e-4);
    assert_reads(result, "timing.front_porch", porch_us, 0.003);
    assert_reads(result, "timing.blanking_end", SYNTH_PICTURE_FROM_US, 0.003);
    assert_reads(result, "timing.blanking", porch_us + SYNTH_PICTURE_FROM_US, 0.004);
    assert_reads(result, "timing.breezeway", board.burst_start_us - board.sync_us, 0.005);
    assert_reads(result, "burst.cycles", board.burst_us * board.subcarrier_hz / 1e6, 0.03);
    assert_reads(result, "burst.swing", 90, 0.1);
}

static void test_the_vertical_interval(G_GNUC_UNUSED void **state)
{
    for (BlStandardId id = BL_STANDARD_NTSC; id <= BL_STANDARD_PAL; id++) {
        Synth board = board_draw(id, 2);
        board.equaliser_us = 2.17;
        board.serration_us = 4.41;
        g_autoptr(BlResult) result = synth_measure(&board);
        const double pulses = id == BL_STANDARD_NTSC ? 6 : 5, line_us = 1e6 / board.line_hz;
        assert_reads(result, "field.frequency", board.line_hz / board.field_lines, 1e-4);
        assert_reads(result, "vertical.pre_equalisers", pulses, 0);
        assert_reads(result, "vertical.broad_pulses", pulses, 0);
        assert_reads(result, "vertical.post_equalisers", pulses, 0);
        assert_reads(result, "vertical.equaliser_width", 2.17, 0.005);
        assert_reads(result, "vertical.serration_width", 4.41, 0.005);
        assert_reads(result, "vertical.broad_width", line_us / 2 - 4.41, 0.005);
        assert_reads(result, "vertical.sync_lines", pulses / 2 - 4.41 / line_us, 0.001);
    }
}

static void test_lines_without_picture(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_NTSC, 3);
    board.field_lines = 262;
    board.noise_mv = board.step_mv = board.offset_mv = board.start_line = 0;
    g_autofree float *mv = synth_render(&board);
    int blank = 0;
    for (int line = 0; line < 262; line++)
        blank += mv[(size_t)((line + 0.21) * board.rate_hz / board.line_hz)] < 100;
    g_autoptr(BlResult) result = synth_measure(&board);
    assert_reads(result, "vertical.blanking", blank, 0);
}

static void test_jitter_is_told_from_noise(G_GNUC_UNUSED void **state)
{
    for (int jitter_ns = 0; jitter_ns <= 30; jitter_ns += 10) {
        Synth board = board_draw(BL_STANDARD_NTSC, 4);
        board.jitter_ns = jitter_ns;
        board.noise_mv = 12;
        g_autoptr(BlResult) result = synth_measure(&board);
        assert_reads(result, "line.jitter_rms", jitter_ns, jitter_ns ? 0.08 * jitter_ns : 2.5);
        assert_int_equal(result->signal.gaps, 0);
    }
}

/* The whole signal is delayed by a sine of known size, by rendering a line at a time. */
static void test_jitter_peak_to_peak(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_MONO_625, 5);
    board.line_hz = 15625;
    board.rate_hz = 20e6;
    board.noise_mv = 0.1;
    board.step_mv = 0;
    board.lines = 1;
    g_autoptr(GArray) mv = g_array_new(false, false, sizeof(float));
    for (int line = 0; line < 250; line++) {
        board.start_line = 30.97 + line + 40e-9 * board.line_hz * cos(2 * G_PI * (line + 0.5) / 25);
        board.seed++;
        g_autofree float *part = synth_render(&board);
        g_array_append_vals(mv, part, 1280);
    }
    g_autoptr(BlResult) result =
        measure_samples(&g_array_index(mv, float, 0), NULL, mv->len, board.rate_hz, NULL);
    assert_reads(result, "line.jitter_pp", 80, 1);
    assert_reads(result, "line.jitter_rms", 40 / G_SQRT2, 0.5);
    assert_true(bl_result_curve(result, "jitter")->count > 240);
}

/* Sync and picture are rendered apart, and only sync jitters. */
static void test_sync_that_hops_does_not_blur_a_steady_picture(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_MONO_525, 9);
    SynthLine line = {0};
    synth_add(&line, (SynthElement){.from_us = 12, .to_us = 30, .luma_mv = 700});
    synth_add(&line, (SynthElement){.form = SYNTH_PULSE, .from_us = 33.875, .to_us = 34.125, .luma_mv = 700});
    board.noise_mv = board.step_mv = 0;
    board.bands[0] = &line;
    g_autofree float *mv = synth_render(&board);
    board.bands[0] = NULL;
    g_autofree float *steady = synth_render(&board);
    board.jitter_ns = 30;
    board.noise_mv = 2;
    g_autofree float *hopping = synth_render(&board);
    for (size_t i = 0; i < synth_count(&board); i++)
        mv[i] += hopping[i] - steady[i];
    g_autoptr(BlResult) result = measure_samples(mv, NULL, synth_count(&board), board.rate_hz, NULL);
    assert_reads(result, "line.jitter_rms", 30, 2);
    assert_reads(result, "pulse.ratio", 100, 0.3);
    assert_reads(result, "pulse.width", 250, 1);
}

static void test_wander_tells_an_asynchronous_board(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_NTSC, 6);
    board.start_line = 30;
    g_autoptr(BlResult) locked = synth_measure(&board);
    assert_true(locked->signal.subcarrier_locked);
    assert_reads(locked, "subcarrier.wander", 0, 3);

    board.subcarrier_hz += 20;
    g_autoptr(BlResult) free = synth_measure(&board);
    assert_false(free->signal.subcarrier_locked);
    assert_reads(free, "subcarrier.slip", 20, 0.1);
    assert_reads(free, "subcarrier.wander", 360 * 20 * board.lines / board.line_hz, 14);
    assert_reads(free, "subcarrier.spread", 0, 0.1);
}

static void test_feedthrough(G_GNUC_UNUSED void **state)
{
    for (BlStandardId id = BL_STANDARD_NTSC; id <= BL_STANDARD_PAL; id++) {
        Synth board = board_draw(id, 7);
        board.feedthrough_mv = 31;
        /* Along the burst, so that it does not turn the reference. */
        board.feedthrough_deg = id == BL_STANDARD_NTSC ? 180 : 135;
        g_autoptr(BlResult) result = synth_measure(&board);
        assert_reads(result, "chroma.feedthrough", 31, 0.3);
        assert_reads(result, "chroma.feedthrough_phase", board.feedthrough_deg, 1);
        assert_reads(result, "burst.start", board.burst_start_us, 0.006);
        assert_reads(result, "line.jitter_rms", 0, 1.5);
    }
}

static void test_subcarrier_on_the_luma_of_a_pair(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_PAL, 8);
    board.output = SYNTH_C_ONLY;
    g_autofree float *c = synth_render(&board);
    board.output = SYNTH_Y_ONLY;
    board.seed++;
    g_autofree float *y = synth_render(&board);
    for (size_t i = 0; i < synth_count(&board); i++)
        y[i] += 0.1f * c[i];
    g_autoptr(BlResult) result = measure_samples(y, c, synth_count(&board), board.rate_hz, NULL);
    assert_reads(result, "chroma.in_luma", 0.1 * board.burst_mv, 0.4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_line_blanking),
        cmocka_unit_test(test_the_vertical_interval),
        cmocka_unit_test(test_lines_without_picture),
        cmocka_unit_test(test_jitter_is_told_from_noise),
        cmocka_unit_test(test_jitter_peak_to_peak),
        cmocka_unit_test(test_sync_that_hops_does_not_blur_a_steady_picture),
        cmocka_unit_test(test_wander_tells_an_asynchronous_board),
        cmocka_unit_test(test_feedthrough),
        cmocka_unit_test(test_subcarrier_on_the_luma_of_a_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
