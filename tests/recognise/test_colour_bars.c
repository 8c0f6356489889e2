/* Colour bars are found in every standard form and on a faulty board, and nothing else passes for them. */
#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"

typedef struct {
    double mix[3][3];  /* each of the part's inputs, from the pattern's R, G and B */
    double offsets[3]; /* on those inputs */
    double complex chroma_gain;
    double white, colours, setup;
    double from_us, width_us;
    int count;
} Board;

static const Board HEALTHY = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0}, 1, 1, 1, 0, 10.6, 6.4, BL_BAR_COUNT};

/* Element i is bar i, cut to the picture's width. */
static SynthLine paint(const Board *board)
{
    SynthLine line = {0};
    for (int i = 0; i < board->count; i++) {
        const double on_mv = 700 * (1 - board->setup) * (i == 0 ? board->white : board->colours);
        double rgb[3];
        for (int k = 0; k < 3; k++)
            rgb[k] = 700 * board->offsets[k] +
                     on_mv * (board->mix[k][0] * bl_bars[i].red + board->mix[k][1] * bl_bars[i].green +
                              board->mix[k][2] * bl_bars[i].blue);
        const BlYuv yuv = bl_yuv(rgb[0], rgb[1], rgb[2]);
        const double complex chroma = board->chroma_gain * (yuv.u + I * yuv.v);
        synth_add(&line,
                  (SynthElement){.from_us = fmin(fmax(board->from_us + i * board->width_us, 10), 62),
                                 .to_us = fmin(fmax(board->from_us + (i + 1) * board->width_us, 10), 62),
                                 .edge_ns = 350,
                                 .luma_mv = yuv.y + 700 * board->setup,
                                 .chroma_mv = 2 * cabs(chroma),
                                 .chroma_deg = fmod(carg(chroma) * 180 / G_PI + 360, 360)});
    }
    return line;
}

static BlResult *measure_line(BlStandardId standard, const SynthLine *line)
{
    Synth synth = synth_showing(standard, line);
    synth.noise_mv = 3;
    return synth_measure(&synth);
}

static void check_bars(const BlResult *result, const SynthLine *line, int first, int last)
{
    for (int i = first; i <= last; i++) {
        const SynthElement *bar = &line->elements[i];
        g_autofree char *luma = g_strdup_printf("bars.%s.luma", bl_bars[i].name);
        g_autofree char *chroma = g_strdup_printf("bars.%s.chroma", bl_bars[i].name);
        g_autofree char *phase = g_strdup_printf("bars.%s.phase", bl_bars[i].name);
        assert_measured(result, luma, bar->luma_mv, 0.5);
        assert_measured(result, chroma, bar->chroma_mv, 1);
        if (bar->chroma_mv > 100)
            assert_measured(result, phase, bar->chroma_deg, 0.4);
        else if (bar->chroma_mv < 1)
            assert_withheld(result, phase, "no chroma");
    }
}

static void check_board(const Board *board)
{
    const SynthLine line = paint(board);
    for (BlStandardId standard = BL_STANDARD_NTSC; standard <= BL_STANDARD_PAL; standard++) {
        g_autoptr(BlResult) result = measure_line(standard, &line);
        assert_signals(result, "colour-bars");
        check_bars(result, &line, 0, BL_BAR_COUNT - 1);
    }
}

static void test_standard_forms_get_their_nominals(void **state)
{
    (void)state;
    /* From SMPTE 170M, in IRE. */
    static const struct {
        double white, colours, setup, white_ire, yellow_ire, red_chroma_ire;
    } FORMS[] = {{1, 1, 0, 100, 88.6, 126.47},
                 {1, 0.75, 0, 100, 66.45, 94.85},
                 {0.75, 0.75, 0.075, 76.88, 68.97, 87.74},
                 {1, 1, 0.075, 100, 89.46, 116.98}};
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
        Board board = HEALTHY;
        board.white = FORMS[i].white;
        board.colours = FORMS[i].colours;
        board.setup = FORMS[i].setup;
        for (int k = 0; k < 3 && i % 2 == 0; k++) { /* crossed inputs change no nominal */
            board.mix[k][k] = 0;
            board.mix[k][(k + 1) % 3] = 1;
        }
        const SynthLine line = paint(&board);
        g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line);
        check_bars(result, &line, 0, BL_BAR_COUNT - 1);
        assert_near(bl_result_find(result, "bars.white.luma")->nominal * 0.14, FORMS[i].white_ire, 0.05);
        assert_near(bl_result_find(result, "bars.yellow.luma")->nominal * 0.14, FORMS[i].yellow_ire, 0.05);
        assert_near(bl_result_find(result, "bars.red.chroma")->nominal * 0.14, FORMS[i].red_chroma_ire, 0.05);
        assert_near(bl_result_find(result, "bars.red.phase")->nominal, 103.46, 0.05);
    }
}

