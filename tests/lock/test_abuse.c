/* Lock holds through what a bench does to a signal, and says what it saw. */
#include <string.h>

#include "support/board.h"

/* A rendered board, to be damaged and then measured. */
typedef struct {
    Synth board;
    float *mv;
    size_t count;
} Take;

static Take take(Synth board)
{
    return (Take){board, synth_render(&board), synth_count(&board)};
}

static Take take_fields(BlStandardId id, uint32_t seed, double fields)
{
    Synth board = board_draw(id, seed);
    board.start_line = 40.3;
    board.rate_hz = 24e6;
    board.lines = fields * board.field_lines;
    return take(board);
}

static size_t at_line(const Take *take, double line)
{
    return (size_t)(line * take->board.rate_hz / take->board.line_hz);
}

static BlResult *finish(Take *take)
{
    BlResult *result = measure_samples(take->mv, NULL, take->count, take->board.rate_hz, NULL);
    g_clear_pointer(&take->mv, g_free);
    return result;
}

static void cut(Take *take, size_t from, size_t count)
{
    memmove(take->mv + from, take->mv + from + count, (take->count - from - count) * sizeof(float));
    take->count -= count;
}

static void append(Take *first, Take second)
{
    first->mv = g_renew(float, first->mv, first->count + second.count);
    memcpy(first->mv + first->count, second.mv, second.count * sizeof(float));
    first->count += second.count;
    g_free(second.mv);
}

static void test_droop_and_hum_as_large_as_sync(G_GNUC_UNUSED void **state)
{
    Take t = take(board_draw(BL_STANDARD_NTSC, 1));
    double charge = t.board.offset_mv + 200;
    for (size_t i = 0; i < t.count; i++) {
        charge += (t.mv[i] - charge) / (150 * 220e-6 * t.board.rate_hz);
        t.mv[i] += (float)(150 * sin(2 * G_PI * 50 * (double)i / t.board.rate_hz) - charge);
    }
    g_autoptr(BlResult) result = finish(&t);
    board_check(result, &t.board, 1.5);
}

static void test_fifty_millivolts_of_noise(G_GNUC_UNUSED void **state)
{
    for (uint32_t seed = 2; seed < 6; seed++) {
        Synth board = board_draw(seed % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC, seed);
        board.noise_mv = 50;
        g_autoptr(BlResult) result = synth_measure(&board);
        board_check(result, &board, 10);
        assert_int_equal(result->signal.gaps + result->signal.phase_jumps + result->signal.dropouts, 0);
        assert_reads(result, "field.lines", board.field_lines, 0);
    }
}

static void test_chroma_far_below_the_slicing_level(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_PAL, 6);
    SynthLine line = synth_flat(0);
    synth_add(&line, (SynthElement){.from_us = 14, .to_us = 58, .chroma_mv = 900, .chroma_deg = 40});
    board.bands[1] = &line;
    g_autoptr(BlResult) result = synth_measure(&board);
    board_check(result, &board, 1.5);
}

static void test_either_polarity_with_a_white_box_like_a_sync(G_GNUC_UNUSED void **state)
{
    SynthLine box = {0};
    synth_add(&box, (SynthElement){.from_us = 30, .to_us = 34.7, .luma_mv = 700});
    for (uint32_t i = 0; i < 4; i++) {
        Synth board = board_draw(BL_STANDARD_PAL, 7 + i);
        board.start_line = 60;
        if (i >= 2)
            board.bands[0] = &box;
        Take t = take(board);
        for (size_t n = 0; i % 2 && n < t.count; n++)
            t.mv[n] = -t.mv[n];
        g_autoptr(BlResult) result = finish(&t);
        assert_int_equal(result->signal.inverted, i % 2);
        assert_reads(result, "sync.amplitude", board.sync_mv, 0.5);
    }
}

static void test_clipping_is_found_without_knowing_the_rails(G_GNUC_UNUSED void **state)
{
    Take t = take(board_draw(BL_STANDARD_NTSC, 12));
    const float floor_mv = (float)(t.board.offset_mv - 0.85 * t.board.sync_mv);
    for (size_t i = 0; i < t.count; i++)
        t.mv[i] = fmaxf(t.mv[i], floor_mv);
    g_autoptr(BlResult) result = finish(&t);
    assert_near(result->signal.clipped_low, 0.08, 0.02);
    assert_withheld(result, "sync.amplitude");
    assert_reads(result, "burst.amplitude", t.board.burst_mv, 0.6);

    Synth noiseless = t.board;
    noiseless.noise_mv = 0;
    g_autoptr(BlResult) digital = synth_measure(&noiseless);
    assert_near(digital->signal.clipped_low + digital->signal.clipped_high, 0, 0);
}

static void test_lost_samples_cost_no_precision(G_GNUC_UNUSED void **state)
{
    /* The last is three lines to within a tenth of a sample, which leaves sync in step. */
    for (int i = 0; i < 4; i++) {
        Take t = take_fields(BL_STANDARD_PAL, 13, 5.2);
        cut(&t, at_line(&t, 700.5),
            (const size_t[]){16, 512, 16384, (size_t)lround(3 * 24e6 / t.board.line_hz)}[i]);
        g_autoptr(BlResult) result = finish(&t);
        board_check(result, &t.board, 1);
        assert_int_equal(result->signal.gaps, 1);
        assert_int_equal(result->signal.phase_jumps, 0);
        assert_reads(result, "field.lines", 312.5, 0);
    }
}

