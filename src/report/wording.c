#include "report/wording.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

double bl_difference(const BlQuantity *quantity, double value, double other)
{
    if (strcmp(quantity->id, "sch.phase") == 0) /* folded into ±90° */
        return remainder(value - other, 180);
    const bool is_angle = quantity->unit == BL_UNIT_DEG && g_str_has_suffix(quantity->id, "phase");
    return is_angle ? remainder(value - other, 360) : value - other;
}

double bl_change(const BlMeasurement *measurement)
{
    return bl_difference(&measurement->quantity, measurement->value, measurement->reference);
}

double bl_change_uncertainty(const BlMeasurement *measurement)
{
    return hypot(measurement->uncertainty, measurement->reference_uncertainty);
}

bool bl_has_limit(const BlLimit *limit)
{
    return isfinite(limit->min) || isfinite(limit->max) || isfinite(limit->typical) || limit->origin;
}

/* As the limits file gave it, unless it was worked out and has digits without end. */
static BlDigits bound_text(double bound)
{
    const int significant = 4 - (bound == 0 ? 0 : (int)floor(log10(fabs(bound))));
    const double scale = pow(10, MAX(significant, 1));
    return bl_digits(round(bound * scale) / scale, 0);
}

BlDigits bl_limit_text(const BlLimit *limit)
{
    BlDigits digits = {""};
    if (isfinite(limit->min) && limit->min == limit->max)
        g_snprintf(digits.text, sizeof digits.text, "= %s", bound_text(limit->min).text);
    else if (isfinite(limit->min) && isfinite(limit->max))
        g_snprintf(digits.text, sizeof digits.text, "%s to %s", bound_text(limit->min).text,
                   bound_text(limit->max).text);
    else if (isfinite(limit->min))
        g_snprintf(digits.text, sizeof digits.text, "≥ %s", bound_text(limit->min).text);
    else if (isfinite(limit->max))
        g_snprintf(digits.text, sizeof digits.text, "≤ %s", bound_text(limit->max).text);
    return digits;
}

char *bl_judgement_text(const BlMeasurement *measurement)
{
    const BlLimit *limit = &measurement->limit;
    const char *why = limit->unchecked ? limit->unchecked : measurement->reason;
    const BlDigits bounds = bl_limit_text(limit);
    const BlDigits reading =
        bl_digits_reading(measurement->value, measurement->uncertainty, measurement->quantity.unit);
    GString *text = g_string_new(why ? why : reading.text);
    if (*bounds.text)
        g_string_append_printf(text, "; the limit is %s", bounds.text);
    if (*bounds.text && measurement->quantity.unit != BL_UNIT_NONE)
        g_string_append_printf(text, "%s%s", measurement->quantity.unit == BL_UNIT_DEG ? "" : " ",
                               bl_unit_symbol(measurement->quantity.unit));
    if (limit->origin)
        g_string_append_printf(text, " (%s)", limit->origin);
    return g_string_free(text, false);
}

GPtrArray *bl_limits_not_met(const BlResult *result)
{
    static const BlVerdict ORDER[] = {BL_VERDICT_FAIL, BL_VERDICT_MARGINAL, BL_VERDICT_UNCHECKED};
    GPtrArray *unmet = g_ptr_array_new();
    for (size_t rank = 0; rank < G_N_ELEMENTS(ORDER); rank++) {
        for (size_t i = 0; i < result->measurements->len; i++) {
            BlMeasurement *measurement = result->measurements->pdata[i];
            if (measurement->verdict == ORDER[rank])
                g_ptr_array_add(unmet, measurement);
        }
    }
    return unmet;
}

char *bl_finding_heading(const BlFinding *finding)
{
    if (finding->consequence_of)
        return g_strdup_printf("%s (follows from %s)", finding->id, finding->consequence_of);
    const bool blames_capture = finding->of_capture && finding->severity != BL_SEVERITY_NOTE;
    return g_strconcat(finding->id, blames_capture ? " (of the capture, not the board)" : "", NULL);
}

const char *bl_verdict_word(BlVerdict verdict)
{
    return verdict == BL_VERDICT_NONE ? "MEASURED" : verdict == BL_VERDICT_PASS ? "PASS" : "FAIL";
}

