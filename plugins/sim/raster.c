#include "raster.h"

/* Half lines of a vertical sync that has no equalising pulses. */
#define PLAIN_VERTICAL_HALF_LINES 6

/* A half line is a pulse and the rest. */
static void half_line_pins(const SimRaster *raster, int64_t half_line, SimPins pins[2])
{
    const BlSystem *system = raster->system;
    const int field = raster->field_half_lines, group = system->vertical_pulses;
    const int64_t place = (half_line + field - 2 * (system->first_broad_line - 1)) % field;
    const bool starts_line = half_line % 2 == 0, in_vertical = place < PLAIN_VERTICAL_HALF_LINES;
    const double half_us = 0.5e6 / raster->line_hz, start_us = starts_line ? 0 : half_us;
    double pulse_us = starts_line ? raster->sync_us : 0;
    if (raster->vertical == SIM_VERTICAL_STANDARD && place < group)
        pulse_us = half_us - system->serration_us;
    else if (raster->vertical == SIM_VERTICAL_STANDARD && (place < 2 * group || place >= field - group))
        pulse_us = system->equaliser_us;

    const bool held_low = raster->vertical == SIM_VERTICAL_UNSERRATED && in_vertical;
    if (raster->vertical == SIM_VERTICAL_XNOR) {
        pins[0] = (SimPins){start_us, pulse_us > 0, in_vertical};
        pins[1] = (SimPins){start_us + pulse_us, false, in_vertical};
    } else {
        pins[0] = (SimPins){start_us, !held_low && pulse_us == 0, true};
        pins[1] = (SimPins){start_us + pulse_us, !held_low, true};
    }
}

void sim_raster_pins(const SimRaster *raster, int64_t line, SimPins pins[SIM_PINS_PER_LINE])
{
    half_line_pins(raster, 2 * line, pins);
    half_line_pins(raster, 2 * line + 1, pins + 2);
}

double sim_raster_depth(const SimRaster *raster, int64_t line)
{
    const BlSystem *system = raster->system;
    /* In half lines. The blanking starts with the equalising pulses, which in 625 lines precede line 1. */
    const int early = system->vertical_pulses - 2 * (system->first_broad_line - 1);
    const int top = 2 * system->blanked_lines - early, last = raster->field_half_lines - early - 2;
    const int64_t place = 2 * line % raster->field_half_lines;
    return place <= last ? (double)(place - top) / (last - top + 1) : -1;
}
