#include "support/expect.h"

#include <string.h>

#include "support/check.h"

void check_measured(const BlResult *result, const char *id, double truth, double tolerance, const char *file,
                    int line)
{
    const BlMeasurement *measurement = result ? bl_result_find(result, id) : NULL;
    if (measurement && measurement->uncertainty > 0) {
        check_near(id, measurement->value, truth, tolerance, file, line);
        return;
    }
    print_error("%s has no value: %s\n", id, measurement ? measurement->reason : "it is not in the result");
    _fail(file, line);
}

void check_withheld(const BlResult *result, const char *id, const char *words, const char *file, int line)
{
    const BlMeasurement *measurement = result ? bl_result_find(result, id) : NULL;
    const char *reason = measurement && measurement->reason ? measurement->reason : "";
    if (measurement && isnan(measurement->value) && strstr(reason, words))
        return;
    print_error("%s is %g (%s), but should be withheld for \"%s\"\n", id,
                measurement ? measurement->value : NAN, reason, words);
    _fail(file, line);
}

void check_signals(const BlResult *result, const char *ids, const char *file, int line)
{
    g_autoptr(GString) found = g_string_new(result ? NULL : "no video");
    for (size_t i = 0; result && i < result->test_signals->len; i++) {
        const char *id = g_array_index(result->test_signals, BlTestSignal, i).id;
        if (strcmp(id, "blank") != 0)
            g_string_append_printf(found, "%s%s", found->len ? " " : "", id);
    }
    _assert_string_equal(found->str, ids, file, line);
}