BlTone bl_verdict_tone(BlVerdict verdict)
{
    static const BlTone TONES[] = {BL_TONE_PLAIN, BL_TONE_GOOD, BL_TONE_DOUBT, BL_TONE_BAD, BL_TONE_QUIET};
    return TONES[verdict];
}

BlTone bl_severity_tone(BlSeverity severity)
{
    static const BlTone TONES[] = {BL_TONE_QUIET, BL_TONE_DOUBT, BL_TONE_BAD};
    return TONES[severity];
}

void bl_append_count(GString *text, const char *separator, uint64_t count, const char *one, const char *many)
{
    if (count > 0)
        g_string_append_printf(text, "%s%" PRIu64 " %s", text->len ? separator : "", count,
                               count == 1 ? one : many);
}

char *bl_signal_text(const BlResult *result)
{
    static const char *const VERTICAL[] = {NULL, NULL, "no equalising pulses", "H XNOR V vertical sync",
                                           "unserrated vertical sync"};
    const BlSignal *signal = &result->signal;
    GString *text = g_string_new(NULL);
    if (signal->logic)
        g_string_append(text, "Logic sync");
    else if (signal->standard->id == BL_STANDARD_UNKNOWN)
        g_string_append(text, "Video of no known standard");
    else if (!signal->has_burst)
        g_string_append(text, "Monochrome video");
    else
        g_string_append_printf(text, "%s %s", signal->standard->label,
                               signal->s_video ? "S-video" : "composite");

    const double field_lines = bl_result_value(result, "field.lines");
    if (signal->scan != BL_SCAN_UNKNOWN && isfinite(field_lines))
        g_string_append_printf(text, ", %.0f lines",
                               field_lines * (signal->scan == BL_SCAN_INTERLACED ? 2 : 1));
    g_string_append_printf(text, ", %s",
                           signal->scan == BL_SCAN_UNKNOWN ? "scan unknown" : bl_scan_name(signal->scan));
    if (VERTICAL[signal->vertical])
        g_string_append_printf(text, ", %s", VERTICAL[signal->vertical]);
    if (signal->inverted && !signal->logic)
        g_string_append(text, ", inverted");
    return g_string_free(text, false);
}

char *bl_tally_text(const BlResult *result)
{
    uint64_t verdicts[BL_VERDICT_UNCHECKED + 1] = {0}, findings[BL_SEVERITY_FAULT + 1] = {0};
    for (size_t i = 0; i < result->measurements->len; i++)
        verdicts[((const BlMeasurement *)result->measurements->pdata[i])->verdict]++;
    for (size_t i = 0; i < result->findings->len; i++)
        findings[g_array_index(result->findings, BlFinding, i).severity]++;

    g_autoptr(GString) counts = g_string_new(NULL);
    bl_append_count(counts, ", ", findings[BL_SEVERITY_FAULT], "fault", "faults");
    bl_append_count(counts, ", ", verdicts[BL_VERDICT_FAIL], "limit broken", "limits broken");
    bl_append_count(counts, ", ", verdicts[BL_VERDICT_PASS], "limit met", "limits met");
    bl_append_count(counts, ", ", verdicts[BL_VERDICT_MARGINAL], "marginal", "marginal");
    bl_append_count(counts, ", ", verdicts[BL_VERDICT_UNCHECKED], "not checked", "not checked");
    bl_append_count(counts, ", ", findings[BL_SEVERITY_WARNING], "warning", "warnings");
    const char *tally = counts->len ? counts->str : "no fault found";
    return result->trace.limits ? g_strdup_printf("against %s: %s", result->trace.limits, tally)
                                : g_strdup_printf("without limits: %s", tally);
}

char *bl_pairs_text(const GArray *pairs)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < pairs->len; i++)
        g_string_append_printf(text, "%s%s=%s", i ? ", " : "", g_array_index(pairs, BlPair, i).key,
                               g_array_index(pairs, BlPair, i).value);
    return g_string_free(text, false);
}

enum { NAME, VALUE, SPREAD, UNIT, IRE, NOMINAL, DEVIATION, CHANGE, CHANGE_SPREAD, TYPICAL, LIMIT, VERDICT };

/* 140 IRE make a volt. */
#define MV_PER_IRE (1000.0 / 140)