static void test_crossed_and_dead_inputs(void **state)
{
    (void)state;
    /* Each input takes R, G, B or nothing; one live green alone would be a plain green box. */
    for (int wiring = 0; wiring < 64; wiring++) {
        const int from[3] = {wiring % 4, wiring / 4 % 4, wiring / 16};
        Board board = HEALTHY;
        int used[4] = {0};
        for (int k = 0; k < 3; k++) {
            used[from[k]]++;
            for (int source = 0; source < 3; source++)
                board.mix[k][source] = from[k] == source;
        }
        if (used[0] <= 1 && used[1] <= 1 && used[2] <= 1 && used[0] + used[2] > 0)
            check_board(&board);
    }
}

static void test_wrong_gains_offsets_and_chroma(void **state)
{
    (void)state;
    Board boards[] = {HEALTHY, HEALTHY, HEALTHY, HEALTHY, HEALTHY, HEALTHY, HEALTHY};
    boards[0].mix[1][1] = 0.85;
    boards[0].mix[2][2] = 0.4;
    boards[1].offsets[2] = -0.35;
    boards[2].offsets[1] = -0.2;
    boards[3].chroma_gain = 0.25 * cexp(I * 2.5);
    boards[4].chroma_gain = 0;
    boards[5].white = boards[5].colours = 0.25;
    boards[6].white = boards[6].colours = 1.4;
    for (size_t i = 0; i < G_N_ELEMENTS(boards); i++)
        check_board(&boards[i]);
}

static void test_bars_anywhere_on_the_line(void **state)
{
    (void)state;
    for (int i = 0; i < 6; i++) {
        Board board = HEALTHY;
        board.width_us = 3.5 + 0.5 * i;
        board.from_us = i % 2 ? 10.5 : 61.5 - BL_BAR_COUNT * board.width_us;
        check_board(&board);
    }
}

static void test_bars_off_the_line_are_withheld(void **state)
{
    (void)state;
    Board seven = HEALTHY, stretched = HEALTHY;
    seven.count = 7;
    seven.width_us = 7.4;
    stretched.from_us = 1;
    stretched.width_us = 10.05;
    const SynthLine smpte = paint(&seven), wide = paint(&stretched);
    g_autoptr(BlResult) first = measure_line(BL_STANDARD_NTSC, &smpte);
    check_bars(first, &smpte, 0, 6);
    assert_withheld(first, "bars.black.luma", "not on the line");
    g_autoptr(BlResult) second = measure_line(BL_STANDARD_PAL, &wide);
    check_bars(second, &wide, 1, 5);
    assert_withheld(second, "bars.white.luma", "not on the line");
    assert_withheld(second, "bars.blue.phase", "not on the line");
}

static void test_without_burst_there_is_only_luma(void **state)
{
    (void)state;
    const SynthLine line = paint(&HEALTHY);
    Synth synth = synth_showing(BL_STANDARD_NTSC, &line);
    synth.output = SYNTH_Y_ONLY;
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_measured(result, "bars.cyan.luma", 0.701 * 700, 0.1);
    assert_withheld(result, "bars.cyan.chroma", "no colour burst");
}

static void test_like_bars_are_taken_together_and_others_not(void **state)
{
    (void)state;
    Board dimmer = HEALTHY, three_quarters = HEALTHY;
    dimmer.white = dimmer.colours = 0.94;
    three_quarters.colours = 0.75;
    const SynthLine lines[] = {paint(&HEALTHY), paint(&dimmer), paint(&three_quarters)};
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.start_line = 0;
    synth.lines = 625;
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        synth.bands[i] = &lines[i];
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_measured(result, "bars.yellow.luma", 0.97 * 0.886 * 700, 0.5);
}

static void test_look_alikes_give_no_value(void **state)
{
    (void)state;
    SynthLine lines[] = {paint(&HEALTHY), paint(&HEALTHY), paint(&HEALTHY), paint(&HEALTHY), paint(&HEALTHY)};
    for (int i = 0; i < BL_BAR_COUNT; i++) {
        SynthElement *grey = &lines[0].elements[i], *red = &lines[1].elements[i],
                     *rainbow = &lines[2].elements[i];
        grey->luma_mv = 100 * (7 - i);
        grey->chroma_mv = 0;
        red->luma_mv = 30 * (7 - i);
        red->chroma_mv = 120 * (7 - i);
        red->chroma_deg = 103;
        rainbow->luma_mv = 350;
        rainbow->chroma_mv = 400;
        rainbow->chroma_deg = 45 * i;
        lines[3].elements[i].from_us = 61.8 - (i + 1) * 6.4; /* mirrored */
        lines[3].elements[i].to_us = 61.8 - i * 6.4;
    }
    lines[4].elements[2].to_us = lines[4].elements[3].from_us = 27; /* of uneven width */
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(BlResult) result = measure_line(BL_STANDARD_PAL, &lines[i]);
        assert_signals(result, "");
        assert_withheld(result, "bars.red.phase", "put the \"bars\" pattern on the board");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_standard_forms_get_their_nominals),
        cmocka_unit_test(test_crossed_and_dead_inputs),
        cmocka_unit_test(test_wrong_gains_offsets_and_chroma),
        cmocka_unit_test(test_bars_anywhere_on_the_line),
        cmocka_unit_test(test_bars_off_the_line_are_withheld),
        cmocka_unit_test(test_without_burst_there_is_only_luma),
        cmocka_unit_test(test_like_bars_are_taken_together_and_others_not),
        cmocka_unit_test(test_look_alikes_give_no_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
