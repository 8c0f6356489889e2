/* Lock finds the standard, the raster and the subcarrier of closed-form signals, with no option. */
#include "support/board.h"

static void test_every_standard_is_identified_and_measured(G_GNUC_UNUSED void **state)
{
    for (BlStandardId id = BL_STANDARD_NTSC; id < BL_STANDARD_COUNT; id++) {
        const Synth board = board_draw(id, id);
        g_autoptr(BlResult) result = synth_measure(&board);
        board_check(result, &board, 1);
        assert_int_equal(result->signal.standard->id, id);
        assert_int_equal(result->signal.scan, BL_SCAN_INTERLACED);
        assert_int_equal(result->signal.vertical, BL_VERTICAL_STANDARD);
        assert_int_equal(result->signal.gaps + result->signal.phase_jumps + result->signal.bursts_missing, 0);
        assert_reads(result, "field.lines", board.field_lines, 0);
        assert_reads(result, "sync.fall_time", board.sync_fall_ns, 3);
        assert_reads(result, "sync.rise_time", board.sync_rise_ns, 3);
        if (id <= BL_STANDARD_PAL_N)
            assert_reads(result, "sch.phase", board.sch_deg, 0.7);
        else
            assert_withheld(result, "sch.phase");
    }
}

static void test_any_line_count_and_form_of_vertical_sync(G_GNUC_UNUSED void **state)
{
    static const struct {
        double lines;
        BlStandardId id;
        BlVerticalForm form;
    } RASTERS[] = {
        {262, BL_STANDARD_NTSC, BL_VERTICAL_STANDARD},   {263, BL_STANDARD_NTSC, BL_VERTICAL_UNSERRATED},
        {258, BL_STANDARD_NTSC, BL_VERTICAL_XNOR},       {262.5, BL_STANDARD_NTSC, BL_VERTICAL_XNOR},
        {312, BL_STANDARD_PAL, BL_VERTICAL_XNOR},        {313, BL_STANDARD_PAL, BL_VERTICAL_STANDARD},
        {312.5, BL_STANDARD_PAL, BL_VERTICAL_UNSERRATED}};
    for (uint32_t i = 0; i < G_N_ELEMENTS(RASTERS); i++) {
        Synth board = board_draw(RASTERS[i].id, 20 + i);
        board.field_lines = RASTERS[i].lines;
        board.vertical = RASTERS[i].form;
        board.subcarrier_hz += 137;
        g_autoptr(BlResult) result = synth_measure(&board);
        board_check(result, &board, 1);
        assert_int_equal(result->signal.standard->id, RASTERS[i].id);
        assert_int_equal(result->signal.vertical, RASTERS[i].form);
        assert_int_equal(result->signal.scan, RASTERS[i].lines == floor(RASTERS[i].lines)
                                                  ? BL_SCAN_PROGRESSIVE
                                                  : BL_SCAN_INTERLACED);
        assert_reads(result, "field.lines", RASTERS[i].lines, 0);
        assert_false(result->signal.subcarrier_locked);
        assert_withheld(result, "sch.phase");
    }
}

/* Burst-to-burst phase cannot tell these from each other, or from nominal. */
static void test_the_counter_is_absolute(G_GNUC_UNUSED void **state)
{
    static const double LINE_RATES[] = {-3, -1, -0.5, -0.12, 0.27, 0.5, 1, 2};
    for (uint32_t i = 0; i < 2 * G_N_ELEMENTS(LINE_RATES); i++) {
        Synth board = board_draw(i % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC, 40 + i);
        const double nominal_hz = bl_standard(i % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC)->subcarrier_hz;
        board.subcarrier_hz += LINE_RATES[i / 2] * board.line_hz;
        g_autoptr(BlResult) result = synth_measure(&board);
        board_check(result, &board, 1);
        assert_reads(result, "subcarrier.error", board.subcarrier_hz - nominal_hz, 0.03);
        assert_reads(result, "subcarrier.error_ppm", 1e6 * (board.subcarrier_hz / nominal_hz - 1), 0.01);
    }
}

