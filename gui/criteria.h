/* How to analyse and judge, with the files that this takes already read. It never changes once made, so
 * threads may share it. */
#pragma once

#include "judge/judge.h"

/* As the user gave them. Strings are NULL, and numbers 0, when not given. */
typedef struct {
    const char *limits, *calibration, *reference, *lines;
    double gain_accuracy_percent, timebase_accuracy_ppm;
} GuiCriteriaNames;

typedef struct {
    GuiCriteriaNames names;
    BlAnalysisOptions analysis;
    BlLimits *limits;
    BlCalibration *calibration;
    BlResult *reference;
    GStringChunk *strings;
} GuiCriteria;

GuiCriteria *gui_criteria_load(const GuiCriteriaNames *names, GError **error);
GuiCriteria *gui_criteria_ref(GuiCriteria *criteria);
void gui_criteria_unref(GuiCriteria *criteria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(GuiCriteria, gui_criteria_unref)

/* Whether what was measured under one may be judged under the other. */
bool gui_criteria_analyse_alike(const GuiCriteria *one, const GuiCriteria *other);
/* A judged copy of the result. */
BlResult *gui_criteria_judge(const GuiCriteria *criteria, const BlResult *measured);

/* Sets both accuracies from what was typed; NULL or empty is "not stated". */
bool gui_criteria_set_accuracy(GuiCriteriaNames *names, const char *gain, const char *timebase,
                               GError **error);
