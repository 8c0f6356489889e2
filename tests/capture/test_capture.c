/* Saved captures: they read back the same, other programs open them, and they appear whole or not at all. */
#include <string.h>

#include "capture/capture.h"
#include "engine/reader.h"
#include "support/check.h"
#include "support/run.h"

#define RATE_HZ (315e6 / 22)
#define BLOCK 30000
#define BLOCKS 14 /* with three channels, more than one chunk of a session */
#define LENGTH ((size_t)BLOCK * BLOCKS)

enum { LUMA, SYNC, CHROMA };

/* Counts of a converter that clips, a logic channel, and volts that are not counts. */
static float sample(size_t channel, size_t index)
{
    const float wave = sinf((float)(index % 1000) * 0.37f);
    return channel == LUMA   ? roundf(CLAMP(128 + 140 * wave, 0, 255))
           : channel == SYNC ? (float)(index % 910 < 67)
                             : 0.3f * wave;
}

static void describe(BlSourceInfo *info)
{
    bl_info_set_description(info, "Bench scope");
    bl_info_set_rate(info, RATE_HZ);
    bl_info_add_channel(info, "Y; [1]", BL_CHANNEL_ANALOG);
    bl_info_set_volts(info, LUMA, 0.00625, -0.4);
    bl_info_set_rails(info, LUMA, 0, 255);
    bl_info_add_channel(info, "HSYNC", BL_CHANNEL_LOGIC);
    bl_info_add_channel(info, "C", BL_CHANNEL_ANALOG);
    bl_info_set_chroma(info, CHROMA);
}

static bool begins_record(size_t index)
{
    return index == 0 || index == BLOCK || index == 5 * BLOCK;
}

static void save(const char *path, const BlSourceInfo *info, uint64_t channels, bool finish)
{
    g_autoptr(BlCapture) capture =
        bl_capture_new(&(BlCaptureTarget){.path = path, .channels = channels}, info, NULL);
    g_autoptr(BlBlock) block = bl_block_new(bl_capture_channels(capture), BLOCK);
    for (size_t first = 0; first < LENGTH; first += BLOCK) {
        for (size_t channel = 0; channel < info->channel_count; channel++)
            for (size_t i = 0; block->samples[channel] && i < BLOCK; i++)
                block->samples[channel][i] = sample(channel, first + i);
        block->count = BLOCK;
        block->begins_record = begins_record(first);
        assert_true(bl_capture_write(capture, block, NULL));
    }
    assert_true(!finish || bl_capture_finish(capture, NULL));
}

static void assert_channel(const BlChannel *read, const float *samples, size_t count, const BlChannel *source,
                           size_t channel, size_t first)
{
    assert_string_equal(read->name, source->name);
    assert_true(read->kind == source->kind && read->chroma == source->chroma &&
                read->calibrated == source->calibrated);
    for (size_t i = 0; i < count; i++) {
        const float truth = sample(channel, first + i);
        const bool clipped = samples[i] <= read->rail_low || samples[i] >= read->rail_high;
        const double miss = samples[i] * read->volts_per_unit + read->offset_v -
                            (truth * source->volts_per_unit + source->offset_v);
        if (!(fabs(miss) < 1e-7) || clipped != (truth <= source->rail_low || truth >= source->rail_high))
            fail_msg("%s: sample %zu is %g", read->name, first + i, samples[i]);
    }
}

