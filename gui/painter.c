#include "painter.h"

/* One for each display on the overview. */
#define MOST_THREADS 3

struct _GuiPainter {
    GObject parent;
    GMutex lock;
    BlDisplay *display;
};

G_DEFINE_TYPE(GuiPainter, gui_painter, G_TYPE_OBJECT)

static void gui_painter_init(GuiPainter *painter)
{
    g_mutex_init(&painter->lock);
}

static void finalize(GObject *object)
{
    GuiPainter *painter = GUI_PAINTER(object);
    bl_display_free(painter->display);
    g_mutex_clear(&painter->lock);
    G_OBJECT_CLASS(gui_painter_parent_class)->finalize(object);
}

static void gui_painter_class_init(GuiPainterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

GuiPainter *gui_painter_new(const BlView *view)
{
    GuiPainter *painter = g_object_new(GUI_TYPE_PAINTER, NULL);
    painter->display = bl_display_new(view);
    return painter;
}

void gui_painting_free(GuiPainting *painting)
{
    cairo_surface_destroy(painting->image);
    g_free(painting->text);
    g_free(painting);
}

static BlScene scene_of(const GuiSubject *subject)
{
    const GuiReading *reading = subject->reading;
    return (BlScene){.observation = reading ? &reading->observation : NULL,
                     .result = reading ? reading->result : NULL,
                     .time_s = reading ? reading->time_s : 0,
                     .stale = subject->stale,
                     .message = subject->message};
}

static void paint(void *job, void *data G_GNUC_UNUSED)
{
    g_autoptr(GTask) task = job;
    GuiPainter *painter = g_task_get_source_object(task);
    const GuiSubject *subject = g_task_get_task_data(task);
    const BlScene scene = scene_of(subject);
    GuiPainting *painting = g_new0(GuiPainting, 1);
    painting->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, subject->width * subject->scale,
                                                 subject->height * subject->scale);
    cairo_surface_set_device_scale(painting->image, subject->scale, subject->scale);
    cairo_t *cr = cairo_create(painting->image);

    g_mutex_lock(&painter->lock);
    if (subject->afresh)
        bl_display_reset(painter->display);
    bl_display_draw(painter->display, cr, subject->width, subject->height, &scene, &subject->settings,
                    &painting->geometry);
    painting->text = g_strdup(bl_display_text(painter->display));
    g_mutex_unlock(&painter->lock);

    cairo_destroy(cr);
    g_task_return_pointer(task, painting, (GDestroyNotify)gui_painting_free);
}

static void free_subject(void *data)
{
    GuiSubject *subject = data;
    gui_reading_set(&subject->reading, NULL);
    g_free(subject);
}

void gui_painter_paint(GuiPainter *painter, const GuiSubject *subject, GAsyncReadyCallback done, void *data)
{
    /* Threads of its own, which last: each new thread would load the fonts again and open another heap. */
    static GThreadPool *threads;
    if (!threads)
        threads = g_thread_pool_new(paint, NULL, MIN((int)g_get_num_processors(), MOST_THREADS), TRUE, NULL);
    GTask *task = g_task_new(painter, NULL, done, data);
    if (subject->reading)
        gui_reading_ref(subject->reading);
    g_task_set_task_data(task, g_memdup2(subject, sizeof *subject), free_subject);
    g_thread_pool_push(threads, task, NULL);
}

GBytes *gui_painter_render(GuiPainter *painter, const GuiSubject *subject, BlImageFormat format,
                           GError **error)
{
    const BlScene scene = scene_of(subject);
    const BlImageOptions options = {
        .format = format, .width = subject->width, .height = subject->height, .scale = subject->scale};
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&painter->lock);
    return bl_display_render(painter->display, &scene, &subject->settings, &options, error);
}
