/* The matrix stays measurable in 8 bits at real boards' pixel clocks: its PNG goes through a simulated
 * AD725, and the readings are compared with those of the unquantised pattern. */
#include "core/request.h"
#include "support/check.h"
#include "support/run.h"

typedef struct {
    const char *standard, *size, *pixel_clock;
    bool carries_2t; /* a slower clock can draw only the low frequencies */
} Board;

static const Board BOARDS[] = {
    {"ntsc", "720x480", "13.5M", true},    {"pal", "720x576", "13.5M", true},
    {"ntsc", "640x480", "12.2727M", true}, {"pal", "768x576", "14.75M", true},
    {"ntsc", "320x240", "6.7116M", false}, {"pal", "320x256", "7.0938M", false},
    {"ntsc", "256x224", "5.3693M", false},
};

/* One step of the DAC is 2.7 mV. Holding each pixel softens the 2T pulse and lowers the bandwidth. */
static const struct {
    const char *id;
    double tolerance;
    bool needs_2t;
} READINGS[] = {
    {"bars.yellow.luma", 1, false},
    {"bars.cyan.chroma", 2, false},
    {"bars.red.phase", 0.3, false},
    {"dg.pp", 0.1, false},
    {"dp.pp", 0.1, false},
    {"luma.nonlinearity", 0.15, false},
    {"bar.amplitude", 1, false},
    {"chroma_luma.delay", 5, false},
    {"chroma_luma.gain", 2, false},
    {"chroma.nonlinear_gain", 0.4, false},
    {"multiburst.1.amplitude", 6, false},
    {"multiburst.1.frequency", 0.02, false},
    {"pulse.ratio", 5, true},
    {"pulse.width", 15, true},
    {"multiburst.4.frequency", 0.02, true},
    {"luma.bandwidth", 1.4, true},
    {"chroma.intermodulation", 0.1, false},
};

static Run *measure(const Board *board, const char *picture)
{
    g_autofree char *address = g_strdup_printf("sim:ad725,standard=%s,%s", board->standard, picture);
    return run_burstlock("measure", address, "--fields", "4", "--limits", "ad725", "--json", NULL);
}

static void the_matrix_survives_real_pixel_clocks(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_path(scratch, "matrix.png");
    g_autofree char *escaped = bl_address_escape(path);
    int wrong = 0;
    for (const Board *board = BOARDS; board < BOARDS + G_N_ELEMENTS(BOARDS); board++) {
        g_autoptr(Run) drawn =
            run_burstlock("pattern", "matrix", "--standard", board->standard, "--size", board->size,
                          "--pixel-clock", board->pixel_clock, "-o", path, NULL);
        assert_status(drawn, 0);
        g_autofree char *image = g_strdup_printf("image=%s,pixel_clock=%s", escaped, board->pixel_clock);
        g_autoptr(Run) quantised = measure(board, image);
        g_autoptr(Run) exact = measure(board, "pattern=matrix,form=legal");
        assert_status(quantised, 0);
        for (size_t i = 0; i < G_N_ELEMENTS(READINGS); i++) {
            const double value = run_value(quantised, READINGS[i].id),
                         truth = run_value(exact, READINGS[i].id);
            if ((board->carries_2t || !READINGS[i].needs_2t) &&
                !(fabs(value - truth) <= READINGS[i].tolerance)) {
                print_error("%s %s: %s is %g, not %g\n", board->standard, board->size, READINGS[i].id, value,
                            truth);
                wrong++;
            }
        }
    }
    assert_int_equal(wrong, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_matrix_survives_real_pixel_clocks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
