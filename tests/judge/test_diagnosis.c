#include <string.h>

#include "judge/board.h"
#include "support/check.h"
#include "support/run.h"

#define FORMS 10

/* Both standards, with 100 %, 75 % and EBU bars, and two with setup. */
static Board form(int index)
{
    static const double BARS[FORMS / 2][3] = {
        {1, 1, 0}, {0.75, 0.75, 0}, {0.75, 1, 0}, {1, 1, 0.075}, {0.75, 1, 0.075}};
    Board board = board_typical(index % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC);
    board.amplitude = BARS[index / 2][0];
    board.white = BARS[index / 2][1];
    board.setup = BARS[index / 2][2];
    return board;
}

/* `words` must be in the first finding's message. */
static void expect_of(BlResult *result, const char *limits, const char *faults, const char *words)
{
    judge_by(result, limits);
    assert_string_equal(faults_of(result), faults);
    assert_contains(g_array_index(result->findings, BlFinding, 0).message, words);
    if (*faults && limits)
        assert_int_equal(result->verdict, BL_VERDICT_FAIL);
    bl_result_free(result);
}

static void expect(const Board *board, const char *faults, const char *words)
{
    expect_of(board_result(board), "ad725", faults, words);
}

static BlResult *typical(BlStandardId standard)
{
    const Board board = board_typical(standard);
    return board_result(&board);
}

static BlResult *typical_but(const char *id, double value)
{
    BlResult *result = typical(BL_STANDARD_NTSC);
    put(result, id, value, 0);
    return result;
}

static void healthy_boards_have_no_fault(G_GNUC_UNUSED void **state)
{
    static const char *const LIMITS[] = {NULL, "ad723", "ad724", "ad725"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 200; trial++) {
        Board board = form(trial % FORMS);
        for (int i = 0; i < 3; i++)
            board.mix[i][i] = g_rand_double_range(random, 0.96, 1.04);
        board.chroma_gain = g_rand_double_range(random, 0.9, 1.08);
        board.hue_deg = g_rand_double_range(random, -5, 5);
        board.feedthrough_mv = g_rand_double_range(random, 0, 35);
        board.feedthrough_deg = g_rand_double_range(random, 0, 360);
        board.scale = g_rand_double_range(random, 0.92, 1.08);
        expect_of(board_result(&board), LIMITS[trial / FORMS % 4], "", "only as good as the digitiser");
    }
}

static void names_crossed_inputs(G_GNUC_UNUSED void **state)
{
    static const struct {
        int source[3];
        const char *words;
    } ORDERS[] = {{{1, 0, 2}, "green comes out as red and red comes out as green."},
                  {{2, 1, 0}, "blue comes out as red and red comes out as blue."},
                  {{0, 2, 1}, "blue comes out as green and green comes out as blue."},
                  {{1, 2, 0}, "green comes out as red and blue comes out as green and red"},
                  {{2, 0, 1}, "blue comes out as red and red comes out as green and green"}};
    for (size_t i = 0; i < FORMS * G_N_ELEMENTS(ORDERS); i++) {
        Board board = form((int)i % FORMS);
        memset(board.mix, 0, sizeof board.mix);
        for (int input = 0; input < 3; input++)
            board.mix[input][ORDERS[i / FORMS].source[input]] = 1;
        expect(&board, "channels-swapped", ORDERS[i / FORMS].words);
    }
    Board bridged = form(0);
    bridged.mix[0][0] = bridged.mix[0][1] = bridged.mix[1][0] = bridged.mix[1][1] = 0.5;
    expect(&bridged, "channels-swapped", "reaches RIN");
}

static void names_dead_weak_and_offset_inputs(G_GNUC_UNUSED void **state)
{
    static const char *const NAMES[] = {"red", "green", "blue"};
    static const double GAINS[] = {0.3, 0.5, 0.85, 1.2, 2}, OFFSETS[] = {-0.7, -0.35, -0.12, 0.2};
    for (int i = 0; i < 3 * FORMS; i++) {
        const int input = i / FORMS;
        Board board = form(i % FORMS);
        board.mix[input][input] = 0;
        expect(&board, "channel-missing", NAMES[input]);
        board.mix[(input + 1) % 3][(input + 1) % 3] = 0;
        expect(&board, "channel-missing", NAMES[(input + 1) % 3]);
        for (size_t j = 0; j < G_N_ELEMENTS(GAINS); j++) {
            board = form(i % FORMS);
            board.mix[input][input] = GAINS[j];
            expect(&board, "rgb-gains-unequal", GAINS[j] == 0.5 ? " 50 %" : "");
        }
        for (size_t j = 0; j < G_N_ELEMENTS(OFFSETS); j++) {
            board = form(i % FORMS);
            board.offset[input] = OFFSETS[j];
            expect(&board, "rgb-not-blanked", NAMES[input]);
        }
    }
    Board grey_border = form(0);
    grey_border.offset[0] = grey_border.offset[1] = grey_border.offset[2] = -0.45;
    expect(&grey_border, "rgb-not-blanked", "red by -315 mV and green");
}

