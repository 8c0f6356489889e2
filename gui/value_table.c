#include "value_table.h"

#include "marks.h"
#include "value_rows.h"
#include "widgets.h"

#define BRIEF_ROWS 10

#define GUI_TYPE_VALUE_TABLE gui_value_table_get_type()
G_DECLARE_FINAL_TYPE(GuiValueTable, gui_value_table, GUI, VALUE_TABLE, GtkScrolledWindow)

struct _GuiValueTable {
    GtkScrolledWindow parent;
    GuiBench *bench;
    bool brief;
    GtkTreeView *view;
    GtkListStore *rows; /* the view's */
};

G_DEFINE_TYPE(GuiValueTable, gui_value_table, GTK_TYPE_SCROLLED_WINDOW)

static void gui_value_table_class_init(GuiValueTableClass *class G_GNUC_UNUSED)
{
}

static void update(GuiValueTable *table)
{
    const GuiReading *reading = gui_bench_measured(table->bench);
    const BlResult *result = reading ? reading->result : NULL;
    if (!gtk_widget_get_mapped(GTK_WIDGET(table)))
        return;
    if (table->brief)
        gui_value_rows_show_chief(table->rows, result, BRIEF_ROWS);
    else
        gui_value_rows_show_all(table->rows, result);
    const bool judged = reading && reading->criteria->limits,
               relative = reading && reading->criteria->reference;
    gtk_tree_view_column_set_visible(gtk_tree_view_get_column(table->view, GUI_COLUMN_CHANGE), relative);
    gtk_tree_view_column_set_visible(gtk_tree_view_get_column(table->view, GUI_COLUMN_VERDICT), judged);
    if (!table->brief)
        gtk_tree_view_column_set_visible(gtk_tree_view_get_column(table->view, GUI_COLUMN_LIMIT), judged);
}

static void mark_stale(GuiValueTable *table)
{
    gui_set_class(GTK_WIDGET(table), "stale", gui_bench_is_stale(table->bench));
}

static void on_activated(GuiValueTable *table, GtkTreePath *path)
{
    GtkTreeIter row;
    g_autofree char *screen = NULL;
    if (!gtk_tree_model_get_iter(GTK_TREE_MODEL(table->rows), &row, path))
        return;
    gtk_tree_model_get(GTK_TREE_MODEL(table->rows), &row, GUI_COLUMN_SCREEN, &screen, -1);
    g_action_group_activate_action(gtk_widget_get_action_group(GTK_WIDGET(table), "win"), "screen",
                                   g_variant_new_string(screen));
}

static BlTone tone_of(GuiColumn id, BlTone verdict)
{
    if (id == GUI_COLUMN_VERDICT || (id == GUI_COLUMN_VALUE && verdict >= BL_TONE_DOUBT))
        return verdict;
    return id == GUI_COLUMN_LABEL || id == GUI_COLUMN_VALUE || id == GUI_COLUMN_CHANGE ? BL_TONE_PLAIN
                                                                                       : BL_TONE_QUIET;
}

static void style_cell(GtkTreeViewColumn *column, GtkCellRenderer *cell, GtkTreeModel *rows, GtkTreeIter *row,
                       void *id)
{
    static const GdkRGBA title_band = {1, 1, 1, 0.07};
    int weight, verdict;
    gtk_tree_model_get(rows, row, GUI_COLUMN_WEIGHT, &weight, GUI_COLUMN_TONE, &verdict, -1);
    const GdkRGBA colour = gui_tone_colour(gtk_tree_view_column_get_tree_view(column),
                                           tone_of((GuiColumn)GPOINTER_TO_INT(id), (BlTone)verdict));
    g_object_set(cell, "weight", weight, "foreground-rgba", &colour, "cell-background-rgba",
                 weight == PANGO_WEIGHT_BOLD ? &title_band : NULL, NULL);
}

static void add_column(GuiValueTable *table, GuiColumn id)
{
    static const char *const titles[] = {
        [GUI_COLUMN_LABEL] = "Measurement",  [GUI_COLUMN_VALUE] = "Value",
        [GUI_COLUMN_UNCERTAINTY] = "± 95 %", [GUI_COLUMN_CHANGE] = "Change",
        [GUI_COLUMN_VERDICT] = "Verdict",    [GUI_COLUMN_LIMIT] = "Limit",
        [GUI_COLUMN_NOMINAL] = "Nominal",    [GUI_COLUMN_REMARK] = "Remarks"};
    const float align = id == GUI_COLUMN_VALUE || id == GUI_COLUMN_NOMINAL;
    GtkCellRenderer *cell =
        g_object_new(GTK_TYPE_CELL_RENDERER_TEXT, "xalign", align, "xpad",
                     id == GUI_COLUMN_VALUE || id == GUI_COLUMN_UNCERTAINTY ? 2 : 6, NULL);
    GtkTreeViewColumn *column = gtk_tree_view_column_new_with_attributes(titles[id], cell, "text", id, NULL);
    gtk_tree_view_append_column(table->view, column);
    gtk_tree_view_column_set_alignment(column, align);
    gtk_tree_view_column_set_cell_data_func(column, cell, style_cell, GINT_TO_POINTER(id), NULL);
    if (id == (table->brief ? GUI_COLUMN_LABEL : GUI_COLUMN_REMARK)) {
        g_object_set(cell, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 10, NULL);
        gtk_tree_view_column_set_expand(column, TRUE);
    }
}

static void gui_value_table_init(GuiValueTable *table)
{
    g_autoptr(GtkListStore) rows = table->rows = gui_value_rows_new();
    table->view = g_object_new(GTK_TYPE_TREE_VIEW, "model", rows, "visible", TRUE, "activate-on-single-click",
                               TRUE, "enable-search", FALSE, "tooltip-column", GUI_COLUMN_TOOLTIP, NULL);
    g_signal_connect_swapped(table->view, "row-activated", G_CALLBACK(on_activated), table);
    g_signal_connect_after(table, "map", G_CALLBACK(update), NULL);
}

static GtkWidget *new_table(GuiBench *bench, bool brief)
{
    GuiValueTable *table = g_object_new(GUI_TYPE_VALUE_TABLE, "visible", TRUE, "expand", TRUE, NULL);
    table->bench = bench;
    table->brief = brief;
    for (GuiColumn id = 0; id <= (brief ? GUI_COLUMN_VERDICT : GUI_COLUMN_REMARK); id++)
        add_column(table, id);
    g_object_set(table->view, "name", "values", "headers-visible", !brief, NULL);
    gtk_tree_selection_set_mode(gtk_tree_view_get_selection(table->view), GTK_SELECTION_NONE);
    atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(table->view)),
                        brief ? "Chief values" : "Values");
    gtk_container_add(GTK_CONTAINER(table), GTK_WIDGET(table->view));
    gui_bench_watch(bench, "measured", G_CALLBACK(update), table);
    gui_bench_watch(bench, "status", G_CALLBACK(mark_stale), table);
    return GTK_WIDGET(table);
}

GtkWidget *gui_value_table_new(GuiBench *bench)
{
    return new_table(bench, false);
}

GtkWidget *gui_value_table_new_brief(GuiBench *bench)
{
    return new_table(bench, true);
}
