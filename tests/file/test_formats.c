/* What must hold of every format alike. */
#include <string.h>

#include "file/forge.h"
#include "file/load.h"
#include "support/synth.h"

#define COUNT 40000 /* more than one block */

static BlSourceOptions options_for(const Forgery *forgery)
{
    return (BlSourceOptions){.format = forgery->format,
                             .rate_hz =
                                 forgery->format || strcmp(forgery->name, "flac") == 0 ? FORGE_RATE_HZ : 0,
                             .scale_v = forgery->has_volts ? 0 : FORGE_STEP_V};
}

static Loaded *load_as(const Forgery *forgery, Scratch *scratch, const char *bytes, size_t size)
{
    const BlSourceOptions options = options_for(forgery);
    /* One name for all: only the content tells. */
    return load(scratch_write(scratch, "capture.dat", bytes, (gssize)size), &options);
}

static void assert_starts_as(const Forgery *forgery, const Loaded *loaded, Wave wave)
{
    assert_true(loaded->count <= wave.count);
    for (size_t i = 0; i < loaded->count; i++)
        if (!(fabs(loaded_value(loaded, 0, i) - wave.counts[i] * FORGE_STEP_V) < 2e-7))
            fail_msg("%s: sample %zu of %zu is %g", forgery->name, i, loaded->count,
                     loaded_value(loaded, 0, i));
}

static void assert_holds(const Forgery *forgery, const Loaded *loaded, Wave wave)
{
    assert_string_equal(loaded_problem(loaded), "");
    assert_string_equal(loaded->warnings->str, "");
    assert_string_equal(loaded->records->str, "0");
    assert_near(loaded->info->rate_hz, FORGE_RATE_HZ, 0);
    assert_true(loaded->info->channel_count == 1 && loaded->info->channels[0].calibrated);
    assert_int_equal(loaded->count, wave.count);
    assert_starts_as(forgery, loaded, wave);
}

static void files_and_pipes_give_the_same_volts(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree int16_t *counts = forge_noise(COUNT, 1);
    const Wave wave = {counts, COUNT};
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make(wave);
        const BlSourceOptions options = options_for(forgery);
        g_autoptr(Loaded) stored = load_as(forgery, scratch, file->str, file->len);
        assert_holds(forgery, stored, wave);
        g_autoptr(Loaded) piped = load_piped(file->str, file->len, &options);
        assert_holds(forgery, piped, wave);
    }
}

static void assert_clear(const Loaded *loaded)
{
    assert_true(loaded->error->domain == BL_ERROR);
    assert_contains(loaded->error->message, "capture.dat");
    assert_contains(loaded->error->message, "; ");
}

static void any_cut_gives_true_samples_or_a_clear_error(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autofree int16_t *counts = forge_noise(300, 2);
    const Wave wave = {counts, 300};
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make(wave);
        /* Closely through the header and the end, and at random between. */
        for (size_t size = 0; size < file->len;
             size += g_rand_int_range(random, 1, size < 400 || size + 60 > file->len ? 4 : 60)) {
            g_autoptr(Loaded) loaded = load_as(forgery, scratch, file->str, size);
            if (loaded->error)
                assert_clear(loaded);
            else if (forgery->knows_length)
                fail_msg("%s: a cut at %zu of %zu went unnoticed", forgery->name, size, file->len);
            else
                assert_starts_as(forgery, loaded, wave);
        }
    }
}

static void any_damage_gives_a_result_or_a_clear_error(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autofree int16_t *counts = forge_noise(100, 3);
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make((Wave){counts, 100});
        for (int trial = 0; trial < 60; trial++) {
            g_autofree char *damaged = g_memdup2(file->str, file->len);
            damaged[g_rand_int_range(random, 0, MIN((int)file->len, 400))] = (char)g_rand_int(random);
            g_autoptr(Loaded) loaded = load_as(forgery, scratch, damaged, file->len);
            if (loaded->error)
                assert_clear(loaded);
            else
                assert_true(loaded->count > 0);
        }
    }
}

static void a_stated_format_yields_to_a_header(void **state G_GNUC_UNUSED)
{
    g_autofree int16_t *counts = forge_noise(500, 4);
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        if (forgery->format)
            continue;
        g_autoptr(GString) file = forgery->make((Wave){counts, 500});
        g_autoptr(Loaded) loaded = load_piped(file->str, file->len, &(BlSourceOptions){.format = "u8"});
        assert_int_equal(loaded->count, 500);
        assert_contains(loaded->warnings->str, "format-ignored");
    }
}

static void a_reading_does_not_depend_on_the_format(void **state G_GNUC_UNUSED)
{
    static const char *const IDS[] = {"line.frequency", "sync.amplitude", "sync.width", "burst.amplitude",
                                      "bars.red.phase"};
    const SynthLine bars = synth_bars(&bl_system_625, 0.75);
    Synth synth = synth_showing(BL_STANDARD_PAL, &bars);
    synth.rate_hz = FORGE_RATE_HZ;
    synth.lines = 24;
    synth.noise_mv = 1;
    g_autofree float *millivolts = synth_render(&synth);
    int16_t *counts = g_new(int16_t, synth_count(&synth));
    for (size_t i = 0; i < synth_count(&synth); i++)
        counts[i] = (int16_t)lround(millivolts[i] / 1e3 / FORGE_STEP_V);

    g_autoptr(Scratch) scratch = scratch_new();
    double first[G_N_ELEMENTS(IDS)] = {0};
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make((Wave){counts, synth_count(&synth)});
        scratch_write(scratch, "capture", file->str, (gssize)file->len);
        const BlSourceOptions options = options_for(forgery);
        g_autofree char *script = g_strconcat(
            "\"$BURSTLOCK\" measure capture --json", options.format ? " --format s16" : "",
            options.rate_hz > 0 ? " --rate 62.5M" : "", options.scale_v > 0 ? " --scale 250u" : "", NULL);
        g_autoptr(Run) run = run_script(scratch, script);
        assert_status(run, 0);
        assert_near(run_value(run, "sync.amplitude"), 300, 1);
        for (size_t i = 0; i < G_N_ELEMENTS(IDS); i++) {
            first[i] = forgery == FORGERIES ? run_value(run, IDS[i]) : first[i];
            assert_near(run_value(run, IDS[i]), first[i], 0.005);
        }
    }
    g_free(counts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_and_pipes_give_the_same_volts),
        cmocka_unit_test(any_cut_gives_true_samples_or_a_clear_error),
        cmocka_unit_test(any_damage_gives_a_result_or_a_clear_error),
        cmocka_unit_test(a_stated_format_yields_to_a_header),
        cmocka_unit_test(a_reading_does_not_depend_on_the_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