static void names_rgb_level_chroma_and_hue(G_GNUC_UNUSED void **state)
{
    for (int i = 0; i < FORMS; i++) {
        Board board = form(i);
        board.mix[0][0] = board.mix[1][1] = board.mix[2][2] = 2;
        expect(&board, "rgb-level-high", "White is");
        board.mix[0][0] = board.mix[1][1] = board.mix[2][2] = 0.5;
        expect(&board, "rgb-level-low", "White is");
        for (int tenths = 0; tenths <= 20; tenths += 2) {
            board = form(i);
            board.chroma_gain = tenths / 10.0;
            expect(&board, tenths == 10 ? "" : "chroma-level", "");
        }
        for (int turn = 15; turn < 360; turn += 15) {
            board = form(i);
            board.hue_deg = turn;
            expect(&board, "hue-offset", turn == 120 ? "+120°" : "");
        }
    }
}

static void divides_out_scale_and_feedthrough(G_GNUC_UNUSED void **state)
{
    static const struct {
        double scale;
        const char *faults, *words;
    } SCALES[] = {{2, "unterminated", "Sync is 2.00 times"}, {2.0 / 3, "double-terminated", "0.667"},
                  {10, "probe-factor", "too large"},         {0.1, "probe-factor", "too small"},
                  {0.2, "probe-factor unterminated", ""},    {0.8, "", "whole output is too small"}};
    for (int i = 0; i < FORMS; i++) {
        Board board = form(i);
        board.feedthrough_mv = 30;
        board.feedthrough_deg = 90;
        for (size_t j = 0; j < G_N_ELEMENTS(SCALES); j++) {
            board.scale = SCALES[j].scale;
            expect(&board, SCALES[j].faults, SCALES[j].words);
            expect_of(board_result(&board), NULL, SCALES[j].faults, "");
        }
        board = form(i);
        board.feedthrough_mv = 120;
        for (int degrees = 0; degrees < 720; degrees += 30) {
            board.feedthrough_switches = degrees >= 360;
            board.feedthrough_deg = degrees;
            expect(&board, "chroma-feedthrough", "120 mV");
        }
        board = form(i);
        board.scale = 2;
        board.mix[1][1] = 0;
        expect(&board, "unterminated channel-missing", "");
    }
}

static void folds_a_missing_burst_under_the_sync_width(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) result = typical_but("sync.width", 5.9);
    result->signal.has_burst = false;
    judge_by(result, "ad724");
    assert_string_equal(faults_of(result), "sync-width-outside-burst-window");
    const BlFinding *second = &g_array_index(result->findings, BlFinding, 1);
    assert_string_equal(second->id, "no-burst");
    assert_string_equal(second->consequence_of, "sync-width-outside-burst-window");

    BlResult *mono = typical(BL_STANDARD_NTSC);
    mono->signal.has_burst = false;
    expect_of(mono, NULL, "", "no colour burst");
}

static void judges_the_subcarrier(G_GNUC_UNUSED void **state)
{
    const double hz = bl_standard(BL_STANDARD_NTSC)->subcarrier_hz;
    expect_of(typical_but("subcarrier.frequency", hz + 200), "ad725", "", "200 Hz (56 ppm) above");
    expect_of(typical_but("subcarrier.frequency", hz - 900), NULL, "subcarrier-off-frequency", "below");
    expect_of(typical_but("subcarrier.spread", 400), NULL, "subcarrier-unstable", "400 Hz");
    expect_of(typical_but("trap.frequency", 4.43), NULL, "trap-mistuned", "4.43 MHz");
    expect_of(typical_but("trap.frequency", 3.71), NULL, "", "");
    expect_of(typical_but("chroma.in_luma", 60), NULL, "chroma-in-luma", "60 mV");
    expect_of(typical(BL_STANDARD_PAL_M), "ad725", "standard-unsupported", "PAL-M");
    expect_of(typical(BL_STANDARD_PAL_M), "ad723", "", "");

    BlResult *result = typical(BL_STANDARD_PAL);
    result->signal.burst_alternates = false;
    expect_of(result, NULL, "pal-switch-missing", "NTSC mode");
    result = typical_but("subcarrier.slip", -37);
    result->signal.subcarrier_locked = false;
    expect_of(result, NULL, "", "37 cycles a second");
}

