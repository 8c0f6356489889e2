/* What can be said of a source from its samples alone, without looking for video in them. */
#pragma once

#include "cli/excerpt.h"

typedef struct {
    double lowest, highest; /* in volts if calibrated; NaN if no sample is finite */
    uint64_t at_rails, not_finite;
} BlChannelSurvey;

typedef struct {
    const BlSourceInfo *info;
    uint64_t samples, records, longest_record;
    uint64_t this_record;
    BlChannelSurvey channels[BL_MAX_CHANNELS];
    BlBlock *remarks; /* holds only warnings: the source's own, and why it will not do for video */
} BlSurvey;

/* Lasts no longer than the reader. */
BlSurvey *bl_survey_new(BlReader *reader, const BlExcerpt *excerpt, GError **error);
void bl_survey_free(BlSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSurvey, bl_survey_free)
