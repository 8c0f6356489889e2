/* Limits: what a board must meet. docs/limits.md describes the file. */
#pragma once

#include "core/result.h"

typedef struct BlLimits BlLimits;

/* The built-in names, ending in NULL. */
const char *const *bl_limits_builtin_names(void);
/* The file behind a built-in name, comments and all, or NULL. */
const char *bl_limits_builtin_text(const char *name);

/* A built-in name in any letter case, or else a path. A mistake is reported with its line. */
BlLimits *bl_limits_load(const char *name_or_path, GError **error);
/* `name` stands for the file in errors and reports. */
BlLimits *bl_limits_parse(const char *name, const char *bytes, size_t size, GError **error);
void bl_limits_free(BlLimits *limits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlLimits, bl_limits_free)

/* The name or path that they were loaded by, and the file's own one-line title. Never NULL. */
const char *bl_limits_name(const BlLimits *limits);
const char *bl_limits_title(const BlLimits *limits);

/* The encoder that they are for, as "AD725", or NULL. */
const char *bl_limits_part(const BlLimits *limits);
/* Whether the file lists the standard among those that can be made. One that lists none allows all. */
bool bl_limits_allow(const BlLimits *limits, const BlStandard *standard);
/* Whether the file accepts a finding, so that it is at most a warning. */
bool bl_limits_accept(const BlLimits *limits, const char *finding_id);

/* The measurements that have a row, in the file's order; NULL past the last. */
const BlQuantity *bl_limits_quantity(const BlLimits *limits, size_t index);
/* The measurement's row for this signal: its standard's, else its line count's, else that for all. NULL if
 * there is none, or if `limits` is NULL. */
const BlLimit *bl_limits_find(const BlLimits *limits, const char *id, const BlSignal *signal);