static void tells_the_capture_from_the_board(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) lost = typical(BL_STANDARD_PAL);
    lost->signal.gaps = lost->signal.phase_jumps = 2;
    judge_by(lost, "ad725");
    assert_string_equal(faults_of(lost), "samples-lost");
    assert_true(bl_result_finding(lost, "samples-lost")->of_capture);
    assert_false(bl_result_finding(lost, "subcarrier-unstable")->of_capture);

    g_autoptr(BlResult) clipped = typical(BL_STANDARD_PAL);
    clipped->signal.clipped_low = 0.07;
    judge_by(clipped, "ad725");
    assert_string_equal(faults_of(clipped), "capture-clipped");
    assert_int_equal(bl_result_find(clipped, "sync.amplitude")->verdict, BL_VERDICT_UNCHECKED);

    g_autoptr(BlResult) slow = typical_but("line.frequency", 1.25 * bl_system_525.line_hz);
    put(slow, "subcarrier.frequency", 1.25 * 3579545, 0);
    judge_by(slow, "ad725");
    assert_string_equal(faults_of(slow), "sample-rate-suspect");
    assert_contains(bl_result_finding(slow, "sample-rate-suspect")->message, "32 MS/s");
    assert_int_equal(bl_result_find(slow, "line.frequency")->verdict, BL_VERDICT_UNCHECKED);

    BlResult *result = typical_but("line.frequency", 1.25 * bl_system_525.line_hz);
    put(result, "subcarrier.frequency", NAN, NAN);
    put(result, "sync.width", 4.75 / 1.25, 0);
    put(result, "field.lines", 262.5, 0);
    expect_of(result, "ad725", "sample-rate-suspect", "32 MS/s");
    result = typical(BL_STANDARD_NTSC);
    result->signal.picture_changed = true;
    expect_of(result, NULL, "", "picture changed");
    result = typical(BL_STANDARD_NTSC);
    result->signal.dropouts = 1;
    expect_of(result, NULL, "sync-dropouts", "1 time.");
    result = typical(BL_STANDARD_NTSC);
    result->signal.not_finite = 12;
    expect_of(result, NULL, "", "12 of them");
    result = typical(BL_STANDARD_NTSC);
    result->signal.changes = 1;
    expect_of(result, NULL, "", "turned into another");
}

static void judges_the_baseline(G_GNUC_UNUSED void **state)
{
    expect_of(typical_but("hum.amplitude", 50), NULL, "hum", "18 % of sync");
    expect_of(typical_but("hum.amplitude", 35), NULL, "", "");
    for (int ample = 0; ample < 2; ample++) {
        BlResult *result = typical_but("field.tilt", 70);
        put(result, "field.time_constant", ample ? 33 : 3.3, 1);
        expect_of(result, NULL, ample ? "" : "field-tilt", ample ? "" : "22 µF");
    }
    BlResult *result = typical_but("luma.ripple", 9);
    put(result, "luma.ripple_frequency", 1.34, 0);
    expect_of(result, NULL, "jailbars", "1.34 MHz");
}

static BlResult *logic(double width_us, const char *id, double value)
{
    BlResult *result = bl_result_new();
    result->signal.logic = true;
    put(result, "line.frequency", 15734, 0.1);
    put(result, "sync.width", width_us, 0.01);
    put(result, id, value, 0);
    return result;
}

static void judges_logic_channels(G_GNUC_UNUSED void **state)
{
    expect_of(logic(4.7, "clock.frequency", 14318180), "ad725", "", "");
    expect_of(logic(2.1, "hsync.glitches", 0), "ad725", "sync-width-outside-burst-window", "2.10 µs");
    expect_of(logic(4.7, "hsync.glitches", 3), "ad725", "sync-glitches", "3 on HSYNC");
    expect_of(logic(1.9, "line.frequency", 31469), "ad725", "line-rate-unsupported", "VGA");
    expect_of(logic(4.7, "clock.frequency", 14.3e6), "ad725", "subcarrier-off-frequency", "4545 Hz");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(healthy_boards_have_no_fault),
        cmocka_unit_test(names_crossed_inputs),
        cmocka_unit_test(names_dead_weak_and_offset_inputs),
        cmocka_unit_test(names_rgb_level_chroma_and_hue),
        cmocka_unit_test(divides_out_scale_and_feedthrough),
        cmocka_unit_test(folds_a_missing_burst_under_the_sync_width),
        cmocka_unit_test(judges_the_subcarrier),
        cmocka_unit_test(tells_the_capture_from_the_board),
        cmocka_unit_test(judges_the_baseline),
        cmocka_unit_test(judges_logic_channels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
