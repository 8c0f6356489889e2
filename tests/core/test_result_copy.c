#include "core/result_copy.h"
#include "support/check.h"

static void a_copy_outlives_its_original(void **state G_GNUC_UNUSED)
{
    const BlQuantity sync = {"sync.amplitude", "Sync", BL_UNIT_MV, BL_GROUP_LEVELS};
    const BlQuantity gain = {"dg.pp", "Gain", BL_UNIT_PERCENT, BL_GROUP_DGDP};
    BlResult *original = bl_result_new();
    original->source.address = bl_result_keep(original, "board.sr");
    bl_result_set(original, &sync, 286, 0.5)->limit.origin = bl_result_keep(original, "row 3");
    bl_result_withhold(original, &gain, "no staircase");
    bl_result_add_curve(original, "jitter", BL_UNIT_MS, BL_UNIT_NS, 2)->y[1] = 7;
    bl_result_add_finding(original, &(BlFinding){.id = "hum", .message = "it hums"});
    bl_result_add_pair(original, original->trace.labels, "serial", "42");
    g_autoptr(BlResult) copy = bl_result_copy(original);
    bl_result_free(original);

    assert_string_equal(copy->source.address, "board.sr");
    assert_near(bl_result_value(copy, sync.id), 286, 0);
    assert_null(bl_result_find(copy, sync.id)->reason);
    assert_string_equal(bl_result_find(copy, sync.id)->limit.origin, "row 3");
    assert_string_equal(bl_result_find(copy, gain.id)->reason, "no staircase");
    assert_near(bl_result_curve(copy, "jitter")->y[1], 7, 0);
    assert_string_equal(bl_result_finding(copy, "hum")->message, "it hums");
    assert_string_equal(g_array_index(copy->trace.labels, BlPair, 0).value, "42");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_copy_outlives_its_original)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
