/* What is particular to each binary format. */
#include <sndfile.h>
#include <string.h>

#include "file/forge.h"
#include "file/load.h"

static const int16_t COUNTS[] = {0, 4000, -4000, 5, 6, 7, 8, 9, 10, 11, 12, 13};
static const Wave WAVE = {COUNTS, G_N_ELEMENTS(COUNTS)};

/* Takes the file. */
static Loaded *load_forged(GString *file)
{
    Loaded *loaded = load_bytes(file->str, file->len);
    g_string_free(file, true);
    return loaded;
}

static void assert_refused(GString *file, const char *words)
{
    g_autoptr(Loaded) loaded = load_forged(file);
    assert_contains(loaded_problem(loaded), words);
}

static void isf_follows_its_header(void **state G_GNUC_UNUSED)
{
    g_autoptr(Loaded) bytes =
        load_forged(forge_isf(WAVE, "BYT_NR 1;BN_FMT RP;YOFF 128;YZERO 0;YMULT 2;YUNIT \"mV\";"));
    assert_int_equal(bytes->count, 2 * WAVE.count);
    assert_near(loaded_value(bytes, 0, 1), (1000 % 256 - 128) * 2e-3, 1e-9);
    g_autoptr(Loaded) swapped =
        load_forged(forge_isf(WAVE, "BYT_OR LSB;YOFF 0;YZERO 0;YMULT 1;YUNIT \"A\";"));
    assert_near(loaded_value(swapped, 0, 0), (int16_t)0xe803, 0);
    assert_false(swapped->info->channels[0].calibrated);

    g_autoptr(GString) second = forge_isf((Wave){COUNTS + 1, 3}, "WFID \"Ch4, AC\";");
    g_autoptr(Loaded) both = load_forged(g_string_append_len(
        g_string_append_c(forge_isf((Wave){COUNTS, 3}, ""), '\n'), second->str, (gssize)second->len));
    assert_string_equal(both->info->channels[1].name, "Ch4");
    assert_near(loaded_value(both, 1, 0), 1, 1e-9);

    assert_refused(forge_isf(WAVE, "PT_FMT ENVELOPE;"), "peak-detect");
    assert_refused(forge_isf(WAVE, "XUNIT \"Hz\";"), "spectrum");
    assert_refused(forge_isf(WAVE, "ENCDG ASCII;"), "in binary");
    assert_refused(forge_isf(WAVE, "YMULT much;"), "YMULT");
}

static void trc_segments_are_records(void **state G_GNUC_UNUSED)
{
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        g_autoptr(Loaded) loaded = load_forged(forge_trc(WAVE, big_endian, 3, 0));
        assert_string_equal(loaded->records->str, "0 4 8");
        assert_string_equal(loaded->info->channels[0].name, "C3");
        assert_near(loaded_value(loaded, 0, 11), 13 * FORGE_STEP_V, 1e-7);
    }
    assert_refused(forge_trc(WAVE, false, 5, 0), "segments");
    assert_refused(forge_trc(WAVE, false, 1, 9), "peak-detect");
    assert_refused(forge_trc(WAVE, false, 1, 2), "histogram");
}

