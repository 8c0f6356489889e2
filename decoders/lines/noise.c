#include "lines/noise.h"

#include <math.h>

#include "dsp/fft.h"

#define LEAST_LINES 8
#define TAPERED_SHARE 0.15 /* of the stretch, at each end */

void bl_noise_gate_init(BlNoiseGate *gate, const BlGrid *grid)
{
    const double line_us = (double)(grid->count - grid->lead) / grid->per_us;
    const size_t from = bl_grid_index(grid, 14 * line_us / 64);
    const size_t count =
        MAX(1, (bl_grid_index(grid, 59 * line_us / 64) - from) / BL_KERNEL_PAD) * BL_KERNEL_PAD;
    const size_t size = bl_fft_size(count);
    *gate = (BlNoiseGate){from,
                          count,
                          size,
                          bl_floats_new(count),
                          bl_floats_new(count),
                          bl_floats_new(count),
                          bl_fft_new_real(size),
                          bl_fft_new_complex(size / 2 + 1)};
    const double n = (double)count;
    for (size_t i = 0; i < count; i++) {
        const double inside = fmin((double)i + 0.5, n - (double)i - 0.5) / (TAPERED_SHARE * n);
        gate->window[i] = (float)(0.5 - 0.5 * cos(G_PI * fmin(inside, 1)));
        gate->level[i] = (float)(1 / n);
        gate->ramp[i] = (float)(12 * ((double)i - (n - 1) / 2) / (n * (n * n - 1)));
    }
}

void bl_noise_gate_clear(BlNoiseGate *gate)
{
    bl_floats_free(gate->window);
    bl_floats_free(gate->level);
    bl_floats_free(gate->ramp);
    bl_fft_free_real(gate->samples);
    bl_fft_free_complex(gate->bins);
    *gate = (BlNoiseGate){0};
}

/* Leaves the spectrum of a stretch, without its tilt, in the gate's bins. */
static void transform(const BlNoiseGate *gate, const float *stretch)
{
    const BlProbe line_fit = {gate->count, gate->level, gate->ramp, gate->ramp};
    const BlMoments fit = bl_probe_read(&line_fit, stretch);
    bl_kernels()->detrend(stretch, fit.mean - fit.cosine * (float)(gate->count - 1) / 2, fit.cosine,
                          gate->window, gate->samples, gate->count);
    bl_fft_real(gate->size, gate->samples, gate->bins);
}

void bl_noise_add_grey(BlNoiseSums *noise, const BlNoiseGate *gate, const BlGridLine *line)
{
    if (!noise->power.recent)
        noise->power.recent = bl_floats_new(gate->size + 2);
    transform(gate, line->samples + gate->from);
    bl_kernels()->add_squares((const float *)gate->bins, noise->power.recent, gate->size + 2);
    if (++noise->lines % BL_SETTLE_EVERY == 0)
        bl_sum_settle(&noise->power, gate->size + 2);
}

void bl_noise_add_coloured(BlNoiseSums *noise, const BlBins *bins, const BlSignature *signature)
{
    double complex mean = 0;
    for (size_t i = bins->flat_from; i < bins->flat_to; i++)
        mean += signature->tone[i];
    const double complex inverse = (double)(bins->flat_to - bins->flat_from) / mean;
    for (size_t i = bins->flat_from; i < bins->flat_to; i++) {
        const double complex departure = signature->tone[i] * inverse - 1;
        noise->departures[signature->kind][i] += departure;
        noise->along += creal(departure) * creal(departure);
        noise->across += cimag(departure) * cimag(departure);
    }
    noise->kind_lines[signature->kind]++;
}

void bl_noise_clear(BlNoiseSums *noise)
{
    bl_sum_clear(&noise->power);
    *noise = (BlNoiseSums){0};
}

/* The spectrum of a sum's stretch. The caller frees it. */
static float complex *spectrum_of(const BlNoiseGate *gate, const BlSum *sum)
{
    g_autofree float *stretch = g_new(float, gate->count);
    for (size_t i = 0; i < gate->count; i++)
        stretch[i] = (float)bl_sum_at(sum, gate->from + i);
    transform(gate, stretch);
    return g_memdup2(gate->bins, (gate->size / 2 + 1) * sizeof *gate->bins);
}

