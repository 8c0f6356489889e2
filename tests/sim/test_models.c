/* Each simulated part, measured like a real one, against its data sheet's typical values. */
#include "support/check.h"
#include "support/run.h"

typedef struct {
    const char *part, *standard;
    double sync_mv, burst_mv, burst_us, dg_percent, dp_deg, alignment_ns, feedthrough_mv;
    double bandwidth_mhz; /* 0 where the data sheet gives none */
} Typical;

static const Typical TYPICALS[] = {
    {"ad723", "ntsc", 262, 250, 2.51, 0.9, 0.95, 19, 10.5, 4.7},
    {"ad723", "pal", 277, 251, 2.26, 0.9, 0.95, 19, 10.5, 6.1},
    {"ad724", "ntsc", 286, 249, 2.51, 0.5, 2.0, 0, 15, 0},
    {"ad724", "pal", 300, 288, 2.28, 0.5, 2.0, 0, 15, 0},
    {"ad725", "ntsc", 279, 255, 2.51, 0.5, 1.5, 20, 15, 4.4},
    {"ad725", "pal", 291, 291, 2.28, 0.5, 1.5, 20, 15, 5.2},
};

static void parts_read_as_their_data_sheets(G_GNUC_UNUSED void **state)
{
    for (const Typical *typical = TYPICALS; typical < TYPICALS + G_N_ELEMENTS(TYPICALS); typical++) {
        g_autofree char *address =
            g_strdup_printf("sim:%s,standard=%s,pattern=matrix", typical->part, typical->standard);
        print_message("%s\n", address);
        g_autoptr(Run) run =
            run_burstlock("measure", address, "--limits", typical->part, "--fields", "4", "--json", NULL);
        assert_status(run, 0);
        assert_string_equal(run_text(run, "signal/standard"), typical->standard);
        assert_near(run_value(run, "sync.amplitude"), typical->sync_mv, 1);
        assert_near(run_value(run, "burst.amplitude"), typical->burst_mv, 2);
        assert_near(run_value(run, "burst.width"), typical->burst_us, 0.03);
        assert_near(run_value(run, "dg.pp"), typical->dg_percent, 0.06);
        assert_near(run_value(run, "dp.pp"), typical->dp_deg, 0.08);
        assert_near(run_value(run, "chroma_luma.delay"), typical->alignment_ns, 3);
        assert_near(run_value(run, "chroma.feedthrough"), typical->feedthrough_mv, 0.5);
        if (typical->bandwidth_mhz > 0)
            assert_near(run_value(run, "luma.bandwidth"), typical->bandwidth_mhz, 0.1);
    }
}

static void the_ideal_encoder_reads_as_perfect(G_GNUC_UNUSED void **state)
{
    static const char *const STANDARDS[] = {"ntsc", "pal", "pal-m", "pal-n", "ntsc-443", "pal-60"};
    for (size_t i = 0; i < G_N_ELEMENTS(STANDARDS); i++) {
        g_autofree char *address = g_strconcat("sim:ideal,pattern=matrix,standard=", STANDARDS[i], NULL);
        print_message("%s\n", address);
        g_autoptr(Run) run = run_burstlock("measure", address, "--fields", "4", "--json", NULL);
        assert_status(run, 0);
        assert_string_equal(run_text(run, "signal/standard"), STANDARDS[i]);
        assert_near(run_value(run, "subcarrier.error"), 0, 0.05);
        assert_near(run_value(run, "dg.pp"), 0, 0.05);
        assert_near(run_value(run, "dp.pp"), 0, 0.05);
        assert_near(run_value(run, "pulse.ratio"), 100, 0.2);
        assert_near(run_value(run, "chroma_luma.gain"), 100, 0.3);
        assert_near(run_value(run, "chroma_luma.delay"), 0, 1);
    }
}

static void the_trap_is_where_l_and_c_put_it(G_GNUC_UNUSED void **state)
{
    g_autoptr(Run) run = run_burstlock("measure", "sim:ad723,pattern=sweep,trap_l=68u,trap_c=27p", "--fields",
                                       "2", "--json", NULL);
    assert_near(run_value(run, "trap.frequency"), 3.714, 0.03);
}

static void the_clock_error_shows_in_the_subcarrier(G_GNUC_UNUSED void **state)
{
    g_autoptr(Run) run =
        run_burstlock("measure", "sim:ad724,clock=crystal,ppm=-40", "--fields", "4", "--json", NULL);
    assert_near(run_value(run, "subcarrier.error_ppm"), -40, 0.02);
    assert_near(run_value(run, "line.frequency"), 4.5e6 / 286, 0.005);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_read_as_their_data_sheets),
        cmocka_unit_test(the_ideal_encoder_reads_as_perfect),
        cmocka_unit_test(the_trap_is_where_l_and_c_put_it),
        cmocka_unit_test(the_clock_error_shows_in_the_subcarrier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
