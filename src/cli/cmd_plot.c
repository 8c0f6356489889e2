/* burstlock plot: one of the instrument's displays, as an image file. */
#include <math.h>
#include <string.h>

#include "cli/session.h"
#include "core/number.h"
#include "core/output.h"
#include "plot/plot.h"

#define LEAST_SIDE 64

extern const BlCommand bl_command_plot;

/* As they were typed; NULL or 0 when not given. */
typedef struct {
    const char *output;
    const char *type, *size, *theme, *sweep, *filter, *units, *span, *bars;
    double density, line, gain;
    gboolean overlay, pulse_cross;
} Arguments;

typedef struct {
    const BlView *view;
    BlPlotSettings settings;
    BlImageOptions image;
    double from_us, to_us; /* equal unless --span was given */
} Job;

static char *describe_views(void)
{
    GString *text = g_string_new("Views:\n");
    for (BlViewId id = 0; id < BL_VIEW_COUNT; id++)
        g_string_append_printf(text, "  %-13s%s\n", bl_view(id)->name, bl_view(id)->summary);
    return g_string_free(text, false);
}

static void add_options(GOptionContext *context, Arguments *arguments)
{
    const GOptionEntry entries[] = {{"overlay", 0, 0, G_OPTION_ARG_NONE, &arguments->overlay,
                                     "Vectorscope: mirror PAL's -V lines onto its +V lines", NULL},
                                    {"pulse-cross", 0, 0, G_OPTION_ARG_NONE, &arguments->pulse_cross,
                                     "Picture: bring sync and blanking to the middle", NULL},
                                    G_OPTION_ENTRY_NULL};
    bl_cli_add_output(context, "The image to write: .png, .svg or .pdf, or - with --type",
                      &arguments->output);
    bl_cli_add_options(context, entries);
    bl_cli_add_text(context, "type", "TYPE", "png, svg or pdf, whatever the file is named", &arguments->type);
    bl_cli_add_text(context, "size", "WxH", "In pixels; 960x600 unless given", &arguments->size);
    bl_cli_add_number(context, "density", "N", "Draw N times as finely, with the same layout",
                      BL_CLI_POSITIVE, &arguments->density);
    bl_cli_add_text(context, "theme", "THEME", "dark, or light for print", &arguments->theme);
    bl_cli_add_number(context, "line", "N", "Waveform, vectorscope, picture: choose a frame line",
                      BL_CLI_COUNT, &arguments->line);
    bl_cli_add_text(context, "sweep", "SWEEP", "Waveform: line, two-lines, field or two-fields",
                    &arguments->sweep);
    bl_cli_add_text(context, "filter", "FILTER", "Waveform: flat, luma or chroma", &arguments->filter);
    bl_cli_add_text(context, "units", "UNITS", "Waveform: the grid is in mv or ire", &arguments->units);
    bl_cli_add_text(context, "span", "FROM:TO", "Waveform: show these microseconds only", &arguments->span);
    bl_cli_add_number(context, "gain", "N", "Vectorscope: magnify N times", BL_CLI_POSITIVE,
                      &arguments->gain);
    bl_cli_add_text(context, "bars", "PERCENT", "Vectorscope: targets for 75 or 100 % bars",
                    &arguments->bars);

    g_autofree char *views = describe_views();
    g_autofree char *description = g_strconcat(views, "\n", g_option_context_get_description(context), NULL);
    g_option_context_set_description(context, description);
}

/* The place of `text` among the words, which are parted by ", ". No text is the first of them. */
static int choose(const char *option, const char *text, const char *words, GError **error)
{
    g_auto(GStrv) choices = g_strsplit(words, ", ", -1);
    for (int i = 0; choices[i]; i++)
        if (!text || g_ascii_strcasecmp(text, choices[i]) == 0)
            return i;
    if (!*error)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "--%s cannot be \"%s\"; give one of %s", option, text,
                    words);
    return 0;
}

static bool parse_pair(const char *text, const char *separator, double *first, double *second)
{
    g_auto(GStrv) parts = g_strsplit(text, separator, -1);
    return g_strv_length(parts) == 2 && bl_parse_number(parts[0], first) && bl_parse_number(parts[1], second);
}

static bool read_view(const char *name, Job *job, GError **error)
{
    if ((job->view = bl_view_named(name)))
        return true;
    g_autoptr(GString) names = g_string_new(NULL);
    for (BlViewId id = 0; id < BL_VIEW_COUNT; id++)
        g_string_append_printf(names, "%s%s", id > 0 ? ", " : "", bl_view(id)->name);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "there is no view \"%s\"; give one of %s", name, names->str);
    return false;
}

