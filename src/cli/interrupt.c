/* Turns Ctrl-C into a cancellable. A handler may do almost nothing, so it wakes a thread. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <unistd.h>

#include "cli/cli.h"

/* timeout(1) and sudo deliver one request twice; a person takes longer to insist. */
#define INSIST_AFTER_US 500000

static sem_t signalled;
static GCancellable *cancellable;

static void on_signal(int number)
{
    (void)number;
    const int saved = errno;
    sem_post(&signalled);
    errno = saved;
}

static void await_signal(void)
{
    while (sem_wait(&signalled) != 0)
        continue;
}

static void *watch_signals(void *data)
{
    (void)data;
    await_signal();
    const gint64 first_us = g_get_monotonic_time();
    g_cancellable_cancel(cancellable);
    do
        await_signal();
    while (g_get_monotonic_time() - first_us < INSIST_AFTER_US);
    _exit(BL_EXIT_INTERRUPTED);
}

GCancellable *bl_cli_cancellable(void)
{
    if (cancellable)
        return cancellable;
    cancellable = g_cancellable_new();
    pthread_t thread;
    /* Without the thread, signals keep their usual effect. */
    if (sem_init(&signalled, 0, 0) != 0 || pthread_create(&thread, NULL, watch_signals, NULL) != 0)
        return cancellable;
    pthread_detach(thread);

    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as under nohup */
        sigaction(SIGHUP, &action, NULL);
    return cancellable;
}
