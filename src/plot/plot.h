/* Every display, drawn once with cairo: for the window, for PNG, SVG and PDF, and for the HTML report.
 *
 * Nothing here needs a window system, and any thread may draw. Sizes and positions are logical pixels; a
 * scale on the context or a device scale on its surface gives a sharper image of the same layout. */
#pragma once

#include <cairo.h>

#include "core/observation.h"
#include "core/result.h"

/* The views */

typedef enum {
    BL_VIEW_WAVEFORM,
    BL_VIEW_VECTORSCOPE,
    BL_VIEW_PICTURE,
    BL_VIEW_LEVELS,
    BL_VIEW_TIMING,
    BL_VIEW_VERTICAL,
    BL_VIEW_JITTER,
    BL_VIEW_SUBCARRIER,
    BL_VIEW_BARS,
    BL_VIEW_DGDP,
    BL_VIEW_PULSE,
    BL_VIEW_MULTIBURST,
    BL_VIEW_SWEEP,
    BL_VIEW_GROUP_DELAY,
    BL_VIEW_CHROMA,
    BL_VIEW_NOISE,
    BL_VIEW_COUNT,
} BlViewId;

typedef struct {
    BlViewId id;
    const char *name;    /* on the command line: "dgdp" */
    const char *title;   /* "Differential gain and phase" */
    const char *label;   /* short, for a tab: "DG / DP" */
    const char *summary; /* one line, for help and tooltips */
    BlGroup group;       /* the section of the report that it shows; BL_GROUP_COUNT for the three monitors */
    bool needs_frame;    /* it draws raw samples: analyse with `keep_frame` */
} BlView;

const BlView *bl_view(BlViewId id);
/* NULL if there is none of that name. */
const BlView *bl_view_named(const char *name);
/* The screen that shows a measurement. Never NULL. */
const BlView *bl_view_of_quantity(const BlQuantity *quantity);

/* What is drawn */

/* Either pointer may be NULL, and the display then says `message`. Limits appear if the result is judged. */
typedef struct {
    const BlObservation *observation;
    const BlResult *result;
    /* When it was acquired, on any clock that only rises. Persistence and the counter's trend move on when
     * this changes, so drawing one scene twice gives the same image. */
    double time_s;
    bool stale;          /* the signal has gone: the display is dimmed and marked */
    const char *message; /* why it is stale or empty, or NULL */
} BlScene;

/* Why the view has nothing to show, or NULL if it has something. The scene owns the text. */
const char *bl_view_lack(const BlView *view, const BlScene *scene);
bool bl_view_has_content(const BlView *view, const BlScene *scene);

typedef enum { BL_THEME_DARK, BL_THEME_LIGHT } BlTheme;

typedef enum {
    BL_SWEEP_LINE,      /* every line, overlaid */
    BL_SWEEP_TWO_LINES, /* every pair of lines, overlaid */
    BL_SWEEP_FIELD,
    BL_SWEEP_TWO_FIELDS,
} BlSweep;

typedef enum { BL_FILTER_FLAT, BL_FILTER_LUMA, BL_FILTER_CHROMA } BlFilter;

/* Which scale the waveform's grid and cursors follow; the other stands on the right. */
typedef enum {
    BL_GRATICULE_AUTO, /* IRE for 525 lines, mV for 625 */
    BL_GRATICULE_MV,
    BL_GRATICULE_IRE,
} BlGraticule;

typedef enum { BL_TARGETS_AUTO, BL_TARGETS_75, BL_TARGETS_100 } BlTargets;

/* The part of an axis in view, as shares of the whole: from `offset` to `offset` + 1 / `factor`. */
typedef struct {
    double factor; /* 1 or less shows it all */
    double offset;
} BlZoom;

typedef struct {
    bool shown;
    double time_us; /* from the sync of the line, or of the field's first line */
    double level_mv;
} BlCursor;

#define BL_CURSOR_COUNT 2

