#include "measure/baseline_fit.h"

#include <math.h>

#include "dsp/fit.h"
#include "dsp/minimise.h"

#define HARMONICS 3
#define MAINS_REACH_HZ 1.2
#define SHORTEST_TAU_S 1e-4
#define TAU_OCTAVES 11
#define SEARCH_LINES 700
/* The share of a line that the picture fills, and that a broad pulse adds to its sync. */
#define ACTIVE_SHARE 0.81
/* Each line's mean level is known only from its middle. */
#define SAG_MODEL_ERROR 0.12
#define SAG_LEFT_AS_HUM 0.003
/* What the model misses repeats each field, so most of it may lie in the hum's own terms. */
#define HUM_MISSES 2
#define SAG_MISSES 16
#define LONGEST_VERTICAL_LINES 20
/* Keeps a term that is all zeros, as the picture of a black field is, from making the fit singular. */
#define RIDGE 1e-4

enum { STEADY, SETTLING, SAG, LOAD, FIRST_HUM, TERMS = FIRST_HUM + 2 * HARMONICS };
/* Two more terms let the hum drift in phase, so that a time constant can be sought before its frequency. */
enum { DRIFTING_TERMS = TERMS + 2 };

typedef struct {
    const BlLineRecord *lines;
    size_t count, stride;
    double line_s, field_s, sync_mv, broad_lines;
    double tau_s, mains_hz;
    double *charge_mv; /* the capacitor's, at each line's back porch, under tau_s */
} Model;

static double elapsed_s(const Model *model, size_t line)
{
    return model->lines[line].time_s - model->lines[0].time_s;
}

static double picture_mv(const BlLineRecord *line)
{
    return isnan(line->picture_mv) ? 0 : line->picture_mv;
}

static void run_capacitor(Model *model, double start_mv)
{
    const double kept = exp(-model->line_s / model->tau_s);
    double charge_mv = model->charge_mv[0] = start_mv;
    for (size_t i = 1; i < model->count; i++) {
        const BlLineRecord *line = &model->lines[i];
        charge_mv = kept * charge_mv + (1 - kept) * ACTIVE_SHARE * picture_mv(line - 1);
        const double gap_s = line->time_s - line[-1].time_s - model->line_s;
        if (gap_s > model->line_s / 4) {
            charge_mv *= exp(-gap_s / model->tau_s);
            const double since_s = line->field_line * model->line_s;
            const double since_end_s = fmax(0, since_s - model->broad_lines * model->line_s);
            if (line->field_line < LONGEST_VERTICAL_LINES)
                charge_mv -= ACTIVE_SHARE * model->sync_mv *
                             (exp(-since_end_s / model->tau_s) - exp(-since_s / model->tau_s));
        }
        model->charge_mv[i] = charge_mv;
    }
}

/* The capacitor starts with the charge that it has again one field later. */
static void set_time_constant(Model *model, double tau_s)
{
    model->tau_s = tau_s;
    run_capacitor(model, 0);
    size_t later = 1;
    while (later + 1 < model->count && elapsed_s(model, later) < model->field_s - model->line_s / 4)
        later++;
    run_capacitor(model, model->charge_mv[later] / -expm1(-elapsed_s(model, later) / tau_s));
}

static void terms_at(const Model *model, size_t line, double terms[DRIFTING_TERMS])
{
    const double t_s = elapsed_s(model, line);
    terms[STEADY] = 1;
    terms[SETTLING] = expm1(-t_s / model->tau_s);
    terms[SAG] = model->charge_mv[0] - model->charge_mv[line];
    /* A supply that dips under a bright picture. The line's own level shares the back porch's noise. */
    terms[LOAD] = picture_mv(&model->lines[line > 0 ? line - 1 : 1]);
    const double complex mains = cexp(2 * G_PI * I * model->mains_hz * t_s);
    double complex harmonic = 1;
    for (size_t i = FIRST_HUM; i < TERMS; i += 2) {
        harmonic *= mains;
        terms[i] = creal(harmonic);
        terms[i + 1] = cimag(harmonic);
    }
    terms[TERMS] = creal(mains) * t_s / model->field_s;
    terms[TERMS + 1] = cimag(mains) * t_s / model->field_s;
}

