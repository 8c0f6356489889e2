#include "plugins/sigrok/child.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* From the plugin's folder, in the build tree and when installed. */
#define HELPER_PATH "sigrok/burstlock-sigrok"
#define STARTING_S 20
#define STOPPING_MS 700
#define COMPLAINT_BYTES 300

struct Child {
    GPid pid; /* 0 once reaped */
    int input, output, errors;
    GCancellable *cancellable;
    GString *complaint; /* the start of its standard error */
    char *stage;
    double patience_s;
    char *bytes;
};

static char *helper_path(void)
{
    static const char anchor = 0;
    Dl_info self;
    g_autofree char *folder = g_path_get_dirname(dladdr(&anchor, &self) ? self.dli_fname : "");
    return g_build_filename(folder, HELPER_PATH, NULL);
}

Child *child_start(const char *const *arguments, GCancellable *cancellable, GError **error)
{
    g_autofree char *path = helper_path();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, path);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    Child child = {.cancellable = cancellable, .patience_s = STARTING_S};
    g_autoptr(GError) cause = NULL;
    if (!g_spawn_async_with_pipes(NULL, argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_CLOEXEC_PIPES, NULL,
                                  NULL, &child.pid, &child.input, &child.output, &child.errors, &cause)) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT, "%s; install Burstlock again", cause->message);
        return NULL;
    }
    /* Fewer, larger reads; the usual size works too. */
    fcntl(child.output, F_SETPIPE_SZ, MESSAGE_MAX_BYTES);
    child.complaint = g_string_new(NULL);
    child.stage = g_strdup("starting");
    child.bytes = g_malloc(MESSAGE_MAX_BYTES + 1);
    return g_memdup2(&child, sizeof child);
}

static void close_pipe(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

static void read_complaint(Child *child)
{
    char text[COMPLAINT_BYTES];
    const ssize_t size = read(child->errors, text, sizeof text);
    if (size > 0)
        g_string_append_len(child->complaint, text,
                            MIN(size, COMPLAINT_BYTES - (ssize_t)child->complaint->len));
    else if (size == 0 || errno != EINTR)
        close_pipe(&child->errors);
}

/* Returns its wait status. Its standard error closes when it exits. */
static int stop(Child *child, int grace_ms)
{
    close_pipe(&child->input);
    close_pipe(&child->output);
    const int64_t end_ms = g_get_monotonic_time() / 1000 + grace_ms;
    for (int64_t left_ms; child->errors >= 0 && (left_ms = end_ms - g_get_monotonic_time() / 1000) > 0;)
        if (g_poll(&(GPollFD){child->errors, G_IO_IN, 0}, 1, (int)left_ms) > 0)
            read_complaint(child);
    close_pipe(&child->errors);
    int status = 0;
    if (child->pid) {
        kill(child->pid, SIGKILL);
        while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    child->pid = 0;
    return status;
}

void child_free(Child *child)
{
    if (!child)
        return;
    stop(child, STOPPING_MS);
    g_string_free(child->complaint, true);
    g_free(child->stage);
    g_free(child->bytes);
    g_free(child);
}

static bool fail_died(Child *child, GError **error)
{
    const int status = stop(child, STOPPING_MS);
    const char *complaint = g_strstrip(g_strdelimit(child->complaint->str, "\n", ' '));
    if (WIFSIGNALED(status))
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "libsigrok died (%s) while %s; reconnect the instrument and try again",
                    g_strsignal(WTERMSIG(status)), child->stage);
    else
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "libsigrok ended while %s (%s); check that it is installed", child->stage,
                    *complaint ? complaint : "it gave no reason");
    return false;
}

static bool fail_silent(Child *child, GError **error)
{
    stop(child, 0);
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                "libsigrok was silent for %g s while %s, and was stopped; check the instrument, or allow "
                "longer with timeout=SECONDS",
                child->patience_s, child->stage);
    return false;
}

static bool wait_for_output(Child *child, GError **error)
{
    enum { OUTPUT, ERRORS, CANCEL, WATCHED };
    const int64_t end_ms = g_get_monotonic_time() / 1000 + (int64_t)(child->patience_s * 1000);
    for (;;) {
        GPollFD fds[WATCHED] = {{child->output, G_IO_IN, 0}, {child->errors, G_IO_IN, 0}, {-1, 0, 0}};
        const bool watching = g_cancellable_make_pollfd(child->cancellable, &fds[CANCEL]);
        const int64_t left_ms = end_ms - g_get_monotonic_time() / 1000;
        g_poll(fds, WATCHED, (int)CLAMP(left_ms, 0, G_MAXINT));
        if (watching)
            g_cancellable_release_fd(child->cancellable);
        if (g_cancellable_is_cancelled(child->cancellable)) {
            g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
            return false;
        }
        if (fds[OUTPUT].revents)
            return true;
        if (fds[ERRORS].revents)
            read_complaint(child);
        if (left_ms <= 0)
            return fail_silent(child, error);
    }
}

static bool read_fully(Child *child, char *bytes, size_t size, GError **error)
{
    while (size > 0) {
        if (!wait_for_output(child, error))
            return false;
        const ssize_t got = read(child->output, bytes, size);
        if (got == 0 || (got < 0 && errno != EINTR))
            return fail_died(child, error);
        bytes += MAX(got, 0);
        size -= MAX(got, 0);
    }
    return true;
}

const char *child_receive(Child *child, Message *message, GError **error)
{
    for (;;) {
        if (!read_fully(child, (char *)message, sizeof *message, error))
            return NULL;
        if (message->size > MESSAGE_MAX_BYTES) {
            fail_died(child, error);
            return NULL;
        }
        if (!read_fully(child, child->bytes, message->size, error))
            return NULL;
        child->bytes[message->size] = '\0';
        if (message->kind == MESSAGE_ERROR) {
            g_set_error_literal(error, BL_ERROR, (int)message->values[0], child->bytes);
            return NULL;
        }
        if (message->kind != MESSAGE_STAGE)
            return child->bytes;
        g_free(child->stage);
        child->stage = g_strdup(child->bytes);
        child->patience_s = message->values[0];
    }
}
