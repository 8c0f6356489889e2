#include "driver.h"

#include <X11/XKBlib.h>
#include <X11/extensions/XTest.h>
#include <gdk/gdkx.h>
#include <locale.h>

#include "desktop.h"
#include "gui/application.h"
#include "gui/settings.h"

#define PATIENCE_US (120 * (gint64)G_USEC_PER_SEC)
#define POLL_MS 25

static GtkApplication *application;
static GuiArguments arguments;

static Display *server(void)
{
    return GDK_DISPLAY_XDISPLAY(gdk_display_get_default());
}

int driver_setup(void **state G_GNUC_UNUSED)
{
    desktop_start(g_strcmp0(g_getenv("TEST_SCALE"), "2") == 0 ? 2 : 1);
    setlocale(LC_ALL, "");
    g_set_prgname("burstlock-gui");
    gtk_init(NULL, NULL);
    /* Two clicks in a row are two clicks, however fast the test. */
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-double-click-time", 0,
                 "gtk-cursor-blink", FALSE, "gtk-recent-files-enabled", FALSE, NULL);
    return 0;
}

int driver_teardown(void **state G_GNUC_UNUSED)
{
    desktop_stop();
    return 0;
}

GtkWindow *main_window(void)
{
    const GList *windows = gtk_application_get_windows(application);
    return windows ? windows->data : NULL;
}

void launch(const char *first, ...)
{
    g_autoptr(GPtrArray) argv = g_ptr_array_new();
    g_ptr_array_add(argv, (void *)"burstlock-gui");
    va_list words;
    va_start(words, first);
    for (const char *word = first; word; word = va_arg(words, const char *))
        g_ptr_array_add(argv, (void *)word);
    va_end(words);
    g_ptr_array_add(argv, NULL);

    g_autoptr(GError) error = NULL;
    gui_settings_load();
    if (gui_arguments_parse(&arguments, (const char *const *)argv->pdata, &error))
        application = gui_application_new(&arguments, &error);
    if (!application || !g_application_register(G_APPLICATION(application), NULL, &error))
        fail_msg("%s", error->message);
    g_application_activate(G_APPLICATION(application));
    /* With no window manager, nothing else would size it to the screen. */
    gtk_window_move(main_window(), 0, 0);
    await(gtk_widget_get_mapped(GTK_WIDGET(main_window())));
    settle();
}

static void finish(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_clear_object(&application);
    gui_arguments_clear(&arguments);
    assert_true(gui_settings_close(NULL));
}

void quit(void)
{
    press("<Control>q");
    await(!main_window());
    finish();
}

int driver_reset(void **state G_GNUC_UNUSED)
{
    if (application) {
        g_action_group_activate_action(G_ACTION_GROUP(application), "quit", NULL);
        finish();
    }
    desktop_forget_settings();
    return 0;
}

static gboolean on_poll(void *due)
{
    *(bool *)due = true;
    return G_SOURCE_REMOVE;
}

void driver_wait(gint64 since_us, const char *what, const char *file, int line)
{
    if (g_get_monotonic_time() - since_us > PATIENCE_US) {
        fprintf(stderr, "Waited in vain for: %s\nThe window shows:\n%s", what, text_in(NULL));
        _fail(file, line);
    }
    bool due = false;
    g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, POLL_MS, on_poll, &due, NULL);
    while (!due)
        g_main_context_iteration(NULL, TRUE);
}

static void handle_events(void)
{
    do {
        XSync(server(), False);
        g_main_context_iteration(NULL, FALSE);
    } while (gdk_events_pending());
}

void settle(void)
{
    handle_events();
    GtkWidget *window = GTK_WIDGET(front_window());
    if (!window)
        return;
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    const gint64 frame = gdk_frame_clock_get_frame_counter(clock);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    await(gdk_frame_clock_get_frame_counter(clock) > frame || GTK_WIDGET(front_window()) != window);
    handle_events();
}

/* What a window manager would do. */
static void focus_front_window(void)
{
    await(front_window() && gdk_window_is_viewable(gtk_widget_get_window(GTK_WIDGET(front_window()))));
    if (GTK_IS_MENU(gtk_grab_get_current()))
        return;
    XSetInputFocus(server(), GDK_WINDOW_XID(gtk_widget_get_window(GTK_WIDGET(front_window()))),
                   RevertToPointerRoot, CurrentTime);
    handle_events();
}

static void send_key(KeySym symbol, bool down)
{
    XTestFakeKeyEvent(server(), XKeysymToKeycode(server(), symbol), down, CurrentTime);
}

static void send_modifiers(GdkModifierType modifiers, bool down)
{
    if (modifiers & GDK_CONTROL_MASK)
        send_key(XK_Control_L, down);
    if (modifiers & GDK_MOD1_MASK)
        send_key(XK_Alt_L, down);
    if (modifiers & GDK_SHIFT_MASK)
        send_key(XK_Shift_L, down);
}

static void strike(KeySym symbol, GdkModifierType modifiers)
{
    if (XkbKeycodeToKeysym(server(), XKeysymToKeycode(server(), symbol), 0, 0) != symbol)
        modifiers |= GDK_SHIFT_MASK;
    send_modifiers(modifiers, true);
    send_key(symbol, true);
    send_key(symbol, false);
    send_modifiers(modifiers, false);
}

void press(const char *keys)
{
    guint symbol;
    GdkModifierType modifiers;
    gtk_accelerator_parse(keys, &symbol, &modifiers);
    assert_int_not_equal(symbol, 0);
    focus_front_window();
    strike(symbol, modifiers);
    settle();
}

