#include "samples.h"

#include <string.h>

/* The kernels take this many at a time: a fixed count lets the compiler turn each loop into vectors. */
#define RUN 32

size_t sample_size(SampleCoding coding)
{
    return bl_sample_traits[coding.type].bytes;
}

void sample_declare_rails(SampleCoding coding, BlSourceInfo *info, size_t channel)
{
    bl_info_set_rails(info, channel, bl_sample_traits[coding.type].lowest,
                      bl_sample_traits[coding.type].highest);
}

uint64_t load_unsigned(const uint8_t *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

float load_float(const uint8_t *bytes, bool big_endian)
{
    const uint32_t bits = load_unsigned(bytes, sizeof bits, big_endian);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

double load_double(const uint8_t *bytes, bool big_endian)
{
    const uint64_t bits = load_unsigned(bytes, sizeof bits, big_endian);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static float load_sample(SampleCoding coding, const uint8_t *bytes)
{
    switch (coding.type) {
    case BL_SAMPLE_S8:
        return (int8_t)*bytes;
    case BL_SAMPLE_U8:
        return *bytes;
    case BL_SAMPLE_S16:
        return (int16_t)load_unsigned(bytes, 2, coding.big_endian);
    case BL_SAMPLE_U16:
        return (uint16_t)load_unsigned(bytes, 2, coding.big_endian);
    case BL_SAMPLE_S32:
        return (float)(int32_t)load_unsigned(bytes, 4, coding.big_endian);
    default:
        return load_float(bytes, coding.big_endian);
    }
}

void samples_convert_plain(SampleCoding coding, const uint8_t *bytes, size_t count, float *samples)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = load_sample(coding, bytes + i * sample_size(coding));
}

/* Flipping the top bit makes a signed sample unsigned, so one kernel serves both. */
static void convert_bytes(const uint8_t *restrict bytes, uint8_t bias, size_t count, float *restrict samples)
{
    for (size_t run = 0; run < count; run += RUN)
        for (size_t i = 0; i < RUN; i++)
            samples[run + i] = (float)((bytes[run + i] ^ bias) - bias);
}

static void convert_words(const uint8_t *restrict bytes, uint16_t bias, size_t count, float *restrict samples)
{
    for (size_t run = 0; run < count; run += RUN) {
        for (size_t i = 0; i < RUN; i++) {
            uint16_t word;
            memcpy(&word, bytes + 2 * (run + i), sizeof word);
            samples[run + i] = (float)((word ^ bias) - bias);
        }
    }
}

void samples_convert(SampleCoding coding, const uint8_t *bytes, size_t count, float *samples)
{
    const size_t size = sample_size(coding);
    const bool native = size == 1 || coding.big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN);
    const size_t fast = native && coding.type != BL_SAMPLE_S32 ? count - count % RUN : 0;
    if (size == 1)
        convert_bytes(bytes, coding.type == BL_SAMPLE_S8 ? 0x80 : 0, fast, samples);
    else if (size == 2)
        convert_words(bytes, coding.type == BL_SAMPLE_S16 ? 0x8000 : 0, fast, samples);
    else
        memcpy(samples, bytes, fast * size);
    samples_convert_plain(coding, bytes + fast * size, count - fast, samples + fast);
}

static void unpack_bytes(const uint8_t *restrict bytes, unsigned bit, size_t count, float *restrict samples)
{
    for (size_t run = 0; run < count; run += RUN)
        for (size_t i = 0; i < RUN; i++)
            samples[run + i] = (float)(bytes[run + i] >> bit & 1);
}

void samples_unpack_bit(const uint8_t *bytes, size_t stride, unsigned bit, size_t count, float *samples)
{
    const size_t fast = stride == 1 ? count - count % RUN : 0;
    unpack_bytes(bytes, bit, fast, samples);
    for (size_t i = fast; i < count; i++)
        samples[i] = (float)(bytes[i * stride] >> bit & 1);
}
