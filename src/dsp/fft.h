/* Fourier transforms through FFTW. Plans are made once for each size, and any thread may call these.
 * No transform is scaled. */
#pragma once

#include <complex.h>
#include <stddef.h>

/* The least power of two that is at least `count`. Sizes must be powers of two. */
size_t bl_fft_size(size_t count);

/* Zeroed buffers, aligned as the transforms need. */
float *bl_fft_new_real(size_t count);
float complex *bl_fft_new_complex(size_t count);
void bl_fft_free_real(float *buffer);
void bl_fft_free_complex(float complex *buffer);

/* `size` samples to size / 2 + 1 bins. */
void bl_fft_real(size_t size, float *samples, float complex *bins);
/* In place. */
void bl_fft_forward(size_t size, float complex *data);
void bl_fft_inverse(size_t size, float complex *data);
