/* Saving the screen, the report or the capture. A report's values and a capture's samples are taken when the
 * user asks, not once a name has been chosen. */
#include <string.h>

#include "actions.h"
#include "file_chooser.h"
#include "pane.h"
#include "saving.h"
#include "widgets.h"

static const GuiFileType image_types[] = {{"PNG image", "png"}, {"SVG image", "svg"}, {"PDF", "pdf"}, {0}};
static const GuiFileType report_types[] = {{"HTML, with plots", "html"},
                                           {"Text", "txt"},
                                           {"JSON, also for use as a reference", "json"},
                                           {"CSV", "csv"},
                                           {"JUnit XML", "xml"},
                                           {0}};
static const GuiFileType capture_types[] = {
    {"sigrok session", "sr"}, {"WAV", "wav"}, {"Raw floats", "f32"}, {0}};

static void run_saver(GTask *task, void *window G_GNUC_UNUSED, void *data,
                      GCancellable *cancellable G_GNUC_UNUSED)
{
    GError *error = NULL;
    if (gui_save_run(data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void notify(GuiWindow *window, const char *doing, const GuiSave *save)
{
    g_autofree char *name = g_filename_display_basename(save->path);
    g_autofree char *text = g_strdup_printf("%s “%s”", doing, name);
    gui_window_notify(window, text);
}

static void on_saved(GObject *window, GAsyncResult *result, void *application)
{
    g_autoptr(GError) error = NULL;
    const bool saved = g_task_propagate_boolean(G_TASK(result), &error);
    const bool open = gtk_window_get_application(GTK_WINDOW(window)) != NULL;
    if (open)
        notify(GUI_WINDOW(window), saved ? "Saved" : "Did not save", g_task_get_task_data(G_TASK(result)));
    if (!saved && open)
        gui_show_error(GTK_WIDGET(window), "Nothing was saved", error);
    else if (!saved)
        gui_complain(error->message);
    g_application_release(application);
}

/* A display is drawn again for the file, so that SVG and PDF stay sharp. It must be the latest scene, which
 * is the one that its afterglow and its trend lead up to. */
static void take_screen(GuiWindow *window, GuiSave *save)
{
    const char *name;
    GtkWidget *screen = gui_window_screen(window, &name);
    BlImageFormat format;
    if (GUI_IS_PANE(screen)) {
        save->painter = g_object_ref(gui_pane_painter(GUI_PANE(screen)));
        save->subject = gui_pane_subject(GUI_PANE(screen));
        if (save->subject.reading)
            gui_reading_ref(save->subject.reading);
    } else if (bl_image_format_of_path(save->path, &format, NULL)) {
        save->image = gui_widget_image(screen, format);
    }
}

static void on_named(const char *path, GtkWidget *widget)
{
    GuiWindow *window = GUI_WINDOW(widget);
    GuiSave *save = g_object_steal_data(G_OBJECT(window), "save");
    save->path = g_strdup(path);
    if (save->write == gui_save_screen)
        take_screen(window, save);
    notify(window, "Saving", save);

    /* Closing the window does not cut a file short. */
    GApplication *application = G_APPLICATION(gtk_window_get_application(GTK_WINDOW(window)));
    g_application_hold(application);
    g_autoptr(GTask) task = g_task_new(window, NULL, on_saved, application);
    g_task_set_task_data(task, save, (GDestroyNotify)gui_save_free);
    g_task_run_in_thread(task, run_saver);
}

/* The file's name without its extension, or the simulated part. */
static char *stem_of(const GuiSource *source)
{
    if (source->kind == GUI_SOURCE_SIMULATOR)
        return g_utf8_make_valid(source->target, -1);
    if (source->kind != GUI_SOURCE_FILE)
        return g_strdup("burstlock");
    const char *dot = strrchr(source->title, '.');
    return g_strdelimit(g_strndup(source->title, dot ? (size_t)(dot - source->title) : strlen(source->title)),
                        ".", '-');
}

static void ask(GuiWindow *window, GuiSave save, const char *title, const char *what,
                const GuiFileType *types)
{
    save.source = gui_source_ref(gui_bench_source(gui_window_bench(window)));
    save.criteria = gui_criteria_ref(gui_bench_criteria(gui_window_bench(window)));
    g_autofree char *stem = stem_of(save.source);
    g_autofree char *name = g_strconcat(stem, "-", what, NULL);
    g_object_set_data_full(G_OBJECT(window), "save", g_memdup2(&save, sizeof save),
                           (GDestroyNotify)gui_save_free);
    gui_choose_file(GTK_WIDGET(window), &(GuiFileQuestion){title, types, name}, on_named);
}

static void on_save_screen(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           void *window)
{
    const char *name;
    gui_window_screen(window, &name);
    ask(window, (GuiSave){.write = gui_save_screen}, "Save the Screen", name, image_types);
}

static void on_save_report(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           void *window)
{
    GuiBench *bench = gui_window_bench(window);
    const GuiStatus *status = gui_bench_status(bench);
    GuiSave save = {.write = gui_save_report,
                    .reading = gui_reading_ref(gui_bench_measured(bench)),
                    .labels = gui_window_labels(window),
                    .field = status->field};
    if (gui_bench_is_stale(bench))
        save.trouble = g_strdup(status->error ? status->error->message : gui_bench_condition(bench));
    ask(window, save, "Save the Report", "report", report_types);
}

static void on_save_capture(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                            void *window)
{
    GuiBench *bench = gui_window_bench(window);
    GuiSave save = {.write = gui_save_capture};
    if (!gui_bench_source_is(bench, GUI_SOURCE_FILE))
        save.recording = gui_recording_copy(gui_bench_recording(bench));
    ask(window, save, "Save the Capture", "capture", capture_types);
}

static void enable(GuiWindow *window)
{
    GuiBench *bench = gui_window_bench(window);
    gui_window_enable(window, "save-screen", gui_bench_source(bench) != NULL);
    gui_window_enable(window, "save-report", gui_bench_measured(bench) != NULL);
    gui_window_enable(window, "save-capture", gui_bench_status(bench)->rate_hz > 0);
}

void gui_add_save_actions(GuiWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "save-screen", .activate = on_save_screen},
        {.name = "save-report", .activate = on_save_report},
        {.name = "save-capture", .activate = on_save_capture},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    gui_bench_watch(gui_window_bench(window), "status", G_CALLBACK(enable), window);
}
