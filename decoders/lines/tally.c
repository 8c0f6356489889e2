#include "lines/tally.h"

#include <math.h>

#define HORIZONTAL_US 12.0
/* NTSC's and PAL's lines differ by 0.7 %. */
#define SAME_PERIOD 0.003
#define SAME_HEIGHT 0.12
#define SAME_WIDTH_US 0.3
#define LEAST_HOP_US 0.008

static void start_colour(BlTally *tally, const BlTape *tape, const BlColour *colour)
{
    bl_carrier_init(&tally->carrier, tape, colour);
    tally->grid = bl_grid_make(tape, tally->shape, &tally->carrier);
    bl_groups_init(&tally->groups, &tally->grid);
    const double reach_us = fmax(HORIZONTAL_US, tally->shape.width / tape->per_us + 6);
    tally->horizontal = (BlSums){.count = MIN(tally->grid.count, bl_grid_index(&tally->grid, reach_us))};
    tally->cycles_per_line = colour->hz * tally->shape.period / tape->rate_hz;
    const BlStandard *standard = bl_identify(tally->system, tape->rate_hz / tally->shape.period, colour);
    tally->standard_cycles =
        standard->subcarrier_hz > 0 ? standard->subcarrier_hz / tally->system->line_hz : NAN;
}

static void stop_colour(BlTally *tally)
{
    bl_carrier_clear(&tally->carrier);
    bl_groups_clear(&tally->groups);
    bl_sums_clear(&tally->horizontal);
}

BlTally *bl_tally_new(const BlTape *tape, BlSyncShape shape, const BlSystem *system, const BlColour *colour)
{
    BlTally *tally = g_new0(BlTally, 1);
    tally->shape = shape;
    tally->inverted = tape->sign < 0;
    tally->system = system;
    start_colour(tally, tape, colour);
    tally->samples = bl_floats_new(tally->grid.count);
    return tally;
}

void bl_tally_free(BlTally *tally)
{
    if (!tally)
        return;
    stop_colour(tally);
    bl_history_clear(&tally->history);
    bl_floats_free(tally->samples);
    g_free(tally);
}

bool bl_tally_fits(const BlTally *tally, const BlTape *tape, BlSyncShape shape)
{
    return tally && tally->inverted == (tape->sign < 0) &&
           fabs(shape.period - tally->shape.period) < SAME_PERIOD * shape.period + 0.5 &&
           fabs(shape.height / tally->shape.height - 1) < SAME_HEIGHT &&
           fabs(shape.width - tally->shape.width) < SAME_WIDTH_US * tape->per_us + 1;
}

void bl_tally_gain_colour(BlTally *tally, const BlTape *tape, const BlColour *colour)
{
    stop_colour(tally);
    start_colour(tally, tape, colour);
    tally->carrier.missing = tally->lines;
}

static void note_join(BlTally *tally, const BlLine *line)
{
    if (line->join == BL_LINE_FOLLOWS)
        return;
    tally->steps += line->join == BL_LINE_STEPPED;
    tally->steps_in_vertical += line->join == BL_LINE_STEPPED && line->in_vertical;
    tally->dropouts += line->join == BL_LINE_RESUMED;
    tally->run_open = false;
}

static void note_edge(BlTally *tally, const BlLine *line, const BlRaster *raster)
{
    if (!tally->run_open) {
        tally->run_open = true;
        tally->run++;
        tally->run_index = line->index;
        tally->run_edge = line->edge.at;
        bl_trend_break(&tally->edges);
        bl_carrier_break(&tally->carrier);
    }
    const double lines = (double)(line->index - tally->run_index);
    bl_trend_add(&tally->edges, lines, line->edge.at - tally->run_edge - lines * tally->shape.period);
    bl_mean_add(&tally->height, line->edge.blanking - line->edge.tip);
    bl_mean_add(&tally->noise, raster->noise.mean);
    bl_mean_add(&tally->edge_variance, bl_raster_edge_variance(raster));
    bl_mean_add(&tally->start_variance, bl_raster_start_variance(raster));
    tally->lines++;
}

/* Takes the subcarrier back from this line's sync to that of line 1 of field 1. Half a turn does not
 * matter; in PAL a frame adds a quarter, and the kind of line tells which of the two frames this is. */
static void note_sch(BlTally *tally, const BlLine *line, const BlBurst *burst)
{
    if (line->number == 0 || isnan(tally->standard_cycles))
        return;
    const bool other_frame =
        tally->carrier.colour.alternates && (burst->v_sign > 0) != (line->number % 2 == 1);
    const double lines = line->number - 1 + other_frame * tally->system->lines;
    const double at_sync = burst->axis_rad + tally->carrier.radians * (line->edge.at - line->burst_at);
    const double turns = at_sync / G_PI - 2 * tally->standard_cycles * lines;
    tally->sch += cexp(2 * G_PI * I * (turns - floor(turns)));
    tally->sch_lines++;
}

