#include "support/synth_line.h"

#include <glib.h>
#include <math.h>

#define DEFAULT_EDGE_NS 200
/* erf is ±0.8 at ± half of this. */
#define ERF_10_TO_90 1.8123876

void synth_add(SynthLine *line, SynthElement element)
{
    g_assert(line->count < SYNTH_MAX_ELEMENTS);
    line->elements[line->count++] = element;
}

double synth_edge(double t_us, double at_us, double edge_ns)
{
    const double x = (t_us - at_us) * 1e3 / edge_ns * ERF_10_TO_90;
    return fabs(x) > 4 ? x > 0 : (1 + erf(x)) / 2;
}

static double envelope(const SynthElement *element, double t_us)
{
    if (element->form == SYNTH_PULSE) {
        const double x =
            (t_us - (element->from_us + element->to_us) / 2) / (element->to_us - element->from_us);
        return fabs(x) < 1 ? (1 + cos(G_PI * x)) / 2 : 0;
    }
    const double edge_ns = element->edge_ns > 0 ? element->edge_ns : DEFAULT_EDGE_NS;
    return synth_edge(t_us, element->from_us, edge_ns) - synth_edge(t_us, element->to_us, edge_ns);
}

static double luma(const SynthElement *element, double t_us)
{
    const double since_us = t_us - element->from_us, share = since_us / (element->to_us - element->from_us);
    if (element->form != SYNTH_WAVE)
        return element->luma_mv + element->rise_mv * share;
    const double swept_mhz = element->end_mhz > 0 ? (element->end_mhz - element->mhz) * share : 0;
    return element->luma_mv / 2 * sin(2 * G_PI * (element->mhz + swept_mhz / 2) * since_us);
}

SynthPoint synth_point(const SynthLine *line, double t_us)
{
    SynthPoint point = line->paint ? line->paint(t_us, line->data) : (SynthPoint){0};
    for (size_t i = 0; i < line->count; i++) {
        const SynthElement *element = &line->elements[i];
        const double weight = envelope(element, t_us);
        if (weight == 0)
            continue;
        point.luma_mv += weight * luma(element, t_us);
        point.turn_deg += weight * element->turn_deg;
        if (element->chroma_mv != 0)
            point.chroma_mv += weight * element->chroma_mv / 2 * cexp(I * element->chroma_deg * G_PI / 180);
    }
    return point;
}

SynthLine synth_flat(double luma_mv)
{
    return (SynthLine){
        .count = 1,
        .elements = {{.from_us = SYNTH_PICTURE_FROM_US, .to_us = SYNTH_PICTURE_TO_US, .luma_mv = luma_mv}}};
}

SynthLine synth_bars(const BlSystem *system, double amplitude)
{
    const double width_us = (SYNTH_PICTURE_TO_US - SYNTH_PICTURE_FROM_US) / BL_BAR_COUNT;
    SynthLine line = {0};
    for (int i = 0; i < BL_BAR_COUNT; i++) {
        const double full_mv = system->white_mv * (i == 0 ? 1 : amplitude);
        const BlYuv yuv = bl_yuv(bl_bars[i].red, bl_bars[i].green, bl_bars[i].blue);
        synth_add(&line, (SynthElement){.from_us = SYNTH_PICTURE_FROM_US + i * width_us,
                                        .to_us = SYNTH_PICTURE_FROM_US + (i + 1) * width_us,
                                        .edge_ns = 300,
                                        .luma_mv = full_mv * yuv.y,
                                        .chroma_mv = 2 * full_mv * hypot(yuv.u, yuv.v),
                                        .chroma_deg = fmod(atan2(yuv.v, yuv.u) * 180 / G_PI + 360, 360)});
    }
    return line;
}
