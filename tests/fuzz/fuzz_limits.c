#include "fuzz/fuzz.h"
#include "judge/judge.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const BlQuantity SYNC = {"sync.amplitude", "Sync", BL_UNIT_MV, BL_GROUP_LEVELS};
    g_autoptr(GError) error = NULL;
    g_autoptr(BlLimits) limits = bl_limits_parse("fuzz", (const char *)data, size, &error);
    g_assert((limits == NULL) == (error != NULL));
    if (!limits) {
        g_assert(g_utf8_validate(error->message, -1, NULL));
        return 0;
    }
    g_autoptr(BlResult) result = bl_result_new();
    result->signal.calibrated = true;
    bl_result_set(result, &SYNC, 280, 1);
    bl_judge(result, &(BlCriteria){.limits = limits});
    g_assert(result->verdict == BL_VERDICT_PASS || result->verdict == BL_VERDICT_FAIL);
    return 0;
}
