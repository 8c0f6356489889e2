#include "dsp/probe.h"

#include <glib.h>
#include <math.h>

BlProbe bl_probe_make(size_t length, double radians)
{
    const size_t count = (length + BL_KERNEL_PAD - 1) / BL_KERNEL_PAD * BL_KERNEL_PAD;
    const BlProbe probe = {count, bl_floats_new(count), bl_floats_new(count), bl_floats_new(count)};
    double cosine_sum = 0;
    for (size_t i = 0; i < length; i++) {
        const double t = (double)i - (double)(length - 1) / 2;
        const double weight = (1 + cos(2 * G_PI * t / (double)(length + 1))) / (double)(length + 1);
        probe.plain[i] = (float)weight;
        probe.cosine[i] = (float)(2 * weight * cos(radians * t));
        probe.sine[i] = (float)(2 * weight * sin(radians * t));
        cosine_sum += probe.cosine[i];
    }
    /* So that no DC level, however large, reads as a tone. */
    for (size_t i = 0; i < length; i++)
        probe.cosine[i] -= (float)(cosine_sum * probe.plain[i]);
    return probe;
}

void bl_probe_clear(BlProbe *probe)
{
    bl_floats_free(probe->plain);
    bl_floats_free(probe->cosine);
    bl_floats_free(probe->sine);
    *probe = (BlProbe){0};
}

double bl_probe_noise_gain(const BlProbe *probe)
{
    double sum = 0;
    for (size_t i = 0; i < probe->count; i++)
        sum += (double)probe->plain[i] * probe->plain[i];
    return sum;
}

BlMoments bl_probe_read(const BlProbe *probe, const float *x)
{
    BlMoments moments;
    bl_kernels()->moments(x, probe, 0, &moments, 1);
    return moments;
}
