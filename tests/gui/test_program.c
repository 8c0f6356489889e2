/* The program as a whole: its command line, its settings, and what holds for every control. */
#include <glib/gstdio.h>

#include "captures.h"
#include "desktop.h"
#include "driver.h"

static void expect_refusal(Scratch *scratch, const char *script, const char *cause)
{
    g_autoptr(Run) run = run_script(scratch, script);
    assert_status(run, 2);
    assert_contains(run->err, cause);
}

static void mistakes_on_the_command_line_are_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" --colour", "--colour");
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" a.sr b.sr", "one source too many");
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" a.raw --rate -5", "rate cannot be");
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" --rate 40M", "name one as well");
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" --screen scope", "vectorscope");
    expect_refusal(scratch, "\"$BURSTLOCK_GUI\" --calibration absent.cal", "absent.cal");
    expect_refusal(scratch, "env -u DISPLAY \"$BURSTLOCK_GUI\"", "cannot open a display");

    g_autoptr(Run) help =
        run_script(scratch, "unset DISPLAY; \"$BURSTLOCK_GUI\" --help; \"$BURSTLOCK_GUI\" --version");
    assert_status(help, 0);
    assert_contains(help->out, "--calibration");
    assert_contains(help->out, "burstlock-gui 0");
}

static void the_program_itself_reads_a_pipe_and_quits_cleanly(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_write(scratch, "board.dat", 4, 0);
    /* The pipe stays open, and empty, until the program has gone. */
    g_autoptr(Run) run =
        run_script(scratch, "mkfifo pipe; exec 3<>pipe\n"
                            "\"$BURSTLOCK_GUI\" - --format f32 --rate " CAPTURE_RATE " <pipe &\n"
                            "cat board.dat >&3; kill $!; wait $!");
    assert_status(run, 0);
    assert_string_equal(run->err, "");
    assert_true(g_file_test(desktop_settings_path(), G_FILE_TEST_EXISTS));
}

static bool is_pressed(const char *label)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(find(label)));
}

static void settings_are_remembered(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = capture_write(scratch, "board.dat", 2, 0);
    capture_launch(path, NULL);
    click("2 lines");
    press("x");
    choose("Persistence", "2 s");
    click("Limits");
    click("broadcast");
    await(shows("Limits: broadcast"));
    quit();

    capture_launch(path, NULL);
    assert_true(is_pressed("2 lines") && is_pressed("Pulse Cross") && says("Persistence", "2 s"));
    assert_true(shows("Limits: broadcast"));
}

static void write_settings(const char *text)
{
    g_autofree char *folder = g_path_get_dirname(desktop_settings_path());
    g_mkdir_with_parents(folder, 0700);
    assert_true(g_file_set_contents(desktop_settings_path(), text, -1, NULL));
}

static void bad_settings_give_the_defaults(void **state G_GNUC_UNUSED)
{
    static const char newer[] = "[burstlock]\nversion=2\n[display]\nsweep='field'\n";
    static const char *const files[] = {"\x01 not a key file",
                                        "[burstlock]\nversion=1\n[display]\nsweep='sideways'\nfilter=7\n[run]"
                                        "\naverage='-1'\n[window]\nwidth=-9\n",
                                        newer};
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = capture_write(scratch, "board.dat", 2, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        write_settings(files[i]);
        capture_launch(path, NULL);
        assert_true(is_pressed("Flat") && !is_pressed("Field") && says("Averaging", "16 fields"));
        quit();
    }
    g_autofree char *kept = NULL;
    assert_true(g_file_get_contents(desktop_settings_path(), &kept, NULL, NULL));
    assert_string_equal(kept, newer);

    write_settings("[burstlock]\nversion=1\n[judge]\nlimits=/nowhere/mine.limits\n");
    launch(NULL);
    await(shows("The limits last used cannot be read") && shows("mine.limits"));
}

/* The pointer can reach it, a tooltip explains it and a screen reader can name it. */
static void check_control(GtkWidget *widget, void *count)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (!GTK_IS_BUTTON(widget) && !GTK_IS_COMBO_BOX(widget) && !GTK_IS_ENTRY(widget) &&
        !GTK_IS_SCALE(widget)) {
        if (GTK_IS_CONTAINER(widget))
            gtk_container_foreach(GTK_CONTAINER(widget), check_control, count);
        return;
    }
    const char *name = atk_object_get_name(gtk_widget_get_accessible(widget));
    int right, bottom;
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(main_window()),
                                     gtk_widget_get_allocated_width(widget),
                                     gtk_widget_get_allocated_height(widget), &right, &bottom);
    if (!name || !*name || !gtk_widget_get_has_tooltip(widget) || right > 1366 || bottom > 768)
        fail_msg("%s \"%s\" lacks a name or a tooltip, or is off the screen", G_OBJECT_TYPE_NAME(widget),
                 name);
    ++*(int *)count;
}

static void every_control_is_named_explained_and_on_a_small_screen(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *const sources[] = {"sim:ad725,rate=15M,fields=2", capture_write(scratch, "board.f32", 2, 0)};
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        launch(sources[i], "--format=f32", "--rate=" CAPTURE_RATE, NULL);
        await(says("activity", "Finished"));
        for (int screen = 0; screen < 5; screen++) {
            int count = 0;
            check_control(gtk_window_get_titlebar(main_window()), &count);
            check_control(gtk_bin_get_child(GTK_BIN(main_window())), &count);
            assert_in_range(count, 10, 100);
            press("<Control>Page_Down");
        }
        press("F1");
        await(shows("Pulse cross") && shows("Run or stop"));
        press("Escape");
        await(front_window() == main_window());
        quit();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(mistakes_on_the_command_line_are_named),
        window_test(the_program_itself_reads_a_pipe_and_quits_cleanly),
        window_test(settings_are_remembered),
        window_test(bad_settings_give_the_defaults),
        window_test(every_control_is_named_explained_and_on_a_small_screen),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