static void everything_survives(void **state G_GNUC_UNUSED)
{
    static const char *const NAMES[] = {"a.sr", "a.WAV", "a.f32", "a.s16", "a.u16", "a.s8", "a.u8"};
    g_autoptr(Scratch) scratch = scratch_new();
    BlSourceInfo source = {0};
    describe(&source);
    for (size_t n = 0; n < G_N_ELEMENTS(NAMES); n++) {
        save(scratch_path(scratch, NAMES[n]), &source, 0, true);
        g_autoptr(BlReader) reader =
            bl_reader_open(scratch_path(scratch, NAMES[n]), &(BlSourceOptions){0}, NULL, NULL);
        const BlSourceInfo *info = bl_reader_info(reader);
        assert_near(info->rate_hz, RATE_HZ, 0);
        assert_contains(info->description, "Bench scope");
        assert_int_equal(info->channel_count, n < 2 ? 3 : 1);
        g_autoptr(BlBlock) block = bl_reader_new_block(reader, BL_ALL_CHANNELS);
        size_t first = 0, records = 0;
        for (; bl_reader_read(reader, block, NULL) && block->count > 0; first += block->count) {
            assert_int_equal(block->begins_record, begins_record(first));
            records += block->begins_record;
            for (size_t i = 0; i < info->channel_count; i++)
                assert_channel(&info->channels[i], block->samples[i], block->count, &source.channels[i], i,
                               first);
        }
        assert_true(first == LENGTH && records == 3);
    }
    bl_info_clear(&source);
}

static void fractions_are_scaled_to_fill_an_integer(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    BlSourceInfo source = {0};
    describe(&source);
    bl_info_set_volts(&source, CHROMA, 1, 0);
    save(scratch_path(scratch, "c.u8"), &source, 1 << CHROMA, true);
    bl_info_clear(&source);
    g_autoptr(Run) counts =
        run_burstlock("info", scratch_path(scratch, "c.u8"), "--format", "u8", "--json", NULL);
    assert_near(run_number(counts, "source/channels/0/min"), 13, 0);
    assert_near(run_number(counts, "source/channels/0/max"), 242, 0);
    g_autoptr(Run) volts = run_burstlock("info", scratch_path(scratch, "c.u8"), "--json", NULL);
    assert_near(run_number(volts, "source/channels/0/min"), -0.3, 0.6 / 229 / 2);
}

static void sigrok_opens_a_session(void **state G_GNUC_UNUSED)
{
    g_autofree char *program = g_find_program_in_path("sigrok-cli");
    if (!program)
        skip();
    g_autoptr(Scratch) scratch = scratch_new();
    BlSourceInfo source = {0};
    describe(&source);
    save(scratch_path(scratch, "mixed.sr"), &source, 0, true);
    save(scratch_path(scratch, "analog.sr"), &source, 1 << LUMA, true);
    bl_info_clear(&source);
    g_autoptr(Run) mixed = run_script(scratch, "sigrok-cli -i mixed.sr --show");
    assert_contains(mixed->out,
                    "Samplerate: 14318182\nChannels: 3\n- HSYNC: logic\n- Y; [1]: analog\n- C: analog\n");
    assert_contains(mixed->out, "Logic sample count: 420000\nAnalog sample count: 420000");
    g_autoptr(Run) copied =
        run_script(scratch, "sigrok-cli -i analog.sr -O csv > a.csv && \"$BURSTLOCK\" info a.csv --json");
    assert_near(run_number(copied, "source/samples"), LENGTH, 0);
    assert_near(run_number(copied, "source/channels/0/max"), 255 * 0.00625 - 0.4, 1e-5);
}

static void the_saved_file_measures_the_same(void **state G_GNUC_UNUSED)
{
    static const char *const IDS[] = {"line.frequency", "subcarrier.frequency", "sync.amplitude",
                                      "bars.red.phase"};
    const char *address = "sim:ad725,pattern=bars,rate=28636363.63636,fields=2";
    g_autoptr(Run) direct = run_burstlock("measure", address, "--json", NULL);
    g_autoptr(Scratch) scratch = scratch_new();
    for (const char *const *name = (const char *const[]){"a.sr", "a.wav", "a.raw", NULL}; *name; name++) {
        g_autoptr(Run) saving = run_burstlock("capture", address, "-o", scratch_path(scratch, *name), NULL);
        assert_status(saving, 0);
        g_autoptr(Run) saved = run_burstlock("measure", scratch_path(scratch, *name), "--json", NULL);
        for (size_t i = 0; i < G_N_ELEMENTS(IDS); i++)
            assert_near(run_value(saved, IDS[i]), run_value(direct, IDS[i]), 0.001);
    }
}

