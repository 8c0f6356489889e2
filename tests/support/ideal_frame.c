#include "support/ideal_frame.h"

#include <math.h>

static BlFrameLine ideal_line(const Synth *synth, int line)
{
    const int length = (int)lround(2 * synth->field_lines),
              number = line % (length % 2 ? length : length / 2) + 1;
    const double in_field = fmod(line + 3, synth->field_lines);
    return (BlFrameLine){
        .start = (line - synth->start_line) * synth->rate_hz / synth->line_hz,
        .number = number,
        .field = number > (length + 1) / 2 ? 2 : 1,
        .blanking_mv = (float)synth->offset_mv,
        .has_burst = synth->burst_mv > 0 && in_field >= 12,
        .v_sign = synth->alternates && line % 2 != 0 ? -1 : 1,
        .carrier_rad =
            2 * G_PI * fmod(synth->subcarrier_hz * line / synth->line_hz + synth->sch_deg / 360, 1),
    };
}

Ideal *ideal_new(BlStandardId standard, const Synth *synth)
{
    const int first = (int)ceil(synth->start_line + 0.05), end = (int)floor(synth->start_line + synth->lines);
    BlFrame *frame = g_new(BlFrame, 1);
    *frame = (BlFrame){
        .rate_hz = synth->rate_hz,
        .subcarrier_hz = synth->burst_mv > 0 ? synth->subcarrier_hz : 0,
        .line_samples = synth->rate_hz / synth->line_hz,
        .count = synth_count(synth),
        .samples_mv = synth_render(synth),
        .line_count = (size_t)MIN(end - first, lround(2 * synth->field_lines)),
    };
    frame->lines = g_new(BlFrameLine, frame->line_count);
    for (size_t i = 0; i < frame->line_count; i++)
        frame->lines[i] = ideal_line(synth, first + (int)i);

    Ideal *ideal = g_new0(Ideal, 1);
    ideal->observation.frame = frame;
    ideal->observation.raster.field_lines.value = synth->field_lines;
    ideal->observation.signal = (BlSignal){
        .standard = bl_standard(standard),
        .system = synth->system,
        .scan = synth->field_lines == floor(synth->field_lines) ? BL_SCAN_PROGRESSIVE : BL_SCAN_INTERLACED,
        .calibrated = true,
        .has_burst = synth->burst_mv > 0,
        .burst_alternates = synth->alternates,
    };
    return ideal;
}

Ideal *ideal_of_line(BlStandardId standard, const SynthLine *picture, double rate_hz)
{
    Synth synth = synth_standard(standard);
    synth.rate_hz = rate_hz;
    synth.offset_mv = 430;
    synth.sch_deg = 25;
    synth.bands[0] = picture;
    return ideal_new(standard, &synth);
}

void ideal_free(Ideal *ideal)
{
    bl_frame_free(ideal->observation.frame);
    g_free(ideal);
}