/* Returns the subcarrier's cycles at the line's sync, since the run began. */
static double note_cycles(BlTally *tally, const BlLine *line, const BlBurst *burst)
{
    const BlCarrier *carrier = &tally->carrier;
    const double cycles =
        (burst->drift_rad + carrier->radians * (line->edge.at - tally->run_edge)) / (2 * G_PI);
    const double lines = (double)(line->index - tally->run_index);
    if (carrier->phases.count == 1)
        bl_trend_break(&tally->cycles);
    bl_trend_add(&tally->cycles, lines, cycles - lines * tally->cycles_per_line);
    return cycles;
}

static bool is_wanted(const BlLineSet *wanted, const BlLine *line)
{
    return wanted && (bl_lineset_has(wanted, line->number) || bl_lineset_count(wanted) == 0);
}

/* An asynchronous AD723 or AD725 latches sync to its own clock, so sync hops against a steady picture.
 * Where sync jitters at all, each picture is therefore lined up with those like it. */
static void follow_picture(BlTally *tally, const BlTallyInput *input, const BlBurst *burst, float noise,
                           BlGridLine *samples, BlSignature *signature)
{
    if (sqrt(bl_raster_jitter_variance(input->raster)) < LEAST_HOP_US * tally->grid.per_us)
        return;
    BlLine moved = *input->line;
    BlGridLine retaken = *samples;
    moved.start += bl_groups_lag(&tally->groups, samples, signature, noise);
    if (moved.start == input->line->start ||
        !bl_grid_take(&tally->grid, input->tape, &moved, burst, tally->grid.count, &retaken))
        return;
    *samples = retaken;
    bl_signature_take(&tally->groups.bins, samples, noise, signature);
    tally->pictures_moved++;
}

static void average(BlTally *tally, const BlTallyInput *input, const BlBurst *burst, BlLineRecord *record)
{
    const BlLine *line = input->line, *next = input->next;
    const BlGrid *grid = &tally->grid;
    /* If the next sync is late or missing, this line may be where it went wrong. */
    const bool sound =
        input->wanted && (!next || (next->join == BL_LINE_FOLLOWS && (next->ordinary || next->in_vertical)));
    BlGridLine samples = {.samples = tally->samples};
    if (!(sound && bl_grid_take(grid, input->tape, line, burst, grid->count, &samples)) &&
        !bl_grid_take(grid, input->tape, line, burst, tally->horizontal.count, &samples))
        return;
    const bool referenced = burst->usable || !grid->colour;
    if (referenced)
        bl_sums_add(&tally->horizontal, &samples);
    if (!sound || samples.count < grid->count)
        return;

    const BlBins *bins = &tally->groups.bins;
    const float noise = (float)sqrt(fmax(input->raster->noise.mean, tally->carrier.colour.noise));
    BlSignature signature;
    bl_signature_take(bins, &samples, noise, &signature);
    follow_picture(tally, input, burst, noise, &samples, &signature);
    const BlLook look = bl_signature_look(bins, &signature, noise);
    record->picture_mv = bl_signature_middle(bins, &signature);
    record->flat = look != BL_LOOKS_BUSY;
    record->active = bl_signature_active(bins, &signature, noise);
    if (referenced && is_wanted(input->wanted, line))
        bl_groups_add(&tally->groups, &samples, &signature, look, line, tally->spanned);
}

BlBurst bl_tally_add(BlTally *tally, const BlTallyInput *input)
{
    BlLine *line = input->line, *next = input->next;
    BlBurst burst = {.v_sign = 1};
    tally->spanned++;
    note_join(tally, line);
    if (!line->ordinary)
        return burst;
    note_edge(tally, line, input->raster);

    BlHistoryEntry entry = {.record = {.time_s = line->edge.at / input->tape->rate_hz,
                                       .run = tally->run,
                                       .number = line->number,
                                       .field_line = line->field_line,
                                       .blanking_mv = line->edge.blanking,
                                       .tip_mv = line->edge.tip,
                                       .picture_mv = NAN,
                                       .burst_mv = NAN},
                            .index = line->index,
                            .drift_rad = NAN,
                            .cycles = NAN};
    if (tally->grid.colour)
        burst = bl_carrier_track(&tally->carrier, input->tape, line,
                                 next && next->ordinary && next->join == BL_LINE_FOLLOWS ? next : NULL);
    if (burst.usable) {
        note_sch(tally, line, &burst);
        entry.record.burst_mv = 2 * cabsf(line->burst);
        entry.drift_rad = burst.drift_rad;
        entry.cycles = note_cycles(tally, line, &burst);
    }
    average(tally, input, &burst, &entry.record);
    bl_history_add(&tally->history, &entry);
    return burst;
}

double bl_tally_fields(const BlTally *tally)
{
    if (!tally)
        return 0;
    const double length = tally->fields.last_length;
    return (double)tally->spanned / (length > 0 ? length : tally->system->lines / 2.0);
}
