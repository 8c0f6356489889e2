#include "saving.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include "capture/capture.h"
#include "core/output.h"
#include "core/result_copy.h"
#include "report/report.h"
#include "report/trace.h"

void gui_save_free(GuiSave *save)
{
    g_free(save->path);
    g_free(save->trouble);
    gui_source_unref(save->source);
    gui_criteria_unref(save->criteria);
    gui_reading_set(&save->reading, NULL);
    gui_reading_set(&save->subject.reading, NULL);
    g_clear_pointer(&save->recording, gui_recording_free);
    g_clear_object(&save->painter);
    g_clear_pointer(&save->image, g_bytes_unref);
    g_free(save);
}

bool gui_save_run(const GuiSave *save, GError **error)
{
    const GuiCriteriaNames *names = &save->criteria->names;
    const char *const inputs[] = {save->source->target, names->limits, names->calibration, names->reference};
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        if (inputs[i] && !bl_output_spares(save->path, inputs[i], error))
            return false;
    return save->write(save, error);
}

bool gui_save_screen(const GuiSave *save, GError **error)
{
    BlImageFormat format;
    if (!bl_image_format_of_path(save->path, &format, error))
        return false;
    g_autoptr(GBytes) image = save->image ? g_bytes_ref(save->image)
                                          : gui_painter_render(save->painter, &save->subject, format, error);
    return image && bl_output_save(save->path, save->source->target, g_bytes_get_data(image, NULL),
                                   g_bytes_get_size(image), error);
}

bool gui_save_report(const GuiSave *save, GError **error)
{
    g_autoptr(BlResult) result = bl_result_copy(save->reading->result);
    bl_trace_add_labels(result, save->labels);
    if (save->field > 0)
        bl_result_add_pair(result, result->trace.settings, "field",
                           bl_result_printf(result, "%d", save->field));
    if (save->trouble) {
        const char *message =
            bl_result_printf(result, "These are the last values before this: %s", save->trouble);
        bl_result_add_finding(result, &(BlFinding){.id = "stale",
                                                   .severity = BL_SEVERITY_WARNING,
                                                   .of_capture = true,
                                                   .message = message});
    }
    if (save->source->kind == GUI_SOURCE_FILE) {
        g_autofree char *checksum = bl_checksum_file(save->source->target, NULL, error);
        if (!checksum)
            return false;
        result->trace.checksum = bl_result_keep(result, checksum);
    }
    return bl_report_save(result, &save->reading->observation, save->path, save->source->target, error);
}

static bool convert_file(const GuiSave *save, GError **error)
{
    g_autoptr(BlReader) reader = bl_reader_open(save->source->address, &save->source->options, NULL, error);
    if (!reader || !bl_reader_require_rate(reader, error))
        return false;
    const BlCaptureTarget target = {.path = save->path, .input = save->source->target};
    g_autoptr(BlCapture) capture = bl_capture_new(&target, bl_reader_info(reader), error);
    if (!capture)
        return false;
    g_autoptr(BlBlock) block = bl_reader_new_block(reader, bl_capture_channels(capture));
    while (bl_reader_read(reader, block, error)) {
        if (block->count == 0)
            return bl_capture_finish(capture, error);
        if (!bl_capture_write(capture, block, error))
            return false;
    }
    return false;
}

bool gui_save_capture(const GuiSave *save, GError **error)
{
    return save->recording ? gui_recording_save(save->recording, save->path, error)
                           : convert_file(save, error);
}

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *new_surface(GtkWidget *widget, BlImageFormat format, GByteArray *bytes)
{
    const int width = gtk_widget_get_allocated_width(widget),
              height = gtk_widget_get_allocated_height(widget);
    const int scale = gtk_widget_get_scale_factor(widget);
    if (format == BL_IMAGE_SVG)
        return cairo_svg_surface_create_for_stream(append, bytes, width, height);
    if (format == BL_IMAGE_PDF)
        return cairo_pdf_surface_create_for_stream(append, bytes, width, height);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * scale, height * scale);
    cairo_surface_set_device_scale(surface, scale, scale);
    return surface;
}

GBytes *gui_widget_image(GtkWidget *widget, BlImageFormat format)
{
    GByteArray *bytes = g_byte_array_new();
    cairo_surface_t *surface = new_surface(widget, format, bytes);
    cairo_t *cr = cairo_create(surface);
    gtk_widget_draw(widget, cr);
    cairo_destroy(cr);
    if (format == BL_IMAGE_PNG)
        cairo_surface_write_to_png_stream(surface, append, bytes);
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    return g_byte_array_free_to_bytes(bytes);
}
