#include "sidebar.h"

#include "marks.h"
#include "report/wording.h"
#include "screens.h"
#include "widgets.h"

#define GUI_TYPE_SIDEBAR gui_sidebar_get_type()
G_DECLARE_FINAL_TYPE(GuiSidebar, gui_sidebar, GUI, SIDEBAR, GtkListBox)

struct _GuiSidebar {
    GtkListBox parent;
    GuiBench *bench;
    GAction *screen;
    GtkWidget *labels[GUI_SCREEN_COUNT], *marks[GUI_SCREEN_COUNT];
};

G_DEFINE_TYPE(GuiSidebar, gui_sidebar, GTK_TYPE_LIST_BOX)

/* A failure or a marginal value on the screen, or else none. */
static BlVerdict worst_on(const BlView *view, const BlResult *result)
{
    BlVerdict worst = BL_VERDICT_NONE;
    for (guint i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        const BlVerdict verdict = measurement->verdict;
        if ((verdict == BL_VERDICT_FAIL || verdict == BL_VERDICT_MARGINAL) &&
            bl_view_of_quantity(&measurement->quantity) == view)
            worst = MAX(worst, verdict);
    }
    return worst;
}

static void update(GuiSidebar *sidebar)
{
    const GuiReading *reading = gui_bench_measured(sidebar->bench);
    for (int i = 0; i < GUI_SCREEN_COUNT; i++) {
        const BlView *view = gui_screen(i).view;
        const bool empty = view && reading &&
                           !bl_view_has_content(view, &(BlScene){.observation = &reading->observation,
                                                                 .result = reading->result});
        const BlVerdict verdict = view && reading ? worst_on(view, reading->result) : BL_VERDICT_NONE;
        gui_set_class(sidebar->labels[i], "dim-label", empty);
        gui_label_set(GTK_LABEL(sidebar->marks[i]), gui_verdict_symbol(verdict));
        gui_set_tone(sidebar->marks[i], bl_verdict_tone(verdict));
    }
}

static void show_screen(GuiSidebar *sidebar)
{
    GtkListBox *list = GTK_LIST_BOX(sidebar);
    g_autoptr(GVariant) name = g_action_get_state(sidebar->screen);
    GtkListBoxRow *row =
        gtk_list_box_get_row_at_index(list, gui_screen_index(g_variant_get_string(name, NULL)));
    gtk_list_box_select_row(list, row);
    if (gtk_container_get_focus_child(GTK_CONTAINER(list)))
        gtk_widget_grab_focus(GTK_WIDGET(row));
}

static void row_selected(GtkListBox *list, GtkListBoxRow *row)
{
    if (row)
        g_action_change_state(GUI_SIDEBAR(list)->screen,
                              g_variant_new_string(gui_screen(gtk_list_box_row_get_index(row)).name));
}

static const char *heading_before(const BlView *view)
{
    if (!view)
        return NULL;
    if (view->id == 0)
        return "MONITORS";
    const bool after_monitor = bl_view(view->id - 1)->group == BL_GROUP_COUNT;
    return after_monitor && view->group != BL_GROUP_COUNT ? "MEASUREMENTS" : NULL;
}

static void add_heading(GtkListBoxRow *row, GtkListBoxRow *before G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
    const char *heading = heading_before(gui_screen(gtk_list_box_row_get_index(row)).view);
    if (heading && !gtk_list_box_row_get_header(row))
        gtk_list_box_row_set_header(row, gui_label_new(heading, "section"));
}

static void add_row(GuiSidebar *sidebar, int index)
{
    const GuiScreen screen = gui_screen(index);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    sidebar->labels[index] = gui_label_new(screen.label, NULL);
    sidebar->marks[index] = gui_label_new(NULL, "heading");
    gtk_label_set_width_chars(GTK_LABEL(sidebar->marks[index]), 2);
    gtk_box_pack_start(GTK_BOX(box), sidebar->labels[index], true, true, 0);
    gtk_box_pack_end(GTK_BOX(box), sidebar->marks[index], false, false, 0);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    g_autofree char *key = index < 9 ? g_strdup_printf(" (Alt+%d)", index + 1) : NULL;
    g_autofree char *tooltip = g_strconcat(screen.summary, key, NULL);
    gui_describe(row, screen.label, tooltip);
    gtk_widget_show_all(row);
    gtk_container_add(GTK_CONTAINER(sidebar), row);
}

static void gui_sidebar_class_init(GuiSidebarClass *class)
{
    GTK_LIST_BOX_CLASS(class)->row_selected = row_selected;
}

static void gui_sidebar_init(GuiSidebar *sidebar)
{
    for (int i = 0; i < GUI_SCREEN_COUNT; i++)
        add_row(sidebar, i);
    gtk_list_box_set_header_func(GTK_LIST_BOX(sidebar), add_heading, NULL, NULL);
}

GtkWidget *gui_sidebar_new(GuiBench *bench, GAction *screen)
{
    GuiSidebar *sidebar = g_object_new(GUI_TYPE_SIDEBAR, "name", "screens", "visible", TRUE, NULL);
    sidebar->bench = bench;
    sidebar->screen = screen;
    atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(sidebar)), "Screens");
    show_screen(sidebar);
    g_signal_connect_object(screen, "notify::state", G_CALLBACK(show_screen), sidebar, G_CONNECT_SWAPPED);
    gui_bench_watch(bench, "measured", G_CALLBACK(update), sidebar);
    return GTK_WIDGET(sidebar);
}
