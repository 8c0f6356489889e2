#include "lines/observe.h"

#include <math.h>

#include "lines/layout.h"
#include "lines/separate.h"

#define MOST_GROUPS 40
/* A live display forgets a pattern that has not been seen for this many fields. */
#define STALE_FIELDS 4.5
#define ENDED_FIELDS 2.1
#define LEAST_PATTERN_LINES 100
/* How well the noise on a sync tip stands for that on its edge, as a share of the variance. */
#define NOISE_MODEL_ERROR 0.12
/* What interpolation adds to an edge's time, in samples. */
#define EDGE_METHOD_ERROR 0.004
/* A subcarrier is locked if it gains less than this on the line rate over the whole capture. */
#define LOCKED_CYCLES 0.02
#define MOST_JUMPS 0.2 /* of the bursts: with more, there is no one frequency */

static const BlEstimate UNSEEN = {NAN, NAN};

double bl_tally_rough_scale(const BlTally *tally, bool calibrated)
{
    return calibrated ? 1
                      : tally->system->sync_mv / (tally->lines ? tally->height.mean : tally->shape.height);
}

static void describe_raster(const BlTally *tally, const BlObserving *observing, BlObservation *observation)
{
    const BlTrendFit fit = bl_trend_fit(&tally->edges);
    const double period = tally->shape.period + fit.slope, rate_hz = tally->grid.rate_hz, ns = 1e9 / rate_hz;
    /* A logic analyser rounds each edge to a sample. */
    const double step = rate_hz / observation->capture_rate_hz;
    const double noise = observing->logic ? step * step / 12 : tally->edge_variance.mean;
    const double model_error =
        noise * hypot(observing->logic ? 0.2 : NOISE_MODEL_ERROR, sqrt(0.4 / fit.degrees));
    const double least_error = sqrt(noise / fmax(tally->edges.done_xx + tally->edges.xx, 1));

    BlRasterFacts *raster = &observation->raster;
    raster->line_hz =
        (BlEstimate){rate_hz / period, rate_hz * fmax(fit.slope_error, least_error) / (period * period)};
    raster->jitter_ns2 = (BlEstimate){(fit.variance - noise) * ns * ns,
                                      (hypot(fmax(fit.variance, noise) * sqrt(2 / fit.degrees), model_error) +
                                       EDGE_METHOD_ERROR * EDGE_METHOD_ERROR) *
                                          ns * ns};
    raster->edge_noise_ns = hypot(sqrt(noise), EDGE_METHOD_ERROR) * ns;
    raster->picture_slips = 20 * tally->pictures_moved > tally->lines;
    bl_fields_describe(&tally->fields, raster->edge_noise_ns / 1e3, observation);
}

static void describe_signal(const BlTally *tally, const BlObserving *observing, BlObservation *observation)
{
    BlSignal *signal = &observation->signal;
    const double line_hz = tally->grid.rate_hz / tally->shape.period;
    const BlCarrier *carrier = &tally->carrier;
    const double field_lines = observation->raster.field_lines.value;
    signal->system = isnan(field_lines) ? tally->system : bl_nearest_system(line_hz, field_lines);
    signal->standard = bl_identify(signal->system, line_hz, &carrier->colour);
    signal->logic = observing->logic;
    signal->calibrated = observing->calibrated;
    signal->inverted = tally->inverted;
    signal->has_burst = carrier->colour.present;
    signal->burst_alternates = carrier->colour.alternates;
    signal->lines = tally->lines;
    signal->fields = (uint64_t)(bl_tally_fields(tally) + 1e-6);
    signal->records = tally->records;
    signal->dropouts = tally->dropouts;
    signal->bursts_missing = carrier->missing;

    /* A step in most vertical intervals is the source's habit, not the digitiser's fault. */
    const bool habit = tally->steps_in_vertical >= 2 && 2 * tally->steps_in_vertical >= signal->fields;
    const uint64_t irregular = bl_fields_irregular(&tally->fields);
    signal->gaps = tally->steps - (habit ? tally->steps_in_vertical : 0) + irregular;
    /* Losing whole lines leaves sync in step, and makes the burst jump. */
    signal->phase_jumps = irregular > 0 ? 0 : carrier->jumps;
}

