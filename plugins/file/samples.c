#include "samples.h"

#include <string.h>

/* The kernels take this many at a time: a fixed count lets the compiler turn each loop into vectors. */
#define RUN 32

static const struct {
    size_t size;
    double lowest, highest;
} TYPES[] = {
    [SAMPLE_S8] = {1, INT8_MIN, INT8_MAX},    [SAMPLE_U8] = {1, 0, UINT8_MAX},
    [SAMPLE_S16] = {2, INT16_MIN, INT16_MAX}, [SAMPLE_U16] = {2, 0, UINT16_MAX},
    [SAMPLE_S32] = {4, INT32_MIN, INT32_MAX}, [SAMPLE_F32] = {4, 0, 0},
};

size_t sample_size(SampleType type)
{
    return TYPES[type].size;
}

void sample_declare_rails(SampleType type, BlSourceInfo *info, size_t channel)
{
    if (type != SAMPLE_F32)
        bl_info_set_rails(info, channel, TYPES[type].lowest, TYPES[type].highest);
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
    case SAMPLE_S8:
        return (int8_t)*bytes;
    case SAMPLE_U8:
        return *bytes;
    case SAMPLE_S16:
        return (int16_t)load_unsigned(bytes, 2, coding.big_endian);
    case SAMPLE_U16:
        return (uint16_t)load_unsigned(bytes, 2, coding.big_endian);
    case SAMPLE_S32:
        return (float)(int32_t)load_unsigned(bytes, 4, coding.big_endian);
    default:
        return load_float(bytes, coding.big_endian);
    }
}

void samples_convert_plain(SampleCoding coding, const uint8_t *bytes, size_t stride, size_t count,
                           float *samples)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = load_sample(coding, bytes + i * stride);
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

void samples_convert(SampleCoding coding, const uint8_t *bytes, size_t stride, size_t count, float *samples)
{
    const size_t size = sample_size(coding.type);
    const bool native = size == 1 || coding.big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN);
    const size_t fast = native && stride == size && coding.type != SAMPLE_S32 ? count - count % RUN : 0;
    if (size == 1)
        convert_bytes(bytes, coding.type == SAMPLE_S8 ? 0x80 : 0, fast, samples);
    else if (size == 2)
        convert_words(bytes, coding.type == SAMPLE_S16 ? 0x8000 : 0, fast, samples);
    else
        memcpy(samples, bytes, fast * size);
    samples_convert_plain(coding, bytes + fast * stride, stride, count - fast, samples + fast);
}

void samples_unpack_bit(const uint8_t *bytes, size_t stride, unsigned bit, size_t count, float *samples)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = (float)(bytes[i * stride] >> bit & 1);
}
