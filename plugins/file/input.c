#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* One read: small enough that the bytes are still in cache when they are converted. */
#define READ_BYTES (128 << 10)

struct Input {
    char *path;
    GCancellable *cancellable;
    int fd;
    bool seekable, ended;
    uint64_t origin; /* where in the descriptor the input starts */
    uint64_t size;
    uint64_t position; /* of window[start] */
    uint8_t *window;
    size_t start, end;
    GPtrArray *warnings; /* an id, then its message */
};

bool input_fail(const Input *input, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(cause, -1);
    g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "%s: %s", input->path ? input->path : "standard input",
                valid);
    return false;
}

bool input_fail_short(const Input *input, uint64_t end, const char *what, GError **error)
{
    return input_fail(input, error,
                      "the file is cut short: it ends at byte %" PRIu64 ", in %s; copy or save it again", end,
                      what);
}

static bool fail_system(const Input *input, int code, GError **error)
{
    const char *remedy = code == ENOENT   ? "check the name"
                         : code == EISDIR ? "name a capture file inside it"
                         : code == EACCES ? "get permission to read it"
                                          : "check the file and the disk that it is on";
    return input_fail(input, error, "cannot be read: %s; %s", g_strerror(code), remedy);
}

Input *input_open(const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(Input) input = g_new0(Input, 1);
    input->path = strcmp(path, "-") == 0 ? NULL : g_strdup(path);
    input->cancellable = g_object_ref(cancellable);
    input->warnings = g_ptr_array_new_with_free_func(g_free);
    input->window = g_malloc0(INPUT_WINDOW + READ_BYTES + INPUT_PADDING);
    /* Without O_NONBLOCK a named pipe would wait for its writer here, deaf to cancellation. */
    input->fd = input->path ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)
                            : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    struct stat file;
    if (input->fd < 0 || fstat(input->fd, &file) != 0) {
        fail_system(input, errno, error);
        return NULL;
    }
    const off_t origin = lseek(input->fd, 0, SEEK_CUR);
    if (S_ISREG(file.st_mode) && origin >= 0 && origin < file.st_size) {
        input->seekable = true;
        input->origin = origin;
        input->size = file.st_size - origin;
    }
    return g_steal_pointer(&input);
}

void input_free(Input *input)
{
    if (!input)
        return;
    if (input->fd >= 0)
        close(input->fd);
    g_object_unref(input->cancellable);
    g_ptr_array_unref(input->warnings);
    g_free(input->window);
    g_free(input->path);
    g_free(input);
}

const char *input_path(const Input *input)
{
    return input->path;
}

bool input_is_seekable(const Input *input)
{
    return input->seekable;
}

uint64_t input_size(const Input *input)
{
    return input->size;
}

uint64_t input_tell(const Input *input)
{
    return input->position;
}

/* False if the wait was broken off. */
static bool wait_for_data(const Input *input)
{
    GPollFD watched[2] = {{.fd = input->fd, .events = G_IO_IN}};
    const bool watching = g_cancellable_make_pollfd(input->cancellable, &watched[1]);
    g_poll(watched, watching ? 2 : 1, watching ? -1 : 100);
    if (watching)
        g_cancellable_release_fd(input->cancellable);
    return watched[0].revents != 0;
}

ptrdiff_t input_read_at(Input *input, uint64_t offset, uint8_t *bytes, size_t size, GError **error)
{
    while (!g_cancellable_is_cancelled(input->cancellable)) {
        if (input->seekable && offset >= input->size)
            return 0;
        if (!input->seekable && !wait_for_data(input))
            continue;
        const ssize_t count = input->seekable ? pread(input->fd, bytes, MIN(size, input->size - offset),
                                                      (off_t)(input->origin + offset))
                                              : read(input->fd, bytes, size);
        if (count >= 0)
            return count;
        if (errno != EINTR && errno != EAGAIN) {
            fail_system(input, errno, error);
            return -1;
        }
    }
    g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
    return -1;
}

