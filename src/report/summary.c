#include "report/summary.h"

#include <math.h>
#include <string.h>

#include "dsp/trend.h"
#include "report/wording.h"

/* Iglewicz and Hoaglin's rule: the median absolute deviation, scaled to a normal distribution's. */
#define OUTLIER_DEVIATIONS 3.5
#define DEVIATION_PER_MAD 1.4826
#define OUTLIER_UNCERTAINTIES 3
#define FEWEST_FOR_OUTLIERS 5

static void free_series(void *data)
{
    BlSeries *series = data;
    g_array_unref(series->readings);
    g_free(series);
}

BlSummary *bl_summary_new(void)
{
    BlSummary *summary = g_new(BlSummary, 1);
    *summary = (BlSummary){.boards = g_array_new(false, false, sizeof(BlBoard)),
                           .series = g_ptr_array_new_with_free_func(free_series),
                           .causes = g_array_new(false, false, sizeof(BlCause)),
                           .index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                           .strings = g_string_chunk_new(4096)};
    return summary;
}

void bl_summary_free(BlSummary *summary)
{
    if (!summary)
        return;
    g_array_unref(summary->boards);
    g_ptr_array_unref(summary->series);
    g_array_unref(summary->causes);
    g_hash_table_unref(summary->index);
    g_string_chunk_free(summary->strings);
    g_free(summary);
}

/* Equal strings come back as one pointer. */
static const char *keep(BlSummary *summary, const char *text)
{
    return text ? g_string_chunk_insert_const(summary->strings, text) : NULL;
}

static BlSeries *series_of(BlSummary *summary, const BlStandard *standard, const BlQuantity *quantity)
{
    g_autofree char *key = g_strdup_printf("%d %d %s", standard->id, quantity->unit, quantity->id);
    BlSeries *series = g_hash_table_lookup(summary->index, key);
    if (series)
        return series;
    series = g_new(BlSeries, 1);
    *series = (BlSeries){.standard = standard,
                         .quantity = {keep(summary, quantity->id), keep(summary, quantity->label),
                                      quantity->unit, quantity->group},
                         .limit = {.min = NAN, .max = NAN, .typical = NAN},
                         .readings = g_array_new(false, false, sizeof(BlReading))};
    g_ptr_array_add(summary->series, series);
    g_hash_table_insert(summary->index, g_steal_pointer(&key), series);
    return series;
}

static void add_reading(BlSummary *summary, const BlStandard *standard, const BlMeasurement *measurement)
{
    BlSeries *series = series_of(summary, standard, &measurement->quantity);
    const BlReading reading = {summary->boards->len, measurement->value, measurement->uncertainty, false};
    g_array_append_val(series->readings, reading);
    if (measurement->verdict == BL_VERDICT_NONE)
        return;
    const bool is_first = series->judged++ == 0;
    series->limit.min =
        is_first || series->limit.min == measurement->limit.min ? measurement->limit.min : NAN;
    series->limit.max =
        is_first || series->limit.max == measurement->limit.max ? measurement->limit.max : NAN;
    series->failed += measurement->verdict == BL_VERDICT_FAIL;
}

static void add_cause(BlSummary *summary, GString *list, const char *id, bool is_fault)
{
    g_string_append_printf(list, "%s%s", list->len ? ", " : "", id);
    const BlCause cause = {keep(summary, id), is_fault, 1};
    for (size_t i = 0; i < summary->causes->len; i++) {
        BlCause *known = &g_array_index(summary->causes, BlCause, i);
        if (known->id == cause.id && known->is_fault == is_fault) {
            known->boards++;
            return;
        }
    }
    g_array_append_val(summary->causes, cause);
}

void bl_summary_add(BlSummary *summary, const char *name, const BlResult *result)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    for (size_t i = 0; i < result->findings->len; i++)
        if (g_array_index(result->findings, BlFinding, i).severity == BL_SEVERITY_FAULT)
            add_cause(summary, causes, g_array_index(result->findings, BlFinding, i).id, true);
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->verdict == BL_VERDICT_FAIL)
            add_cause(summary, causes, measurement->quantity.id, false);
        if (isfinite(measurement->value) &&
            (result->signal.calibrated || measurement->quantity.unit != BL_UNIT_MV))
            add_reading(summary, result->signal.standard, measurement);
    }
    g_autofree char *labels = bl_pairs_text(result->trace.labels);
    const BlBoard board = {.name = keep(summary, name),
                           .labels = keep(summary, labels),
                           .standard = result->signal.standard->name,
                           .limits = keep(summary, result->trace.limits),
                           .time = keep(summary, result->trace.time),
                           .causes = keep(summary, causes->str),
                           .verdict = result->verdict};
    g_array_append_val(summary->boards, board);
    summary->passed += result->verdict == BL_VERDICT_PASS;
    summary->failed += result->verdict == BL_VERDICT_FAIL;
}

/* Phases are moved by whole turns to lie beside the first, so that 359° and 1° average to 0°. */
static void find_moments(BlSeries *series)
{
    BlReading *readings = &g_array_index(series->readings, BlReading, 0);
    const size_t count = series->readings->len;
    const double first = readings[0].value;
    double sum = 0, squares = 0;
    series->least = series->most = first;
    for (size_t i = 0; i < count; i++) {
        const double offset = bl_difference(&series->quantity, readings[i].value, first);
        readings[i].value = first + offset;
        sum += offset;
        series->least = fmin(series->least, readings[i].value);
        series->most = fmax(series->most, readings[i].value);
    }
    series->mean = first + sum / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += pow(readings[i].value - series->mean, 2);
    series->deviation = count > 1 ? sqrt(squares / (double)(count - 1)) : NAN;
}

static void find_outliers(BlSeries *series)
{
    BlReading *readings = &g_array_index(series->readings, BlReading, 0);
    const size_t count = series->readings->len;
    g_autofree double *work = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        work[i] = readings[i].uncertainty;
    series->uncertainty = bl_median(work, count);
    for (size_t i = 0; i < count; i++)
        work[i] = readings[i].value;
    series->median = bl_median(work, count);
    for (size_t i = 0; i < count; i++)
        work[i] = fabs(readings[i].value - series->median);
    const double fence = OUTLIER_DEVIATIONS * DEVIATION_PER_MAD * bl_median(work, count);
    series->outliers = 0;
    for (size_t i = 0; count >= FEWEST_FOR_OUTLIERS && i < count; i++) {
        const double noise = OUTLIER_UNCERTAINTIES * fmax(readings[i].uncertainty, series->uncertainty);
        readings[i].outlier = fabs(readings[i].value - series->median) > fmax(fence, noise);
        series->outliers += readings[i].outlier;
    }
}

static int commonest_first(const void *a, const void *b)
{
    const BlCause *one = a, *other = b;
    return one->boards != other->boards ? (one->boards < other->boards ? 1 : -1)
                                        : other->is_fault - one->is_fault;
}

void bl_summary_finish(BlSummary *summary)
{
    for (size_t i = 0; i < summary->series->len; i++) {
        find_moments(summary->series->pdata[i]);
        find_outliers(summary->series->pdata[i]);
    }
    g_array_sort(summary->causes, commonest_first);
}
