#include "pane.h"

#include "pane_input.h"
#include "widgets.h"

#define LEAST_WIDTH 200
#define LEAST_HEIGHT 150

struct _GuiPane {
    GtkDrawingArea parent;
    const BlView *view;
    GuiBench *bench;
    GuiControls *controls;
    GuiPainter *painter;
    GuiPainting *painting; /* NULL until the first */
    const char *condition; /* the bench's, at the last request */
    bool busy, outdated, afresh;
};

G_DEFINE_TYPE(GuiPane, gui_pane, GTK_TYPE_DRAWING_AREA)

static void repaint(GuiPane *pane);

static void on_painted(GObject *painter G_GNUC_UNUSED, GAsyncResult *result, void *data)
{
    g_autoptr(GuiPane) pane = data;
    GtkWidget *widget = GTK_WIDGET(pane);
    g_clear_pointer(&pane->painting, gui_painting_free);
    pane->painting = g_task_propagate_pointer(G_TASK(result), NULL);
    pane->busy = false;
    if (!gtk_widget_get_mapped(widget))
        return;
    if (pane->view->id == BL_VIEW_WAVEFORM)
        gui_controls_set_waveform(pane->controls, &pane->painting->geometry);
    AtkObject *accessible = gtk_widget_get_accessible(widget);
    if (g_strcmp0(atk_object_get_description(accessible), pane->painting->text) != 0)
        atk_object_set_description(accessible, pane->painting->text);
    gtk_widget_queue_draw(widget);
    g_signal_emit_by_name(pane, "painted");
    if (pane->outdated)
        repaint(pane);
}

GuiSubject gui_pane_subject(GuiPane *pane)
{
    GtkWidget *widget = GTK_WIDGET(pane);
    GuiBench *bench = pane->bench;
    return (GuiSubject){.reading =
                            pane->view->needs_frame ? gui_bench_live(bench) : gui_bench_measured(bench),
                        .stale = gui_bench_is_stale(bench),
                        .message = gui_bench_condition(bench),
                        .settings = *gui_controls_settings(pane->controls),
                        .width = gtk_widget_get_allocated_width(widget),
                        .height = gtk_widget_get_allocated_height(widget),
                        .scale = gtk_widget_get_scale_factor(widget)};
}

static void repaint(GuiPane *pane)
{
    pane->outdated = true;
    if (pane->busy || !gtk_widget_get_mapped(GTK_WIDGET(pane)))
        return;
    GuiSubject subject = gui_pane_subject(pane);
    if (subject.width < LEAST_WIDTH || subject.height < LEAST_HEIGHT)
        return;
    /* Afterglow belongs to a running signal: on one field of a file it would show the last as well. */
    subject.afresh =
        pane->afresh || (pane->view->needs_frame && gui_bench_source_is(pane->bench, GUI_SOURCE_FILE));
    pane->condition = subject.message;
    pane->busy = true;
    pane->outdated = pane->afresh = false;
    gui_painter_paint(pane->painter, &subject, on_painted, g_object_ref(pane));
}

static void on_status(GuiPane *pane)
{
    if (gui_bench_condition(pane->bench) != pane->condition)
        repaint(pane);
}

static void on_reset(GuiPane *pane)
{
    pane->afresh = true;
    repaint(pane);
}

static gboolean on_configure(GuiPane *pane)
{
    repaint(pane);
    return GDK_EVENT_PROPAGATE;
}

static gboolean draw(GtkWidget *widget, cairo_t *cr)
{
    const GuiPane *pane = GUI_PANE(widget);
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    const int width = gtk_widget_get_allocated_width(widget),
              height = gtk_widget_get_allocated_height(widget);
    if (pane->painting) {
        cairo_set_source_surface(cr, pane->painting->image, 0, 0);
        cairo_paint(cr);
    }
    if (gtk_widget_has_visible_focus(widget))
        gtk_render_focus(style, cr, 0, 0, width, height);
    return GDK_EVENT_PROPAGATE;
}

/* An image from before the pane was hidden must not pass for the signal now. */
static void unmap(GtkWidget *widget)
{
    g_clear_pointer(&GUI_PANE(widget)->painting, gui_painting_free);
    atk_object_set_description(gtk_widget_get_accessible(widget), "");
    GTK_WIDGET_CLASS(gui_pane_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    GuiPane *pane = GUI_PANE(object);
    g_clear_pointer(&pane->painting, gui_painting_free);
    g_object_unref(pane->painter);
    g_object_unref(pane->controls);
    g_object_unref(pane->bench);
    G_OBJECT_CLASS(gui_pane_parent_class)->finalize(object);
}

static void gui_pane_class_init(GuiPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->draw = draw;
    GTK_WIDGET_CLASS(class)->unmap = unmap;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), ATK_ROLE_CHART);
    gui_signal_new(class, "painted");
}

static void gui_pane_init(GuiPane *pane)
{
    g_object_set(pane, "visible", TRUE, "expand", TRUE, "width-request", LEAST_WIDTH, "height-request",
                 LEAST_HEIGHT, NULL);
    g_signal_connect_after(pane, "map", G_CALLBACK(repaint), NULL);
    g_signal_connect(pane, "configure-event", G_CALLBACK(on_configure), NULL);
    g_signal_connect(pane, "notify::scale-factor", G_CALLBACK(repaint), NULL);
}

GtkWidget *gui_pane_new(const BlView *view, GuiBench *bench, GuiControls *controls)
{
    GuiPane *pane = g_object_new(GUI_TYPE_PANE, "name", view->name, NULL);
    pane->view = view;
    pane->bench = g_object_ref(bench);
    pane->controls = g_object_ref(controls);
    pane->painter = gui_painter_new(view);
    atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(pane)), view->title);
    gui_bench_watch(bench, view->needs_frame ? "live" : "measured", G_CALLBACK(repaint), pane);
    gui_bench_watch(bench, "status", G_CALLBACK(on_status), pane);
    gui_bench_watch(bench, "reset", G_CALLBACK(on_reset), pane);
    g_signal_connect_object(controls, "changed", G_CALLBACK(repaint), pane, G_CONNECT_SWAPPED);
    gui_pane_add_input(pane);
    return GTK_WIDGET(pane);
}

const BlView *gui_pane_view(GuiPane *pane)
{
    return pane->view;
}

GuiControls *gui_pane_controls(GuiPane *pane)
{
    return pane->controls;
}

const BlPlotGeometry *gui_pane_geometry(GuiPane *pane)
{
    static const BlPlotGeometry nothing;
    return pane->painting ? &pane->painting->geometry : &nothing;
}

GuiPainter *gui_pane_painter(GuiPane *pane)
{
    return pane->painter;
}
