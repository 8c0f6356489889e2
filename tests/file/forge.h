/* Files as instruments write them, made from their specifications without any of the product's writers. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define FORGE_RATE_HZ 62.5e6
#define FORGE_STEP_V 2.5e-4 /* of one count */

typedef struct {
    const int16_t *counts;
    size_t count;
} Wave;

/* Seeded noise of up to 4000 counts either way. The caller frees it. */
int16_t *forge_noise(size_t count, uint32_t seed);

typedef struct {
    const char *name;
    GString *(*make)(Wave wave);
    const char *format; /* what --format must say, if anything */
    bool has_volts;
    bool knows_length; /* so a cut can always be noticed */
} Forgery;

/* One wave in every format. Ends in a NULL name. */
extern const Forgery FORGERIES[];

/* `changes` are further KEY VALUE; items, which overrule the usual ones. */
GString *forge_isf(Wave wave, const char *changes);
GString *forge_trc(Wave wave, bool big_endian, uint32_t segments, uint16_t record_type);

typedef struct {
    const char *label;
    uint32_t type, segment;
    Wave wave;
} BinWaveform;

/* `cookie` is "AG10", "RG01" or "RG03". Type 6 is logic: the low byte of each count. */
GString *forge_bin(const char *cookie, const BinWaveform *waveforms, size_t count);

typedef struct {
    const char *name;
    const void *bytes;
    size_t size; /* 0 for a string */
} ZipMember;

/* Up to a NULL name. */
GString *forge_zip(const ZipMember *members);
/* `format` is libsndfile's. Frames are interleaved. */
GString *forge_sound(Wave wave, int format, int channels, int rate_hz);