static void test_the_cable_pulled_and_put_back(G_GNUC_UNUSED void **state)
{
    for (int i = 0; i < 4; i++) {
        Take t = take_fields(BL_STANDARD_NTSC, 14, 6);
        const float level_mv = (float)t.board.offset_mv + (i % 2 ? -900 : 0);
        for (size_t n = at_line(&t, 600.4); n < at_line(&t, i < 2 ? 630.9 : 933.3); n++)
            t.mv[n] = level_mv;
        g_autoptr(BlResult) result = finish(&t);
        board_check(result, &t.board, 1);
        assert_int_equal(result->signal.dropouts, 1);
        assert_int_equal(result->signal.changes + result->signal.gaps, 0);
        assert_reads(result, "field.lines", 262.5, 0);
    }
}

static void test_another_signal_is_never_averaged_in(G_GNUC_UNUSED void **state)
{
    for (int i = 0; i < 5; i++) {
        Take first = take_fields(BL_STANDARD_NTSC, 15, 5.5);
        Synth other = i == 0 ? board_draw(BL_STANDARD_PAL, 15) : first.board;
        other.rate_hz = first.board.rate_hz;
        other.start_line = first.board.start_line + first.board.lines;
        other.lines = 7.5 * other.field_lines;
        other.alternates |= i == 1;
        other.subcarrier_hz += i == 2 ? 854e3 : 0;
        other.sync_mv *= i == 3 ? 1.5 : 1;
        if (i == 4) {
            other.field_lines = 262;
            other.lines = 14 * other.field_lines;
        }
        append(&first, take(other));
        g_autoptr(BlResult) result = finish(&first);
        board_check(result, &other, 1);
        assert_int_equal(result->signal.changes, 1);
        assert_reads(result, "field.lines", other.field_lines, 0);
    }
}

static void test_a_changed_pattern_is_kept_apart(G_GNUC_UNUSED void **state)
{
    Take first = take_fields(BL_STANDARD_PAL, 19, 2);
    const SynthLine brighter = synth_bars(first.board.system, 0.8);
    Synth other = first.board;
    other.bands[0] = &brighter;
    other.start_line += other.lines;
    other.lines *= 1.5;
    append(&first, take(other));
    g_autoptr(BlResult) result = finish(&first);
    board_check(result, &other, 1);
    assert_true(result->signal.picture_changed);
}

static void test_samples_that_are_not_numbers(G_GNUC_UNUSED void **state)
{
    Take t = take(board_draw(BL_STANDARD_PAL, 16));
    g_autoptr(GRand) random = g_rand_new_with_seed(16);
    for (size_t i = 0; i < 60; i++)
        t.mv[i * (t.count / 60) + (size_t)g_rand_int_range(random, 0, 5000)] =
            (const float[]){NAN, INFINITY, -3e38f}[i % 3];
    g_autoptr(BlResult) result = finish(&t);
    board_check(result, &t.board, 1);
    assert_int_equal(result->signal.not_finite, 60);
}

static void test_a_burst_that_comes_and_goes(G_GNUC_UNUSED void **state)
{
    for (int starts_with_burst = 0; starts_with_burst < 2; starts_with_burst++) {
        Take colour = take_fields(BL_STANDARD_NTSC, 17, 14);
        Synth board = colour.board;
        board.burst_mv = 0;
        Take mono = take(board);
        const size_t from = starts_with_burst ? at_line(&colour, 900) : 0;
        memcpy(colour.mv + from, mono.mv + from, at_line(&colour, 1000) * sizeof(float));
        g_free(mono.mv);
        g_autoptr(BlResult) result = finish(&colour);
        board_check(result, &colour.board, 1);
        assert_true(result->signal.bursts_missing > 800);
    }
}

static void test_what_is_not_video(G_GNUC_UNUSED void **state)
{
    enum { COUNT = 600000 };
    g_autofree float *mv = g_new(float, COUNT);
    g_autoptr(GRand) random = g_rand_new_with_seed(18);
    for (int kind = 0; kind < 5; kind++) {
        for (size_t i = 0; i < COUNT; i++) {
            const double wave = sin(2 * G_PI * (kind == 1 ? 50e3 : 15625) * (double)i / 20e6);
            mv[i] = (float)(const double[]){0, 500 * wave, 500 * wave, copysign(500, wave),
                                            g_rand_double(random)}[kind];
        }
        assert_null(observe_samples(mv, NULL, COUNT, 20e6, NULL));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_droop_and_hum_as_large_as_sync),
        cmocka_unit_test(test_fifty_millivolts_of_noise),
        cmocka_unit_test(test_chroma_far_below_the_slicing_level),
        cmocka_unit_test(test_either_polarity_with_a_white_box_like_a_sync),
        cmocka_unit_test(test_clipping_is_found_without_knowing_the_rails),
        cmocka_unit_test(test_lost_samples_cost_no_precision),
        cmocka_unit_test(test_the_cable_pulled_and_put_back),
        cmocka_unit_test(test_another_signal_is_never_averaged_in),
        cmocka_unit_test(test_a_changed_pattern_is_kept_apart),
        cmocka_unit_test(test_samples_that_are_not_numbers),
        cmocka_unit_test(test_a_burst_that_comes_and_goes),
        cmocka_unit_test(test_what_is_not_video),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
