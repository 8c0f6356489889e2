/* Readings do not depend on how the signal was captured. */
#include "support/board.h"

/* Every value of `base` is in `other` too, within what the two uncertainties allow. Levels scale by
 * `gain`. The bound is two intervals, four standard errors, because hundreds are compared. */
static void assert_alike(const BlResult *base, const BlResult *other, double gain)
{
    for (size_t i = 0; i < base->measurements->len; i++) {
        const BlMeasurement *a = base->measurements->pdata[i], *b = bl_result_find(other, a->quantity.id);
        /* These describe the digitiser: its offset, its noise, and where that happens to peak. */
        if (isnan(a->value) || g_str_equal(a->quantity.id, "blanking.level") ||
            g_str_equal(a->quantity.id, "luma.ripple_frequency") ||
            g_str_has_prefix(a->quantity.id, "noise."))
            continue;
        const double factor = a->quantity.unit == BL_UNIT_MV ? gain : 1;
        check_near(a->quantity.id, b->value / factor, a->value,
                   2 * hypot(a->uncertainty, b->uncertainty / factor), __FILE__, __LINE__);
    }
}

static void test_offset_start_and_rate_change_nothing(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (BlStandardId id = BL_STANDARD_NTSC; id <= BL_STANDARD_PAL; id++) {
        Synth board = board_draw(id, id);
        g_autoptr(BlResult) base = synth_measure(&board);
        for (int round = 0; round < 3; round++) {
            board.offset_mv = g_rand_double_range(random, -5000, 5000);
            board.start_line = g_rand_double_range(random, 0, 2500);
            board.rate_hz = g_rand_double_range(random, 20e6, 100e6);
            board.seed++;
            g_autoptr(BlResult) other = synth_measure(&board);
            assert_alike(base, other, 1);
        }
    }
}

static void test_levels_scale_with_gain_and_nothing_else_does(G_GNUC_UNUSED void **state)
{
    const Synth board = board_draw(BL_STANDARD_PAL, 3);
    const size_t count = synth_count(&board);
    g_autofree float *mv = synth_render(&board);
    g_autofree float *scaled = g_new(float, count);
    g_autoptr(BlResult) base = measure_samples(mv, NULL, count, board.rate_hz, NULL);
    static const float GAINS[] = {0.1f, 2, 10};
    for (size_t g = 0; g < G_N_ELEMENTS(GAINS); g++) {
        for (size_t i = 0; i < count; i++)
            scaled[i] = GAINS[g] * mv[i];
        g_autoptr(BlResult) other = measure_samples(scaled, NULL, count, board.rate_hz, NULL);
        assert_alike(base, other, GAINS[g]);
    }
}

static BlResult *measure_in_blocks(const Synth *board, const float *mv, size_t block, bool calibrated)
{
    const BlChannel channel = {.calibrated = calibrated,
                               .volts_per_unit = calibrated ? 1e-3 : 1,
                               .rail_low = -INFINITY,
                               .rail_high = INFINITY};
    g_autoptr(BlAnalyser) analyser = bl_analyser_new(
        board->rate_hz, (const BlChannel *[BL_ROLE_COUNT]){&channel}, &(BlAnalysisOptions){0});
    for (size_t done = 0, count = synth_count(board); done < count; done += block)
        bl_analyser_feed(analyser, (const float *[BL_ROLE_COUNT]){mv + done}, MIN(block, count - done));
    bl_analyser_end_record(analyser);
    g_autoptr(BlObservation) observation = bl_analyser_observe(analyser, NULL);
    BlResult *result = bl_result_new();
    bl_measure(observation, result);
    return result;
}

static void test_block_size_changes_not_one_bit(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_NTSC, 4);
    board.rate_hz = 90e6;
    g_autofree float *mv = synth_render(&board);
    g_autoptr(BlResult) whole = measure_in_blocks(&board, mv, SIZE_MAX / 2, true);
    static const size_t BLOCKS[] = {7, 8192, 100003};
    for (size_t b = 0; b < G_N_ELEMENTS(BLOCKS); b++) {
        g_autoptr(BlResult) cut = measure_in_blocks(&board, mv, BLOCKS[b], true);
        for (size_t i = 0; i < whole->measurements->len; i++) {
            const BlMeasurement *a = whole->measurements->pdata[i], *other = cut->measurements->pdata[i];
            assert_memory_equal(&a->value, &other->value, sizeof(double));
        }
    }
}

static void test_without_volts_sync_is_taken_as_nominal(G_GNUC_UNUSED void **state)
{
    const Synth board = board_draw(BL_STANDARD_PAL, 5);
    g_autofree float *mv = synth_render(&board);
    g_autoptr(BlResult) result = measure_in_blocks(&board, mv, 65536, false);
    assert_false(result->signal.calibrated);
    assert_withheld(result, "sync.amplitude");
    assert_reads(result, "burst.amplitude", board.burst_mv * 300 / board.sync_mv, 0.6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_offset_start_and_rate_change_nothing),
        cmocka_unit_test(test_levels_scale_with_gain_and_nothing_else_does),
        cmocka_unit_test(test_block_size_changes_not_one_bit),
        cmocka_unit_test(test_without_volts_sync_is_taken_as_nominal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