static bool fill(Input *input, size_t least, GError **error)
{
    memmove(input->window, input->window + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
    ptrdiff_t count = 1;
    while (input->end < least && count > 0) {
        count =
            input_read_at(input, input->position + input->end, input->window + input->end, READ_BYTES, error);
        input->end += MAX(count, 0);
    }
    memset(input->window + input->end, 0, INPUT_PADDING);
    input->ended = count == 0;
    return count >= 0;
}

bool input_peek(Input *input, size_t least, Bytes *bytes, GError **error)
{
    least = MIN(least, INPUT_WINDOW);
    const bool done = input->end - input->start >= least || input->ended || fill(input, least, error);
    *bytes = (Bytes){input->window + input->start, input->end - input->start};
    return done;
}

bool input_need(Input *input, size_t least, const char *what, Bytes *bytes, GError **error)
{
    if (!input_peek(input, least, bytes, error))
        return false;
    const uint64_t end = input->seekable ? input->size : input->position + bytes->size;
    return bytes->size >= least || input_fail_short(input, end, what, error);
}

void input_skip(Input *input, size_t size)
{
    input->start += size;
    input->position += size;
}

bool input_seek(Input *input, uint64_t offset, GError **error)
{
    const bool ahead = offset >= input->position;
    if (input->seekable && !(ahead && offset - input->position <= input->end - input->start)) {
        input->position = offset;
        input->start = input->end = 0;
        input->ended = false;
        return true;
    }
    if (!ahead)
        return input_fail(input, error, "a pipe cannot go back to byte %" PRIu64 "; save it to a file first",
                          offset);
    Bytes bytes = {.size = 1};
    while (input->position < offset && bytes.size > 0) {
        if (!input_peek(input, 1, &bytes, error))
            return false;
        input_skip(input, MIN(bytes.size, offset - input->position));
    }
    return true;
}

static bool fail_spool(const Input *input, const char *cause, GError **error)
{
    return input_fail(input, error,
                      "this format is read from a pipe through a copy in %s, which failed: %s; save the "
                      "capture to a file first",
                      g_get_tmp_dir(), cause);
}

static bool copy_rest(Input *input, int fd, GError **error)
{
    for (Bytes bytes; input_peek(input, 1, &bytes, error);) {
        if (bytes.size == 0)
            return true;
        if (input->position >> 30 >= INPUT_MAX_SPOOL_GIB)
            return fail_spool(input, "it is over " G_STRINGIFY(INPUT_MAX_SPOOL_GIB) " GiB", error);
        const ssize_t count = pwrite(fd, bytes.data, bytes.size, (off_t)input->position);
        if (count < 0)
            return fail_spool(input, g_strerror(errno), error);
        input_skip(input, count);
    }
    return false;
}

bool input_make_seekable(Input *input, GError **error)
{
    if (input->seekable)
        return true;
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "burstlock-XXXXXX", NULL);
    const int fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0600);
    if (fd < 0)
        return fail_spool(input, g_strerror(errno), error);
    unlink(name);
    const uint64_t position = input->position;
    const bool copied = copy_rest(input, fd, error);
    close(input->fd);
    input->fd = fd;
    input->seekable = true;
    input->size = input->position;
    return copied && input_seek(input, position, error);
}

void input_warn(Input *input, const char *id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(input->warnings, g_strdup(id));
    g_ptr_array_add(input->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void input_deliver_warnings(Input *input, BlBlock *block)
{
    for (size_t i = 0; i < input->warnings->len; i += 2)
        bl_block_warn(block, input->warnings->pdata[i], input->warnings->pdata[i + 1]);
    g_ptr_array_set_size(input->warnings, 0);
}

bool bytes_match(Bytes bytes, size_t offset, const char *text)
{
    const size_t length = strlen(text);
    return bytes.size >= offset + length && memcmp(bytes.data + offset, text, length) == 0;
}
