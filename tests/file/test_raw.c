/* Headerless samples, and what all inputs share. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file/forge.h"
#include "file/load.h"
#include "samples.h"

static void each_format_has_its_values_and_rails(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *format;
        size_t count;
        double last, rail_low, rail_high;
    } CASES[] = {{"s8", 4, -65, -128, 127},
                 {"u8", 4, 191, 0, 255},
                 {"S16", 2, -16512, -32768, 32767},
                 {"u16", 2, 49024, 0, 65535},
                 {"f32", 1, -1, -INFINITY, INFINITY}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Loaded) loaded =
            load_piped("\x00\x00\x80\xbf", 4, &(BlSourceOptions){.format = CASES[i].format});
        assert_int_equal(loaded->count, CASES[i].count);
        assert_near(loaded_value(loaded, 0, loaded->count - 1), CASES[i].last, 0);
        const BlChannel *channel = &loaded->info->channels[0];
        assert_true(channel->rail_low == CASES[i].rail_low && channel->rail_high == CASES[i].rail_high);
        assert_false(channel->calibrated);
    }
}

static void what_is_not_finite_passes_through(void **state G_GNUC_UNUSED)
{
    g_autoptr(Loaded) loaded =
        load_piped("\x00\x00\xc0\x7f\x00\x00\x80\xff\x01", 9, &(BlSourceOptions){.format = "f32"});
    assert_true(isnan(loaded_value(loaded, 0, 0)) && loaded_value(loaded, 0, 1) == -INFINITY);
    assert_contains(loaded->warnings->str, "middle of a sample");
}

static void kernels_match_their_plain_twin(void **state G_GNUC_UNUSED)
{
    enum { MOST = 200 };
    g_autofree int16_t *noise = forge_noise(2 * MOST + 2, 1);
    float fast[MOST], plain[MOST];
    for (size_t count = 1; count <= MOST; count++) {
        const uint8_t *bytes = (const uint8_t *)noise + count % 4;
        for (int i = 0; i < 2 * BL_SAMPLE_TYPE_COUNT; i++) {
            const SampleCoding coding = {i / 2, i % 2};
            samples_convert(coding, bytes, count, fast);
            samples_convert_plain(coding, bytes, count, plain);
            assert_memory_equal(fast, plain, count * sizeof *fast);
        }
        const size_t stride = 1 + count % 2, bit = count / 2 % 8;
        samples_unpack_bit(bytes, stride, bit, count, fast);
        for (size_t i = 0; i < count; i++)
            assert_near(fast[i], (bytes[i * stride] & 1 << bit) != 0, 0);
    }
}

static void refusals_name_the_cause_and_the_remedy(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *name, *bytes, *cause, *remedy;
    } CASES[] = {{"a.csv", "", "empty", "save the capture again"},
                 {"a.raw", "\x01\x02\x03\x04\x05\x06", "not recognised", "--format"},
                 {"a.dat", "\x01\xff\xff\xff\xa6\xa5\x38", "Rigol .wfm", "CSV or .bin"},
                 {"a.WFM", "\xa5\xa5\x01\x02\x03", "Rigol .wfm", "CSV or .bin"},
                 {"a.dat", "\x0f\x0f:WFM#003", "Tektronix .wfm", "ISF"},
                 {"a.csv", "\x1f\x8b\x08\x01", "gzip", "zcat"},
                 {"a.csv", "\x89PNG\r\n\x1a\n", "picture", "CSV"},
                 {"a.txt", "$date today $end\n#0\n1!\n", "value change dump", "sigrok-cli"},
                 {"a.tbc", "\x01\x02\x03\x04", ".tbc.json", "beside it"}};
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Loaded) loaded = load(scratch_write(scratch, CASES[i].name, CASES[i].bytes, -1), NULL);
        assert_contains(loaded_problem(loaded), CASES[i].name);
        assert_contains(loaded_problem(loaded), CASES[i].cause);
        assert_contains(loaded_problem(loaded), CASES[i].remedy);
        assert_int_equal(loaded->error->code,
                         strcmp(CASES[i].remedy, "--format") == 0 ? BL_ERROR_NEEDS_FORMAT : BL_ERROR_INPUT);
    }
    g_autoptr(Loaded) absent = load(scratch_path(scratch, "absent.csv"), NULL);
    assert_contains(loaded_problem(absent), "absent.csv: cannot be read");
    g_autoptr(Loaded) folder = load(scratch->folder, NULL);
    assert_contains(loaded_problem(folder), "a capture file inside it");
    g_autoptr(Loaded) misspelt = load(scratch_path(scratch, "a.raw"), &(BlSourceOptions){.format = "s12"});
    assert_contains(loaded_problem(misspelt), "s8, u8, s16, u16 or f32");
}

static void *cancel_soon(void *cancellable)
{
    g_usleep(20000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

/* With no writer it waits in opening; with a writer that falls silent, in reading. */
static void a_silent_pipe_can_be_cancelled(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_path(scratch, "pipe");
    assert_int_equal(mkfifo(path, 0600), 0);
    for (int with_writer = 0; with_writer < 2; with_writer++) {
        const int writer = with_writer ? open(path, O_RDWR) : -1;
        static const char SAMPLES[4096];
        assert_true(!with_writer || write(writer, SAMPLES, sizeof SAMPLES) == sizeof SAMPLES);
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(GError) error = NULL;
        GThread *canceller = g_thread_new("canceller", cancel_soon, cancellable);
        g_autoptr(BlReader) reader =
            bl_reader_open_plugin(&bl_plugin, path, &(BlSourceOptions){.format = "u8"}, cancellable, &error);
        g_autoptr(BlBlock) block = reader ? bl_reader_new_block(reader, 1) : NULL;
        while (block && bl_reader_read(reader, block, &error))
            assert_true(block->count > 0);
        assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_CANCELLED));
        g_thread_join(canceller);
        if (with_writer)
            close(writer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_has_its_values_and_rails),
        cmocka_unit_test(what_is_not_finite_passes_through),
        cmocka_unit_test(kernels_match_their_plain_twin),
        cmocka_unit_test(refusals_name_the_cause_and_the_remedy),
        cmocka_unit_test(a_silent_pipe_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