static double swing_mv(const Model *model, size_t line)
{
    return (double)model->lines[line].blanking_mv - model->lines[0].blanking_mv;
}

/* The squares left over; infinite if there is no solution. */
static double solve(const Model *model, size_t term_count, BlFitSolution *solution)
{
    BlFit fit = {.terms = term_count};
    for (size_t line = 0; line < model->count; line += model->stride) {
        double terms[DRIFTING_TERMS];
        terms_at(model, line, terms);
        bl_fit_add(&fit, terms, swing_mv(model, line));
    }
    for (size_t i = 0; i < term_count; i++)
        fit.normal[i][i] += RIDGE;
    return bl_fit_solve(&fit, solution) ? solution->residual : INFINITY;
}

static double cost_of_octave(double octave, void *data)
{
    BlFitSolution solution;
    set_time_constant(data, SHORTEST_TAU_S * exp2(octave));
    return solve(data, DRIFTING_TERMS, &solution);
}

static double cost_of_mains(double hz, void *data)
{
    Model *model = data;
    BlFitSolution solution;
    model->mains_hz = hz;
    return solve(model, TERMS, &solution);
}

/* Returns the nominal mains frequency. */
static double search(Model *model)
{
    double least = INFINITY, best_octave = 0, nominal_hz = 50;
    for (int hz = 50; hz <= 60; hz += 10) {
        model->mains_hz = hz;
        for (int octave = 1; octave < TAU_OCTAVES; octave += 2) {
            const double cost = cost_of_octave(octave, model);
            if (cost < least) {
                least = cost;
                best_octave = octave;
                nominal_hz = hz;
            }
        }
    }
    model->mains_hz = nominal_hz;
    for (int round = 0; round < 2; round++) {
        const double reach = round == 0 ? 2 : 0.5;
        best_octave = bl_minimise(cost_of_octave, model, fmax(0, best_octave - reach), best_octave + reach,
                                  0.02 * reach);
        set_time_constant(model, SHORTEST_TAU_S * exp2(best_octave));
        /* The last word on the frequency is from every line. */
        model->stride = round == 0 ? model->stride : 1;
        model->mains_hz = bl_minimise(cost_of_mains, model, nominal_hz - MAINS_REACH_HZ,
                                      nominal_hz + MAINS_REACH_HZ, round == 0 ? 0.03 : 0.004);
    }
    return nominal_hz;
}

static void split(const Model *model, const BlFitSolution *solution, BlBaseline *baseline)
{
    double steps = 0;
    for (size_t line = 0; line < model->count; line++) {
        double terms[DRIFTING_TERMS], whole_mv = 0;
        terms_at(model, line, terms);
        for (size_t i = 0; i < TERMS; i++) {
            const double part_mv = terms[i] * solution->coefficient[i];
            whole_mv += part_mv;
            if (i >= SAG)
                (i >= FIRST_HUM ? baseline->hum_mv : baseline->sag_mv)[line] += part_mv;
        }
        baseline->residual_mv[line] = swing_mv(model, line) - whole_mv;
        if (line > 0)
            steps += pow(baseline->residual_mv[line] - baseline->residual_mv[line - 1], 2);
    }
    baseline->noise_mv = sqrt(steps / 2 / (double)(model->count - 1));
}

/* Noise averages down over the lines; what the model misses is smooth, and counts as `misses` independent
 * values. */
static double coefficient_error(const Model *model, const BlFitSolution *solution, double noise_mv,
                                size_t term, double misses)
{
    const double count = (double)model->count, noise = noise_mv * noise_mv;
    const double misfit = fmax(0, solution->residual / count - noise * (1 + 3 / sqrt(count)));
    return sqrt(solution->variance[term] * (noise + misfit * count / misses));
}

static double sag_range_mv(const BlBaseline *baseline)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t line = 0; line < baseline->count; line++) {
        lowest = fmin(lowest, baseline->sag_mv[line]);
        highest = fmax(highest, baseline->sag_mv[line]);
    }
    return highest - lowest;
}

