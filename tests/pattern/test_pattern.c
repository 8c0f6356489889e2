/* The patterns as R, G and B, and the files that hold them. */
#include <png.h>

#include "pattern/image.h"
#include "support/check.h"
#include "support/run.h"

typedef struct {
    double low, high;
} Span;

static Span span_of(BlPattern pattern, const BlCanvas *canvas)
{
    Span span = {0};
    for (size_t band = 0; band < bl_pattern_band_count(pattern); band++) {
        for (int step = 0; step < 6400; step++) {
            const BlRgb colour = bl_pattern_colour(pattern, band, canvas, step / 100.0);
            for (size_t i = 0; i < BL_PRIMARIES; i++) {
                span = (Span){fmin(span.low, colour.level[i]), fmax(span.high, colour.level[i])};
                if (step < 840) /* where the encoders clamp */
                    assert_near(colour.level[i], 0, 1e-12);
            }
        }
    }
    return span;
}

static void legal_forms_stay_between_black_and_white(G_GNUC_UNUSED void **state)
{
    const BlSystem *const systems[] = {&bl_system_525, &bl_system_625};
    for (size_t i = 0; i < G_N_ELEMENTS(systems); i++) {
        BlCanvas canvas = bl_canvas(systems[i]);
        assert_true(span_of(BL_PATTERN_STAIRCASE, &canvas).low < -0.1);
        canvas.legal = true;
        for (BlPattern pattern = 0; pattern < BL_PATTERN_COUNT; pattern++) {
            const Span span = span_of(pattern, &canvas);
            assert_true(span.low > -1e-9 && span.high < 1 + 1e-9);
            assert_int_equal(bl_pattern_named(bl_pattern_names[pattern]), pattern);
        }
    }
}

static void a_png_has_the_size_and_colours_asked_for(G_GNUC_UNUSED void **state)
{
    static const uint8_t EBU[8][3] = {{255, 255, 255}, {191, 191, 0}, {0, 191, 191}, {0, 191, 0},
                                      {191, 0, 191},   {191, 0, 0},   {0, 0, 191},   {0, 0, 0}};
    g_autoptr(Scratch) scratch = scratch_new();
    const char *path = scratch_path(scratch, "bars.png");
    g_autoptr(Run) run =
        run_burstlock("pattern", "bars75", "--standard", "pal", "--size", "320x200", "-o", path, NULL);
    assert_status(run, 0);
    g_autoptr(BlImage) image = bl_image_read_png(path, NULL);
    assert_int_equal(image->width, 320);
    assert_int_equal(image->height, 200);
    for (size_t bar = 0; bar < 8; bar++)
        assert_memory_equal(bl_image_row(image, 199) + 3 * (20 + 40 * bar), EBU[bar], 3);
}

static void memory_files_hold_one_word_a_pixel(G_GNUC_UNUSED void **state)
{
    static const char *const CASES[][4] = {
        {"bars.mem", "8", "bits each\nFFFFFF\nFFFFFF\nFFFF00\nFFFF00\n00FFFF\n", "0000FF\n000000\n000000\n"},
        {"bars.mif", "4", "DEPTH = 16;\nWIDTH = 12;\n", "13 : 00F;\n14 : 000;\n15 : 000;\nEND;\n"},
        {"bars.coe", "1", "vector=\n7,\n7,\n6,\n6,\n3,\n", "1,\n0,\n0;\n"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = run_burstlock("pattern", "bars", "--size", "16", "--bits", CASES[i][1], "-o",
                                           scratch_path(scratch, CASES[i][0]), NULL);
        assert_status(run, 0);
        const char *text = scratch_read(scratch, CASES[i][0]);
        assert_contains(text, CASES[i][2]);
        assert_true(g_str_has_suffix(text, CASES[i][3]));
    }
}

static void mistakes_are_explained_and_write_nothing(G_GNUC_UNUSED void **state)
{
    static const char *const CASES[][2] = {
        {"plaid -o x.png", "--list"},
        {"bars", "no output"},
        {"bars -o x.jpg", ".png"},
        {"bars -o x.png --size 5000x10", "4096"},
        {"bars -o x.png --size 720x", "WIDTHxHEIGHT"},
        {"matrix -o x.png --size 720x4", "16x10"},
        {"bars -o x.png --size 720 --pixel-clock 6M", "fewer pixels"},
        {"bars -o x.png --pixel-clock 13.5", "13.5M"},
        {"bars -o x.png --standard secam", "secam"},
        {"bars -o x.mem --bits 9", "1 to 8"},
        {"bars -o absent/x.png", "absent"},
    };
    g_autoptr(Scratch) scratch = scratch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *script = g_strconcat("\"$BURSTLOCK\" pattern ", CASES[i][0], NULL);
        g_autoptr(Run) run = run_script(scratch, script);
        assert_status(run, 2);
        assert_contains(run->err, CASES[i][1]);
        assert_int_equal(scratch_count(scratch), 0);
    }
}

static const char *write_png(Scratch *scratch, png_uint_32 format, png_uint_32 width, const uint8_t *pixels)
{
    const char *path = scratch_path(scratch, "image.png");
    png_image png = {.version = PNG_IMAGE_VERSION, .width = width, .height = 1, .format = format};
    assert_true(png_image_write_to_file(&png, path, false, pixels, 0, NULL));
    return path;
}

static void other_kinds_of_png_are_read_or_refused(G_GNUC_UNUSED void **state)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(BlImage) grey =
        bl_image_read_png(write_png(scratch, PNG_FORMAT_GA, 2, (const uint8_t[]){90, 255, 200, 0}), NULL);
    assert_memory_equal(grey->pixels, ((const uint8_t[]){90, 90, 90, 0, 0, 0}), 6);

    static const uint8_t WIDE[BL_IMAGE_MAX_SIDE + 1];
    const char *cut = scratch_write(scratch, "cut.png", scratch_read(scratch, "image.png"), 50);
    const char *const paths[] = {cut, write_png(scratch, PNG_FORMAT_GRAY, sizeof WIDE, WIDE),
                                 scratch_write(scratch, "text.png", "no picture", -1), scratch->folder};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(bl_image_read_png(paths[i], &error));
        assert_contains(error->message, "give a PNG file");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legal_forms_stay_between_black_and_white),
        cmocka_unit_test(a_png_has_the_size_and_colours_asked_for),
        cmocka_unit_test(memory_files_hold_one_word_a_pixel),
        cmocka_unit_test(mistakes_are_explained_and_write_nothing),
        cmocka_unit_test(other_kinds_of_png_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
