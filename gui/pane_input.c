#include "pane_input.h"

#include <math.h>

#define WHEEL_ZOOM 1.4
#define KEY_PAN_SHARE 0.1

typedef enum { GRIP_NONE, GRIP_TRACE, GRIP_CURSOR } Grip;

typedef struct {
    Grip grip;
    int cursor;
    double x, y;
} Drag;

static void set_pointer(GtkWidget *widget, const char *name)
{
    g_autoptr(GdkCursor) cursor =
        name ? gdk_cursor_new_from_name(gtk_widget_get_display(widget), name) : NULL;
    gdk_window_set_cursor(gtk_widget_get_window(widget), cursor);
}

static BlPlotSettings settings_of(GuiPane *pane)
{
    return *gui_controls_settings(gui_pane_controls(pane));
}

static void activate(GuiPane *pane, const char *action, int parameter)
{
    g_action_group_activate_action(G_ACTION_GROUP(gui_pane_controls(pane)), action,
                                   g_variant_new_int32(parameter));
}

static void pan(GuiPane *pane, double dx, double dy)
{
    BlPlotSettings settings = settings_of(pane);
    bl_plot_pan(&settings, gui_pane_geometry(pane), dx, dy);
    gui_controls_set_view(gui_pane_controls(pane), &settings);
}

static void place_cursor(GuiPane *pane, int cursor, double x, double y)
{
    BlPlotSettings settings = settings_of(pane);
    bl_plot_place_cursor(&settings, gui_pane_geometry(pane), cursor, x, y);
    gui_controls_set_view(gui_pane_controls(pane), &settings);
}

static gboolean on_waveform_scroll(GuiPane *pane, GdkEventScroll *event)
{
    const BlPlotGeometry *geometry = gui_pane_geometry(pane);
    double dx = 0, dy = 0;
    if (!gdk_event_get_scroll_deltas((GdkEvent *)event, &dx, &dy)) {
        dx = (event->direction == GDK_SCROLL_RIGHT) - (event->direction == GDK_SCROLL_LEFT);
        dy = (event->direction == GDK_SCROLL_DOWN) - (event->direction == GDK_SCROLL_UP);
    }
    if (!bl_rect_contains(&geometry->area, event->x, event->y))
        return GDK_EVENT_PROPAGATE;
    const bool level = event->state & (GDK_SHIFT_MASK | GDK_CONTROL_MASK);
    const double factor = pow(WHEEL_ZOOM, -dy);
    BlPlotSettings settings = settings_of(pane);
    bl_plot_zoom(&settings, geometry, event->x, event->y, level ? 1 : factor, level ? factor : 1);
    bl_plot_pan(&settings, geometry, -dx * KEY_PAN_SHARE * geometry->area.width, 0);
    gui_controls_set_view(gui_pane_controls(pane), &settings);
    return GDK_EVENT_STOP;
}

static gboolean on_waveform_press(GuiPane *pane, const GdkEventButton *event, Drag *drag)
{
    const BlPlotGeometry *geometry = gui_pane_geometry(pane);
    gtk_widget_grab_focus(GTK_WIDGET(pane));
    if (event->button != GDK_BUTTON_PRIMARY || !bl_rect_contains(&geometry->area, event->x, event->y))
        return GDK_EVENT_PROPAGATE;
    if (event->type == GDK_2BUTTON_PRESS) {
        activate(pane, "zoom", 0);
        return GDK_EVENT_STOP;
    }
    const BlPlotSettings settings = settings_of(pane);
    const int cursor = bl_plot_cursor_at(&settings, geometry, event->x, event->y);
    *drag = (Drag){cursor < 0 ? GRIP_TRACE : GRIP_CURSOR, cursor, event->x, event->y};
    return GDK_EVENT_STOP;
}

static gboolean on_waveform_release(GuiPane *pane G_GNUC_UNUSED, const GdkEventButton *event G_GNUC_UNUSED,
                                    Drag *drag)
{
    drag->grip = GRIP_NONE;
    return GDK_EVENT_PROPAGATE;
}