/* Plain data, for all views at once. All zeros is the default. */
typedef struct {
    BlTheme theme;
    bool untitled;    /* leave out the heading's title, where the page already gives it */
    bool charts_only; /* and the readings beside the charts, where it gives those too */
    /* The chosen frame line, or 0 for all. The line sweeps and the vectorscope show it alone; the field
     * sweeps and the picture mark it. */
    int line;
    double persistence_s; /* waveform and vectorscope: the time for a trace to fade to 1/e; 0 for none */

    BlSweep sweep;
    BlFilter filter;
    BlGraticule graticule;
    BlZoom time_zoom, level_zoom;
    BlCursor cursors[BL_CURSOR_COUNT];

    double vector_gain; /* 0 is 1 */
    BlTargets targets;
    bool pal_overlaid; /* mirror PAL's -V lines onto its +V lines */

    bool pulse_cross;
} BlPlotSettings;

/* Pointing at what was drawn */

typedef struct {
    double x, y, width, height;
} BlRect;

bool bl_rect_contains(const BlRect *rect, double x, double y);

/* Where a draw put things. Plain data, so the UI thread can keep it beside the image. */
typedef struct {
    BlViewId view;
    BlRect area; /* of the trace or the picture; empty when nothing can be pointed at */
    /* The values at the area's edges. Waveform: µs and mV. Vectorscope: U and V, in mV of peak. */
    double left, right, bottom, top;
    int row_count; /* picture: the frame line of each row from the top, or 0 */
    int16_t row_lines[BL_MAX_LINE];
} BlPlotGeometry;

/* Pixel to value, and back. NaN when the area is empty. */
double bl_geometry_x_value(const BlPlotGeometry *geometry, double x);
double bl_geometry_y_value(const BlPlotGeometry *geometry, double y);
double bl_geometry_x_pixel(const BlPlotGeometry *geometry, double value);
double bl_geometry_y_pixel(const BlPlotGeometry *geometry, double value);
/* The frame line under a point of the picture, or 0. */
int bl_geometry_line(const BlPlotGeometry *geometry, double x, double y);

/* Magnifies the waveform by a factor on each axis (1 leaves it), keeping what is under the point there. */
void bl_plot_zoom(BlPlotSettings *settings, const BlPlotGeometry *geometry, double x, double y,
                  double time_factor, double level_factor);
/* Moves the waveform with a drag of so many pixels. */
void bl_plot_pan(BlPlotSettings *settings, const BlPlotGeometry *geometry, double dx, double dy);
/* Shows a cursor, and puts it at a point of the waveform. */
void bl_plot_place_cursor(BlPlotSettings *settings, const BlPlotGeometry *geometry, int cursor, double x,
                          double y);
/* The shown cursor whose lines pass within a few pixels of the point, or -1. */
int bl_plot_cursor_at(const BlPlotSettings *settings, const BlPlotGeometry *geometry, double x, double y);

/* Drawing */

/* One view with its memory: the phosphor's afterglow, or the counter's trend. One thread at a time. */
typedef struct BlDisplay BlDisplay;

BlDisplay *bl_display_new(const BlView *view);
void bl_display_free(BlDisplay *display);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlDisplay, bl_display_free)
/* Forgets the afterglow and the trend. A change of size or settings clears the afterglow by itself. */
void bl_display_reset(BlDisplay *display);

/* Paints the whole of the rectangle from (0, 0). `geometry` may be NULL. */
void bl_display_draw(BlDisplay *display, cairo_t *cr, double width, double height, const BlScene *scene,
                     const BlPlotSettings *settings, BlPlotGeometry *geometry);
/* All the text of the latest draw, a label to a line, for screen readers and tests. Good until the next. */
const char *bl_display_text(const BlDisplay *display);

typedef enum { BL_IMAGE_PNG, BL_IMAGE_SVG, BL_IMAGE_PDF } BlImageFormat;

/* By the name's extension, in either case. */
bool bl_image_format_of_path(const char *path, BlImageFormat *format, GError **error);

#define BL_IMAGE_USUAL_WIDTH 960
#define BL_IMAGE_USUAL_HEIGHT 600
#define BL_IMAGE_MAX_SIDE 8192

typedef struct {
    BlImageFormat format;
    int width, height; /* 0 for the usual */
    double scale;      /* pixels of a PNG, or of the traces inside SVG and PDF, to each of those; 0 is 1 */
} BlImageOptions;

/* The display as the bytes of a file. Use a new display, or at another size the afterglow is lost. */
GBytes *bl_display_render(BlDisplay *display, const BlScene *scene, const BlPlotSettings *settings,
                          const BlImageOptions *options, GError **error);
