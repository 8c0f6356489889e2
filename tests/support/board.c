#include "support/board.h"

Synth board_draw(BlStandardId id, uint32_t seed)
{
    static SynthLine bars[2];
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Synth board = synth_standard(id);
    SynthLine *picture = &bars[board.system == &bl_system_625];
    *picture = synth_bars(board.system, 0.75);
    board.bands[0] = picture;

    const double clock = 1 + g_rand_double_range(random, -50e-6, 50e-6);
    board.line_hz *= clock;
    board.subcarrier_hz *= clock;
    board.sch_deg = g_rand_double_range(random, -80, 80);
    board.sync_mv = g_rand_double_range(random, 250, 320);
    board.sync_us = g_rand_double_range(random, 4.4, 4.9);
    board.sync_fall_ns = g_rand_double_range(random, 180, 260);
    board.sync_rise_ns = g_rand_double_range(random, 180, 260);
    board.burst_mv *= g_rand_double_range(random, 0.8, 1.05);
    board.burst_start_us = g_rand_double_range(random, 5.5, 5.8);
    board.burst_us = g_rand_double_range(random, 2.2, 2.5);
    board.rate_hz = g_rand_double_range(random, 24e6, 36e6);
    board.start_line = g_rand_double_range(random, 0, 2500);
    board.lines = 3.2 * board.field_lines;
    board.offset_mv = g_rand_double_range(random, -2000, 2000);
    board.noise_mv = 3;
    board.step_mv = 6.25;
    board.seed = seed;
    return board;
}

void board_check(const BlResult *result, const Synth *board, double share)
{
    assert_non_null(result);
    assert_reads(result, "line.frequency", board->line_hz, 0.02 * share);
    assert_reads(result, "sync.amplitude", board->sync_mv, 0.5 * share);
    assert_reads(result, "sync.width", board->sync_us, 0.003 * share);
    if (board->burst_mv == 0)
        return;
    assert_reads(result, "subcarrier.frequency", board->subcarrier_hz, 0.03 * share);
    assert_reads(result, "burst.amplitude", board->burst_mv, 0.6 * share);
    assert_reads(result, "burst.start", board->burst_start_us, 0.006 * share);
    assert_reads(result, "burst.width", board->burst_us, 0.008 * share);
    const SynthElement *green = &board->bands[0]->elements[3];
    assert_reads(result, "bars.green.luma", green->luma_mv, 1 * share);
    assert_reads(result, "bars.green.chroma", green->chroma_mv, 1.5 * share);
    assert_reads(result, "bars.green.phase", fmod(green->chroma_deg + 360, 360), 0.15 * share);
}

void assert_withheld(const BlResult *result, const char *id)
{
    const BlMeasurement *measurement = bl_result_find(result, id);
    assert_non_null(measurement);
    if (!isnan(measurement->value) || !measurement->reason)
        fail_msg("%s reads %g, but should be withheld with a reason", id, measurement->value);
}
