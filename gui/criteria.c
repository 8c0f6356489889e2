#include "criteria.h"

#include <string.h>

#include "core/result_copy.h"
#include "report/report.h"

static bool read_files(GuiCriteria *criteria, GError **error)
{
    const GuiCriteriaNames *names = &criteria->names;
    if (names->lines && !bl_lineset_parse(&criteria->analysis.lines, names->lines, error))
        return false;
    if (names->limits && !(criteria->limits = bl_limits_load(names->limits, error)))
        return false;
    if (names->calibration && !(criteria->calibration = bl_calibration_load(names->calibration, error)))
        return false;
    if (names->reference && !(criteria->reference = bl_report_load(names->reference, error)))
        return false;
    criteria->analysis.correction = bl_calibration_correction(criteria->calibration);
    return true;
}

GuiCriteria *gui_criteria_load(const GuiCriteriaNames *names, GError **error)
{
    g_autoptr(GuiCriteria) criteria = g_atomic_rc_box_new0(GuiCriteria);
    criteria->analysis = (BlAnalysisOptions){.keep_frame = true, .follow = true};
    criteria->strings = g_string_chunk_new(256);
    GuiCriteriaNames *own = &criteria->names;
    *own = *names;
    const char **const texts[] = {&own->limits, &own->calibration, &own->reference, &own->lines};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (*texts[i])
            *texts[i] = g_string_chunk_insert(criteria->strings, *texts[i]);
    return read_files(criteria, error) ? g_steal_pointer(&criteria) : NULL;
}

GuiCriteria *gui_criteria_ref(GuiCriteria *criteria)
{
    return g_atomic_rc_box_acquire(criteria);
}

static void clear(void *data)
{
    GuiCriteria *criteria = data;
    g_clear_pointer(&criteria->limits, bl_limits_free);
    g_clear_pointer(&criteria->calibration, bl_calibration_free);
    g_clear_pointer(&criteria->reference, bl_result_free);
    g_string_chunk_free(criteria->strings);
}

void gui_criteria_unref(GuiCriteria *criteria)
{
    g_atomic_rc_box_release_full(criteria, clear);
}

static bool correct_alike(const BlCorrection *one, const BlCorrection *other)
{
    bool alike = one->gain_error == other->gain_error && one->timebase_error == other->timebase_error &&
                 one->response_count == other->response_count;
    for (size_t i = 0; alike && i < one->response_count; i++)
        alike =
            one->response[i].hz == other->response[i].hz && one->response[i].gain == other->response[i].gain;
    return alike;
}

bool gui_criteria_analyse_alike(const GuiCriteria *one, const GuiCriteria *other)
{
    return g_strcmp0(one->names.lines, other->names.lines) == 0 &&
           correct_alike(&one->analysis.correction, &other->analysis.correction);
}

BlResult *gui_criteria_judge(const GuiCriteria *criteria, const BlResult *measured)
{
    BlResult *result = bl_result_copy(measured);
    bl_judge(result, &(BlCriteria){.limits = criteria->limits,
                                   .calibration = criteria->calibration,
                                   .reference = criteria->reference,
                                   .reference_name = criteria->names.reference,
                                   .gain_accuracy_percent = criteria->names.gain_accuracy_percent,
                                   .timebase_accuracy_ppm = criteria->names.timebase_accuracy_ppm});
    return result;
}

bool gui_criteria_set_accuracy(GuiCriteriaNames *names, const char *gain, const char *timebase,
                               GError **error)
{
    names->gain_accuracy_percent = names->timebase_accuracy_ppm = 0;
    if (gain && *gain && !bl_parse_accuracy(gain, "%", &names->gain_accuracy_percent, error))
        return false;
    return !timebase || !*timebase ||
           bl_parse_accuracy(timebase, "ppm", &names->timebase_accuracy_ppm, error);
}
