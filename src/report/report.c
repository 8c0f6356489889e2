#include "report/report.h"

#include <burstlock/base.h>
#include <string.h>

#include "core/output.h"
#include "report/formats.h"

bool bl_report_format_of_path(const char *path, BlReportFormat *format, GError **error)
{
    static const struct {
        const char *extension;
        BlReportFormat format;
    } KINDS[] = {{".txt", BL_REPORT_TEXT},  {".json", BL_REPORT_JSON}, {".csv", BL_REPORT_CSV},
                 {".xml", BL_REPORT_JUNIT}, {".html", BL_REPORT_HTML}, {".htm", BL_REPORT_HTML}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < G_N_ELEMENTS(KINDS); i++) {
        if (g_ascii_strcasecmp(extension, KINDS[i].extension) == 0) {
            *format = KINDS[i].format;
            return true;
        }
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "the name \"%s\" does not say which kind of report to write; end it in .txt, .json, .csv, "
                ".xml (JUnit) or .html",
                path);
    return false;
}

char *bl_report_render(const BlResult *result, BlReportFormat format, const BlReportOptions *options)
{
    GString *out = g_string_sized_new(32768);
    switch (format) {
    case BL_REPORT_TEXT:
        bl_write_text(out, result, options);
        break;
    case BL_REPORT_JSON:
        bl_write_json(out, result, options);
        break;
    case BL_REPORT_CSV:
        bl_write_csv(out, result);
        break;
    case BL_REPORT_JUNIT:
        bl_write_junit(out, result);
        break;
    case BL_REPORT_HTML:
        bl_write_html(out, result, options);
        break;
    }
    return g_string_free(out, false);
}

bool bl_report_save(const BlResult *result, const BlObservation *observation, const char *path,
                    const char *input, GError **error)
{
    BlReportFormat format;
    if (!bl_report_format_of_path(path, &format, error))
        return false;
    g_autofree char *text = bl_report_render(result, format, &(BlReportOptions){.observation = observation});
    return bl_output_save(path, input, text, strlen(text), error);
}
