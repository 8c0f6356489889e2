/* Ink, lines and text: what every display is drawn with. */
#pragma once

#include "plot/plot.h"

/* No meaning rests on hue alone: verdicts also differ in shape, and traces in dash or mark. */
typedef enum {
    BL_INK_TEXT,
    BL_INK_FAINT,
    BL_INK_PAGE,
    BL_INK_SCREEN, /* behind a trace */
    BL_INK_CARD,   /* behind a reading */
    BL_INK_GRID,
    BL_INK_AXIS,
    BL_INK_TRACE,
    BL_INK_SECOND, /* another trace, a cursor or a dimension */
    BL_INK_PHOSPHOR,
    BL_INK_HOT, /* the phosphor where the beam rests */
    BL_INK_GRATICULE,
    BL_INK_LIMIT,
    BL_INK_PASS,
    BL_INK_FAIL,
    BL_INK_COUNT,
} BlInk;

typedef struct {
    double red, green, blue;
} BlColour;

typedef struct {
    cairo_t *cr;
    BlTheme theme;
    double em;      /* the height of ordinary text, which sets the scale of the whole layout */
    double density; /* pixels of an image to each logical one */
    double opacity; /* of all that is drawn from now on */
    GString *transcript;
    GString *svg_text; /* if not NULL, text goes here and is not painted */
} BlCanvas;

BlCanvas bl_canvas_begin(cairo_t *cr, double width, double height, BlTheme theme, GString *transcript,
                         GString *svg_text);

/* Completes `svg_text`. */
void bl_canvas_end(const BlCanvas *canvas);

BlColour bl_canvas_colour(const BlCanvas *canvas, BlInk ink);
void bl_canvas_ink(const BlCanvas *canvas, BlInk ink, double alpha);
void bl_canvas_fill(const BlCanvas *canvas, BlRect rect, BlInk ink, double alpha);
/* Saves the context and clips it; cairo_restore ends that. */
void bl_canvas_clip(const BlCanvas *canvas, BlRect rect);
/* The nearest edge between two pixels. */
double bl_canvas_snap(const BlCanvas *canvas, double position);
/* An image stretched over a rectangle. */
void bl_canvas_image(const BlCanvas *canvas, cairo_surface_t *image, BlRect rect);

typedef struct {
    BlInk ink;
    double width; /* 0 is 1 */
    double fade;  /* from 0, solid, to 1 */
    bool dashed;
} BlPen;

/* Strokes the current path. */
void bl_canvas_stroke(const BlCanvas *canvas, BlPen pen);
/* Level and upright lines are put on whole pixels. */
void bl_canvas_line(const BlCanvas *canvas, double x0, double y0, double x1, double y1, BlPen pen);
void bl_canvas_outline(const BlCanvas *canvas, BlRect rect, BlPen pen);
void bl_canvas_dot(const BlCanvas *canvas, double x, double y, double radius, BlInk ink);

/* Text sizes, in ems. */
#define BL_SMALL 0.86

typedef enum { BL_ALIGN_LEFT, BL_ALIGN_CENTRE, BL_ALIGN_RIGHT } BlAlign;

typedef struct {
    BlInk ink;
    double size; /* in ems; 0 is 1 */
    bool bold;
    BlAlign align;
    double room; /* if not 0, longer text is cut to this width and ends in an ellipsis */
    bool backed; /* on a patch of the screen's colour, to stand clear of a trace */
} BlFont;

/* One line, with its middle at `y`. Returns its width. */
double bl_canvas_text(const BlCanvas *canvas, double x, double y, BlFont font, const char *text);
double bl_canvas_printf(const BlCanvas *canvas, double x, double y, BlFont font, const char *format, ...)
    G_GNUC_PRINTF(5, 6);
double bl_canvas_text_width(const BlCanvas *canvas, BlFont font, const char *text);
/* Wrapped and centred in the rectangle, as much as fits. */
void bl_canvas_paragraph(const BlCanvas *canvas, BlRect rect, BlFont font, const char *text);

/* Each cuts a strip off one side of `rect`, and returns it. */
BlRect bl_rect_cut_top(BlRect *rect, double height);
BlRect bl_rect_cut_bottom(BlRect *rect, double height);
BlRect bl_rect_cut_left(BlRect *rect, double width);
BlRect bl_rect_cut_right(BlRect *rect, double width);
BlRect bl_rect_inset(BlRect rect, double dx, double dy);
/* The largest rectangle of that width over height in the middle of `rect`. */
BlRect bl_rect_fit(BlRect rect, double aspect);
