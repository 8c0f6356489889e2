/* Saving the report, the screen and the capture, and what the saved files hold. */
#include "captures.h"
#include "driver.h"

static void save(const char *what, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *notice = g_strconcat("Saved “", name, NULL);
    click("Save");
    click(what);
    choose_file(path);
    await(says("notice", notice));
}

static void the_report_holds_what_the_window_shows(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "board.dat", 4, 0), "--label=serial=42");
    save("Report…", scratch_path(scratch, "report.json"));
    g_autoptr(Run) report = run_script(scratch, "cat report.json");
    g_autoptr(Run) sum = run_script(scratch, "sha256sum board.dat | head -c 64");
    g_autoptr(Run) measured = run_script(
        scratch, "\"$BURSTLOCK\" measure board.dat --json --format f32 --scale 1m --rate " CAPTURE_RATE);
    assert_near(run_value(report, "sync.amplitude"), sync_shown_mv(), 0.05);
    assert_near(run_value(report, "burst.amplitude"), run_value(measured, "burst.amplitude"), 1e-9);
    assert_contains(report->out, sum->out);
    assert_contains(report->out, "\"serial\"");

    /* A name without an extension takes that of the type on offer. */
    save("Report…", scratch_path(scratch, "page"));
    assert_contains(scratch_read(scratch, "page.html"), "alt=\"Waveform\"");
}

static void expect_png_of(const char *path, GtkWidget *widget)
{
    g_autoptr(GdkPixbuf) image = gdk_pixbuf_new_from_file(path, NULL);
    g_autoptr(GdkPixbuf) screen = pixels_of(widget);
    assert_non_null(image);
    assert_int_equal(gdk_pixbuf_get_width(image), gdk_pixbuf_get_width(screen));
    assert_int_equal(gdk_pixbuf_get_height(image), gdk_pixbuf_get_height(screen));
    /* Along one row, above the notice. */
    const int row = gdk_pixbuf_get_height(image) / 3, width = gdk_pixbuf_get_width(image);
    const guint8 *saved = gdk_pixbuf_read_pixels(image) + row * gdk_pixbuf_get_rowstride(image);
    const guint8 *shown = gdk_pixbuf_read_pixels(screen) + row * gdk_pixbuf_get_rowstride(screen);
    double difference = 0;
    for (int x = 0; x < width; x++)
        difference += abs(saved[x * gdk_pixbuf_get_n_channels(image) + 1] -
                          shown[x * gdk_pixbuf_get_n_channels(screen) + 1]);
    assert_near(difference / width, 0, 1);
}

static void screens_save_as_png_and_svg(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "board.dat", 2, 0), "--screen=picture");
    await(says("picture", "NTSC"));
    save("Screen…", scratch_path(scratch, "picture.png"));
    settle();
    expect_png_of(scratch_path(scratch, "picture.png"), find("picture"));
    save("Screen…", scratch_path(scratch, "picture.svg"));
    assert_contains(scratch_read(scratch, "picture.svg"), "</svg>");

    press("<Alt>1");
    await(says("waveform", "IRE"));
    save("Screen…", scratch_path(scratch, "all.png"));
    settle();
    expect_png_of(scratch_path(scratch, "all.png"), gtk_widget_get_ancestor(find("waveform"), GTK_TYPE_GRID));
    save("Screen…", scratch_path(scratch, "all.svg"));
    assert_contains(scratch_read(scratch, "all.svg"), "</svg>");
}

static void expect_capture(const char *path)
{
    g_autoptr(Run) measured = run_burstlock("measure", path, "--json", NULL);
    assert_status(measured, 0);
    assert_near(run_value(measured, "sync.amplitude"), CAPTURE_SYNC_MV, 0.5);
    assert_near(run_value(measured, "line.frequency"), 4.5e6 / 286, 0.01);
}

static void captures_save_from_a_file_and_from_a_lost_instrument(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const char *loop = capture_write(scratch, "loop", 4, 0);
    capture_launch(loop, NULL);
    save("Capture…", scratch_path(scratch, "copy.wav"));
    expect_capture(scratch_path(scratch, "copy.wav"));
    quit();

    g_autofree char *address = g_strconcat("rig:", loop, NULL);
    launch(address, NULL);
    await(number_after("averaged", "") >= 4);
    scratch_write(scratch, "loop.state", "gone", -1);
    await(says("banner", "Instrument lost"));
    save("Capture…", scratch_path(scratch, "last.sr"));
    expect_capture(scratch_path(scratch, "last.sr"));
    save("Report…", scratch_path(scratch, "last.json"));
    assert_contains(scratch_read(scratch, "last.json"), "last values before this: the rig");
    quit();
}

static void a_failed_save_is_told_and_leaves_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    capture_launch(capture_write(scratch, "board.txt", 2, 0), NULL);
    press("<Control>s");
    choose_file(scratch_path(scratch, "report.doc"));
    await(shows("Nothing was saved") && shows(".html"));
    click("Close");

    g_autoptr(Run) before = run_script(scratch, "cksum board.txt");
    press("<Control>s");
    choose_file(scratch_path(scratch, "board.txt"));
    click("Replace");
    await(shows("Nothing was saved"));
    g_autoptr(Run) after = run_script(scratch, "cksum *");
    assert_string_equal(after->out, before->out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(the_report_holds_what_the_window_shows),
        window_test(screens_save_as_png_and_svg),
        window_test(captures_save_from_a_file_and_from_a_lost_instrument),
        window_test(a_failed_save_is_told_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
