/* Opening files: by dialog and by dropping, raw ones, bad ones, and stepping through their fields. */
#include "captures.h"
#include "driver.h"

static void a_raw_file_prompts_for_rate_and_format(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = capture_write(scratch, "<b>board & co.dat", 4, 0);
    launch(NULL);
    click("Open a file");
    choose_file(path);
    await(shows("“<b>board & co.dat” has no header"));

    fill_in("Sample rate", "fast");
    choose("Sample format", "f32");
    click("Open");
    await(says("problem", "cannot be \"fast\""));
    fill_in("Sample rate", CAPTURE_RATE);
    fill_in("Volts per unit", "1m");
    press("Return");

    await(says("activity", "Finished"));
    assert_true(says("source", "<b>board & co.dat") && says("rate", "14.32 MS/s") && says("signal", "NTSC"));
    assert_near(sync_shown_mv(), CAPTURE_SYNC_MV, 0.5);
}

static void a_cancelled_prompt_can_be_had_again(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    launch(capture_write(scratch, "board.dat", 2, 0), "--format=f32", NULL);
    await(shows("does not state its sample rate") && front_window() != main_window());
    assert_null(find("Sample format"));
    press("Escape");
    await(front_window() == main_window());

    click("Source Settings…");
    fill_in("Sample rate", CAPTURE_RATE);
    press("Return");
    await(says("lock", "Locked") && !find("banner"));
}

static void await_field(const char *place, double sync_mv)
{
    await(says("place", place) && !says("activity", "Reading"));
    /* A field's bounds are only as fine as the engine's blocks, so its neighbour counts a little. */
    assert_near(sync_shown_mv(), sync_mv, 2);
}

static void fields_step_both_ways(void **state G_GNUC_UNUSED)
{
    const double step_mv = 5;
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "ramp.dat", 6, step_mv), NULL);
    await_field("All 6 fields", CAPTURE_SYNC_MV + 2.5 * step_mv);

    press("period");
    await_field("Field 1 of 6", CAPTURE_SYNC_MV);
    click("Next field");
    click("Single");
    await_field("Field 3 of 6", CAPTURE_SYNC_MV + 2 * step_mv);
    press("comma");
    await_field("Field 2 of 6", CAPTURE_SYNC_MV + step_mv);

    point_at(find("The field to show and measure"), 0.98, 0.5);
    click_here(GDK_BUTTON_PRIMARY);
    await_field("Field 6 of 6", CAPTURE_SYNC_MV + 5 * step_mv);
    click("Whole File");
    await_field("All 6 fields", CAPTURE_SYNC_MV + 2.5 * step_mv);
}

static void give_uri(GtkWidget *source G_GNUC_UNUSED, GdkDragContext *context G_GNUC_UNUSED,
                     GtkSelectionData *selection, guint info G_GNUC_UNUSED, guint time G_GNUC_UNUSED,
                     char *uri)
{
    gtk_selection_data_set_uris(selection, (char *[]){uri, NULL});
}

static void keep_context(GtkWidget *source G_GNUC_UNUSED, GdkDragContext *context, GdkDragContext **kept)
{
    *kept = g_object_ref(context);
}

static void a_dropped_file_opens(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *raw = capture_write(scratch, "board.dat", 2, 0),
               *path = scratch_path(scratch, "rev B, #2.wav");
    g_autoptr(Run) saved =
        run_burstlock("capture", raw, "--format=f32", "--rate=" CAPTURE_RATE, "--scale=1m", "-o", path, NULL);
    assert_status(saved, 0);
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    launch(NULL);

    g_autoptr(GdkDragContext) context = NULL;
    GtkWidget *icon = gtk_window_new(GTK_WINDOW_POPUP);
    gtk_drag_source_set(icon, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_source_add_uri_targets(icon);
    g_signal_connect(icon, "drag-data-get", G_CALLBACK(give_uri), uri);
    g_signal_connect(icon, "drag-begin", G_CALLBACK(keep_context), &context);
    gtk_widget_show(icon);
    settle();
    point_at(icon, 0.5, 0.5);
    button(GDK_BUTTON_PRIMARY, true);
    for (int i = 0; !context || gdk_drag_context_get_selected_action(context) != GDK_ACTION_COPY; i++) {
        assert_in_range(i, 0, 1000);
        point_at(GTK_WIDGET(main_window()), 0.5, i % 2 ? 0.8 : 0.85);
        settle();
    }
    button(GDK_BUTTON_PRIMARY, false);

    await(says("source", "rev B, #2.wav") && says("activity", "Finished"));
    assert_near(sync_shown_mv(), CAPTURE_SYNC_MV, 0.5);
    gtk_widget_destroy(icon);
}

static void what_cannot_be_measured_says_why(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    launch(scratch_path(scratch, "absent\xff.wav"), NULL);
    await(says("banner", "Cannot read") && says("banner", "absent"));
    quit();

    static const char zeros[400000];
    launch(scratch_write(scratch, "flat.dat", zeros, sizeof zeros), "--format=u8", "--rate=20M", NULL);
    await(says("banner", "No signal") && says("waveform", "No signal") && says("lock", "No lock"));
    assert_true(isnan(sync_shown_mv()));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(a_raw_file_prompts_for_rate_and_format),
        window_test(a_cancelled_prompt_can_be_had_again),
        window_test(fields_step_both_ways),
        window_test(a_dropped_file_opens),
        window_test(what_cannot_be_measured_says_why),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
