/* Measures a source through libburstlock, and prints a few values, the findings and the verdict.
 *
 *     cc embed.c -o embed $(pkg-config --cflags --libs burstlock)
 *     ./embed sim:ad725 ad725 */
#include <burstlock/burstlock.h>
#include <stdio.h>

static void print_value(const BlAnalysis *analysis, const char *id)
{
    const char *reason = bl_analysis_reason(analysis, id);
    if (reason)
        printf("%s: not measured: %s\n", id, reason);
    else
        printf("%s: %.2f ± %.2f %s\n", id, bl_analysis_value(analysis, id),
               bl_analysis_uncertainty(analysis, id), bl_analysis_unit(analysis, id));
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fprintf(stderr, "usage: %s SOURCE [LIMITS]\n", argv[0]);
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(BlSettings) settings = bl_settings_new();
    g_autoptr(BlAnalysis) analysis = NULL;
    if (argc < 3 || bl_settings_set(settings, "limits", argv[2], &error))
        analysis = bl_analysis_run(argv[1], settings, NULL, &error);
    if (!analysis) {
        fprintf(stderr, "%s\n", error->message);
        return 2;
    }

    printf("%s, %s\n", bl_analysis_standard(analysis), bl_analysis_scan(analysis));
    print_value(analysis, "sync.amplitude");
    print_value(analysis, "subcarrier.frequency");
    for (size_t i = 0; bl_analysis_finding_id(analysis, i); i++)
        printf("%s: %s\n", bl_analysis_finding_severity(analysis, i),
               bl_analysis_finding_message(analysis, i));
    const char *verdict = bl_analysis_verdict(analysis);
    printf("verdict: %s\n", verdict ? verdict : "none");
    return g_strcmp0(verdict, "fail") == 0;
}