void type_text(const char *text)
{
    focus_front_window();
    for (; *text; text++)
        strike((KeySym)*text, 0);
    settle();
}

void point_at_pixel(GtkWidget *widget, double x, double y)
{
    GtkWidget *window = gtk_widget_get_toplevel(widget);
    const int scale = gtk_widget_get_scale_factor(widget);
    int left, top;
    assert_true(gtk_widget_translate_coordinates(widget, window, 0, 0, &left, &top));
    gdk_window_get_root_coords(gtk_widget_get_window(window), left, top, &left, &top);
    XTestFakeMotionEvent(server(), -1, (int)lround((left + x) * scale), (int)lround((top + y) * scale),
                         CurrentTime);
    XSync(server(), False);
}

void point_at(GtkWidget *widget, double x, double y)
{
    point_at_pixel(widget, x * gtk_widget_get_allocated_width(widget),
                   y * gtk_widget_get_allocated_height(widget));
}

void button(unsigned number, bool down)
{
    XTestFakeButtonEvent(server(), number, down, CurrentTime);
    settle();
}

void click_here(unsigned number)
{
    XTestFakeButtonEvent(server(), number, True, CurrentTime);
    button(number, false);
}

static GtkWidget *await_widget(const char *name)
{
    const gint64 since_us = g_get_monotonic_time();
    for (;;) {
        settle();
        GtkWidget *widget = find(name);
        if (widget && gtk_widget_is_sensitive(widget) && gtk_widget_get_allocated_width(widget) > 1)
            return widget;
        driver_wait(since_us, name, __FILE__, __LINE__);
    }
}

void click(const char *name)
{
    focus_front_window();
    point_at(await_widget(name), 0.5, 0.5);
    click_here(GDK_BUTTON_PRIMARY);
}

static int index_of(GtkTreeModel *model, const char *label)
{
    GtkTreeIter row;
    for (int i = 0; gtk_tree_model_iter_nth_child(model, &row, NULL, i); i++) {
        g_autofree char *text = NULL;
        gtk_tree_model_get(model, &row, 0, &text, -1);
        if (g_strcmp0(text, label) == 0)
            return i;
    }
    fail_msg("there is no row \"%s\"", label);
    return -1;
}

void choose(const char *list, const char *item)
{
    GtkWidget *combo = await_widget(list);
    focus_front_window();
    /* On its arrow, which a list with an entry needs. */
    point_at_pixel(combo, gtk_widget_get_allocated_width(combo) - 12,
                   gtk_widget_get_allocated_height(combo) / 2.0);
    click_here(GDK_BUTTON_PRIMARY);
    await(GTK_IS_MENU(gtk_grab_get_current()));
    GtkMenuShell *menu = GTK_MENU_SHELL(gtk_grab_get_current());
    g_autoptr(GList) items = gtk_container_get_children(GTK_CONTAINER(menu));
    GtkWidget *wanted = g_list_nth_data(items, index_of(gtk_combo_box_get_model(GTK_COMBO_BOX(combo)), item));
    /* A menu takes no notice of the pointer until it has moved within it. */
    for (int i = 0; gtk_menu_shell_get_selected_item(menu) != wanted; i++) {
        assert_in_range(i, 0, 1000);
        point_at(wanted, i % 2 ? 0.4 : 0.6, 0.5);
        settle();
    }
    press("Return");
    await(says(list, item));
}

void click_row(const char *label)
{
    GtkTreeView *view = GTK_TREE_VIEW(await_widget("values"));
    g_autoptr(GtkTreePath) path =
        gtk_tree_path_new_from_indices(index_of(gtk_tree_view_get_model(view), label), -1);
    GdkRectangle cell, visible;
    gtk_tree_view_scroll_to_cell(view, path, NULL, FALSE, 0, 0);
    do {
        settle();
        gtk_tree_view_get_cell_area(view, path, gtk_tree_view_get_column(view, 0), &cell);
        gtk_tree_view_get_visible_rect(view, &visible);
    } while (cell.height == 0 || cell.y < 0 || cell.y + cell.height / 2 > visible.height);
    gtk_tree_view_convert_bin_window_to_widget_coords(view, cell.x, cell.y, &cell.x, &cell.y);
    point_at_pixel(GTK_WIDGET(view), cell.x + cell.width / 2.0, cell.y + cell.height / 2.0);
    click_here(GDK_BUTTON_PRIMARY);
}

void fill_in(const char *name, const char *text)
{
    focus_front_window();
    point_at(await_widget(name), 0.15, 0.5);
    click_here(GDK_BUTTON_PRIMARY);
    press("<Control>a");
    press("BackSpace");
    type_text(text);
}

static bool chooser_holds(GtkFileChooser *chooser, const char *path)
{
    g_autofree char *chosen = gtk_file_chooser_get_filename(chooser);
    return g_strcmp0(chosen, path) == 0;
}

void choose_file(const char *path)
{
    await(GTK_IS_FILE_CHOOSER(front_window()));
    g_autoptr(GtkWidget) dialog = GTK_WIDGET(g_object_ref(front_window()));
    if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_OPEN)
        press("<Control>l");
    await(GTK_IS_ENTRY(gtk_window_get_focus(GTK_WINDOW(dialog))));
    /* Put in whole: typed key by key, it would race with the chooser's completion. */
    gtk_entry_set_text(GTK_ENTRY(gtk_window_get_focus(GTK_WINDOW(dialog))), path);
    await(chooser_holds(GTK_FILE_CHOOSER(dialog), path));
    click(gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_OPEN ? "Open"
                                                                                                : "Save");
    await(GTK_WIDGET(front_window()) != dialog);
}
