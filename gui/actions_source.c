/* Opening and closing sources. */
#include "actions.h"
#include "file_chooser.h"
#include "raw_prompt.h"
#include "source_dialog.h"
#include "widgets.h"

#define DEMONSTRATION "sim:ad725"

static void open_address(const char *address, GtkWidget *window)
{
    g_autoptr(GuiSource) source = gui_source_new(address, NULL);
    gui_bench_open(gui_window_bench(GUI_WINDOW(window)), source);
}

static void on_open(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    gui_choose_file(window, &(GuiFileQuestion){.title = "Open a Capture"}, open_address);
}

static void on_connect(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    GuiBench *bench = gui_window_bench(window);
    gui_source_dialog_show(
        window, bench, gui_bench_source_is(bench, GUI_SOURCE_INSTRUMENT) ? gui_bench_source(bench) : NULL);
}

static void on_simulate(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    open_address(DEMONSTRATION, window);
}

static void on_settings(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    GuiBench *bench = gui_window_bench(window);
    if (gui_raw_prompt_is_needed(bench))
        gui_raw_prompt_show(window, bench);
    else
        gui_source_dialog_show(window, bench, gui_bench_source(bench));
}

static void on_close(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    gui_bench_open(gui_window_bench(window), NULL);
}

static void on_drop(GtkWidget *window, GdkDragContext *context G_GNUC_UNUSED, int x G_GNUC_UNUSED,
                    int y G_GNUC_UNUSED, GtkSelectionData *selection)
{
    g_auto(GStrv) uris = gtk_selection_data_get_uris(selection);
    if (!uris || !uris[0])
        return;
    g_autoptr(GFile) file = g_file_new_for_uri(uris[0]);
    g_autofree char *path = g_file_get_path(file);
    if (path)
        open_address(path, window);
    else
        gui_window_notify(GUI_WINDOW(window),
                          "Only files on this computer can be opened; copy it here first");
}

static void on_opened(GuiWindow *window)
{
    const bool open = gui_bench_source(gui_window_bench(window)) != NULL;
    gui_window_enable(window, "source-settings", open);
    gui_window_enable(window, "close-source", open);
    g_object_set_data(G_OBJECT(window), "prompted", NULL);
}

/* Once for each opening: after that, the banner's button asks again. */
static void prompt_if_raw(GuiWindow *window)
{
    GuiBench *bench = gui_window_bench(window);
    if (!gui_raw_prompt_is_needed(bench) || g_object_get_data(G_OBJECT(window), "prompted"))
        return;
    g_object_set_data(G_OBJECT(window), "prompted", window);
    gui_raw_prompt_show(GTK_WINDOW(window), bench);
}

void gui_add_source_actions(GuiWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "open", .activate = on_open},          {.name = "connect", .activate = on_connect},
        {.name = "simulate", .activate = on_simulate},  {.name = "source-settings", .activate = on_settings},
        {.name = "close-source", .activate = on_close},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    gtk_drag_dest_set(GTK_WIDGET(window), GTK_DEST_DEFAULT_ALL, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_dest_add_uri_targets(GTK_WIDGET(window));
    g_signal_connect(window, "drag-data-received", G_CALLBACK(on_drop), NULL);
    gui_bench_watch(gui_window_bench(window), "opened", G_CALLBACK(on_opened), window);
    gui_bench_watch(gui_window_bench(window), "status", G_CALLBACK(prompt_if_raw), window);
}