static void add_reading(BlTable *table, const BlMeasurement *measurement, bool with_ire)
{
    const double value = measurement->value, uncertainty = measurement->uncertainty;
    const int decimals = bl_decimals(value, uncertainty);
    bl_table_set(table, NAME, BL_TONE_PLAIN, "%s", measurement->quantity.label);
    bl_table_set(table, VALUE, measurement->verdict == BL_VERDICT_FAIL ? BL_TONE_BAD : BL_TONE_STRONG, "%s",
                 bl_digits_fixed(value, decimals).text);
    if (uncertainty > 0)
        bl_table_set(table, SPREAD, BL_TONE_PLAIN, "± %s", bl_digits_uncertainty(uncertainty).text);
    bl_table_set(table, UNIT, BL_TONE_PLAIN, "%s", bl_unit_symbol(measurement->quantity.unit));
    if (with_ire && measurement->quantity.unit == BL_UNIT_MV)
        bl_table_set(table, IRE, BL_TONE_PLAIN, "%s",
                     bl_digits(value / MV_PER_IRE, uncertainty / MV_PER_IRE).text);
    if (measurement->nominal == 0) { /* the deviation would only repeat the value */
        bl_table_set(table, NOMINAL, BL_TONE_QUIET, "0");
    } else if (isfinite(measurement->nominal)) {
        const int places = uncertainty > 0 ? decimals : MAX(decimals, bl_decimals(measurement->nominal, 0));
        const double deviation = bl_difference(&measurement->quantity, value, measurement->nominal);
        bl_table_set(table, NOMINAL, BL_TONE_QUIET, "%s", bl_digits_fixed(measurement->nominal, places).text);
        bl_table_set(table, DEVIATION, BL_TONE_PLAIN, "%s", bl_digits_signed(deviation, places).text);
    }
}

static void add_comparisons(BlTable *table, const BlMeasurement *measurement)
{
    const double change = bl_change(measurement), spread = bl_change_uncertainty(measurement);
    if (isfinite(change))
        bl_table_set(table, CHANGE, fabs(change) > spread ? BL_TONE_STRONG : BL_TONE_PLAIN, "%s",
                     bl_digits_signed(change, bl_decimals(change, spread)).text);
    if (spread > 0)
        bl_table_set(table, CHANGE_SPREAD, BL_TONE_PLAIN, "± %s", bl_digits_uncertainty(spread).text);
    if (isfinite(measurement->limit.typical))
        bl_table_set(table, TYPICAL, BL_TONE_QUIET, "%s", bound_text(measurement->limit.typical).text);
    bl_table_set(table, LIMIT, BL_TONE_QUIET, "%s", bl_limit_text(&measurement->limit).text);
    if (measurement->verdict != BL_VERDICT_NONE)
        bl_table_set(table, VERDICT, bl_verdict_tone(measurement->verdict), "%s",
                     measurement->verdict == BL_VERDICT_FAIL ? "FAIL"
                                                             : bl_verdict_name(measurement->verdict));
}

BlTable *bl_group_table(const BlResult *result, BlGroup group, const char *title)
{
    const BlColumn columns[] = {
        [NAME] = {title, .width = 26},
        [VALUE] = {"value", .right = true, .width = 11},
        [SPREAD] = {.joined = true, .width = 8},
        [UNIT] = {.joined = true, .width = 3},
        [IRE] = {"IRE", .right = true},
        [NOMINAL] = {"nominal", .right = true},
        [DEVIATION] = {"deviation", .right = true},
        [CHANGE] = {"vs reference", .right = true},
        [CHANGE_SPREAD] = {.joined = true},
        [TYPICAL] = {"typical", .right = true},
        [LIMIT] = {"limit", .right = true},
        [VERDICT] = {0},
    };
    BlTable *table = bl_table_new(columns, G_N_ELEMENTS(columns));
    const char *previous_note = NULL;
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->quantity.group != group || isnan(measurement->value))
            continue;
        /* A caution that several rows share is said once, under the last of them. */
        if (previous_note && g_strcmp0(previous_note, measurement->note) == 0)
            bl_table_remark(table, NULL);
        bl_table_add_row(table);
        add_reading(table, measurement, result->signal.system->lines == 525);
        add_comparisons(table, measurement);
        bl_table_remark(table, previous_note = measurement->note);
    }
    return table;
}
