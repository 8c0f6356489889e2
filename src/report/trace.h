/* Fills in what makes a result traceable. The judge adds the limits, calibration and reference. */
#pragma once

#include "core/analyser.h"
#include "core/request.h"

/* Sets the time to now, and records the settings that were given. `fields` is 0 when it was not. */
void bl_trace_stamp(BlResult *result, const BlSourceOptions *source, const BlLineSet *lines, double fields);

/* `labels` holds KEY=VALUE and ends in NULL; it may itself be NULL. Check them before adding them. */
bool bl_labels_check(const char *const *labels, GError **error);
void bl_trace_add_labels(BlResult *result, const char *const *labels);

/* "sha256:" and what sha256sum prints. It reads the whole file. The caller frees it. */
char *bl_checksum_file(const char *path, GCancellable *cancellable, GError **error);

/* The checksum of a source that cannot be read twice, such as a pipe or an instrument. */
typedef struct BlSampleSum BlSampleSum;

BlSampleSum *bl_sample_sum_new(void);
void bl_sample_sum_free(BlSampleSum *sum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSampleSum, bl_sample_sum_free)

/* A channel that a later block leaves out does not count. */
void bl_sample_sum_add(BlSampleSum *sum, const BlBlock *block);
/* "samples-sha256:" and the digest of the samples so far as 32-bit floats; with several channels, the digest
 * of their digests. The caller frees it. */
char *bl_sample_sum_text(const BlSampleSum *sum);

/* Now, in UTC, as "2026-01-31T12:00:00Z", or with milliseconds. The caller frees it. */
char *bl_time_now(bool milliseconds);
