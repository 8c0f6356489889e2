/* Samples as binary files store them, and their conversion to float. */
#pragma once

#include <burstlock/plugin.h>

#include "core/sample_type.h"

typedef struct {
    BlSampleType type;
    bool big_endian;
} SampleCoding;

size_t sample_size(SampleCoding coding);
/* Declares the type's extremes as the channel's rails. */
void sample_declare_rails(SampleCoding coding, BlSourceInfo *info, size_t channel);

/* Converts `count` samples, at any alignment. */
void samples_convert(SampleCoding coding, const uint8_t *bytes, size_t count, float *samples);
/* The same, one at a time: what the vector kernels must match. */
void samples_convert_plain(SampleCoding coding, const uint8_t *bytes, size_t count, float *samples);
/* One bit of bytes that lie `stride` apart, as 0 and 1. */
void samples_unpack_bit(const uint8_t *bytes, size_t stride, unsigned bit, size_t count, float *samples);

/* Fields of a binary header. `size` is 1 to 8 bytes. */
uint64_t load_unsigned(const uint8_t *bytes, size_t size, bool big_endian);
float load_float(const uint8_t *bytes, bool big_endian);
double load_double(const uint8_t *bytes, bool big_endian);
