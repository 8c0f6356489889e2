/* The hot loops. Each has a plain twin that defines it, and vector forms chosen at run time.
 * No buffer needs alignment, and outputs never overlap inputs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Windows for `strided` and `moments` are padded with zeros to a multiple of this. */
#define BL_KERNEL_PAD 16
#define BL_HALVE_TAPS 16

typedef struct {
    float lowest, highest; /* meaningless unless `finite` */
    bool finite;
} BlExtremes;

/* A window, and the same times a cosine and a sine. */
typedef struct {
    size_t count;
    float *plain, *cosine, *sine;
} BlProbe;

/* Sums of x times each of a probe's windows, and of x² times the plain one. */
typedef struct {
    float mean, cosine, sine, square;
} BlMoments;

typedef struct {
    const char *name;
    BlExtremes (*extremes)(const float *x, size_t count);
    /* out = x gain + offset */
    void (*scale)(const float *x, float gain, float offset, float *out, size_t count);
    /* out[i] = offset + sum of taps[k] x[i + k] */
    void (*fir)(const float *x, const float *taps, size_t tap_count, float offset, float *out, size_t count);
    /* A half-band filter: out[i] = (x[2 i + BL_HALVE_TAPS - 1] + sum of taps[k] x[2 i + 2 k]) / 2.
     * Reads 2 (count + BL_HALVE_TAPS - 1) samples. */
    void (*halve)(const float *x, const float *taps, float *out, size_t count);
    /* out[i] = sum of taps[k] x[i hop + k] */
    void (*strided)(const float *x, const float *taps, size_t tap_count, size_t hop, float *out,
                    size_t count);
    /* The probe applied every `hop` samples. */
    void (*moments)(const float *x, const BlProbe *probe, size_t hop, BlMoments *out, size_t count);
    /* sum += x weight */
    void (*accumulate)(const float *x, float weight, float *sum, size_t count);
    /* out = (x - level - slope i) window */
    void (*detrend)(const float *x, float level, float slope, const float *window, float *out, size_t count);
    /* sum += x² */
    void (*add_squares)(const float *x, float *sum, size_t count);
} BlKernels;

/* The fastest set that this processor runs. */
const BlKernels *bl_kernels(void);
/* Every set that it runs, from the plain one to the fastest; NULL past the last. */
const BlKernels *bl_kernels_variant(size_t index);

extern const BlKernels bl_kernels_plain, bl_kernels_vector, bl_kernels_avx2, bl_kernels_avx512;

/* Zeros, with room for a padded window after them, and aligned, which is faster. */
float *bl_floats_new(size_t count);
void bl_floats_free(float *floats);
