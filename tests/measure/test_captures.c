/* Through the program: test lines from hacktv, a generator that shares nothing with Burstlock, and a
 * capture that clips. */
#include "support/check.h"
#include "support/run.h"
#include "support/synth.h"
#include "support/synth_patterns.h"

/* hacktv rounds a line to whole samples, so each standard has its own rate. */
static Run *measure_hacktv(const Scratch *scratch, const char *standard, int rate_hz)
{
    g_autofree char *script =
        g_strdup_printf("(hacktv -m %s -s %d --vits -t int16 -o file:- test:colourbars 2>/dev/null || true) "
                        "| head -c %d >tv.raw\n"
                        "\"$BURSTLOCK\" measure tv.raw --format s16 --rate %d --scale 3.051851e-5 --json",
                        standard, rate_hz, rate_hz / 25 * 8, rate_hz);
    return run_script(scratch, script);
}

static void check_hacktv(BlStandardId id, int rate_hz, double packet_mv)
{
    g_autofree char *program = g_find_program_in_path("hacktv");
    if (!program) {
        skip();
        return;
    }
    const BlStandard *standard = bl_standard(id);
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = measure_hacktv(scratch, standard->name, rate_hz);
    assert_status(run, 0);
    assert_contains(run->out, id == BL_STANDARD_PAL ? "j63-330" : "ntc7-combination");
    assert_near(run_value(run, "bars.white.luma"), standard->system->white_mv, 1);
    assert_near(run_value(run, "bars.yellow.phase"), 167.1, 0.3);
    assert_near(run_value(run, "bars.red.phase"), 103.5, 0.3);
    assert_near(run_value(run, "bar.amplitude"), standard->system->white_mv, 1);
    assert_near(run_value(run, "pulse.ratio"), 100, 0.2);
    assert_near(run_value(run, "pulse.width"), 2 * standard->system->t_ns, 1);
    assert_near(run_value(run, "chroma_luma.gain"), 100, 0.3);
    assert_near(run_value(run, "chroma_luma.delay"), 0, 1);
    assert_near(run_value(run, "dg.pp"), 0, 0.1);
    assert_near(run_value(run, "dp.pp"), 0, 0.1);
    assert_near(run_value(run, "luma.nonlinearity"), 0, 0.1); /* not its picture's grey scale of seven */
    assert_near(run_value(run, "multiburst.1.amplitude"), packet_mv, 1);
    assert_near(run_value(run, "multiburst.6.amplitude"), packet_mv, 1);
}

static void test_hacktv_pal(void **state)
{
    (void)state;
    check_hacktv(BL_STANDARD_PAL, 40000000, 420);
}

static void test_hacktv_ntsc(void **state)
{
    (void)state;
    check_hacktv(BL_STANDARD_NTSC, 40500000, 357.1);
}

static void test_clipping_withholds_levels_and_leaves_phases(void **state)
{
    (void)state;
    SynthLine lines[2] = {synth_bars(&bl_system_525, 1)};
    const SynthStairs stairs = synth_full_stairs(&bl_system_525, 5);
    synth_add_stairs(&lines[1], &stairs);
    Synth synth = synth_standard(BL_STANDARD_NTSC);
    synth.bands[0] = &lines[0];
    synth.bands[1] = &lines[1];
    synth.noise_mv = 3;
    const size_t count = synth_count(&synth);
    g_autofree float *samples = synth_render(&synth);
    guint8 *bytes = g_new(guint8, count);
    for (size_t i = 0; i < count; i++) /* the top rail is at 800 mV */
        bytes[i] = (guint8)lround(fmin(95 + samples[i] / 5, 255));
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_write(scratch, "clipped.raw", (const char *)bytes, (gssize)count);
    g_free(bytes);
    g_autoptr(Run) run =
        run_burstlock("measure", path, "--format", "u8", "--rate", "40M", "--scale", "0.005", "--json", NULL);
    assert_contains(run_text(run, "measurements/bars.yellow.chroma/reason"), "clips");
    assert_contains(run_text(run, "measurements/dg.pp/reason"), "clips");
    assert_contains(run_text(run, "measurements/luma.nonlinearity/reason"), "clips");
    assert_near(run_value(run, "bars.yellow.phase"), lines[0].elements[1].chroma_deg, 0.2);
    assert_near(run_value(run, "bars.red.chroma"), lines[0].elements[5].chroma_mv, 1);
    assert_near(run_value(run, "dg.step4"), 0, 0.1);
    assert_near(run_value(run, "dp.pp"), 0, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_hacktv_pal),
        cmocka_unit_test(test_hacktv_ntsc),
        cmocka_unit_test(test_clipping_withholds_levels_and_leaves_phases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