static double power(double complex value)
{
    return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* Takes from each bin what a fit to sync and to the subcarrier explains. Returns the lines left over. */
static double remove_what_repeats(const BlSums *sums, const BlNoiseGate *gate, BlNoiseSpectrum *spectrum)
{
    const double lines = (double)sums->lines;
    g_autofree float complex *plain = spectrum_of(gate, &sums->plain);
    for (size_t i = 0; i < spectrum->count; i++)
        spectrum->density[i] -= power(plain[i]) / lines;

    /* Each kind's phasors are made orthogonal to the mean, and the second's to the first's. */
    g_autofree double complex *first = g_new0(double complex, spectrum->count);
    double first_worth = INFINITY, left = lines - 1;
    for (size_t kind = 0; kind < 2; kind++) {
        const double complex phasors = sums->kinds[kind].phasors;
        const double complex overlap = -conj(phasors) * sums->kinds[0].phasors / lines;
        const double worth =
            (double)sums->kinds[kind].lines - power(phasors) / lines - power(overlap) / first_worth;
        if (!(worth > 0.25 * (double)sums->kinds[kind].lines))
            continue;
        g_autofree float complex *real = spectrum_of(gate, &sums->kinds[kind].real);
        g_autofree float complex *imaginary = spectrum_of(gate, &sums->kinds[kind].imaginary);
        for (size_t i = 0; i < spectrum->count; i++) {
            first[i] = real[i] + I * imaginary[i] - conj(phasors) * plain[i] / lines -
                       overlap / first_worth * first[i];
            spectrum->density[i] -= power(first[i]) / worth;
        }
        first_worth = worth;
        left--;
    }
    return left;
}

static void finish_spectrum(const BlNoiseSums *noise, const BlSums *sums, const BlNoiseGate *gate,
                            BlAverage *average)
{
    BlNoiseSpectrum *spectrum = &average->noise;
    *spectrum = (BlNoiseSpectrum){gate->size / 2 + 1, average->rate_hz / (double)gate->size,
                                  g_new(double, gate->size / 2 + 1), 0};
    for (size_t i = 0; i < spectrum->count; i++)
        spectrum->density[i] = bl_sum_at(&noise->power, 2 * i) + bl_sum_at(&noise->power, 2 * i + 1);
    spectrum->degrees = remove_what_repeats(sums, gate, spectrum);
    double energy = 0;
    for (size_t i = 0; i < gate->count; i++)
        energy += gate->window[i] * gate->window[i];
    for (size_t i = 0; i < spectrum->count; i++)
        spectrum->density[i] =
            2 * fmax(0, spectrum->density[i]) / (spectrum->degrees * energy * average->rate_hz);
}

static void finish_chroma(const BlNoiseSums *noise, const BlBins *bins, BlAverage *average)
{
    double along = noise->along, across = noise->across, lines = 0;
    for (size_t kind = 0; kind < 2; kind++) {
        if (noise->kind_lines[kind] == 0)
            continue;
        lines += noise->kind_lines[kind] - 1;
        for (size_t i = bins->flat_from; i < bins->flat_to; i++) {
            along -= pow(creal(noise->departures[kind][i]), 2) / noise->kind_lines[kind];
            across -= pow(cimag(noise->departures[kind][i]), 2) / noise->kind_lines[kind];
        }
    }
    /* Bins overlap by half, so a line's own mean takes away four thirds of one. */
    const double degrees = lines * ((double)(bins->flat_to - bins->flat_from) - 4.0 / 3);
    average->chroma_am_noise = sqrt(fmax(0, along) / degrees);
    average->chroma_pm_noise = sqrt(fmax(0, across) / degrees);
}

void bl_noise_finish(const BlNoiseSums *noise, const BlSums *sums, const BlNoiseGate *gate,
                     const BlBins *bins, BlAverage *average)
{
    if (noise->lines >= LEAST_LINES)
        finish_spectrum(noise, sums, gate, average);
    if (noise->kind_lines[0] + noise->kind_lines[1] >= LEAST_LINES)
        finish_chroma(noise, bins, average);
}