/* Returns the cycles a line that the subcarrier is locked to, or is nearest to being. */
static double describe_lock(const BlTally *tally, BlObservation *observation)
{
    const BlTrendFit fit = bl_trend_fit(&tally->cycles);
    const double cycles = tally->cycles_per_line + fit.slope, line_hz = observation->raster.line_hz.value;
    const double run_lines = fmax(1, tally->cycles.points / tally->cycles.runs);
    const double allowed = fmax(3.5 * fit.slope_error, LOCKED_CYCLES / run_lines);
    /* Consoles lock at other simple ratios: 227 1/3, 228, 284. */
    const double simple = round(12 * cycles) / 12;
    const bool standard = fabs(cycles - tally->standard_cycles) <= allowed;
    const bool locked = standard || (fabs(cycles - simple) <= allowed && allowed < 1e-3);
    const double ratio =
        !standard && (locked || isnan(tally->standard_cycles)) ? simple : tally->standard_cycles;
    observation->signal.subcarrier_locked = locked;
    observation->burst.on_standard_ratio = standard;
    observation->burst.slip_hz = (BlEstimate){(cycles - ratio) * line_hz, fit.slope_error * line_hz};
    return ratio;
}

static BlEstimate describe_sch(const BlTally *tally, const BlObservation *observation, double origin_us)
{
    const double frame_quarters = 4 * tally->standard_cycles * tally->system->lines;
    const double steady = cabs(tally->sch) / tally->sch_lines;
    if (!observation->burst.on_standard_ratio || !(steady > 0.5) ||
        fabs(remainder(frame_quarters, 1)) > 1e-3 ||
        (tally->carrier.colour.alternates && observation->signal.scan == BL_SCAN_PROGRESSIVE))
        return UNSEEN;
    const double degrees = carg(tally->sch) * 90 / G_PI + 360e-6 * tally->carrier.colour.hz * origin_us;
    const double scatter_rad = sqrt(fmax(0, 1 - pow(steady, 4)) / (2 * steady * steady)) / 2;
    return (BlEstimate){remainder(degrees, 180), scatter_rad * 180 / G_PI / sqrt(tally->sch_lines)};
}

static BlEstimate mean_of(const BlMean *mean, double factor)
{
    return mean->count > 1
               ? (BlEstimate){mean->mean * factor, sqrt(bl_mean_variance(mean) / mean->count) * factor}
               : UNSEEN;
}

/* Fills what the averages need to know of the subcarrier, too. */
static void describe_frequency(const BlTally *tally, BlBurstFacts *burst, BlSeparation *how)
{
    const BlCarrier *carrier = &tally->carrier;
    const BlTrendFit fit = bl_trend_fit(&carrier->phases);
    const double to_hz = tally->grid.rate_hz / (2 * G_PI);
    how->phase_variance = fmin(bl_carrier_phase_variance(carrier), 0.25);
    how->subcarrier_hz = carrier->colour.hz;
    burst->phase_noise_deg = sqrt(how->phase_variance) * 180 / G_PI;
    burst->doubt_hz = carrier->colour.doubt_hz;
    burst->swing_deg = mean_of(&carrier->swing, 180 / G_PI);
    if (isnan(fit.slope) || (double)carrier->jumps > MOST_JUMPS * (double)carrier->bursts)
        return;
    how->subcarrier_hz += fit.slope * to_hz;
    how->wanders = fit.degrees > 50 && fit.variance > 6 * fit.step_variance;
    how->wander_variance = how->wanders ? CLAMP(2 * (fit.step_variance - how->phase_variance), 0, 0.25) : 0;
    const double least_error = sqrt(how->phase_variance / (carrier->phases.done_xx + carrier->phases.xx));
    burst->frequency_hz = (BlEstimate){how->subcarrier_hz, fmax(fit.slope_error, least_error) * to_hz};
    if (carrier->highest_hz > carrier->lowest_hz)
        burst->spread_hz = (BlEstimate){carrier->highest_hz - carrier->lowest_hz, carrier->field_error_hz};
}

static BlLayout rough_layout(const BlTally *tally)
{
    const double per_us = tally->grid.per_us, width_us = tally->shape.width / per_us;
    const BlColour *colour = &tally->carrier.colour;
    BlLayout layout = {.sync_end_us = width_us,
                       .tip_from_us = 0.15 * width_us,
                       .tip_to_us = 0.88 * width_us,
                       .burst_from_us = colour->present ? colour->from / per_us : NAN,
                       .burst_to_us = colour->present ? colour->to / per_us : NAN};
    bl_back_porch_us(tally->shape.period / per_us, width_us, &layout.porch_from_us, &layout.porch_to_us);
    return layout;
}

