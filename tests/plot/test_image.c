/* Image files, from the library and from `burstlock plot`. */
#include "plot/plot.h"
#include "support/check.h"
#include "support/ideal_frame.h"
#include "support/run.h"

#define SOURCE "sim:ideal,pattern=matrix,rate=20M,fields=3"

static char *svg_of(BlViewId view, const BlScene *scene)
{
    g_autoptr(BlDisplay) display = bl_display_new(bl_view(view));
    const BlImageOptions options = {.format = BL_IMAGE_SVG, .width = 400, .height = 300};
    g_autoptr(GBytes) bytes = bl_display_render(display, scene, &(BlPlotSettings){0}, &options, NULL);
    char *svg = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autoptr(GMarkupParseContext) parser = g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
    assert_true(g_markup_parse_context_parse(parser, svg, -1, NULL) &&
                g_markup_parse_context_end_parse(parser, NULL));
    return svg;
}

static void test_svg_holds_the_trace_and_its_labels(void **state)
{
    (void)state;
    const SynthLine bars = synth_bars(&bl_system_525, 0.75);
    g_autoptr(Ideal) ideal = ideal_of_line(BL_STANDARD_NTSC, &bars, 13.5e6);
    g_autoptr(BlResult) result = bl_result_new();
    g_autofree char *svg =
        svg_of(BL_VIEW_WAVEFORM, &(BlScene){.observation = &ideal->observation, .result = result});

    assert_contains(svg, ">IRE</text>");
    assert_contains(svg, "data:image/png;base64,");
}

static void test_svg_keeps_text_as_text(void **state)
{
    (void)state;
    g_autofree char *svg = svg_of(BL_VIEW_NOISE, &(BlScene){.message = "<b>&\" id=\"x 1.23456"});
    assert_true(g_str_has_prefix(svg, "<?xml"));
    assert_contains(svg, "&lt;b&gt;&amp;&quot; id=&quot;x 1.23456");
}

static void test_a_size_too_large_is_refused(void **state)
{
    (void)state;
    g_autoptr(BlDisplay) display = bl_display_new(bl_view(BL_VIEW_PICTURE));
    g_autoptr(GError) error = NULL;
    assert_null(bl_display_render(display, &(BlScene){0}, &(BlPlotSettings){0},
                                  &(BlImageOptions){.scale = 100}, &error));
    assert_contains(error->message, "8192");
}

static void test_the_command_writes_each_format_without_a_display(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = run_script(
        scratch, "set -e; unset DISPLAY WAYLAND_DISPLAY\n"
                 "\"$BURSTLOCK\" plot vectorscope " SOURCE " --size 400x300 --density 2 -o v.PNG\n"
                 "\"$BURSTLOCK\" plot waveform " SOURCE " --line 17 --span 30:40 --units mv -o w.svg\n"
                 "\"$BURSTLOCK\" plot timing " SOURCE " --type pdf -o - > t.pdf");
    assert_status(run, 0);
    assert_string_equal(run->err, "");
    cairo_surface_t *png = cairo_image_surface_create_from_png(scratch_path(scratch, "v.PNG"));
    assert_int_equal(cairo_image_surface_get_width(png), 800);
    assert_int_equal(cairo_image_surface_get_height(png), 600);
    cairo_surface_destroy(png);
    const char *svg = scratch_read(scratch, "w.svg");
    assert_contains(svg, "line 17");
    assert_contains(svg, ">30</text>");
    assert_contains(svg, ">39</text>");
    assert_lacks(svg, ">29</text>");
    assert_true(g_str_has_prefix(scratch_read(scratch, "t.pdf"), "%PDF-"));
}

static void test_the_matrix_pattern_fills_every_view(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    for (BlViewId id = 0; id < BL_VIEW_COUNT; id++) {
        g_autoptr(Run) run =
            run_burstlock("plot", bl_view(id)->name, SOURCE, "-o", scratch_path(scratch, "view.svg"), NULL);
        assert_status(run, 0);
        assert_string_equal(run->err, "");
        assert_contains(scratch_read(scratch, "view.svg"), bl_view(id)->title);
    }
}

static void test_an_empty_view_says_why(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) run = run_burstlock("plot", "dgdp", "sim:ideal,pattern=black,fields=1", "-o",
                                       scratch_path(scratch, "a.svg"), NULL);
    assert_status(run, 0);
    assert_contains(run->err, "staircase");
    assert_contains(scratch_read(scratch, "a.svg"), "staircase");
}

static void test_mistakes_are_named_and_leave_no_file(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"scope " SOURCE " -o a.png", "vectorscope"},
        {"picture " SOURCE, "-o FILE"},
        {"picture " SOURCE " -o a.jpg", ".svg"},
        {"picture " SOURCE " -o a.png --size 9000x100", "8192"},
        {"picture " SOURCE " -o a.png --size big", "1280x720"},
        {"picture " SOURCE " -o a.png --theme blue", "dark, light"},
        {"picture " SOURCE " -o a.png --line 5000", "--line"},
        {"waveform " SOURCE " -o a.png --span 9:4", "4:10"},
        {"picture " SOURCE " -o absent/a.png", "absent"},
        {"picture absent.wav -o a.png", "absent.wav"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *script = g_strconcat("\"$BURSTLOCK\" plot ", CASES[i][0], NULL);
        g_autoptr(Run) run = run_script(scratch, script);
        assert_status(run, 2);
        assert_contains(run->err, CASES[i][1]);
        assert_int_equal(scratch_count(scratch), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_svg_holds_the_trace_and_its_labels),
        cmocka_unit_test(test_svg_keeps_text_as_text),
        cmocka_unit_test(test_a_size_too_large_is_refused),
        cmocka_unit_test(test_the_command_writes_each_format_without_a_display),
        cmocka_unit_test(test_the_matrix_pattern_fills_every_view),
        cmocka_unit_test(test_an_empty_view_says_why),
        cmocka_unit_test(test_mistakes_are_named_and_leave_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
