/* A display as the bytes of a PNG, SVG or PDF file. */
#include <burstlock/base.h>
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#include "plot/display.h"

typedef struct {
    BlDisplay *display;
    const BlScene *scene;
    const BlPlotSettings *settings;
    BlImageOptions options; /* with the defaults filled in */
} Job;

bool bl_image_format_of_path(const char *path, BlImageFormat *format, GError **error)
{
    static const char *const extensions[] = {
        [BL_IMAGE_PNG] = ".png", [BL_IMAGE_SVG] = ".svg", [BL_IMAGE_PDF] = ".pdf"};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < G_N_ELEMENTS(extensions); i++) {
        if (g_ascii_strcasecmp(extension, extensions[i]) == 0) {
            *format = (BlImageFormat)i;
            return true;
        }
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "cannot tell what kind of image '%s' should be; end its name in .png, .svg or .pdf", path);
    return false;
}

static cairo_status_t append_bytes(void *closure, const unsigned char *data, unsigned int length)
{
    g_string_append_len(closure, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t draw_on(cairo_surface_t *surface, const Job *job, GString *svg_text)
{
    const BlImageOptions *options = &job->options;
    cairo_t *cr = cairo_create(surface);
    /* The displays take a vector surface's fallback resolution as that of their traces. */
    cairo_surface_set_fallback_resolution(surface, 72 * options->scale, 72 * options->scale);
    if (svg_text)
        bl_display_draw_for_svg(job->display, cr, options->width, options->height, job->scene, job->settings,
                                svg_text);
    else
        bl_display_draw(job->display, cr, options->width, options->height, job->scene, job->settings, NULL);
    const cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    return status;
}

static cairo_status_t write_png(const Job *job, GString *out)
{
    const BlImageOptions *options = &job->options;
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(options->width * options->scale),
                                   (int)ceil(options->height * options->scale));
    cairo_surface_set_device_scale(surface, options->scale, options->scale);
    cairo_status_t status = draw_on(surface, job, NULL);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(surface, append_bytes, out);
    cairo_surface_destroy(surface);
    return status;
}

static cairo_status_t write_vector(cairo_surface_t *surface, const Job *job, GString *svg_text)
{
    const cairo_status_t drawn = draw_on(surface, job, svg_text);
    cairo_surface_finish(surface);
    const cairo_status_t finished = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return drawn != CAIRO_STATUS_SUCCESS ? drawn : finished;
}

static cairo_status_t write_pdf(const Job *job, GString *out)
{
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(append_bytes, out, job->options.width, job->options.height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, bl_display_view(job->display)->title);
    return write_vector(surface, job, NULL);
}

/* Cairo writes six decimals, and spells out defaults; nobody sees either. */
static char *without_excess(const char *svg)
{
    g_autoptr(GRegex) excess = g_regex_new("(?<=\\.\\d\\d)\\d+|stroke-miterlimit:10;|fill-rule:nonzero;|"
                                           "(stroke|fill)-opacity:1;|stroke-linecap:butt;",
                                           0, 0, NULL);
    g_autoptr(GRegex) matrix = g_regex_new("(transform=\"[^\"]*\")", 0, 0, NULL);
    g_auto(GStrv) parts = g_regex_split(matrix, svg, 0);
    GString *out = g_string_new(NULL);
    for (size_t i = 0; parts[i]; i++) {
        /* Every second part is a matrix, whose digits are multiplied and so matter. */
        g_autofree char *part =
            i % 2 ? g_strdup(parts[i]) : g_regex_replace_literal(excess, parts[i], -1, 0, "", 0, NULL);
        g_string_append(out, part);
    }
    return g_string_free(out, FALSE);
}

/* Cairo would turn each letter into a path. Real text is a tenth of the size, and can be searched. */
static cairo_status_t write_svg(const Job *job, GString *out)
{
    const BlImageOptions *options = &job->options;
    g_autoptr(GString) drawing = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    const cairo_status_t status = write_vector(
        cairo_svg_surface_create_for_stream(append_bytes, drawing, options->width, options->height), job,
        text);
    if (status != CAIRO_STATUS_SUCCESS)
        return status;
    const char *root = strstr(drawing->str, "<svg"), *end = g_strrstr(drawing->str, "</svg>");
    const char *body = root ? strchr(root, '>') : NULL;
    if (!body || !end)
        return CAIRO_STATUS_WRITE_ERROR;
    g_string_truncate(drawing, end - drawing->str);

    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append_printf(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        options->width, options->height, options->width, options->height,
        bl_display_view(job->display)->title);
    g_autofree char *lean = without_excess(body + 1);
    g_string_append_printf(out, "%s%s</svg>\n", lean, text->str);
    return CAIRO_STATUS_SUCCESS;
}

static bool side_fits(int side, double scale)
{
    return side * scale >= 1 && side > 0 && side * fmax(scale, 1) <= BL_IMAGE_MAX_SIDE;
}

GBytes *bl_display_render(BlDisplay *display, const BlScene *scene, const BlPlotSettings *settings,
                          const BlImageOptions *options, GError **error)
{
    Job job = {display, scene, settings, *options};
    job.options.width = options->width ? options->width : BL_IMAGE_USUAL_WIDTH;
    job.options.height = options->height ? options->height : BL_IMAGE_USUAL_HEIGHT;
    job.options.scale = options->scale != 0 ? options->scale : 1;
    if (!side_fits(job.options.width, job.options.scale) ||
        !side_fits(job.options.height, job.options.scale)) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "cannot make an image of that size; keep each side between 1 and %d pixels",
                    BL_IMAGE_MAX_SIDE);
        return NULL;
    }

    g_autoptr(GString) out = g_string_new(NULL);
    const cairo_status_t status = options->format == BL_IMAGE_SVG   ? write_svg(&job, out)
                                  : options->format == BL_IMAGE_PDF ? write_pdf(&job, out)
                                                                    : write_png(&job, out);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT, "cannot draw the image: %s; try a smaller size",
                    cairo_status_to_string(status));
        return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&out));
}
