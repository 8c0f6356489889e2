/* Limits: what a board must meet. docs/limits.md describes the file. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct BlLimits BlLimits;

/* The built-in names, ending in NULL. */
const char *const *bl_limits_builtin_names(void);
/* The file behind a built-in name, comments and all, or NULL. */
const char *bl_limits_builtin_text(const char *name);

/* A built-in name in any letter case, or else a path. A mistake is reported as "PATH:LINE: ...". */
BlLimits *bl_limits_load(const char *name_or_path, GError **error);
/* `name` stands for the file in errors and reports. */
BlLimits *bl_limits_parse(const char *name, const char *bytes, size_t size, GError **error);
void bl_limits_free(BlLimits *limits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlLimits, bl_limits_free)

/* The name or path that they were loaded by, and the file's own one-line title. Never NULL. */
const char *bl_limits_name(const BlLimits *limits);
const char *bl_limits_title(const BlLimits *limits);
