#include "judge/diagnosis.h"

#include <math.h>
#include <string.h>

#define MOST_CONSEQUENCES 16

/* What each cause can bring about. Of two causes the earlier is taken, and none explains an earlier one. */
static const struct {
    BlFindingId cause;
    BlFindingId consequences[MOST_CONSEQUENCES];
} EXPLANATIONS[] = {
    {BL_FINDING_SAMPLE_RATE,
     {BL_FINDING_LINE_RATE, BL_FINDING_SYNC_WIDTH, BL_FINDING_VERTICAL, BL_FINDING_STANDARD,
      BL_FINDING_PAL_SWITCH, BL_FINDING_OFF_FREQUENCY, BL_FINDING_TRAP}},
    {BL_FINDING_LINE_RATE,
     {BL_FINDING_SYNC_WIDTH, BL_FINDING_VERTICAL, BL_FINDING_NO_BURST, BL_FINDING_STANDARD,
      BL_FINDING_PAL_SWITCH, BL_FINDING_OFF_FREQUENCY, BL_FINDING_UNSTABLE, BL_FINDING_UNLOCKED,
      BL_FINDING_FEEDTHROUGH, BL_FINDING_FIELD_TILT, BL_FINDING_JAILBARS, BL_FINDING_NOT_BLANKED}},
    {BL_FINDING_NOT_FINITE, {BL_FINDING_SAMPLES_LOST, BL_FINDING_DROPOUTS, BL_FINDING_UNSTABLE}},
    {BL_FINDING_SAMPLES_LOST, {BL_FINDING_DROPOUTS, BL_FINDING_UNSTABLE, BL_FINDING_VERTICAL}},
    {BL_FINDING_DROPOUTS, {BL_FINDING_UNSTABLE, BL_FINDING_FIELD_TILT, BL_FINDING_HUM}},
    {BL_FINDING_UNTERMINATED, {BL_FINDING_CLIPPED}},
    {BL_FINDING_RGB_HIGH, {BL_FINDING_CLIPPED, BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE}},
    {BL_FINDING_CLIPPED,
     {BL_FINDING_GAINS, BL_FINDING_NOT_BLANKED, BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE,
      BL_FINDING_JAILBARS}},
    {BL_FINDING_SYNC_WIDTH, {BL_FINDING_NO_BURST, BL_FINDING_UNSTABLE, BL_FINDING_FEEDTHROUGH}},
    {BL_FINDING_PAL_SWITCH,
     {BL_FINDING_STANDARD, BL_FINDING_OFF_FREQUENCY, BL_FINDING_UNSTABLE, BL_FINDING_TRAP,
      BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE}},
    {BL_FINDING_STANDARD, {BL_FINDING_OFF_FREQUENCY, BL_FINDING_TRAP, BL_FINDING_CHROMA_LEVEL}},
    {BL_FINDING_UNSTABLE,
     {BL_FINDING_OFF_FREQUENCY, BL_FINDING_UNLOCKED, BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE}},
    {BL_FINDING_OFF_FREQUENCY, {BL_FINDING_UNLOCKED}},
    {BL_FINDING_CHROMA_IN_LUMA, {BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE}},
    {BL_FINDING_TRAP, {BL_FINDING_CHROMA_LEVEL, BL_FINDING_HUE}},
    {BL_FINDING_NOT_BLANKED, {BL_FINDING_FEEDTHROUGH}},
};

BlSymptom *bl_symptom(BlDiagnosis *diagnosis, BlFindingId id, BlSeverity severity, const char *advice,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    diagnosis->symptoms[id] = (BlSymptom){.found = true,
                                          .severity = severity,
                                          .message = bl_result_keep(diagnosis->result, message),
                                          .advice = advice};
    return &diagnosis->symptoms[id];
}

double bl_true_level_mv(const BlDiagnosis *diagnosis, const char *id)
{
    return bl_result_value(diagnosis->result, id) / diagnosis->scale;
}

double bl_at_least(const BlDiagnosis *diagnosis, const char *id)
{
    const BlMeasurement *measurement = bl_result_find(diagnosis->result, id);
    return measurement ? fabs(measurement->value) - measurement->uncertainty : NAN;
}

bool bl_part_is(const BlDiagnosis *diagnosis, const char *part)
{
    return g_ascii_strcasecmp(diagnosis->part, part) == 0;
}

