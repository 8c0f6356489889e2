/* The picture monitor. */
#include "core/picture.h"

#include "plot/screen.h"

#define ASPECT (4.0 / 3)

static void mark_line(const BlStage *stage)
{
    const BlCanvas *canvas = stage->canvas;
    const BlPlotGeometry *geometry = stage->geometry;
    const BlRect *area = &geometry->area;
    int row = 0;
    while (row < geometry->row_count && geometry->row_lines[row] != stage->settings->line)
        row++;
    if (row == geometry->row_count)
        return;
    /* Light dashes on a dark line show on any picture. */
    const double y = area->y + area->height * (row + 0.5) / geometry->row_count,
                 right = area->x + area->width;
    bl_canvas_line(canvas, area->x, y, right, y, (BlPen){BL_INK_SCREEN, 3, .fade = 0.3});
    bl_canvas_line(canvas, area->x, y, right, y, (BlPen){BL_INK_TEXT, .dashed = true});
    bl_canvas_printf(canvas, area->x + 0.6 * canvas->em,
                     y + (row < geometry->row_count / 2 ? 1 : -1) * canvas->em,
                     (BlFont){.size = BL_SMALL, .backed = true}, "%d", stage->settings->line);
}

/* Where rows will be skipped, fields that differ would otherwise show as coarse stripes. */
static void blend_rows(BlPicture *picture)
{
    const size_t width = (size_t)picture->width;
    for (size_t i = 0; i < width * (picture->height - 1); i++) {
        const uint32_t a = picture->pixels[i], b = picture->pixels[i + width];
        picture->pixels[i] = (a & b) + ((a ^ b) >> 1 & 0x7f7f7f7f);
    }
}

static void paint(const BlCanvas *canvas, BlPicture *picture, BlRect area)
{
    if (area.height * canvas->density < picture->height)
        blend_rows(picture);
    const bool whole = picture->rows_decoded == picture->height;
    if (!whole)
        bl_canvas_fill(canvas, area, BL_INK_CARD, 1);
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (unsigned char *)picture->pixels, whole ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, picture->width,
        picture->height, picture->width * (int)sizeof *picture->pixels);
    bl_canvas_image(canvas, image, area);
    /* Makes a vector surface take its copy of the pixels now. */
    cairo_surface_finish(image);
    cairo_surface_destroy(image);
    bl_canvas_outline(canvas, area, (BlPen){.ink = BL_INK_AXIS});
}

static void draw(BlStage *stage)
{
    const BlCanvas *canvas = stage->canvas;
    const BlPlotSettings *settings = stage->settings;
    /* Logic channels have nothing but sync to show. */
    const BlPictureOptions options = {.pulse_cross =
                                          settings->pulse_cross || stage->observation->signal.logic,
                                      .black_mv = bl_bar_kind(stage, BL_TARGETS_AUTO).black_mv};
    g_autoptr(BlPicture) picture = bl_picture_decode(stage->observation, &options);

    const BlRect fitted = bl_rect_fit(stage->body, ASPECT);
    BlPlotGeometry *geometry = stage->geometry;
    geometry->area = (BlRect){bl_canvas_snap(canvas, fitted.x), bl_canvas_snap(canvas, fitted.y),
                              bl_canvas_snap(canvas, fitted.width), bl_canvas_snap(canvas, fitted.height)};
    geometry->right = geometry->top = 1;
    geometry->row_count = picture->height;
    for (int row = 0; row < picture->height; row++)
        geometry->row_lines[row] = (int16_t)picture->row_lines[row];
    paint(canvas, picture, geometry->area);

    if (stage->observation->signal.scan != BL_SCAN_UNKNOWN)
        bl_stage_remark(stage, "%s", bl_scan_name(stage->observation->signal.scan));
    if (options.pulse_cross)
        bl_stage_remark(stage, "pulse cross");
    if (picture->rows_decoded < 0.95 * picture->height)
        bl_stage_remark(stage, "%d of %d lines", picture->rows_decoded, picture->height);
    if (settings->line > 0) {
        bl_stage_remark(stage, "line %d", settings->line);
        mark_line(stage);
    }
}

const BlScreen bl_screen_picture = {bl_lack_of_frame, draw};