static void test_any_sample_rate(G_GNUC_UNUSED void **state)
{
    static const double RATES_HZ[] = {4 * 315e6 / 88, 20e6, 79e6, 80e6, 333e6, 1e9, 5e9};
    for (uint32_t i = 0; i < G_N_ELEMENTS(RATES_HZ); i++) {
        Synth board = board_draw(BL_STANDARD_NTSC, 60 + i);
        board.rate_hz = RATES_HZ[i];
        board.start_line = 50.3;
        board.lines = CLAMP(2e6 * board.line_hz / board.rate_hz, 6, 180);
        g_autoptr(BlResult) result = synth_measure(&board);
        assert_int_equal(result->signal.standard->id, BL_STANDARD_NTSC);
        assert_int_equal(result->signal.scan, BL_SCAN_UNKNOWN);
        assert_withheld(result, "field.lines");
        assert_reads(result, "line.frequency", board.line_hz, 0.1);
        assert_reads(result, "subcarrier.frequency", board.subcarrier_hz, 3);
        assert_reads(result, "sync.amplitude", board.sync_mv, 0.5);
        assert_reads(result, "bars.green.chroma", board.bands[0]->elements[3].chroma_mv, 2);
    }
}

static void test_a_few_lines_from_anywhere_are_enough(G_GNUC_UNUSED void **state)
{
    for (uint32_t seed = 0; seed < 24; seed++) {
        const BlStandardId id = seed % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC;
        Synth board = board_draw(id, 80 + seed);
        board.rate_hz = 250e6;
        board.start_line = 40 + 7.37 * seed;
        board.lines = 5.2;
        g_autoptr(BlResult) result = synth_measure(&board);
        assert_non_null(result);
        assert_int_equal(result->signal.standard->id, id);
        assert_false(result->signal.inverted);
        assert_reads(result, "subcarrier.frequency", board.subcarrier_hz, 25);
    }
}

/* Consoles with 228 cycles a line give every line the same phase, so no comb can work. */
static void test_a_subcarrier_that_repeats_every_line(G_GNUC_UNUSED void **state)
{
    Synth board = board_draw(BL_STANDARD_NTSC, 110);
    board.field_lines = 262;
    board.line_hz = board.subcarrier_hz / 228;
    g_autoptr(BlResult) result = synth_measure(&board);
    board_check(result, &board, 2);
    assert_true(result->signal.subcarrier_locked);
    assert_reads(result, "subcarrier.slip", 0, 0.05);
}

static void test_inserted_lines_are_numbered_from_the_first_sample(G_GNUC_UNUSED void **state)
{
    for (uint32_t i = 0; i < 4; i++) {
        Synth board = board_draw(i % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC, 120 + i);
        const SynthLine grey = synth_flat(350);
        const int number = i < 2 ? 19 : 333;
        board.insertions[0].number = number;
        board.insertions[0].line = &grey;
        board.start_line = number - 4.5;
        board.lines = 1.9 * board.field_lines;
        g_autoptr(BlObservation) observation = synth_observe(&board);
        const BlAverage *inserted = observation->groups[observation->group_count - 1];
        assert_near(bl_average_level(inserted, inserted->luma_mv, 20, 50).value, 350, 2);
        assert_true(bl_lineset_has(&inserted->where, number));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_standard_is_identified_and_measured),
        cmocka_unit_test(test_any_line_count_and_form_of_vertical_sync),
        cmocka_unit_test(test_the_counter_is_absolute),
        cmocka_unit_test(test_any_sample_rate),
        cmocka_unit_test(test_a_few_lines_from_anywhere_are_enough),
        cmocka_unit_test(test_a_subcarrier_that_repeats_every_line),
        cmocka_unit_test(test_inserted_lines_are_numbered_from_the_first_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
