#include "file/forge.h"

#include <glib/gstdio.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

int16_t *forge_noise(size_t count, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    int16_t *counts = g_new(int16_t, count);
    for (size_t i = 0; i < count; i++)
        counts[i] = (int16_t)g_rand_int_range(random, -4000, 4001);
    return counts;
}

/* Writes over what is there, and extends the file with zeros as far as need be. */
static void put(GString *file, size_t offset, uint64_t value, size_t size, bool big_endian)
{
    while (file->len < offset + size)
        g_string_append_c(file, 0);
    for (size_t i = 0; i < size; i++)
        file->str[offset + (big_endian ? size - 1 - i : i)] = (char)(value >> 8 * i);
}

static void add(GString *file, uint64_t value, size_t size)
{
    put(file, file->len, value, size, false);
}

static void put_text(GString *file, size_t offset, const char *text)
{
    for (size_t i = 0; text[i]; i++)
        put(file, offset + i, text[i], 1, false);
}

static uint32_t float_bits(double value)
{
    return (union {
               float value;
               uint32_t bits;
           }){(float)value}
        .bits;
}

static uint64_t double_bits(double value)
{
    return (union {
               double value;
               uint64_t bits;
           }){value}
        .bits;
}

static GString *floats(Wave wave)
{
    GString *file = g_string_new(NULL);
    for (size_t i = 0; i < wave.count; i++)
        add(file, float_bits(wave.counts[i] * FORGE_STEP_V), 4);
    return file;
}

static GString *raw_s16(Wave wave)
{
    GString *file = g_string_new(NULL);
    for (size_t i = 0; i < wave.count; i++)
        add(file, (uint16_t)wave.counts[i], 2);
    return file;
}

GString *forge_isf(Wave wave, const char *changes)
{
    GString *file = g_string_new(NULL);
    g_string_printf(
        file,
        ":WFMP:NR_P %zu;:WFMP:BYT_N 2;BIT_N 16;ENC BIN;BN_F RI;BYT_O MSB;WFI \"Ch1, DC coupling; #1\";PT_F Y;"
        "XUN \"s\";XIN 16.0000E-9;XZE -1.0E-6;YUN \"V\";YMU 250.0E-6;YOF 1.2E+3;YZE 50.0E-3;%s:CURV #8%08zu",
        wave.count, changes, 2 * wave.count);
    for (size_t i = 0; i < wave.count; i++)
        put(file, file->len, (uint16_t)(wave.counts[i] + 1000), 2, true);
    return file;
}

GString *forge_trc(Wave wave, bool big_endian, uint32_t segments, uint16_t record_type)
{
    GString *file = g_string_new("WAVEDESC");
    const size_t trigger_bytes = segments > 1 ? 16 * segments : 0;
    put_text(file, 16, "LECROY_2_3");
    put(file, 32, 1, 2, big_endian);
    put(file, 34, !big_endian, 2, big_endian);
    put(file, 36, 346, 4, big_endian);
    put(file, 48, trigger_bytes, 4, big_endian);
    put(file, 60, 2 * wave.count, 4, big_endian);
    put(file, 116, wave.count, 4, big_endian);
    put(file, 128, wave.count - 1, 4, big_endian);
    put(file, 144, segments, 4, big_endian);
    put(file, 156, float_bits(FORGE_STEP_V), 4, big_endian);
    put(file, 160, float_bits(0.25), 4, big_endian);
    put(file, 176, float_bits(1 / FORGE_RATE_HZ), 4, big_endian);
    put_text(file, 196, "V");
    put_text(file, 244, "S");
    put(file, 316, record_type, 2, big_endian);
    put(file, 344, 2, 2, big_endian);
    for (size_t i = 0; i < wave.count; i++)
        put(file, 346 + trigger_bytes + 2 * i, (uint16_t)(wave.counts[i] + 1000), 2, big_endian);
    char prefix[32];
    g_snprintf(prefix, sizeof prefix, "#9%09zu", file->len);
    return g_string_prepend(file, prefix);
}

static void add_waveform(GString *file, const BinWaveform *waveform, size_t size_bytes)
{
    const size_t start = file->len, point_bytes = waveform->type == 6 ? 1 : 4;
    const Wave wave = waveform->wave;
    add(file, 140, 4);
    add(file, waveform->type, 4);
    add(file, 1, 4);
    add(file, wave.count, 4);
    put(file, start + 32, double_bits((float)(1 / FORGE_RATE_HZ)), 8, false);
    put(file, start + 48, 2, 4, false);
    put(file, start + 52, 1, 4, false);
    put_text(file, start + 112, waveform->label);
    put(file, start + 136, waveform->segment, 4, false);
    add(file, 8 + size_bytes, 4);
    add(file, waveform->type == 6 ? 6 : 1, 2);
    add(file, point_bytes, 2);
    add(file, point_bytes * wave.count, size_bytes);
    for (size_t i = 0; i < wave.count; i++)
        add(file, point_bytes == 1 ? (uint8_t)wave.counts[i] : float_bits(wave.counts[i] * FORGE_STEP_V),
            point_bytes);
}