/* Finds the origin of time and, without calibration, the scale; then averages again with them. */
static void describe_horizontal(const BlTally *tally, BlSeparation *how, BlObservation *observation)
{
    const BlLayout rough = rough_layout(tally);
    how->porch_from_us = rough.porch_from_us;
    how->porch_to_us = rough.porch_to_us;
    BlAverage *first = bl_separate(&tally->horizontal, how);
    const BlLayoutFit fit = bl_layout_fit(first, &rough);
    bl_average_free(first);
    how->origin_us = fit.sync_start_us;
    if (!observation->signal.calibrated && fit.height_mv > 0)
        how->scale *= observation->signal.system->sync_mv / fit.height_mv;
    observation->layout = fit.layout;
    observation->horizontal = bl_separate(&tally->horizontal, how);
}

static void describe_groups(const BlTally *tally, const BlSeparation *how, bool follow,
                            BlObservation *observation)
{
    const double field_lines = (double)tally->spanned / bl_tally_fields(tally);
    const uint64_t since =
        follow ? (uint64_t)fmax(0, (double)tally->spanned - STALE_FIELDS * field_lines) : 0;
    const BlLineGroup *groups[MOST_GROUPS];
    observation->group_count = bl_groups_list(&tally->groups, since, groups, MOST_GROUPS);
    observation->groups = g_new(BlAverage *, observation->group_count);
    for (size_t i = 0; i < observation->group_count; i++) {
        BlAverage *average = observation->groups[i] = bl_separate(&groups[i]->sums, how);
        average->where = groups[i]->where;
        average->first_seen = groups[i]->first_seen;
        average->last_seen = groups[i]->last_seen;
        /* Separate records may each show another part of one picture. */
        observation->signal.picture_changed |=
            tally->records == 1 && average->lines >= LEAST_PATTERN_LINES &&
            (double)(tally->spanned - groups[i]->last_seen) > ENDED_FIELDS * field_lines;
        bl_noise_finish(&groups[i]->noise, &groups[i]->sums, &tally->groups.gate, &tally->groups.bins,
                        average);
        for (size_t bin = 0; bin < average->noise.count; bin++) {
            const double gain = how->scale * bl_separation_gain(how, (double)bin * average->noise.step_hz);
            average->noise.density[bin] *= gain * gain;
        }
    }
}

BlObservation *bl_tally_observe(const BlTally *tally, const BlObserving *observing)
{
    BlObservation *observation = g_new0(BlObservation, 1);
    observation->capture_rate_hz = observing->capture_rate_hz;
    observation->wanted_lines = observing->options->lines;
    describe_raster(tally, observing, observation);
    describe_signal(tally, observing, observation);

    const bool colour = tally->grid.colour;
    const double chroma_noise = colour ? bl_carrier_noise(&tally->carrier) : 0;
    BlSeparation how = {
        .grid = &tally->grid,
        .correction = &observing->options->correction,
        .scale = bl_tally_rough_scale(tally, observing->calibrated),
        .luma_noise = sqrt(fmax(tally->noise.mean, chroma_noise)),
        .chroma_noise = sqrt(fmax(chroma_noise, tally->carrier.scatter.count < 32 ? tally->noise.mean : 0)),
        .timing_noise_ns = sqrt(tally->start_variance.mean) * 1e9 / tally->grid.rate_hz};
    BlBurstFacts *burst = &observation->burst;
    burst->frequency_hz = burst->swing_deg = burst->sch_deg = burst->slip_hz = burst->spread_hz = UNSEEN;
    double cycles_per_line = NAN;
    if (colour) {
        describe_frequency(tally, burst, &how);
        cycles_per_line = isnan(burst->frequency_hz.value) ? NAN : describe_lock(tally, observation);
    }
    describe_horizontal(tally, &how, observation);
    burst->sch_deg = describe_sch(tally, observation, how.origin_us);
    const BlEstimate along = mean_of(&tally->carrier.on_luma[0], 2 * how.scale);
    const BlEstimate across = mean_of(&tally->carrier.on_luma[1], 2 * how.scale);
    burst->on_luma_mv = (BlEstimate){hypot(along.value, across.value), hypot(along.error, across.error)};
    describe_groups(tally, &how, observing->options->follow, observation);
    bl_history_describe(&tally->history, how.scale, cycles_per_line, observation);
    return observation;
}
