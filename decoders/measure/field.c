/* The field: its length and rate, the pulses of its vertical sync, and the lines left blank around them. */
#include <math.h>

#include "dsp/trend.h"
#include "measure/timing.h"

/* Test lines come in ones and twos; this many together are the picture. */
#define PICTURE_RUN 6
#define WIDTH_METHOD_US 0.004

static const BlQuantity LINES = {"field.lines", "Lines per field", BL_UNIT_LINES, BL_GROUP_VERTICAL};
static const BlQuantity FREQUENCY = {"field.frequency", "Field frequency", BL_UNIT_HZ, BL_GROUP_VERTICAL};
static const BlQuantity SYNC_LINES = {"vertical.sync_lines", "Vertical sync length", BL_UNIT_LINES,
                                      BL_GROUP_VERTICAL};
static const BlQuantity PRE = {"vertical.pre_equalisers", "Pre-equalising pulses", BL_UNIT_NONE,
                               BL_GROUP_VERTICAL};
static const BlQuantity BROAD = {"vertical.broad_pulses", "Broad pulses", BL_UNIT_NONE, BL_GROUP_VERTICAL};
static const BlQuantity POST = {"vertical.post_equalisers", "Post-equalising pulses", BL_UNIT_NONE,
                                BL_GROUP_VERTICAL};
static const BlQuantity EQUALISER_WIDTH = {"vertical.equaliser_width", "Equalising pulse width", BL_UNIT_US,
                                           BL_GROUP_VERTICAL};
static const BlQuantity SERRATION_WIDTH = {"vertical.serration_width", "Serration width", BL_UNIT_US,
                                           BL_GROUP_VERTICAL};
static const BlQuantity BROAD_WIDTH = {"vertical.broad_width", "Broad pulse width", BL_UNIT_US,
                                       BL_GROUP_VERTICAL};
static const BlQuantity BLANKING = {"vertical.blanking", "Lines without picture", BL_UNIT_LINES,
                                    BL_GROUP_VERTICAL};

static const char NO_FIELD[] = "the record does not span a whole field; capture 45 ms or more";
static const char NO_VERTICAL[] = "the record holds no whole vertical sync; capture 25 ms or more";

static void set(BlResult *result, const BlQuantity *quantity, BlEstimate estimate, double method,
                double nominal, const char *if_absent)
{
    bl_reading_set(result, quantity,
                   (BlReading){estimate, method, nominal, isnan(estimate.value) ? if_absent : NULL});
}

static void measure_pulses(const BlObservation *observation, BlResult *result)
{
    const BlRasterFacts *raster = &observation->raster;
    const BlSystem *system = observation->signal.system;
    const bool seen = observation->signal.vertical != BL_VERTICAL_UNSEEN;
    const double broad_us = 0.5e6 / system->line_hz - system->serration_us;
    const double sync_lines = system->vertical_pulses / 2.0 - system->serration_us * 1e-6 * system->line_hz;
    /* Edges are read on single pulses, so coarse sampling does not average out of them. */
    const double method_us =
        WIDTH_METHOD_US + (observation->signal.logic ? 0.3e6 : 0.03e6) / observation->capture_rate_hz;
    set(result, &SYNC_LINES, raster->vertical_sync_lines, 0.001 + method_us / 64, sync_lines, NO_VERTICAL);
    set(result, &PRE, raster->pre_equalisers, 0, system->vertical_pulses, NO_VERTICAL);
    set(result, &BROAD, raster->broad_pulses, 0, system->vertical_pulses, NO_VERTICAL);
    set(result, &POST, raster->post_equalisers, 0, system->vertical_pulses, NO_VERTICAL);
    set(result, &EQUALISER_WIDTH, raster->equaliser_us, method_us, system->equaliser_us,
        seen ? "the vertical sync has no equalising pulses" : NO_VERTICAL);
    set(result, &SERRATION_WIDTH, raster->serration_us, method_us, system->serration_us,
        seen ? "the vertical sync has no serrations" : NO_VERTICAL);
    set(result, &BROAD_WIDTH, raster->broad_us, method_us, broad_us, NO_VERTICAL);
}

/* The lines between the end of one field's picture and the start of the next's. */
static BlEstimate blank_lines(const BlObservation *observation)
{
    const BlLineRecord *records = observation->history, *picture_end = NULL;
    BlMean lines = {0};
    size_t run = 0;
    for (size_t i = 0; i < observation->history_count; i++) {
        const bool follows =
            i > 0 && bl_history_step_ms(observation, &records[i]) * observation->raster.line_hz.value < 1500;
        run = !records[i].active ? 0 : follows ? run + 1 : 1;
        if (run < PICTURE_RUN)
            continue;
        const BlLineRecord *start = &records[i + 1 - PICTURE_RUN];
        if (run == PICTURE_RUN && picture_end && picture_end->run == start->run &&
            start->field_line < picture_end->field_line)
            bl_mean_add(&lines,
                        round((start->time_s - picture_end->time_s) * observation->raster.line_hz.value) - 1);
        picture_end = &records[i];
    }
    /* Interlaced fields differ by a line, or by the half lines at their ends. */
    const double error = observation->signal.scan == BL_SCAN_PROGRESSIVE ? 0 : 0.5 / BL_COVERAGE;
    return (BlEstimate){lines.count > 0 ? lines.mean : NAN,
                        fmax(error, sqrt(bl_mean_variance(&lines) / lines.count))};
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlRasterFacts *raster = &observation->raster;
    const BlSystem *system = observation->signal.system;
    const bool progressive = observation->signal.scan == BL_SCAN_PROGRESSIVE;
    set(result, &LINES, raster->field_lines, 0, progressive ? NAN : system->lines / 2.0, NO_FIELD);
    set(result, &FREQUENCY, bl_estimate_ratio(raster->line_hz, raster->field_lines), 1e-6,
        2 * system->line_hz / system->lines, NO_FIELD);
    measure_pulses(observation, result);
    set(result, &BLANKING, blank_lines(observation), 0, system->blanked_lines,
        observation->signal.logic
            ? bl_reason_logic(observation)
            : "needs a picture above black on both sides of a vertical sync; show colour bars");
}

const BlModule bl_module_field = {"field", measure};
