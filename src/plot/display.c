/* What all the views have around them: the heading, the mark of stale values, and the reason for an empty
 * one. */
#include "plot/display.h"

#include "plot/screen.h"

#define STALE_OPACITY 0.45

struct BlDisplay {
    const BlView *view;
    BlMemory memory;
    GString *text;
};

BlDisplay *bl_display_new(const BlView *view)
{
    BlDisplay *display = g_new0(BlDisplay, 1);
    display->view = view;
    display->text = g_string_new(NULL);
    return display;
}

void bl_display_free(BlDisplay *display)
{
    if (!display)
        return;
    bl_display_reset(display);
    g_string_free(display->text, TRUE);
    g_free(display);
}

void bl_display_reset(BlDisplay *display)
{
    bl_phosphor_clear(&display->memory.phosphor);
    display->memory = (BlMemory){0};
}

const BlView *bl_display_view(const BlDisplay *display)
{
    return display->view;
}

const char *bl_display_text(const BlDisplay *display)
{
    return display->text->str;
}

const char *bl_view_lack(const BlView *view, const BlScene *scene)
{
    if (!scene->observation || !scene->result)
        return scene->message ? scene->message : "no signal";
    return bl_screen_of(view)->lack(scene->observation, scene->result);
}

bool bl_view_has_content(const BlView *view, const BlScene *scene)
{
    return !bl_view_lack(view, scene);
}

static void draw_reason(const BlCanvas *canvas, BlRect body, const char *reason)
{
    g_autofree char *sentence = g_strdup(reason);
    sentence[0] = g_ascii_toupper(sentence[0]);
    bl_canvas_fill(canvas, body, BL_INK_SCREEN, 1);
    bl_canvas_outline(canvas, body, (BlPen){.ink = BL_INK_GRID});
    bl_canvas_paragraph(canvas, bl_rect_inset(body, 1.5 * canvas->em, canvas->em / 2),
                        (BlFont){.ink = BL_INK_FAINT}, sentence);
}

static void draw_stale_badge(const BlCanvas *canvas, BlRect *heading)
{
    const BlFont font = {BL_INK_PAGE, BL_SMALL, .bold = true, .align = BL_ALIGN_CENTRE};
    const double em = canvas->em;
    const BlRect badge = bl_rect_cut_right(heading, bl_canvas_text_width(canvas, font, "STALE") + em);
    bl_canvas_fill(canvas, bl_rect_inset(badge, 0, 0.25 * em), BL_INK_LIMIT, 1);
    bl_canvas_text(canvas, badge.x + badge.width / 2, badge.y + badge.height / 2, font, "STALE");
    bl_rect_cut_right(heading, 0.6 * em);
}

static void draw_heading(const BlStage *stage, BlRect heading, const BlView *view)
{
    const BlCanvas *canvas = stage->canvas;
    const double em = canvas->em, y = heading.y + heading.height / 2;
    if (stage->scene->stale)
        draw_stale_badge(canvas, &heading);
    if (!stage->settings->untitled) {
        const BlFont font = {.size = 1.05, .bold = true, .room = heading.width};
        bl_rect_cut_left(&heading, bl_canvas_text(canvas, heading.x, y, font, view->title) + em);
    }
    if (heading.width > 3 * em)
        bl_canvas_text(canvas, heading.x + heading.width, y,
                       (BlFont){BL_INK_FAINT, BL_SMALL, .align = BL_ALIGN_RIGHT, .room = heading.width},
                       stage->remarks->str);
}

static void draw_page(BlStage *stage, BlCanvas *canvas, const BlView *view)
{
    const double em = canvas->em;
    stage->body = bl_rect_inset(stage->body, 0.7 * em, 0.3 * em);
    bl_rect_cut_bottom(&stage->body, 0.3 * em);
    const BlRect heading = bl_rect_cut_top(&stage->body, 1.9 * em);
    bl_rect_cut_top(&stage->body, 0.2 * em);

    if (stage->observation && stage->observation->signal.standard->id != BL_STANDARD_UNKNOWN)
        bl_stage_remark(stage, "%s", stage->observation->signal.standard->label);
    const char *lack = bl_view_lack(view, stage->scene);
    if (lack) {
        draw_reason(canvas, stage->body, lack);
    } else if (stage->body.width >= 4 * em && stage->body.height >= 3 * em) {
        canvas->opacity = stage->scene->stale ? STALE_OPACITY : 1;
        bl_screen_of(view)->draw(stage);
        canvas->opacity = 1;
        if (!stage->observation->signal.calibrated && !stage->observation->signal.logic)
            bl_stage_remark(stage, "uncalibrated");
    }
    draw_heading(stage, heading, view);
}

static void draw(BlDisplay *display, cairo_t *cr, BlRect page, const BlScene *scene,
                 const BlPlotSettings *settings, BlPlotGeometry *geometry, GString *svg_text)
{
    *geometry = (BlPlotGeometry){0};
    g_string_truncate(display->text, 0);
    if (page.width >= 1 && page.height >= 1) {
        BlCanvas canvas =
            bl_canvas_begin(cr, page.width, page.height, settings->theme, display->text, svg_text);
        g_autoptr(GString) remarks = g_string_new(NULL);
        BlStage stage = {&canvas,          scene, scene->observation, scene->result, settings,
                         &display->memory, page,  geometry,           remarks};
        cairo_new_path(cr);
        bl_canvas_clip(&canvas, page);
        bl_canvas_fill(&canvas, page, BL_INK_PAGE, 1);
        draw_page(&stage, &canvas, display->view);
        cairo_restore(cr);
        bl_canvas_end(&canvas);
    }
    geometry->view = display->view->id;
}

void bl_display_draw(BlDisplay *display, cairo_t *cr, double width, double height, const BlScene *scene,
                     const BlPlotSettings *settings, BlPlotGeometry *geometry)
{
    BlPlotGeometry unused;
    draw(display, cr, (BlRect){0, 0, width, height}, scene, settings, geometry ? geometry : &unused, NULL);
}

void bl_display_draw_for_svg(BlDisplay *display, cairo_t *cr, double width, double height,
                             const BlScene *scene, const BlPlotSettings *settings, GString *svg_text)
{
    BlPlotGeometry unused;
    draw(display, cr, (BlRect){0, 0, width, height}, scene, settings, &unused, svg_text);
}
