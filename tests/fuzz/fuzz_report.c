/* Stored JSON reports, and the summary that is made of them. */
#include "fuzz/fuzz.h"
#include "report/summary.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlResult) result = bl_report_parse("fuzz.json", (const char *)data, size, &error);
    g_assert((result == NULL) == (error != NULL));
    if (!result)
        return 0;
    g_autoptr(BlSummary) summary = bl_summary_new();
    bl_summary_add(summary, "one", result);
    bl_summary_add(summary, "two", result);
    bl_summary_finish(summary);
    static const BlReportFormat FORMATS[] = {BL_REPORT_TEXT, BL_REPORT_CSV, BL_REPORT_HTML};
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        g_autofree char *text = bl_summary_render(summary, FORMATS[i], &(BlReportOptions){0});
        g_assert(g_utf8_validate(text, -1, NULL));
    }
    return 0;
}
