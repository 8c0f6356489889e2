#include "recognise/stretch.h"

#include <math.h>

#include "dsp/fit.h"
#include "dsp/interpolate.h"

#define FADE_US 0.5

BlSampleRange bl_stretch_samples(const BlAverage *average, BlSpan span)
{
    if (!(span.from_us < span.to_us))
        return (BlSampleRange){0, 0};
    const double first = ceil(bl_average_index(average, span.from_us));
    const double end = ceil(bl_average_index(average, span.to_us));
    return (BlSampleRange){(size_t)CLAMP(first, 0, (double)average->count),
                           (size_t)CLAMP(end, 0, (double)average->count)};
}

static double fade(BlSpan span, double t_us)
{
    const double inside_us = MIN(t_us - span.from_us, span.to_us - t_us);
    if (inside_us >= FADE_US)
        return 1;
    const double x = inside_us / MIN(FADE_US, bl_span_us(span) / 2);
    return x * x * (3 - 2 * x);
}

BlEstimate bl_stretch_level(const BlAverage *average, const float *samples, BlSpan span)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    double sum = 0, weights = 0, squares = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const double weight = fade(span, bl_average_time_us(average, i));
        sum += weight * samples[i];
        weights += weight;
        squares += weight * weight;
    }
    return (BlEstimate){sum / weights, average->luma_noise_mv * sqrt(squares) / weights};
}

BlVector bl_stretch_chroma(const BlAverage *average, int side, BlSpan span)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    double complex sum = 0;
    double weights = 0, squares = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const double weight = fade(span, bl_average_time_us(average, i));
        sum += weight * average->chroma_mv[side][i];
        weights += weight;
        squares += weight * weight;
    }
    return (BlVector){sum / weights, average->chroma_noise_mv[side] * sqrt(squares) / weights};
}

static double complex chirp_phasor(BlChirp chirp, double tau_us)
{
    return cexp(I * 2 * G_PI * tau_us * (chirp.mhz + chirp.mhz_per_us * tau_us / 2));
}

BlWave bl_stretch_wave(const BlAverage *average, const float *samples, BlSpan span, BlChirp chirp)
{
    return bl_stretch_wave_beside(average, samples, span, chirp, 0);
}

BlWave bl_stretch_wave_beside(const BlAverage *average, const float *samples, BlSpan span, BlChirp chirp,
                              double image_mhz)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    const double step_us = 1e6 / average->rate_hz;
    double tau_us = bl_average_time_us(average, range.first) - chirp.at_us, weights = 0, squares = 0;
    double complex phasor = chirp_phasor(chirp, tau_us);
    double complex turn = chirp_phasor(chirp, tau_us + step_us) * conj(phasor);
    const double complex quickening = cexp(I * 2 * G_PI * chirp.mhz_per_us * step_us * step_us);
    const double complex image_turn = cexp(I * 2 * G_PI * image_mhz * step_us);
    double complex image = 1;
    BlFit fit = {.terms = image_mhz > 0 ? 9 : 5};
    for (size_t i = range.first; i < range.end; i++) {
        const double weight = fade(span, chirp.at_us + tau_us), root = sqrt(fmax(weight, 0));
        const double c = root * creal(phasor), s = -root * cimag(phasor);
        const double image_c = root * creal(image), image_s = root * cimag(image);
        const double terms[] = {
            root, c, s, c * tau_us, s * tau_us, image_c, image_s, image_c * tau_us, image_s * tau_us};
        bl_fit_add(&fit, terms, root * samples[i]);
        image *= image_turn;
        weights += weight;
        squares += weight * weight;
        tau_us += step_us;
        phasor *= turn;
        turn *= quickening;
    }
    BlFitSolution solution;
    if (!bl_fit_solve(&fit, &solution))
        return (BlWave){NAN, NAN, NAN, NAN, NAN, NAN};
    const double *value = solution.coefficient, *variance = solution.variance;
    const double noise_mv = average->luma_noise_mv * sqrt(squares / weights);
    return (BlWave){.level_mv = value[0],
                    .wave_mv = value[1] + I * value[2],
                    .drift_mv_per_us = value[3] + I * value[4],
                    .wave_error_mv = noise_mv * sqrt(fmax(variance[1], variance[2])),
                    .drift_error_mv_per_us = noise_mv * sqrt(fmax(variance[3], variance[4])),
                    .residual_mv = sqrt(solution.residual / weights)};
}