static bool read_image(const Arguments *arguments, BlImageOptions *image, GError **error)
{
    if (!arguments->output) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "there is nowhere to put the image; add -o FILE.png, FILE.svg or FILE.pdf");
        return false;
    }
    double width = BL_IMAGE_USUAL_WIDTH, height = BL_IMAGE_USUAL_HEIGHT;
    image->scale = arguments->density > 0 ? arguments->density : 1;
    const bool parsed = !arguments->size || parse_pair(arguments->size, "x", &width, &height);
    if (!parsed || width != floor(width) || height != floor(height) ||
        fmin(width, height) * fmin(image->scale, 1) < LEAST_SIDE ||
        fmax(width, height) * fmax(image->scale, 1) > BL_IMAGE_MAX_SIDE) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "cannot make an image of that size; give --size as 1280x720, with each side, times any "
                    "--density, from %d to %d pixels",
                    LEAST_SIDE, BL_IMAGE_MAX_SIDE);
        return false;
    }
    image->width = (int)width;
    image->height = (int)height;
    image->format = choose("type", arguments->type, "png, svg, pdf", error);
    return arguments->type ? !*error : bl_image_format_of_path(arguments->output, &image->format, error);
}

static bool read_settings(const Arguments *arguments, Job *job, GError **error)
{
    if (arguments->line > BL_MAX_LINE) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "no frame has such a line; give --line from 1 to 525 or 625");
        return false;
    }
    if (arguments->span &&
        !(parse_pair(arguments->span, ":", &job->from_us, &job->to_us) && job->from_us < job->to_us)) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "--span cannot be \"%s\"; give two rising times in microseconds, such as 4:10",
                    arguments->span);
        return false;
    }
    BlPlotSettings *settings = &job->settings;
    settings->line = (int)arguments->line;
    settings->vector_gain = arguments->gain;
    settings->pal_overlaid = arguments->overlay;
    settings->pulse_cross = arguments->pulse_cross;
    settings->theme = choose("theme", arguments->theme, "dark, light", error);
    settings->sweep = choose("sweep", arguments->sweep, "line, two-lines, field, two-fields", error);
    settings->filter = choose("filter", arguments->filter, "flat, luma, chroma", error);
    settings->graticule = choose("units", arguments->units, "auto, mv, ire", error);
    settings->targets = choose("bars", arguments->bars, "auto, 75, 100", error);
    return !*error;
}

/* A zoom is a share of the whole sweep, whose length a first drawing tells. */
static void zoom_to_span(Job *job, BlDisplay *display, const BlScene *scene)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
    cairo_t *cr = cairo_create(surface);
    BlPlotGeometry whole;
    bl_display_draw(display, cr, BL_IMAGE_USUAL_WIDTH, BL_IMAGE_USUAL_HEIGHT, scene, &job->settings, &whole);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    const double whole_us = whole.right - whole.left;
    if (whole_us > 0)
        job->settings.time_zoom =
            (BlZoom){whole_us / (job->to_us - job->from_us), (job->from_us - whole.left) / whole_us};
}

static BlExit plot(Job *job, const char *address, BlSessionOptions *options, const char *path, GError **error)
{
    /* Opened first, so that a wrong path costs no acquisition. */
    g_autoptr(BlOutput) output = bl_output_open(path, address, error);
    options->keep_frame = job->view->needs_frame;
    g_autoptr(BlSnapshot) snapshot = output ? bl_cli_measure(address, options, error) : NULL;
    if (!snapshot)
        return BL_EXIT_USAGE;

    const BlScene scene = {.observation = snapshot->observation, .result = snapshot->result};
    g_autoptr(BlDisplay) display = bl_display_new(job->view);
    if (job->from_us < job->to_us)
        zoom_to_span(job, display, &scene);
    g_autoptr(GBytes) bytes = bl_display_render(display, &scene, &job->settings, &job->image, error);
    if (!bytes)
        return BL_EXIT_USAGE;
    fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), bl_output_stream(output));
    if (!bl_output_commit(output, error))
        return BL_EXIT_USAGE;

    const char *lack = bl_view_lack(job->view, &scene);
    if (lack) {
        g_autofree char *message = g_strconcat("the display is empty: ", lack, NULL);
        bl_cli_complain(message);
    }
    return snapshot->result->verdict == BL_VERDICT_FAIL ? BL_EXIT_FAILED : BL_EXIT_OK;
}

static BlExit run(int argc, char **argv, GError **error)
{
    Arguments arguments = {0};
    BlSessionOptions options = {0};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_plot, NULL);
    add_options(context, &arguments);
    bl_cli_add_analysis_options(context, &options);
    bl_cli_add_judging_options(context, &options);

    Job job = {0};
    const bool understood = bl_cli_parse(context, &argc, &argv, 2, 2, error) &&
                            read_view(argv[1], &job, error) && read_image(&arguments, &job.image, error) &&
                            read_settings(&arguments, &job, error);
    return understood ? plot(&job, argv[2], &options, arguments.output, error) : BL_EXIT_USAGE;
}

const BlCommand bl_command_plot = {
    .name = "plot",
    .arguments = "VIEW SOURCE -o FILE",
    .summary = "Draw one of the instrument's displays as PNG, SVG or PDF",
    .examples = "burstlock plot vectorscope sim:ad725,standard=pal -o bars.png\n"
                "burstlock plot waveform board.sr --line 17 --span 30:42 -o pulses.svg\n"
                "burstlock plot dgdp board.sr --limits ad725 --theme light -o dgdp.pdf",
    .run = run,
};