static void bounds_and_pipes(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run =
        run_script(scratch, "\"$BURSTLOCK\" capture sim:ideal --rate 20M --fields 0.5 -o - --as sr |"
                            "\"$BURSTLOCK\" capture - --duration 2m -o a.wav >&2 &&"
                            "cat a.wav | \"$BURSTLOCK\" info - --json");
    assert_status(run, 0);
    assert_contains(run->err, "200000 samples");
    assert_near(run_number(run, "source/samples"), 40000, 0);
    assert_true(json_node_get_boolean(run_json(run, "source/calibrated")));

    BlSourceInfo source = {0};
    describe(&source);
    save(scratch_path(scratch, "three.sr"), &source, 0, true);
    bl_info_clear(&source);
    g_autoptr(Run) two =
        run_script(scratch, "\"$BURSTLOCK\" capture three.sr --records 2 --channel C -o two.sr");
    assert_contains(two->out, "Saved C to two.sr: 150000 samples");
    assert_contains(two->out, "in 2 records");
}

static void a_failure_leaves_what_was_there(void **state G_GNUC_UNUSED)
{
    static const char *const CASES[][2] = {
        {"\"$BURSTLOCK\" capture sim:ideal", "-o capture.sr"},
        {"\"$BURSTLOCK\" capture sim:ideal -o new.mp3", "sr, wav, f32"},
        {"\"$BURSTLOCK\" capture sim:ideal -o absent/new.sr", "cannot write"},
        {"\"$BURSTLOCK\" capture sim:ideal -o /dev/full --as sr", "make room"},
        {"\"$BURSTLOCK\" capture sim:ideal -o - --as wav | cat", "pipe"},
        {"\"$BURSTLOCK\" capture old.wav --format u8 --rate 1M -o old.wav", "is the input"},
        {"\"$BURSTLOCK\" capture /dev/zero --format u8 -o old.wav", "--rate"},
        {"trap '' XFSZ; ulimit -f 100; \"$BURSTLOCK\" capture sim:ideal -o old.wav", "make room"},
        {"{ seq 99999; echo oops; seq 9; } | \"$BURSTLOCK\" capture - --rate 1M -o old.wav", "line 100000"},
        {"printf '1\\nnan\\n2\\n' | \"$BURSTLOCK\" capture - --rate 1M -o new.s16", "not finite"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "old.wav", "kept", -1);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = run_script(scratch, CASES[i][0]);
        assert_status(run, 2);
        assert_contains(run->err, CASES[i][1]);
        assert_int_equal(scratch_count(scratch), 1);
        assert_string_equal(scratch_read(scratch, "old.wav"), "kept");
    }
    BlSourceInfo source = {0};
    describe(&source);
    save(scratch_path(scratch, "unfinished.s8"), &source, 0, false);
    bl_info_clear(&source);
    assert_int_equal(scratch_count(scratch), 1);
}

static void notes_that_do_not_fit_are_refused(void **state G_GNUC_UNUSED)
{
    static const char *const CASES[][2] = {
        {"truncate -s 1000 a.f32", "cut short or was edited"},
        {"sed -i s/version=1/version=2/ a.f32.burstlock", "newer Burstlock"},
        {"sed -i s/rate_hz=.*/rate_hz=fast/ a.f32.burstlock", "\"rate_hz\""}};
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *script = g_strconcat("\"$BURSTLOCK\" capture sim:ideal --duration 1m -o a.f32 && ",
                                              CASES[i][0], " && \"$BURSTLOCK\" info a.f32", NULL);
        g_autoptr(Run) run = run_script(scratch, script);
        assert_status(run, 2);
        assert_contains(run->err, CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_survives),
        cmocka_unit_test(fractions_are_scaled_to_fill_an_integer),
        cmocka_unit_test(sigrok_opens_a_session),
        cmocka_unit_test(the_saved_file_measures_the_same),
        cmocka_unit_test(bounds_and_pipes),
        cmocka_unit_test(a_failure_leaves_what_was_there),
        cmocka_unit_test(notes_that_do_not_fit_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
