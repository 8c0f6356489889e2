/* The encoder's logic inputs, where the user has named their channels: sync widths, glitches, clock. */
#include <math.h>

#include "measure/timing.h"

static const BlQuantity H_WIDTH = {"hsync.width", "HSYNC width", BL_UNIT_US, BL_GROUP_LOGIC};
static const BlQuantity H_GLITCHES = {"hsync.glitches", "HSYNC glitches", BL_UNIT_NONE, BL_GROUP_LOGIC};
static const BlQuantity V_WIDTH = {"vsync.width", "VSYNC width", BL_UNIT_US, BL_GROUP_LOGIC};
static const BlQuantity V_GLITCHES = {"vsync.glitches", "VSYNC glitches", BL_UNIT_NONE, BL_GROUP_LOGIC};
static const BlQuantity CLOCK = {"clock.frequency", "Clock frequency", BL_UNIT_HZ, BL_GROUP_LOGIC};

static void measure_input(BlResult *result, const BlLogicInput *input, const BlQuantity *width,
                          const BlQuantity *glitches)
{
    if (!input->present)
        return;
    const char *absent = isnan(input->width_us.value) ? "the channel has no whole pulse in the record" : NULL;
    BlMeasurement *measurement = bl_reading_set(result, width, (BlReading){input->width_us, 0, NAN, absent});
    if (!absent)
        measurement->note = input->active_high ? "active high" : "active low";
    bl_result_set(result, glitches, (double)input->glitches, 0);
}

/* The subcarrier, or four times it, of the nearest standard that an AD72x makes. */
static double nominal_clock_hz(double hz)
{
    double nearest = NAN, off = 0.01;
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++) {
        const double nominal = bl_standard(id)->subcarrier_hz * (hz > 8e6 ? 4 : 1);
        if (fabs(nominal / hz - 1) < off) {
            off = fabs(nominal / hz - 1);
            nearest = nominal;
        }
    }
    return nearest;
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlLogicFacts *logic = &observation->logic;
    measure_input(result, &logic->hsync, &H_WIDTH, &H_GLITCHES);
    measure_input(result, &logic->vsync, &V_WIDTH, &V_GLITCHES);
    if (!logic->has_clock)
        return;
    const char *absent = isnan(logic->clock_hz.value)
                             ? "the clock is stopped, uneven or too fast to count; sample at 2.5 times its "
                               "frequency or more"
                             : NULL;
    bl_reading_set(result, &CLOCK,
                   (BlReading){logic->clock_hz, 0, nominal_clock_hz(logic->clock_hz.value), absent});
}

const BlModule bl_module_logic_inputs = {"logic", measure};