static void bin_has_channels_segments_and_logic(void **state G_GNUC_UNUSED)
{
    const BinWaveform waveforms[] = {{"1", 1, 1, {COUNTS, 3}},
                                     {"1", 1, 2, {COUNTS + 3, 3}},
                                     {"POD1", 6, 1, {COUNTS + 3, 3}},
                                     {"POD1", 6, 2, {COUNTS + 6, 3}},
                                     {"Hist", 4, 1, WAVE}};
    g_autoptr(Loaded) loaded = load_forged(forge_bin("AG10", waveforms, G_N_ELEMENTS(waveforms)));
    assert_string_equal(loaded->records->str, "0 3");
    assert_int_equal(loaded->info->channel_count, 9);
    assert_string_equal(loaded->info->channels[4].name, "POD1.3");
    assert_near(loaded_value(loaded, 0, 3), 5 * FORGE_STEP_V, 1e-9);
    assert_true(loaded_value(loaded, 4, 2) == 0 && loaded_value(loaded, 4, 3) == 1);
    assert_contains(loaded->warnings->str, "\"Hist\"");

    const BinWaveform unlabelled[] = {{"", 1, 1, WAVE}, {"", 1, 1, WAVE}};
    g_autoptr(Loaded) rigol = load_forged(forge_bin("RG01", unlabelled, 2));
    assert_string_equal(rigol->info->channels[1].name, "CH2");

    assert_refused(forge_bin("AG10", waveforms, 3), "differs in length");
    assert_refused(forge_bin("AG10", waveforms + 4, 1), "histogram");
    assert_refused(forge_bin("AG10", &(BinWaveform){"1", 2, 0, WAVE}, 1), "peak-detect");
}

static void sound_keeps_counts_and_channels(void **state G_GNUC_UNUSED)
{
    g_autoptr(Loaded) stereo =
        load_forged(forge_sound(WAVE, SF_FORMAT_WAVEX | SF_FORMAT_PCM_24, 2, 40000000));
    assert_int_equal(stereo->count, WAVE.count / 2);
    assert_near(loaded_value(stereo, 1, 0), 4000 * 256, 0);
    assert_near(stereo->info->channels[1].rail_high, (1 << 23) - 1, 0);
    g_autoptr(Loaded) bytes = load_forged(forge_sound(WAVE, SF_FORMAT_WAV | SF_FORMAT_PCM_U8, 1, 40000000));
    assert_near(loaded_value(bytes, 0, 1), 15, 0);
    assert_near(bytes->info->channels[0].rail_low, -128, 0);
    assert_refused(forge_sound(WAVE, SF_FORMAT_WAV | SF_FORMAT_ULAW, 1, 8000), "with loss");
}

static void sessions_of_both_versions(void **state G_GNUC_UNUSED)
{
    g_autoptr(Loaded) old =
        load_forged(forge_zip((const ZipMember[]){{"version", "1", 0},
                                                  {"metadata",
                                                   "[device 1]\ncapturefile = logic-1\nunitsize = 1\ntotal "
                                                   "probes = 32\nprobe1 = H\nprobe2 = V\n trigger2 = 0\n",
                                                   0},
                                                  {"logic-1", "\x01\x02\x03", 0},
                                                  {0}}));
    assert_true(old->info->rate_hz == 0 && old->count == 3 && old->info->channel_count == 2);
    assert_true(loaded_value(old, 0, 1) == 0 && loaded_value(old, 1, 1) == 1);

    const char *metadata =
        "[device 1]\ncapturefile=logic-1\ntotal probes=16\nsamplerate=14.318182 MHz\nprobe10=SYNC\n"
        "analog17=Video\nanalog18=Off\nunitsize=2\n";
    const float volts[] = {0, 0, 0};
    g_autoptr(Loaded) mixed =
        load_forged(forge_zip((const ZipMember[]){{"version", "2", 0},
                                                  {"metadata", metadata, 0},
                                                  {"logic-1-1", "\x02\x01", 0},
                                                  {"logic-1-2", "\x01\x02", 0},
                                                  {"analog-1-17-1", volts, sizeof volts},
                                                  {0}}));
    assert_near(mixed->info->rate_hz, 14318182, 0);
    assert_true(mixed->count == 2 && mixed->info->channel_count == 2 && mixed->info->channels[1].calibrated);
    assert_true(loaded_value(mixed, 0, 0) == 0 && loaded_value(mixed, 0, 1) == 1);
    assert_contains(mixed->warnings->str, "SYNC has 2 samples and Video has 3");

    assert_refused(forge_zip((const ZipMember[]){{"version", "2", 0},
                                                 {"metadata", metadata, 0},
                                                 {"logic-1-1", "ab", 0},
                                                 {"logic-1-3", "ab", 0},
                                                 {0}}),
                   "logic-1-2");
    assert_refused(forge_zip((const ZipMember[]){{"version", "3", 0}, {"metadata", metadata, 0}, {0}}),
                   "version 3");
    assert_refused(forge_zip((const ZipMember[]){{"[Content_Types].xml", "<a/>", 0}, {0}}), "spreadsheet");
}