static void read_hum(const Model *model, const BlFitSolution *solution, double nominal_hz,
                     BlBaseline *baseline)
{
    double order = 1;
    for (size_t i = 0; i < HARMONICS; i++) {
        const size_t term = FIRST_HUM + 2 * i;
        const double pp_mv = 2 * hypot(solution->coefficient[term], solution->coefficient[term + 1]);
        if (pp_mv < baseline->hum_pp_mv.value)
            continue;
        order = (double)i + 1;
        baseline->hum_pp_mv = (BlEstimate){
            pp_mv, 2 * hypot(coefficient_error(model, solution, baseline->noise_mv, term, HUM_MISSES),
                             coefficient_error(model, solution, baseline->noise_mv, term + 1, HUM_MISSES))};
    }
    baseline->hum_pp_mv.error = hypot(baseline->hum_pp_mv.error, SAG_LEFT_AS_HUM * sag_range_mv(baseline));
    const double doubt = baseline->hum_pp_mv.error / baseline->hum_pp_mv.value;
    const double span_s = elapsed_s(model, model->count - 1);
    /* The Cramér-Rao bound, widened where few cycles leave the frequency entangled with the other terms. */
    const double error_hz = sqrt(12) * doubt / (2 * G_PI * span_s) * (1 + 2 * model->field_s / span_s);
    if (doubt < 0.2 && fabs(model->mains_hz - nominal_hz) < 0.98 * MAINS_REACH_HZ)
        baseline->hum_hz = (BlEstimate){order * model->mains_hz, hypot(error_hz, 0.005 * order)};
}

/* For a long time constant, only its ratio to the sag's coefficient is fixed by the data. */
static void read_time_constant(const Model *model, const BlFitSolution *solution, BlBaseline *baseline)
{
    const double share = solution->coefficient[SAG];
    const double doubt = coefficient_error(model, solution, baseline->noise_mv, SAG, SAG_MISSES) / share;
    const bool slow = model->tau_s > model->field_s / 4;
    if (!(doubt > 0 && doubt < 0.2) || (!slow && fabs(log(share)) > log(2)))
        return;
    const double tau_ms = 1e3 * model->tau_s / (slow ? share : 1);
    baseline->time_constant_ms = (BlEstimate){tau_ms, tau_ms * hypot(doubt, SAG_MODEL_ERROR)};
}

static void take_longest_run(const BlObservation *observation, Model *model)
{
    for (size_t first = 0, end = 0; first < observation->history_count; first = end) {
        while (end < observation->history_count &&
               observation->history[end].run == observation->history[first].run)
            end++;
        if (end - first >= model->count) {
            model->lines = &observation->history[first];
            model->count = end - first;
        }
    }
}

BlBaseline *bl_baseline_new(const BlObservation *observation)
{
    const BlRasterFacts *raster = &observation->raster;
    Model model = {.line_s = 1 / raster->line_hz.value,
                   .field_s = raster->field_lines.value / raster->line_hz.value,
                   .broad_lines = fmax(1, raster->vertical_sync_lines.value)};
    take_longest_run(observation, &model);
    if (model.count < 4 * TERMS || !(elapsed_s(&model, model.count - 1) >= model.field_s))
        return NULL;
    for (size_t i = 0; i < model.count; i++)
        model.sync_mv += (model.lines[i].blanking_mv - model.lines[i].tip_mv) / (double)model.count;
    g_autofree double *charge_mv = g_new(double, model.count);
    model.charge_mv = charge_mv;
    model.stride = 1 + model.count / SEARCH_LINES;
    const double nominal_hz = search(&model);
    BlFitSolution solution;
    if (!isfinite(solve(&model, TERMS, &solution)))
        return NULL;

    BlBaseline *baseline = g_new(BlBaseline, 1);
    *baseline = (BlBaseline){.lines = model.lines,
                             .count = model.count,
                             .sag_mv = g_new0(double, model.count),
                             .hum_mv = g_new0(double, model.count),
                             .residual_mv = g_new0(double, model.count),
                             .hum_hz = {NAN, NAN},
                             .time_constant_ms = {NAN, NAN}};
    split(&model, &solution, baseline);
    read_hum(&model, &solution, nominal_hz, baseline);
    read_time_constant(&model, &solution, baseline);
    return baseline;
}

void bl_baseline_free(BlBaseline *baseline)
{
    if (!baseline)
        return;
    g_free(baseline->sag_mv);
    g_free(baseline->hum_mv);
    g_free(baseline->residual_mv);
    g_free(baseline);
}
