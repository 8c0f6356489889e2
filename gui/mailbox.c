#include "mailbox.h"

struct GuiMailbox {
    GSource source;
    GMutex lock;
    GuiNews news;
    void (*deliver)(const GuiNews *news, void *data);
    void *data;
};

void gui_status_assign(GuiStatus *status, const GuiStatus *from)
{
    g_clear_error(&status->error);
    *status = *from;
    status->error = from->error ? g_error_copy(from->error) : NULL;
}

static void clear_news(GuiNews *news)
{
    g_clear_error(&news->status.error);
    gui_reading_set(&news->measured, NULL);
    gui_reading_set(&news->live, NULL);
}

static gboolean dispatch(GSource *source, GSourceFunc callback G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
    GuiMailbox *mailbox = (GuiMailbox *)source;
    g_mutex_lock(&mailbox->lock);
    GuiNews news = mailbox->news;
    mailbox->news = (GuiNews){0};
    g_source_set_ready_time(source, -1);
    g_mutex_unlock(&mailbox->lock);
    mailbox->deliver(&news, mailbox->data);
    clear_news(&news);
    return G_SOURCE_CONTINUE;
}

GuiMailbox *gui_mailbox_new(void (*deliver)(const GuiNews *news, void *data), void *data)
{
    static GSourceFuncs functions = {.dispatch = dispatch};
    GuiMailbox *mailbox = (GuiMailbox *)g_source_new(&functions, sizeof *mailbox);
    g_mutex_init(&mailbox->lock);
    mailbox->deliver = deliver;
    mailbox->data = data;
    /* Below input and redrawing, which must never wait for a stream of frames. */
    g_source_set_priority(&mailbox->source, G_PRIORITY_DEFAULT_IDLE);
    g_source_attach(&mailbox->source, NULL);
    return mailbox;
}

void gui_mailbox_free(GuiMailbox *mailbox)
{
    clear_news(&mailbox->news);
    g_mutex_clear(&mailbox->lock);
    g_source_destroy(&mailbox->source);
    g_source_unref(&mailbox->source);
}

void gui_mailbox_post(GuiMailbox *mailbox, const GuiNews *news)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    GuiNews *held = &mailbox->news;
    if (held->opening != news->opening)
        clear_news(held);
    held->opening = news->opening;
    gui_status_assign(&held->status, &news->status);
    if (news->measured)
        gui_reading_set(&held->measured, news->measured);
    if (news->live)
        gui_reading_set(&held->live, news->live);
    g_source_set_ready_time(&mailbox->source, 0);
}
