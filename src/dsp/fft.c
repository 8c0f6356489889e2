#include "dsp/fft.h"

#include <fftw3.h>
#include <glib.h>
#include <string.h>

typedef enum { KIND_REAL, KIND_FORWARD, KIND_INVERSE, KIND_COUNT } Kind;

#define ALIGNMENT 64

size_t bl_fft_size(size_t count)
{
    size_t size = 2;
    while (size < count)
        size *= 2;
    return size;
}

float *bl_fft_new_real(size_t count)
{
    return g_aligned_alloc0(count, sizeof(float), ALIGNMENT);
}

float complex *bl_fft_new_complex(size_t count)
{
    return g_aligned_alloc0(count, sizeof(float complex), ALIGNMENT);
}

void bl_fft_free_real(float *buffer)
{
    g_aligned_free(buffer);
}

void bl_fft_free_complex(float complex *buffer)
{
    g_aligned_free(buffer);
}

/* Estimated plans are quick to make and the same on every run, so results repeat exactly. */
static fftwf_plan make_plan(Kind kind, size_t size)
{
    float *real = bl_fft_new_real(size);
    float complex *data = bl_fft_new_complex(size);
    fftwf_plan plan =
        kind == KIND_REAL
            ? fftwf_plan_dft_r2c_1d((int)size, real, data, FFTW_ESTIMATE)
            : fftwf_plan_dft_1d((int)size, data, data, kind == KIND_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                FFTW_ESTIMATE);
    bl_fft_free_real(real);
    bl_fft_free_complex(data);
    return plan;
}

static fftwf_plan plan_for(Kind kind, size_t size)
{
    static GMutex planner; /* FFTW's planner is not thread-safe */
    static fftwf_plan plans[KIND_COUNT][32];
    fftwf_plan *slot = &plans[kind][__builtin_ctzll(size)];
    g_mutex_lock(&planner);
    if (!*slot)
        *slot = make_plan(kind, size);
    fftwf_plan plan = *slot;
    g_mutex_unlock(&planner);
    return plan;
}

void bl_fft_real(size_t size, float *samples, float complex *bins)
{
    fftwf_execute_dft_r2c(plan_for(KIND_REAL, size), samples, bins);
}

void bl_fft_forward(size_t size, float complex *data)
{
    fftwf_execute_dft(plan_for(KIND_FORWARD, size), data, data);
}

void bl_fft_inverse(size_t size, float complex *data)
{
    fftwf_execute_dft(plan_for(KIND_INVERSE, size), data, data);
}
