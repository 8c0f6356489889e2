/* Runs one display of src/plot away from the UI thread. */
#pragma once

#include "plot/plot.h"
#include "reading.h"

/* What to paint. */
typedef struct {
    GuiReading *reading; /* may be NULL */
    bool stale;
    const char *message; /* static, or NULL */
    BlPlotSettings settings;
    int width, height, scale;
    bool afresh; /* forget the afterglow and the trend first */
} GuiSubject;

typedef struct {
    cairo_surface_t *image;
    BlPlotGeometry geometry;
    char *text; /* all that is written on it */
} GuiPainting;

void gui_painting_free(GuiPainting *painting);

#define GUI_TYPE_PAINTER gui_painter_get_type()
G_DECLARE_FINAL_TYPE(GuiPainter, gui_painter, GUI, PAINTER, GObject)

GuiPainter *gui_painter_new(const BlView *view);

/* For the UI thread. `done` is given a GTask that holds a GuiPainting. */
void gui_painter_paint(GuiPainter *painter, const GuiSubject *subject, GAsyncReadyCallback done, void *data);
/* The bytes of an image file, afterglow and trend included. Any thread may call it, and waits. */
GBytes *gui_painter_render(GuiPainter *painter, const GuiSubject *subject, BlImageFormat format,
                           GError **error);