static gboolean on_waveform_motion(GuiPane *pane, const GdkEventMotion *event, Drag *drag)
{
    const BlPlotSettings settings = settings_of(pane);
    if (drag->grip == GRIP_CURSOR) {
        place_cursor(pane, drag->cursor, event->x, event->y);
    } else if (drag->grip == GRIP_TRACE) {
        pan(pane, event->x - drag->x, event->y - drag->y);
        drag->x = event->x;
        drag->y = event->y;
    } else if (bl_plot_cursor_at(&settings, gui_pane_geometry(pane), event->x, event->y) >= 0) {
        set_pointer(GTK_WIDGET(pane), "crosshair");
    } else {
        const bool zoomed = settings.time_zoom.factor > 1 || settings.level_zoom.factor > 1;
        set_pointer(GTK_WIDGET(pane), zoomed ? "grab" : NULL);
    }
    return GDK_EVENT_STOP;
}

/* The arrows pan; with Shift they move the first cursor by a pixel, and with Ctrl the second. */
static gboolean on_waveform_key(GuiPane *pane, const GdkEventKey *event)
{
    const BlPlotGeometry *geometry = gui_pane_geometry(pane);
    const int dx = (event->keyval == GDK_KEY_Right) - (event->keyval == GDK_KEY_Left);
    const int dy = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);
    if ((dx == 0 && dy == 0) || geometry->area.width <= 0)
        return GDK_EVENT_PROPAGATE;
    const int index = event->state & GDK_CONTROL_MASK ? 1 : 0;
    const BlCursor cursor = settings_of(pane).cursors[index];
    if (!(event->state & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)))
        pan(pane, -dx * KEY_PAN_SHARE * geometry->area.width, -dy * KEY_PAN_SHARE * geometry->area.height);
    else if (cursor.shown)
        place_cursor(pane, index, bl_geometry_x_pixel(geometry, cursor.time_us) + dx,
                     bl_geometry_y_pixel(geometry, cursor.level_mv) + dy);
    return GDK_EVENT_STOP;
}

static void choose_line_at(GuiPane *pane, double x, double y)
{
    const int line = bl_geometry_line(gui_pane_geometry(pane), x, y);
    if (line > 0)
        gui_controls_set_line(gui_pane_controls(pane), line);
}

static gboolean on_picture_press(GuiPane *pane, const GdkEventButton *event)
{
    if (event->button == GDK_BUTTON_PRIMARY)
        choose_line_at(pane, event->x, event->y);
    else if (event->button == GDK_BUTTON_SECONDARY)
        gui_controls_set_line(gui_pane_controls(pane), 0);
    return GDK_EVENT_STOP;
}

static gboolean on_picture_motion(GuiPane *pane, const GdkEventMotion *event)
{
    const bool on_line = bl_geometry_line(gui_pane_geometry(pane), event->x, event->y) > 0;
    set_pointer(GTK_WIDGET(pane), on_line ? "crosshair" : NULL);
    if (event->state & GDK_BUTTON1_MASK)
        choose_line_at(pane, event->x, event->y);
    return GDK_EVENT_STOP;
}

void gui_pane_add_input(GuiPane *pane)
{
    GtkWidget *widget = GTK_WIDGET(pane);
    const BlViewId view = gui_pane_view(pane)->id;
    const int pointing = GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK | GDK_POINTER_MOTION_MASK;
    if (view == BL_VIEW_WAVEFORM) {
        Drag *drag = g_new0(Drag, 1);
        g_object_set_data_full(G_OBJECT(pane), "drag", drag, g_free);
        gtk_widget_set_can_focus(widget, TRUE);
        gtk_widget_add_events(widget, pointing | GDK_SCROLL_MASK | GDK_SMOOTH_SCROLL_MASK);
        g_signal_connect(pane, "scroll-event", G_CALLBACK(on_waveform_scroll), NULL);
        g_signal_connect(pane, "button-press-event", G_CALLBACK(on_waveform_press), drag);
        g_signal_connect(pane, "button-release-event", G_CALLBACK(on_waveform_release), drag);
        g_signal_connect(pane, "motion-notify-event", G_CALLBACK(on_waveform_motion), drag);
        g_signal_connect(pane, "key-press-event", G_CALLBACK(on_waveform_key), NULL);
    } else if (view == BL_VIEW_PICTURE) {
        gtk_widget_add_events(widget, pointing);
        g_signal_connect(pane, "button-press-event", G_CALLBACK(on_picture_press), NULL);
        g_signal_connect(pane, "motion-notify-event", G_CALLBACK(on_picture_motion), NULL);
    }
}
