#include <burstlock/base.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/output.h"
#include "support/check.h"
#include "support/run.h"

static void the_old_file_stands_until_the_commit(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_write(scratch, "report.txt", "old", -1);
    assert_int_equal(chmod(path, 0600), 0);
    g_autoptr(BlOutput) output = bl_output_open(path, NULL, NULL);
    fputs("new", bl_output_stream(output));
    fflush(bl_output_stream(output));
    assert_string_equal(scratch_read(scratch, "report.txt"), "old");
    assert_true(bl_output_commit(output, NULL));
    assert_string_equal(scratch_read(scratch, "report.txt"), "new");
    assert_int_equal(scratch_count(scratch), 1);
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    assert_int_equal(file.st_mode & 0777, 0600);
}

static void an_abandoned_output_leaves_nothing(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    BlOutput *output = bl_output_open(scratch_path(scratch, "report.txt"), NULL, NULL);
    fputs("half", bl_output_stream(output));
    bl_output_free(output);
    assert_int_equal(scratch_count(scratch), 0);
}

static void running_out_of_room_keeps_the_old_file(void **state)
{
    (void)state;
    static const char BYTES[100000];
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_write(scratch, "report.txt", "old", -1);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max}), 0);
    g_autoptr(GError) error = NULL;
    const bool saved = bl_output_save(path, NULL, BYTES, sizeof BYTES, &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(saved);
    assert_contains(error->message, "make room");
    assert_string_equal(scratch_read(scratch, "report.txt"), "old");
    assert_int_equal(scratch_count(scratch), 1);
}

static void the_input_is_spared_under_any_name(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    const char *input = scratch_write(scratch, "capture.csv", "samples", -1);
    g_autofree char *address = g_strconcat("file:", input, NULL);
    assert_int_equal(symlink(input, scratch_path(scratch, "soft.csv")), 0);
    assert_int_equal(link(input, scratch_path(scratch, "hard.csv")), 0);
    static const char *const NAMES[] = {"capture.csv", "./capture.csv", "soft.csv", "hard.csv"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        g_autoptr(GError) error = NULL;
        assert_false(
            bl_output_save(scratch_path(scratch, NAMES[i]), i % 2 ? address : input, "x", 1, &error));
        assert_true(g_error_matches(error, BL_ERROR, BL_ERROR_OUTPUT));
    }
    assert_string_equal(scratch_read(scratch, "capture.csv"), "samples");
}

static void a_link_is_written_through(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    const char *alias = scratch_path(scratch, "latest.txt");
    assert_int_equal(symlink(scratch_write(scratch, "real.txt", "old", -1), alias), 0);
    assert_true(bl_output_save(alias, NULL, "new", 3, NULL));
    assert_true(g_file_test(alias, G_FILE_TEST_IS_SYMLINK));
    assert_string_equal(scratch_read(scratch, "real.txt"), "new");
}

static void a_missing_folder_is_named(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GError) error = NULL;
    assert_null(bl_output_open(scratch_path(scratch, "absent/report.txt"), NULL, &error));
    assert_contains(error->message, "absent/report.txt");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_old_file_stands_until_the_commit),
        cmocka_unit_test(an_abandoned_output_leaves_nothing),
        cmocka_unit_test(running_out_of_room_keeps_the_old_file),
        cmocka_unit_test(the_input_is_spared_under_any_name),
        cmocka_unit_test(a_link_is_written_through),
        cmocka_unit_test(a_missing_folder_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