/* A fault is never hidden under something milder. */
static void explain(BlSymptom *symptoms)
{
    for (size_t i = 0; i < G_N_ELEMENTS(EXPLANATIONS); i++) {
        const BlSymptom *cause = &symptoms[EXPLANATIONS[i].cause];
        for (size_t j = 0; cause->found && j < MOST_CONSEQUENCES; j++) {
            BlSymptom *symptom = &symptoms[EXPLANATIONS[i].consequences[j]];
            if (symptom->found && !symptom->cause && symptom->severity <= cause->severity)
                symptom->cause = EXPLANATIONS[i].cause;
        }
    }
}

static BlFindingId root_cause(const BlSymptom *symptoms, BlFindingId id)
{
    BlFindingId root = symptoms[id].cause;
    for (int depth = 0; symptoms[root].cause && depth < BL_FINDING_COUNT; depth++)
        root = symptoms[root].cause;
    return root == id ? BL_FINDING_NONE : root;
}

/* A source may have warned of the same thing: its words are kept. */
static void add_or_merge(BlResult *result, BlFinding finding)
{
    for (guint i = 0; i < result->findings->len; i++) {
        const BlFinding *earlier = &g_array_index(result->findings, BlFinding, i);
        if (strcmp(earlier->id, finding.id) == 0) {
            finding.message =
                bl_result_printf(result, "%s The source says: %s", finding.message, earlier->message);
            g_array_remove_index(result->findings, i);
            break;
        }
    }
    bl_result_add_finding(result, &finding);
}

static void publish(const BlDiagnosis *diagnosis)
{
    for (BlFindingId id = BL_FINDING_NONE + 1; id < BL_FINDING_COUNT; id++) {
        const BlSymptom *symptom = &diagnosis->symptoms[id];
        if (!symptom->found)
            continue;
        const BlFindingId root = root_cause(diagnosis->symptoms, id);
        const bool accepted = diagnosis->limits && bl_limits_accept(diagnosis->limits, bl_finding_name(id));
        const BlSeverity worst = root || accepted ? BL_SEVERITY_WARNING : BL_SEVERITY_FAULT;
        /* A consequence has no remedy of its own. */
        add_or_merge(diagnosis->result, (BlFinding){.id = bl_finding_name(id),
                                                    .severity = MIN(symptom->severity, worst),
                                                    .of_capture = bl_finding_of_capture(id),
                                                    .message = symptom->message,
                                                    .advice = root ? NULL : symptom->advice,
                                                    .consequence_of = bl_finding_name(root)});
    }
}

void bl_diagnose(BlResult *result, const BlLimits *limits)
{
    const char *part = limits ? bl_limits_part(limits) : NULL;
    BlDiagnosis diagnosis = {.result = result,
                             .signal = &result->signal,
                             .limits = limits,
                             .part = part ? part : "encoder",
                             .scale = 1};
    bl_find_capture_faults(&diagnosis);
    bl_find_level_faults(&diagnosis);
    bl_find_sync_faults(&diagnosis);
    bl_find_subcarrier_faults(&diagnosis);
    bl_find_baseline_faults(&diagnosis);
    bl_find_colour_faults(&diagnosis);
    explain(diagnosis.symptoms);
    publish(&diagnosis);
}

static void append_with_consequences(GArray *sorted, const GArray *findings, const BlFinding *cause)
{
    g_array_append_vals(sorted, cause, 1);
    for (size_t i = 0; i < findings->len; i++) {
        const BlFinding *finding = &g_array_index(findings, BlFinding, i);
        if (g_strcmp0(finding->consequence_of, cause->id) == 0)
            g_array_append_vals(sorted, finding, 1);
    }
}

void bl_sort_findings(BlResult *result)
{
    g_autoptr(GArray) findings = g_array_copy(result->findings);
    g_array_set_size(result->findings, 0);
    for (int severity = BL_SEVERITY_FAULT; severity >= BL_SEVERITY_NOTE; severity--) {
        for (size_t i = 0; i < findings->len; i++) {
            const BlFinding *finding = &g_array_index(findings, BlFinding, i);
            if ((int)finding->severity == severity && !finding->consequence_of)
                append_with_consequences(result->findings, findings, finding);
        }
    }
}
