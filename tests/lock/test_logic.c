/* Timing from a logic analyser's HSYNC, VSYNC and clock. */
#include "support/board.h"

#define LINE_HZ 15700.3
#define CLOCK_HZ 14318301.0

typedef struct {
    double rate_hz;
    bool h_high, v_high; /* active */
    bool analog;         /* through a scope's channels */
    int spikes;
} Probe;

static BlResult *measure_logic(Probe probe)
{
    const size_t count = (size_t)(0.06 * probe.rate_hz);
    const float high = probe.analog ? 3.3f : 1;
    g_autofree float *h = g_new(float, count);
    g_autofree float *v = g_new(float, count);
    g_autofree float *clock = g_new(float, count);
    for (size_t i = 0; i < count; i++) {
        const double t = (double)i / probe.rate_hz, lines = t * LINE_HZ + 200.4;
        h[i] = high * (float)((fmod(lines, 1) < 4.62e-6 * LINE_HZ) == probe.h_high);
        v[i] = high * (float)((fmod(lines, 262) < 3) == probe.v_high);
        clock[i] = high * (float)(fmod(t * CLOCK_HZ, 1) < 0.5);
    }
    for (int i = 0; i < probe.spikes; i++)
        h[(size_t)((20 + 100 * i) * probe.rate_hz / LINE_HZ)] = high * (float)probe.h_high;

    const BlChannel channel = {.kind = probe.analog ? BL_CHANNEL_ANALOG : BL_CHANNEL_LOGIC,
                               .volts_per_unit = 1};
    const BlChannel *const channels[BL_ROLE_COUNT] = {NULL, NULL, &channel, &channel, &channel};
    g_autoptr(BlAnalyser) analyser = bl_analyser_new(probe.rate_hz, channels, &(BlAnalysisOptions){0});
    bl_analyser_feed(analyser, (const float *[BL_ROLE_COUNT]){NULL, NULL, h, v, clock}, count);
    bl_analyser_end_record(analyser);
    g_autoptr(BlObservation) observation = bl_analyser_observe(analyser, NULL);
    assert_non_null(observation);
    BlResult *result = bl_result_new();
    bl_measure(observation, result);
    return result;
}

static void test_either_polarity_at_any_rate(G_GNUC_UNUSED void **state)
{
    static const Probe PROBES[] = {{2e6, false, false, false, 0},
                                   {12e6, true, false, false, 0},
                                   {24e6, false, true, true, 0},
                                   {100e6, true, true, false, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(PROBES); i++) {
        g_autoptr(BlResult) result = measure_logic(PROBES[i]);
        const double sample_us = 1e6 / PROBES[i].rate_hz;
        assert_int_equal(result->signal.scan, BL_SCAN_PROGRESSIVE);
        assert_int_equal(result->signal.vertical, BL_VERTICAL_XNOR);
        assert_int_equal(result->signal.gaps, 0);
        assert_reads(result, "line.frequency", LINE_HZ, 0.01);
        assert_reads(result, "field.lines", 262, 0);
        assert_reads(result, "sync.width", 4.62, 0.1 * sample_us);
        assert_reads(result, "hsync.width", 4.62, 0.1 * sample_us);
        assert_reads(result, "vsync.width", 3e6 / LINE_HZ, sample_us);
        assert_reads(result, "hsync.glitches", 0, 0);
        assert_string_equal(bl_result_find(result, "vsync.width")->note,
                            PROBES[i].v_high ? "active high" : "active low");
        assert_withheld(result, "sync.amplitude");
        if (PROBES[i].rate_hz > 2.5 * CLOCK_HZ)
            assert_reads(result, "clock.frequency", CLOCK_HZ, 3);
        else
            assert_withheld(result, "clock.frequency");
    }
}

static void test_glitches_are_counted_and_do_not_break_lock(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlResult) result = measure_logic((Probe){.rate_hz = 24e6, .spikes = 5});
    assert_reads(result, "hsync.glitches", 5, 0);
    assert_reads(result, "line.frequency", LINE_HZ, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_either_polarity_at_any_rate),
                                       cmocka_unit_test(test_glitches_are_counted_and_do_not_break_lock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
