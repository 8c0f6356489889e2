#include "reader.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    GtkWidget *found;
} Search;

static bool is_popup(GtkWindow *window)
{
    return gtk_window_get_window_type(window) == GTK_WINDOW_POPUP;
}

static int depth_of(GtkWindow *window)
{
    int depth = 0;
    while ((window = gtk_window_get_transient_for(window)))
        depth++;
    return depth;
}

GtkWindow *front_window(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    GtkWindow *front = NULL;
    for (const GList *link = windows; link; link = link->next)
        if (gtk_widget_get_mapped(link->data) && !is_popup(link->data) &&
            (!front || depth_of(link->data) > depth_of(front)))
            front = link->data;
    return front;
}

static bool is_called(GtkWidget *widget, const char *name)
{
    if (g_str_equal(gtk_widget_get_name(widget), name))
        return true;
    if (GTK_IS_LABEL(widget))
        return !gtk_label_get_mnemonic_widget(GTK_LABEL(widget)) &&
               g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), name);
    const bool control = GTK_IS_BUTTON(widget) || GTK_IS_COMBO_BOX(widget) || GTK_IS_ENTRY(widget) ||
                         GTK_IS_RANGE(widget) || GTK_IS_MENU_ITEM(widget) || GTK_IS_EXPANDER(widget);
    return control && g_strcmp0(atk_object_get_name(gtk_widget_get_accessible(widget)), name) == 0;
}

static void search_in(GtkWidget *widget, void *data)
{
    Search *search = data;
    if (search->found || !gtk_widget_get_mapped(widget))
        return;
    if (is_called(widget, search->name))
        search->found = widget;
    else if (GTK_IS_CONTAINER(widget))
        gtk_container_forall(GTK_CONTAINER(widget), search_in, search);
}

GtkWidget *find(const char *name)
{
    Search search = {name, NULL};
    GtkWidget *popup = gtk_grab_get_current();
    if (popup)
        search_in(popup, &search);
    if (front_window())
        search_in(GTK_WIDGET(front_window()), &search);
    return search.found;
}

static gboolean read_row(GtkTreeModel *model, GtkTreePath *path G_GNUC_UNUSED, GtkTreeIter *row, void *view)
{
    GString *text = g_object_get_data(view, "text");
    g_autoptr(GList) columns = gtk_tree_view_get_columns(view);
    for (const GList *column = columns; column; column = column->next) {
        if (!gtk_tree_view_column_get_visible(column->data))
            continue;
        gtk_tree_view_column_cell_set_cell_data(column->data, model, row, FALSE, FALSE);
        g_autoptr(GList) cells = gtk_cell_layout_get_cells(column->data);
        g_autofree char *cell = NULL;
        g_object_get(cells->data, "text", &cell, NULL);
        g_string_append_printf(text, "%s|", cell ? cell : "");
    }
    g_string_append_c(text, '\n');
    return FALSE;
}

static void read_widget(GtkWidget *widget, void *text)
{
    if (!gtk_widget_get_mapped(widget) || GTK_IS_FILE_CHOOSER_WIDGET(widget))
        return;
    g_autofree char *item = NULL;
    const char *own = NULL;
    if (GTK_IS_LABEL(widget)) {
        own = gtk_label_get_text(GTK_LABEL(widget));
    } else if (GTK_IS_ENTRY(widget)) {
        own = gtk_entry_get_text(GTK_ENTRY(widget));
    } else if (GTK_IS_COMBO_BOX_TEXT(widget)) {
        item = gtk_combo_box_text_get_active_text(GTK_COMBO_BOX_TEXT(widget));
        own = item;
    } else if (GTK_IS_DRAWING_AREA(widget)) {
        own = atk_object_get_description(gtk_widget_get_accessible(widget));
    } else if (GTK_IS_TREE_VIEW(widget)) {
        g_object_set_data(G_OBJECT(widget), "text", text);
        gtk_tree_model_foreach(gtk_tree_view_get_model(GTK_TREE_VIEW(widget)), read_row, widget);
    } else if (GTK_IS_CONTAINER(widget)) {
        gtk_container_forall(GTK_CONTAINER(widget), read_widget, text);
    }
    if (own && *own)
        g_string_append_printf(text, "%s\n", own);
}

const char *text_in(GtkWidget *widget)
{
    static GString *text;
    text = text ? g_string_truncate(text, 0) : g_string_new(NULL);
    g_autoptr(GList) roots = widget ? g_list_append(NULL, widget) : gtk_window_list_toplevels();
    for (const GList *root = roots; root; root = root->next)
        if (widget || !is_popup(root->data))
            read_widget(root->data, text);
    return text->str;
}

bool shows(const char *text)
{
    return strstr(text_in(NULL), text) != NULL;
}

bool says(const char *name, const char *text)
{
    GtkWidget *widget = find(name);
    return widget && strstr(text_in(widget), text);
}

double number_after(const char *name, const char *text)
{
    GtkWidget *widget = find(name);
    const char *at = widget ? strstr(text_in(widget), text) : NULL;
    if (!at)
        return NAN;
    g_autoptr(GString) rest = g_string_new(at + strlen(text));
    g_string_replace(rest, "−", "-", 0);
    const char *digits = rest->str + strspn(rest->str, " |\n");
    char *end;
    const double number = g_ascii_strtod(digits, &end);
    return end > digits ? number : NAN;
}

GdkPixbuf *pixels_of(GtkWidget *widget)
{
    GtkWidget *window = gtk_widget_get_toplevel(widget);
    int x, y;
    gtk_widget_translate_coordinates(widget, window, 0, 0, &x, &y);
    gdk_window_get_root_coords(gtk_widget_get_window(window), x, y, &x, &y);
    return gdk_pixbuf_get_from_window(gdk_get_default_root_window(), x, y,
                                      gtk_widget_get_allocated_width(widget),
                                      gtk_widget_get_allocated_height(widget));
}

guint32 look_of(const char *name)
{
    g_autoptr(GdkPixbuf) pixels = pixels_of(find(name));
    const int length = gdk_pixbuf_get_width(pixels) * gdk_pixbuf_get_n_channels(pixels);
    guint32 hash = 0;
    for (int row = 0; row < gdk_pixbuf_get_height(pixels); row++) {
        const guint8 *bytes = gdk_pixbuf_read_pixels(pixels) + row * gdk_pixbuf_get_rowstride(pixels);
        for (int i = 0; i < length; i++)
            hash = hash * 31 + bytes[i];
    }
    return hash;
}
