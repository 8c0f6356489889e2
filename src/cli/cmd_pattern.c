/* burstlock pattern: the legal test patterns, in files that a real board can show. */
#include <string.h>

#include "cli/cli.h"
#include "core/output.h"
#include "pattern/memory.h"

#define LEAST_WIDTH 16
#define LEAST_FULL_BAND_HZ 12e6

extern const BlCommand bl_command_pattern;

typedef struct {
    const char *output, *standard, *size;
    double pixel_hz, bits;
    gboolean list;
} Settings;

typedef struct {
    const char *extension;
    bool is_memory;
    BlMemoryFormat memory;
} Format;

static const Format *format_of(const char *path, GError **error)
{
    static const Format FORMATS[] = {{.extension = ".png"},
                                     {".mem", true, BL_MEMORY_READMEMH},
                                     {".hex", true, BL_MEMORY_READMEMH},
                                     {".mif", true, BL_MEMORY_MIF},
                                     {".coe", true, BL_MEMORY_COE}};
    const char *extension = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; extension && i < G_N_ELEMENTS(FORMATS); i++)
        if (g_ascii_strcasecmp(extension, FORMATS[i].extension) == 0)
            return &FORMATS[i];
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "%s; give -o with a name that ends in .png, .mem, .hex, .mif or .coe",
                path ? "the output's format is unknown" : "no output was named");
    return NULL;
}

/* WIDTH or WIDTHxHEIGHT. `height` keeps what it holds unless it is given. */
static bool parse_size(const char *text, size_t least_height, guint64 *width, guint64 *height, GError **error)
{
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", 2);
    if (sides[0] && g_ascii_string_to_unsigned(sides[0], 10, LEAST_WIDTH, BL_IMAGE_MAX_SIDE, width, NULL) &&
        (!sides[1] ||
         g_ascii_string_to_unsigned(sides[1], 10, least_height, BL_IMAGE_MAX_SIDE, height, NULL)))
        return true;
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "--size cannot be \"%s\"; give a width or WIDTHxHEIGHT, from %dx%zu to %dx%d", text,
                LEAST_WIDTH, least_height, BL_IMAGE_MAX_SIDE, BL_IMAGE_MAX_SIDE);
    return false;
}

static bool check_settings(const Settings *settings, const char *name, const Format *format, GError **error)
{
    const BlStandard *standard = bl_standard_named(settings->standard);
    if (bl_pattern_named(name) == BL_PATTERN_COUNT)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "there is no pattern \"%s\"; burstlock pattern --list names them", name);
    else if (!standard || !standard->system)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "there is no standard \"%s\"; give ntsc for 525 lines or pal for 625",
                    settings->standard);
    else if (settings->bits > 8 || (settings->bits < 8 && !format->is_memory))
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "--bits cannot be %g; a PNG has 8, and a memory file from 1 to 8", settings->bits);
    else if (settings->pixel_hz != 0 && (settings->pixel_hz < 1e6 || settings->pixel_hz > 1e8))
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "--pixel-clock cannot be %g Hz; give 1M to 100M, such as 13.5M", settings->pixel_hz);
    else
        return true;
    return false;
}

static bool write_pattern(const Settings *settings, const char *name, GError **error)
{
    const Format *format = format_of(settings->output, error);
    if (!format || !check_settings(settings, name, format, error))
        return false;
    const BlPattern pattern = bl_pattern_named(name);
    const size_t bands = bl_pattern_band_count(pattern);
    BlCanvas canvas = bl_canvas(bl_standard_named(settings->standard)->system);
    canvas.legal = true;
    /* A whole screen would not fit most FPGAs, and one row says all that there is to a band. */
    guint64 height = format->is_memory ? bands : canvas.system->lines == 525 ? 480 : 576;
    guint64 width = settings->pixel_hz > 0
                        ? (guint64)((canvas.end_us - canvas.start_us) * settings->pixel_hz / 1e6)
                        : 720;
    width = MIN(width, BL_IMAGE_MAX_SIDE);
    if ((settings->size && !parse_size(settings->size, bands, &width, &height, error)) ||
        !bl_canvas_fit(&canvas, width, settings->pixel_hz, error))
        return false;

    g_autoptr(BlImage) image = bl_image_draw(pattern, &canvas, width, height);
    g_autofree char *title =
        g_strdup_printf("%s for %d lines, %zux%zu at %.4g MHz, from %.2f to %.2f us after sync",
                        bl_pattern_names[pattern], canvas.system->lines, image->width, image->height,
                        canvas.pixel_hz / 1e6, canvas.start_us, canvas.end_us);
    g_autoptr(BlOutput) output = bl_output_open(settings->output, NULL, error);
    if (!output)
        return false;
    if (format->is_memory)
        bl_memory_write(image, format->memory, (unsigned)settings->bits, title, bl_output_stream(output));
    else if (!bl_image_write_png(image, bl_output_stream(output), error))
        return false;
    if (!bl_output_commit(output, error))
        return false;
    printf("%s; frequencies up to %.1f MHz\n", title, bl_canvas_top_mhz(&canvas));
    if (canvas.pixel_hz < LEAST_FULL_BAND_HZ)
        puts("At this pixel clock, readings of the 2T pulse and of frequency response say little of the "
             "encoder.");
    return true;
}

static BlExit run(int argc, char **argv, GError **error)
{
    Settings settings = {.standard = "ntsc", .bits = 8};
    const GOptionEntry entries[] = {
        {"list", 0, 0, G_OPTION_ARG_NONE, &settings.list, "List the patterns", NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_pattern, entries);
    bl_cli_add_output(context, "A .png, or an FPGA's .mem, .hex, .mif or .coe", &settings.output);
    bl_cli_add_text(context, "standard", "NAME", "ntsc (the default), pal or any other", &settings.standard);
    bl_cli_add_text(context, "size", "WxH", "In pixels; without a height, a memory file has one row a band",
                    &settings.size);
    bl_cli_add_number(context, "pixel-clock", "HZ", "The board's; by default the pixels fill the active line",
                      BL_CLI_POSITIVE, &settings.pixel_hz);
    bl_cli_add_number(context, "bits", "N", "Of each of R, G and B in a memory file (default 8)",
                      BL_CLI_COUNT, &settings.bits);
    if (!bl_cli_parse(context, &argc, &argv, 0, 1, error))
        return BL_EXIT_USAGE;
    if (settings.list || (argc == 1 && !settings.output)) {
        for (BlPattern pattern = 0; pattern < BL_PATTERN_COUNT; pattern++)
            printf("%-14s%s\n", bl_pattern_names[pattern], bl_pattern_summary(pattern));
        return BL_EXIT_OK;
    }
    return write_pattern(&settings, argc > 1 ? argv[1] : "matrix", error) ? BL_EXIT_OK : BL_EXIT_USAGE;
}

const BlCommand bl_command_pattern = {
    .name = "pattern",
    .arguments = "[PATTERN]",
    .summary = "Write a test pattern for a real board, as PNG or FPGA memory",
    .examples = "burstlock pattern --list\n"
                "burstlock pattern matrix -o matrix.png\n"
                "burstlock pattern bars --standard pal --size 320x288 --pixel-clock 7.09M -o bars.png\n"
                "burstlock pattern matrix --size 720 --pixel-clock 13.5M -o matrix.mem\n",
    .run = run,
};