GString *forge_bin(const char *cookie, const BinWaveform *waveforms, size_t count)
{
    const size_t size_bytes = strcmp(cookie, "RG03") == 0 ? 8 : 4;
    GString *file = g_string_new(cookie);
    put(file, 4 + size_bytes, count, 4, false);
    for (size_t i = 0; i < count; i++)
        add_waveform(file, &waveforms[i], size_bytes);
    put(file, 4, file->len, size_bytes, false);
    return file;
}

static char *temporary_path(void)
{
    char *path = NULL;
    close(g_file_open_tmp("burstlock-forge-XXXXXX", &path, NULL));
    return path;
}

static GString *take_file(const char *path)
{
    g_autofree char *bytes = NULL;
    size_t size = 0;
    g_file_get_contents(path, &bytes, &size, NULL);
    g_unlink(path);
    return g_string_new_len(bytes, (gssize)size);
}

GString *forge_zip(const ZipMember *members)
{
    g_autofree char *path = temporary_path();
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (const ZipMember *member = members; member->name; member++) {
        const size_t size = member->size ? member->size : strlen(member->bytes);
        const zip_int64_t index =
            zip_file_add(zip, member->name, zip_source_buffer(zip, member->bytes, size, 0), 0);
        zip_set_file_compression(zip, index, ZIP_CM_DEFLATE, 1);
    }
    zip_close(zip);
    return take_file(path);
}

GString *forge_sound(Wave wave, int format, int channels, int rate_hz)
{
    g_autofree char *path = temporary_path();
    SNDFILE *file =
        sf_open(path, SFM_WRITE, &(SF_INFO){.samplerate = rate_hz, .channels = channels, .format = format});
    sf_write_short(file, wave.counts, (sf_count_t)wave.count);
    sf_close(file);
    return take_file(path);
}

static GString *session(Wave wave)
{
    g_autoptr(GString) samples = floats(wave);
    /* Split within a sample: nothing promises otherwise. */
    const size_t split = samples->len / 2 + 1;
    return forge_zip(
        (const ZipMember[]){{"version", "2", 0},
                            {"metadata", "[device 1]\nsamplerate=62.5 MHz\ntotal analog=1\nanalog1=CH1\n", 0},
                            {"analog-1-1-2", samples->str + split, samples->len - split},
                            {"analog-1-1-1", samples->str, split},
                            {0}});
}

static GString *wav(Wave wave)
{
    return forge_sound(wave, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1, (int)FORGE_RATE_HZ);
}

static GString *rf64(Wave wave)
{
    return forge_sound(wave, SF_FORMAT_RF64 | SF_FORMAT_FLOAT, 1, (int)FORGE_RATE_HZ);
}

/* As a program writes it into a pipe, before it knows the length. */
static GString *streamed_wav(Wave wave)
{
    GString *file = wav(wave);
    put(file, 4, 36, 4, false);
    put(file, 40, 0, 4, false);
    return file;
}

/* FLAC cannot hold a video rate, so recorders state it in kHz. */
static GString *flac(Wave wave)
{
    return forge_sound(wave, SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 1, (int)(FORGE_RATE_HZ / 1000));
}

static GString *isf(Wave wave)
{
    return forge_isf(wave, "");
}

static GString *trc(Wave wave)
{
    return forge_trc(wave, false, 1, 0);
}

static GString *keysight(Wave wave)
{
    return forge_bin("AG10", &(BinWaveform){"1", 1, 0, wave}, 1);
}

static GString *rigol(Wave wave)
{
    return forge_bin("RG03", &(BinWaveform){"CH1", 1, 1, wave}, 1);
}

static GString *timed_csv(Wave wave)
{
    GString *file = g_string_new("Time (s),Channel 1 (V)\n");
    for (size_t i = 0; i < wave.count; i++)
        g_string_append_printf(file, "%.9e,%.5f\n", (double)i / FORGE_RATE_HZ - 1e-4,
                               wave.counts[i] * FORGE_STEP_V);
    return file;
}

static GString *indexed_csv(Wave wave)
{
    GString *file = g_string_new("X,CH1,Start,Increment,\r\nSequence,Volt,0.000000e+00,1.600000e-08\r\n");
    for (size_t i = 0; i < wave.count; i++)
        g_string_append_printf(file, "%zu,%.5e,\r\n", i, wave.counts[i] * FORGE_STEP_V);
    return file;
}

static GString *utf16_csv(Wave wave)
{
    g_autoptr(GString) text = timed_csv(wave);
    GString *file = g_string_new("\xff\xfe");
    for (size_t i = 0; i < text->len; i++)
        add(file, text->str[i], 2);
    return file;
}

const Forgery FORGERIES[] = {
    {"raw", raw_s16, "s16", false, false},
    {"wav", wav, NULL, false, true},
    {"rf64", rf64, NULL, false, true},
    {"streamed-wav", streamed_wav, NULL, false, false},
    {"flac", flac, NULL, false, true},
    {"sr", session, NULL, true, true},
    {"isf", isf, NULL, true, true},
    {"trc", trc, NULL, true, true},
    {"keysight-bin", keysight, NULL, true, true},
    {"rigol-bin", rigol, NULL, true, true},
    {"timed-csv", timed_csv, NULL, true, false},
    {"indexed-csv", indexed_csv, NULL, true, false},
    {"utf16-csv", utf16_csv, NULL, true, false},
    {0},
};
