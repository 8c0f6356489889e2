#include "report/trace.h"
#include "support/check.h"
#include "support/run.h"

static void a_files_checksum_is_sha256(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *million = g_strnfill(1000000, 'a'); /* the long example of FIPS 180 */
    g_autofree char *checksum = bl_checksum_file(scratch_write(scratch, "a", million, -1), NULL, NULL);
    assert_string_equal(checksum, "sha256:cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
    g_autoptr(GError) error = NULL;
    assert_null(bl_checksum_file(scratch_path(scratch, "gone"), NULL, &error));
    assert_contains(error->message, "gone");
}

static char *sum_in_blocks(size_t size, float last)
{
    enum { COUNT = 60 };
    g_autoptr(BlSampleSum) sum = bl_sample_sum_new();
    g_autoptr(BlBlock) block = bl_block_new(3, size);
    for (size_t start = 0; start < COUNT; start += size) {
        for (size_t i = 0; i < size; i++) {
            block->samples[0][i] = (float)(start + i);
            block->samples[1][i] = start + i == COUNT - 1 ? last : 0;
        }
        block->count = size;
        bl_sample_sum_add(sum, block);
    }
    return bl_sample_sum_text(sum);
}

static void a_sample_checksum_depends_on_the_samples_alone(void **state)
{
    (void)state;
    g_autofree char *whole = sum_in_blocks(60, 1);
    g_autofree char *pieces = sum_in_blocks(4, 1);
    g_autofree char *changed = sum_in_blocks(60, 2);
    assert_string_equal(whole, pieces);
    assert_string_not_equal(whole, changed);
}

static void labels_need_a_key_of_their_own(void **state)
{
    (void)state;
    static const char *const GOOD[] = {"a=b=c", "ab=", NULL};
    assert_true(bl_labels_check(GOOD, NULL));
    assert_false(bl_labels_check((const char *const[]){"serial", NULL}, NULL));
    assert_false(bl_labels_check((const char *const[]){"=1", NULL}, NULL));
    assert_false(bl_labels_check((const char *const[]){"a=1", "a=2", NULL}, NULL));
    g_autoptr(BlResult) result = bl_result_new();
    bl_trace_add_labels(result, GOOD);
    assert_string_equal(g_array_index(result->trace.labels, BlPair, 0).value, "b=c");
    assert_string_equal(g_array_index(result->trace.labels, BlPair, 1).value, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_files_checksum_is_sha256),
        cmocka_unit_test(a_sample_checksum_depends_on_the_samples_alone),
        cmocka_unit_test(labels_need_a_key_of_their_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
