/* The canvas's text: shaped by pango, and painted or written as SVG. */
#include <math.h>
#include <pango/pangocairo.h>
#include <string.h>

#include "core/digits.h"
#include "core/text.h"
#include "plot/canvas.h"

/* Its digits are all of one width, so a changing number stands still. */
#define FAMILY "DejaVu Sans,Verdana,sans-serif"
#define CAP_HEIGHT 0.73
#define LEADING 1.45
#define MOST_LAYOUTS 1024

/* Shaping costs more than painting, and most labels are the same in every frame. Pango's objects belong
 * to one thread, so each thread has its own. */
typedef struct {
    PangoContext *context;
    GHashTable *layouts; /* by size, weight and text */
} Shaper;

static void shaper_free(void *data)
{
    Shaper *shaper = data;
    g_hash_table_unref(shaper->layouts);
    g_object_unref(shaper->context);
    g_free(shaper);
}

static Shaper *thread_shaper(void)
{
    static GPrivate key = G_PRIVATE_INIT(shaper_free);
    Shaper *shaper = g_private_get(&key);
    if (shaper)
        return shaper;
    shaper = g_new(Shaper, 1);
    shaper->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    shaper->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    /* Letters on whole pixels are evenly spaced, and grey edges suit any background. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(shaper->context, options);
    cairo_font_options_destroy(options);

    g_private_set(&key, shaper);
    return shaper;
}

static double size_px(const BlCanvas *canvas, BlFont font)
{
    return fmax(round(2 * canvas->em * (font.size > 0 ? font.size : 1)) / 2, 1);
}

/* Good until the next call. */
static PangoLayout *layout_of(const BlCanvas *canvas, BlFont font, const char *text)
{
    Shaper *shaper = thread_shaper();
    const int size = (int)(size_px(canvas, font) * PANGO_SCALE);
    g_autofree char *key = g_strdup_printf("%d %d %s", size, font.bold, text);
    PangoLayout *layout = g_hash_table_lookup(shaper->layouts, key);
    if (layout)
        return layout;
    if (g_hash_table_size(shaper->layouts) >= MOST_LAYOUTS)
        g_hash_table_remove_all(shaper->layouts);

    PangoFontDescription *description = pango_font_description_new();
    pango_font_description_set_family_static(description, FAMILY);
    pango_font_description_set_absolute_size(description, size);
    pango_font_description_set_weight(description, font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    layout = pango_layout_new(shaper->context);
    pango_layout_set_font_description(layout, description);
    pango_font_description_free(description);
    pango_layout_set_text(layout, text, -1);
    g_hash_table_insert(shaper->layouts, g_steal_pointer(&key), layout);
    return layout;
}

double bl_canvas_text_width(const BlCanvas *canvas, BlFont font, const char *text)
{
    int width;
    pango_layout_get_size(layout_of(canvas, font, text), &width, NULL);
    return (double)width / PANGO_SCALE;
}

/* How many bytes of the text fit in a width. */
static int bytes_within(const BlCanvas *canvas, BlFont font, const char *text, double width)
{
    if (bl_canvas_text_width(canvas, font, text) <= width)
        return (int)strlen(text);
    int index;
    pango_layout_line_x_to_index(pango_layout_get_line_readonly(layout_of(canvas, font, text), 0),
                                 (int)(fmax(width, 0) * PANGO_SCALE), &index, NULL);
    return index;
}

static char *shortened(const BlCanvas *canvas, BlFont font, const char *text)
{
    if (font.room == 0 || bl_canvas_text_width(canvas, font, text) <= font.room)
        return g_strdup(text);
    const int bytes = bytes_within(canvas, font, text, font.room - size_px(canvas, font));
    return bytes > 0 ? g_strdup_printf("%.*s…", bytes, text) : g_strdup("");
}

static void write_svg(const BlCanvas *canvas, double x, double baseline, BlFont font, const char *text)
{
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    const BlColour colour = bl_canvas_colour(canvas, font.ink);
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    GString *out = canvas->svg_text;
    g_string_append_printf(out, "<text x=\"%s\" y=\"%s\" font-size=\"%s\" fill=\"#%02lx%02lx%02lx\"%s%s",
                           bl_digits_fixed(x, 1).text, bl_digits_fixed(baseline, 1).text,
                           bl_digits_fixed(size_px(canvas, font), 1).text, lround(255 * colour.red),
                           lround(255 * colour.green), lround(255 * colour.blue), anchors[font.align],
                           font.bold ? " font-weight=\"bold\"" : "");
    if (canvas->opacity < 1)
        g_string_append_printf(out, " opacity=\"%s\"", bl_digits_fixed(canvas->opacity, 2).text);
    g_string_append_printf(out, ">%s</text>\n", escaped);
}

void bl_canvas_end(const BlCanvas *canvas)
{
    if (!canvas->svg_text)
        return;
    g_string_prepend(canvas->svg_text, "<g font-family=\"" FAMILY "\" xml:space=\"preserve\">\n");
    g_string_append(canvas->svg_text, "</g>\n");
}

double bl_canvas_text(const BlCanvas *canvas, double x, double y, BlFont font, const char *text)
{
    if (!isfinite(x + y) || !*text)
        return 0;
    g_string_append_printf(canvas->transcript, "%s\n", text);
    g_autofree char *shown = shortened(canvas, font, text);
    const double width = bl_canvas_text_width(canvas, font, shown), size = size_px(canvas, font);
    const double left = x - width * font.align / 2,
                 baseline = bl_canvas_snap(canvas, y + size * CAP_HEIGHT / 2);
    if (font.backed)
        bl_canvas_fill(canvas, (BlRect){left - size / 4, y - 0.65 * size, width + size / 2, 1.3 * size},
                       BL_INK_SCREEN, 0.85);
    if (canvas->svg_text) {
        write_svg(canvas, x, baseline, font, shown);
    } else {
        bl_canvas_ink(canvas, font.ink, 1);
        cairo_move_to(canvas->cr, left, baseline);
        pango_cairo_show_layout_line(canvas->cr,
                                     pango_layout_get_line_readonly(layout_of(canvas, font, shown), 0));
        cairo_new_path(canvas->cr);
    }
    return width;
}

double bl_canvas_printf(const BlCanvas *canvas, double x, double y, BlFont font, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return bl_canvas_text(canvas, x, y, font, text);
}

/* The last of `most` lines holds all that is left. */
static GPtrArray *wrap(const BlCanvas *canvas, BlFont font, const char *text, double width, unsigned most)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    while (*text) {
        size_t length = lines->len + 1 < most ? (size_t)bytes_within(canvas, font, text, width) : 0;
        const char *space = text[length] ? g_strrstr_len(text, (gssize)length + 1, " ") : NULL;
        if (space)
            length = (size_t)(space - text);
        if (length == 0)
            length = strlen(text);
        g_ptr_array_add(lines, g_strndup(text, length));
        text += length + strspn(text + length, " ");
    }
    return lines;
}

void bl_canvas_paragraph(const BlCanvas *canvas, BlRect rect, BlFont font, const char *text)
{
    const double leading = LEADING * size_px(canvas, font), width = fmin(rect.width, 42 * canvas->em);
    g_autofree char *safe = bl_printable(text);
    g_autoptr(GPtrArray) lines = wrap(canvas, font, safe, width, (unsigned)fmax(rect.height / leading, 1));
    font.align = BL_ALIGN_CENTRE;
    font.room = width;
    /* The transcript gets the sentence whole. */
    const size_t mark = canvas->transcript->len;
    for (unsigned i = 0; i < lines->len; i++)
        bl_canvas_text(canvas, rect.x + rect.width / 2,
                       rect.y + rect.height / 2 + (i - (lines->len - 1) / 2.0) * leading, font,
                       lines->pdata[i]);
    g_string_truncate(canvas->transcript, mark);
    g_string_append_printf(canvas->transcript, "%s\n", safe);
}