static void a_wrong_checksum_is_noticed(void **state G_GNUC_UNUSED)
{
    g_autofree int16_t *noise = forge_noise(5000, 1);
    GString *file = forge_zip((const ZipMember[]){{"analog-1-1-1", noise, 10000},
                                                  {"version", "2", 0},
                                                  {"metadata", "[device 1]\nanalog1=A\n", 0},
                                                  {0}});
    file->str[4000] ^= 1;
    assert_refused(file, "in analog-1-1-1");
}

/* Fields of 313 rows of 4 samples, each sample holding its row's number in the file, plus `base`. */
static void write_fields(Scratch *scratch, const char *name, size_t rows, unsigned base)
{
    g_autofree uint16_t *samples = g_new(uint16_t, 4 * rows);
    for (size_t i = 0; i < 4 * rows; i++)
        samples[i] = GUINT16_TO_LE(base + i / 4);
    scratch_write(scratch, name, (const char *)samples, (gssize)(8 * rows));
}

static void tbc_drops_padding_and_finds_its_twin(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_path(scratch, "tape.tbc");
    write_fields(scratch, "tape.tbc", 4 * 313, 0);
    scratch_write(scratch, "tape.tbc.json",
                  "{\"fields\": [{\"isFirstField\": false}, {\"isFirstField\": true}, {\"isFirstField\": "
                  "true}, {\"isFirstField\":false}],"
                  "\"videoParameters\": {\"gitBranch\": \"}\", \"fieldWidth\": 4, \"fieldHeight\": 313, "
                  "\"sampleRate\": 62501,"
                  "\"numberOfSequentialFields\": 4}}",
                  -1);
    g_autoptr(Loaded) composite = load(path, NULL);
    assert_near(composite->info->rate_hz, 4 * 15625, 0);
    assert_int_equal(composite->count, 4 * 1250);
    assert_near(loaded_value(composite, 0, 4 * 312), 313, 0);
    assert_string_equal(composite->records->str, "0 2500");
    assert_false(composite->info->channels[0].calibrated);

    write_fields(scratch, "tape_chroma.tbc", 4 * 313, 30000);
    g_autoptr(Loaded) pair = load(path, NULL);
    assert_true(pair->info->channels[1].chroma);
    assert_near(loaded_value(pair, 1, 4 * 312), 30313, 0);

    write_fields(scratch, "tape_chroma.tbc", 3 * 313, 30000);
    g_autoptr(Loaded) uneven = load(path, NULL);
    assert_contains(loaded_problem(uneven), "tape_chroma.tbc: the file is cut short");
    write_fields(scratch, "tape.tbc", 700, 0);
    g_autoptr(Loaded) cut = load(path, NULL);
    assert_int_equal(cut->count, 4 * 625);
    assert_contains(cut->warnings->str, "file-cut-short");
    scratch_write(scratch, "tape.tbc.json", "{\"videoParameters\": {\"fieldWidth\": 4, \"fieldHe", -1);
    g_autoptr(Loaded) broken = load(path, NULL);
    assert_contains(loaded_problem(broken), "tape.tbc.json: it is damaged");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(isf_follows_its_header),
        cmocka_unit_test(trc_segments_are_records),
        cmocka_unit_test(bin_has_channels_segments_and_logic),
        cmocka_unit_test(sound_keeps_counts_and_channels),
        cmocka_unit_test(sessions_of_both_versions),
        cmocka_unit_test(a_wrong_checksum_is_noticed),
        cmocka_unit_test(tbc_drops_padding_and_finds_its_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
