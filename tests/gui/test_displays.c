/* The monitors' controls, the pointer on the displays, and moving between screens. */
#include "captures.h"
#include "driver.h"
#include "gui/pane.h"
#include "gui/screens.h"

#define WHEEL_UP 4

static int open_bars(void **state)
{
    Scratch *scratch = *state = scratch_new();
    capture_launch(capture_write(scratch, "bars.dat", 4, 0), NULL);
    await(says("waveform", "all lines") && says("vectorscope", "NTSC") && says("picture", "NTSC"));
    return 0;
}

static int close_bars(void **state)
{
    driver_reset(state);
    scratch_free(*state);
    return 0;
}

static const BlPlotGeometry *geometry_of(const char *pane)
{
    return gui_pane_geometry(GUI_PANE(find(pane)));
}

static double span_us(void)
{
    return geometry_of("waveform")->right - geometry_of("waveform")->left;
}

static void point_at_value(double time_us, double level_mv)
{
    const BlPlotGeometry *geometry = geometry_of("waveform");
    point_at_pixel(find("waveform"), bl_geometry_x_pixel(geometry, time_us),
                   bl_geometry_y_pixel(geometry, level_mv));
}

/* Works a control, and waits for the display both to say so and to look different. */
static void expect_change(void (*work)(const char *), const char *control, const char *pane, const char *text)
{
    settle();
    const guint32 before = look_of(pane);
    work(control);
    await(says(pane, text) && look_of(pane) != before);
}

static void sweeps_filters_and_the_vectorscope(void **state G_GNUC_UNUSED)
{
    assert_near(span_us(), 63.6, 6);
    expect_change(click, "2 lines", "waveform", "two lines");
    assert_near(span_us(), 127.1, 6);
    expect_change(press, "w", "waveform", "· field");
    assert_near(span_us(), 16683, 1000);
    expect_change(click, "2 fields", "waveform", "two fields");
    assert_near(span_us(), 33367, 1000);
    expect_change(click, "Luma", "waveform", "luma");
    expect_change(press, "f", "waveform", "chroma");
    expect_change(click, "Pulse Cross", "picture", "pulse cross");

    click("Vectorscope");
    await(!find("waveform") && says("vectorscope", "75 %"));
    expect_change(click, "100 %", "vectorscope", "100 %");
    expect_change(click, "×2", "vectorscope", "gain ×2");
}

static void the_wheel_zooms_and_a_drag_pans(void **state G_GNUC_UNUSED)
{
    const double whole_us = span_us();
    point_at_value(30, 300);
    const double x = bl_geometry_x_pixel(geometry_of("waveform"), 30);
    for (int i = 0; i < 3; i++) {
        const double before_us = span_us();
        click_here(WHEEL_UP);
        await(span_us() < before_us);
    }
    assert_near(bl_geometry_x_value(geometry_of("waveform"), x), 30, 0.2);

    button(GDK_BUTTON_PRIMARY, true);
    point_at_pixel(find("waveform"), x - 100, bl_geometry_y_pixel(geometry_of("waveform"), 300));
    button(GDK_BUTTON_PRIMARY, false);
    await(fabs(bl_geometry_x_value(geometry_of("waveform"), x - 100) - 30) < 0.2);

    const double left_us = geometry_of("waveform")->left;
    press("Right");
    await(geometry_of("waveform")->left > left_us);
    press("<Control>0");
    await(span_us() == whole_us);
    press("plus");
    await(fabs(span_us() - whole_us / 2) < 0.01);
}

static void drag_cursor(const char *name, double time_us, double level_mv)
{
    point_at_value(number_after("waveform", name), -380);
    button(GDK_BUTTON_PRIMARY, true);
    point_at_value(time_us, level_mv);
    button(GDK_BUTTON_PRIMARY, false);
    await(fabs(number_after("waveform", name) - time_us) < 0.1);
}

static void cursors_read_time_and_level(void **state G_GNUC_UNUSED)
{
    press("<Alt>3");
    await(!find("picture") && says("waveform", "all lines"));
    choose("Scale", "mV");
    click("Cursors");
    await(says("waveform", "Δ"));
    drag_cursor("A  ", 2, -286);
    drag_cursor("B  ", 14, 714);
    assert_near(number_after("waveform", "Δ  "), 12, 0.15);
    const char *difference = strstr(text_in(find("waveform")), "Δ");
    assert_near(g_ascii_strtod(strstr(difference, "µs") + strlen("µs"), NULL), 1000, 6);

    const double before_us = number_after("waveform", "B  ");
    press("<Control>Right");
    await(number_after("waveform", "B  ") > before_us);
    press("c");
    await(!says("waveform", "Δ"));
}

static void await_line(int line)
{
    await(number_after("waveform", "line ") == line && number_after("vectorscope", "line ") == line &&
          number_after("picture", "line ") == line && number_after("Chosen line", "") == line);
}

static void a_line_clicked_on_the_picture_is_chosen_everywhere(void **state G_GNUC_UNUSED)
{
    const BlRect area = geometry_of("picture")->area;
    point_at_pixel(find("picture"), area.x + area.width / 2, area.y + area.height / 4);
    click_here(GDK_BUTTON_PRIMARY);
    await(says("picture", "· line "));
    const int line = (int)number_after("picture", "· line ");
    /* A quarter of the way down the 242 picture lines of either field. */
    assert_near(fmod(line, 263), 21 + 242 / 4.0, 4);
    await_line(line);
    press("bracketright");
    await_line(line + 1);

    fill_in("Chosen line", "280");
    press("Return");
    await_line(280);
    point_at(find("picture"), 0.5, 0.5);
    click_here(GDK_BUTTON_SECONDARY);
    await(says("waveform", "all lines") && says("Chosen line", "All"));
}

static void every_screen_opens_and_a_value_opens_its_own(void **state G_GNUC_UNUSED)
{
    for (int i = 1; i < GUI_SCREEN_COUNT; i++) {
        const BlView *view = gui_screen(i).view;
        press("<Control>Page_Down");
        await(view ? says(view->name, view->title) : says("values", "Yellow"));
    }
    click("Results");
    click_row("Sync width");
    await(says("timing", "Horizontal timing"));
    assert_true(gtk_list_box_row_is_selected(
        GTK_LIST_BOX_ROW(gtk_widget_get_ancestor(find("H timing"), GTK_TYPE_LIST_BOX_ROW))));
}

#define bars_test(function) cmocka_unit_test_setup_teardown(function, open_bars, close_bars)

int main(void)
{
    const struct CMUnitTest tests[] = {
        bars_test(sweeps_filters_and_the_vectorscope),
        bars_test(the_wheel_zooms_and_a_drag_pans),
        bars_test(cursors_read_time_and_level),
        bars_test(a_line_clicked_on_the_picture_is_chosen_everywhere),
        bars_test(every_screen_opens_and_a_value_opens_its_own),
    };
    return cmocka_run_group_tests(tests, driver_setup, driver_teardown);
}