BlTone bl_stretch_tone(const BlAverage *average, const float *samples, BlSpan span, double mhz,
                       double image_mhz)
{
    const double longest_step_mhz = 0.25 / bl_span_us(span);
    BlWave wave = {0};
    double step_mhz = INFINITY;
    for (int round = 0; round < 6 && fabs(step_mhz) > 1e-4; round++) {
        wave = bl_stretch_wave_beside(average, samples, span, (BlChirp){bl_span_centre_us(span), mhz, 0},
                                      image_mhz);
        step_mhz = cimag(wave.drift_mv_per_us / wave.wave_mv) / (2 * G_PI);
        mhz += CLAMP(step_mhz, -longest_step_mhz, longest_step_mhz);
    }
    const double noise_mhz = wave.drift_error_mv_per_us / cabs(wave.wave_mv) / (2 * G_PI);
    return (BlTone){.mhz = {mhz, hypot(noise_mhz, step_mhz)},
                    .amplitude_mv = {2 * cabs(wave.wave_mv), 2 * wave.wave_error_mv},
                    .residual_mv = wave.residual_mv};
}

BlTransform bl_stretch_transform(const BlAverage *average, const float *samples, BlSpan span, double level_mv,
                                 double mhz)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    const double step_us = 1e6 / average->rate_hz, centre_us = bl_span_centre_us(span);
    const double complex turn = cexp(-I * 2 * G_PI * mhz * step_us);
    double tau_us = bl_average_time_us(average, range.first) - centre_us;
    double complex phasor = step_us * cexp(-I * 2 * G_PI * mhz * tau_us);
    const double per_reach2 = pow(2 / bl_span_us(span), 2);
    BlTransform sum = {0};
    for (size_t i = range.first; i < range.end; i++) {
        const double bell = 1 - tau_us * tau_us * per_reach2;
        const double complex term = bell * bell * bell * (samples[i] - level_mv) * phasor;
        sum.mv_us += term;
        sum.mv_us2 += term * tau_us;
        tau_us += step_us;
        phasor *= turn;
    }
    return sum;
}

BlPeak bl_stretch_peak(const BlAverage *average, const float *samples, BlSpan span, int sign)
{
    const BlSampleRange range = bl_stretch_samples(average, span);
    if (range.first == range.end)
        return (BlPeak){NAN, NAN};
    size_t top = range.first;
    for (size_t i = range.first; i < range.end; i++)
        if ((float)sign * samples[i] > (float)sign * samples[top])
            top = i;
    double index = (double)top;
    for (int round = 0; round < 3; round++) {
        const double step = 0.5 / (1 << round);
        const double before = bl_interpolate(samples, average->count, index - step);
        const double after = bl_interpolate(samples, average->count, index + step);
        const double bend = 2 * bl_interpolate(samples, average->count, index) - before - after;
        if (sign * bend > 0)
            index += step * CLAMP((after - before) / (2 * bend), -1, 1);
    }
    return (BlPeak){bl_average_time_us(average, index), bl_interpolate(samples, average->count, index)};
}

BlSpan bl_stretch_width(const BlAverage *average, const float *samples, double centre_us, double reach_us,
                        double level_mv)
{
    const double centre = bl_average_index(average, centre_us), reach = reach_us * average->rate_hz / 1e6;
    return (BlSpan){
        bl_average_time_us(average, bl_crossing(samples, average->count, level_mv, centre, centre - reach)),
        bl_average_time_us(average, bl_crossing(samples, average->count, level_mv, centre, centre + reach))};
}
