#include "worker.h"

/* Shorter waits are saved up, so that the simulator does not sleep after every block. */
#define LEAST_WAIT_US 3000

typedef enum { ORDER_OPEN, ORDER_MODE, ORDER_AVERAGE, ORDER_REJUDGE, ORDER_QUIT } OrderKind;

/* Owns what it points to. */
typedef struct {
    OrderKind kind;
    GCancellable *cancellable; /* takes the place of one that was triggered; or NULL */
    GuiCriteria *criteria;     /* or NULL to keep those in force */
    GuiSource *source;
    unsigned opening;
    GuiMode mode;
    int fields;
} Order;

struct GuiWorker {
    GThread *thread;
    GAsyncQueue *orders;
    GCancellable *cancellable; /* the UI thread's: that of the latest order */
    /* The rest is the thread's. */
    GuiSetup setup;
    GuiAcquisition *acquisition;
};

static void order_free(Order *order)
{
    g_clear_object(&order->cancellable);
    g_clear_pointer(&order->criteria, gui_criteria_unref);
    g_clear_pointer(&order->source, gui_source_unref);
    g_free(order);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Order, order_free)

static void obey(GuiWorker *worker, Order *order)
{
    GuiSetup *setup = &worker->setup;
    if (order->cancellable)
        g_set_object(&setup->cancellable, order->cancellable);
    if (order->criteria) {
        gui_criteria_unref(setup->criteria);
        setup->criteria = g_steal_pointer(&order->criteria);
    }
    if (order->kind == ORDER_AVERAGE)
        setup->average_fields = order->fields;
    if (order->kind == ORDER_OPEN || order->kind == ORDER_QUIT)
        g_clear_pointer(&worker->acquisition, gui_acquisition_free);
    if (order->source)
        worker->acquisition = gui_acquisition_new(setup, order->source, order->opening);
    if (!worker->acquisition)
        return;
    if (order->kind == ORDER_MODE)
        gui_acquisition_set_mode(worker->acquisition, order->mode, order->fields);
    else if (order->kind == ORDER_AVERAGE)
        gui_acquisition_reset(worker->acquisition);
    else if (order->kind == ORDER_REJUDGE)
        gui_acquisition_rejudge(worker->acquisition);
}

/* NULL when it is time to acquire instead. */
static Order *next_order(GuiWorker *worker)
{
    const gint64 due_us = worker->acquisition ? gui_acquisition_due_us(worker->acquisition) : -1;
    if (due_us < 0)
        return g_async_queue_pop(worker->orders);
    const gint64 wait_us = due_us - g_get_monotonic_time();
    return wait_us >= LEAST_WAIT_US ? g_async_queue_timeout_pop(worker->orders, wait_us)
                                    : g_async_queue_try_pop(worker->orders);
}

static void *work(void *data)
{
    GuiWorker *worker = data;
    for (;;) {
        g_autoptr(Order) order = next_order(worker);
        if (order)
            obey(worker, order);
        else
            gui_acquisition_advance(worker->acquisition);
        if (order && order->kind == ORDER_QUIT)
            return NULL;
    }
}

static void send(GuiWorker *worker, Order order, bool interrupt)
{
    if (interrupt) {
        g_cancellable_cancel(worker->cancellable);
        order.cancellable = g_cancellable_new();
        g_set_object(&worker->cancellable, order.cancellable);
    }
    g_async_queue_push(worker->orders, g_memdup2(&order, sizeof order));
}

GuiWorker *gui_worker_new(GuiMailbox *mailbox, GuiRecording *recording, GuiCriteria *criteria)
{
    GuiWorker *worker = g_new0(GuiWorker, 1);
    worker->orders = g_async_queue_new();
    worker->cancellable = g_cancellable_new();
    worker->setup = (GuiSetup){.mailbox = mailbox,
                               .recording = recording,
                               .criteria = gui_criteria_ref(criteria),
                               .cancellable = g_object_ref(worker->cancellable)};
    worker->thread = g_thread_new("analysis", work, worker);
    return worker;
}

void gui_worker_free(GuiWorker *worker)
{
    send(worker, (Order){.kind = ORDER_QUIT}, true);
    g_thread_join(worker->thread);
    g_async_queue_unref(worker->orders);
    g_object_unref(worker->cancellable);
    g_object_unref(worker->setup.cancellable);
    gui_criteria_unref(worker->setup.criteria);
    g_free(worker);
}

void gui_worker_open(GuiWorker *worker, GuiSource *source, GuiCriteria *criteria, unsigned opening)
{
    send(worker,
         (Order){.kind = ORDER_OPEN,
                 .criteria = gui_criteria_ref(criteria),
                 .source = source ? gui_source_ref(source) : NULL,
                 .opening = opening},
         true);
}

void gui_worker_set_mode(GuiWorker *worker, GuiMode mode, int field, bool interrupt)
{
    send(worker, (Order){.kind = ORDER_MODE, .mode = mode, .fields = field}, interrupt);
}

void gui_worker_average(GuiWorker *worker, int fields)
{
    send(worker, (Order){.kind = ORDER_AVERAGE, .fields = fields}, false);
}

void gui_worker_rejudge(GuiWorker *worker, GuiCriteria *criteria)
{
    send(worker, (Order){.kind = ORDER_REJUDGE, .criteria = gui_criteria_ref(criteria)}, false);
}
