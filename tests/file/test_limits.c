/* Past each stated limit comes a clear refusal, with little memory and little time to give it in. */
#include <string.h>

#include "file/forge.h"
#include "file/load.h"

/* The sanitizers reserve terabytes of address space, so they run without the memory limit. */
#define CONFINE "grep -q '__[at]san_init' \"$BURSTLOCK\" || ulimit -v 300000; "

static void assert_refused(const Scratch *scratch, const char *maker, const char *words)
{
    g_autofree char *script =
        g_strconcat(maker, "; " CONFINE "ulimit -t 10; \"$BURSTLOCK\" info capture", NULL);
    g_autoptr(Run) run = run_script(scratch, script);
    assert_status(run, 2);
    assert_contains(run->err, words);
}

/* Takes the file. */
static void assert_forgery_refused(GString *file, const char *words)
{
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "capture", file->str, (gssize)file->len);
    g_string_free(file, true);
    assert_refused(scratch, "true", words);
}

static void text_has_limits(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    assert_refused(scratch, "seq -s, 100000 > capture", "line 1 is over the limit of 16 KiB");
    assert_refused(scratch, "seq 100000 > capture; truncate -s 2G capture",
                   "line 100001 is over the limit of 16 KiB");
    assert_refused(scratch, "{ seq -f 'remark %g' 2000 | tr 0-9 a-j; seq 100; } > capture",
                   "limit of 1000 lines");
    assert_refused(scratch, "for row in 1 2 3; do seq -s, -f %g.5 100; done > capture", "over 64 columns");
    assert_refused(scratch, "printf 'Time (s),v\\n0,0.5\\n1e-13,0.25\\n2e-13,0.5\\n' > capture",
                   "sample rate");
}

static GString *overwrite(GString *file, size_t offset, uint32_t value)
{
    const uint32_t little = GUINT32_TO_LE(value);
    memcpy(file->str + offset, &little, sizeof little);
    return file;
}

static void headers_cannot_claim_memory(void **state G_GNUC_UNUSED)
{
    static const int16_t COUNTS[100];
    const Wave wave = {COUNTS, G_N_ELEMENTS(COUNTS)};
    const BinWaveform one = {"1", 1, 0, wave};
    assert_forgery_refused(overwrite(forge_bin("AG10", &one, 1), 8, UINT32_MAX), "cut short");
    assert_forgery_refused(overwrite(forge_bin("AG10", &one, 1), 160, UINT32_MAX), "cut short");
    assert_forgery_refused(overwrite(forge_trc(wave, false, 2, 0), 11 + 60, UINT32_MAX - 3), "cut short");
    assert_forgery_refused(overwrite(forge_trc(wave, false, 2, 0), 11 + 144, UINT32_MAX), "segments");
    g_autofree char *padding = g_strnfill(5000, ';');
    assert_forgery_refused(forge_isf(wave, padding), "4096 bytes");

    BinWaveform many[BL_MAX_CHANNELS + 1];
    for (size_t i = 0; i < G_N_ELEMENTS(many); i++)
        many[i] = one;
    assert_forgery_refused(forge_bin("AG10", many, G_N_ELEMENTS(many)), "over 64 channels");
}

static void archives_have_limits(void **state G_GNUC_UNUSED)
{
    g_autofree char *long_text = g_strnfill(1 << 20, '\n');
    assert_forgery_refused(
        forge_zip((const ZipMember[]){{"version", "2", 0}, {"metadata", long_text, 0}, {0}}),
        "limit of 64 KiB");

    /* The directory is what states a member's size: 24 bytes into its entry. */
    GString *bomb = forge_zip((const ZipMember[]){{"analog-1-1-1", long_text, 0},
                                                  {"version", "2", 0},
                                                  {"metadata", "[device 1]\nanalog1=A\n", 0},
                                                  {0}});
    const size_t size_offset = (const char *)memmem(bomb->str, bomb->len, "PK\1\2", 4) - bomb->str + 24;
    assert_forgery_refused(overwrite(g_string_new_len(bomb->str, (gssize)bomb->len), size_offset, 1000),
                           "analog-1-1-1");
    assert_forgery_refused(overwrite(bomb, size_offset, 4000000000), "the limit is 900 times");
}

static void over_four_billion_samples_in_flat_memory(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = run_script(
        scratch, CONFINE "\"$BURSTLOCK\" info /dev/zero --format s8 --rate 1G --duration 4.3 --json");
    assert_near(run_number(run, "source/samples"), 4.3e9, 0);
}

static size_t open_descriptors(void)
{
    g_autoptr(GDir) folder = g_dir_open("/proc/self/fd", 0, NULL);
    size_t count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

/* Memory is watched by the leak sanitizer. */
static void a_thousand_opens_leave_nothing_open(void **state G_GNUC_UNUSED)
{
    g_autofree int16_t *counts = forge_noise(20, 1);
    const size_t before = open_descriptors();
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make((Wave){counts, 20});
        for (size_t i = 0; i < 80; i++)
            loaded_free(load_bytes(file->str, i % 2 ? file->len : file->len / 2));
    }
    assert_int_equal(open_descriptors(), before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_has_limits),
        cmocka_unit_test(headers_cannot_claim_memory),
        cmocka_unit_test(archives_have_limits),
        cmocka_unit_test(over_four_billion_samples_in_flat_memory),
        cmocka_unit_test(a_thousand_opens_leave_nothing_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
