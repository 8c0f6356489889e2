/* Burstlock as a library: measure a source, then read or save the report.
 *
 * Build with `pkg-config --cflags --libs burstlock`. Nothing here prints or exits. Separate objects may be
 * used on separate threads at once, and settings may be shared while no thread changes them. */
#pragma once

#include <burstlock/base.h>
#include <gio/gio.h>
#include <stdbool.h>
#include <stddef.h>

G_BEGIN_DECLS

/* Of the library that is loaded, as "0.1.0". */
BL_API const char *bl_version(void);

typedef struct BlSettings BlSettings;

BL_API BlSettings *bl_settings_new(void);
BL_API void bl_settings_free(BlSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlSettings, bl_settings_free)

/* Keys and values are those of `burstlock measure`: format, rate, scale, channel, chroma-channel, hsync,
 * vsync, clock, fields, lines, limits, calibration, gain-accuracy, timebase-accuracy, reference, and label,
 * which adds one KEY=VALUE each time. The value is copied. Files are read when the analysis runs. */
BL_API bool bl_settings_set(BlSettings *settings, const char *key, const char *value, GError **error);
/* Whether reports record the capture's checksum. It takes longer than measuring, so it starts off. */
BL_API void bl_settings_set_checksum(BlSettings *settings, bool checksum);

/* A finished measurement. The strings that it gives live as long as it does. */
typedef struct BlAnalysis BlAnalysis;

/* Measures and judges a file, "-" or an address such as "sim:ad725", and returns when that is done.
 * `settings` and `cancellable` may be NULL. NULL with a BL_ERROR on failure. */
BL_API BlAnalysis *bl_analysis_run(const char *source, const BlSettings *settings, GCancellable *cancellable,
                                   GError **error);
BL_API void bl_analysis_free(BlAnalysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlAnalysis, bl_analysis_free)

/* Words are spelt as in the JSON report: "pal-m", "interlaced". The verdict is NULL without limits. */
BL_API const char *bl_analysis_standard(const BlAnalysis *analysis);
BL_API const char *bl_analysis_scan(const BlAnalysis *analysis);
BL_API const char *bl_analysis_verdict(const BlAnalysis *analysis);

/* The index-th measurement's id, such as "sync.amplitude", or NULL past the last. */
BL_API const char *bl_analysis_id(const BlAnalysis *analysis, size_t index);
/* NaN when it was not measured. The uncertainty is the half-width of the 95 % interval. */
BL_API double bl_analysis_value(const BlAnalysis *analysis, const char *id);
BL_API double bl_analysis_uncertainty(const BlAnalysis *analysis, const char *id);
/* NULL for an unknown id. */
BL_API const char *bl_analysis_unit(const BlAnalysis *analysis, const char *id);
/* Why it has no value, or NULL if it has one. */
BL_API const char *bl_analysis_reason(const BlAnalysis *analysis, const char *id);
/* "pass", "marginal", "fail" or "unchecked"; NULL when no limit applies to it. */
BL_API const char *bl_analysis_limit_verdict(const BlAnalysis *analysis, const char *id);

/* The index-th finding, worst first. Each is NULL past the last, and advice may be NULL before it. */
BL_API const char *bl_analysis_finding_id(const BlAnalysis *analysis, size_t index);
BL_API const char *bl_analysis_finding_severity(const BlAnalysis *analysis, size_t index);
BL_API const char *bl_analysis_finding_message(const BlAnalysis *analysis, size_t index);
BL_API const char *bl_analysis_finding_advice(const BlAnalysis *analysis, size_t index);

/* The JSON report, curves included. Free it with g_free. */
BL_API char *bl_analysis_json(const BlAnalysis *analysis);
/* Writes a .txt, .json, .csv, .xml or .html report, whole or not at all, and never over an input. */
BL_API bool bl_analysis_save(const BlAnalysis *analysis, const char *path, GError **error);

G_END_DECLS
