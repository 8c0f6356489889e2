#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* One read: small enough that the bytes are still in cache when they are converted. */
#define READ_BYTES (128 << 10)
#define TRANSCODED_BYTES (32 << 10)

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
    Input *input = g_new0(Input, 1);
    input->path = strcmp(path, "-") == 0 ? NULL : g_strdup(path);
    input->cancellable = g_object_ref(cancellable);
    input->warnings = g_ptr_array_new_with_free_func(g_free);
    input->window = g_malloc(INPUT_WINDOW + READ_BYTES);
    /* Without O_NONBLOCK a named pipe would wait for its writer here, deaf to cancellation. */
    input->fd = input->path ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)
                            : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    struct stat file;
    if (input->fd < 0 || fstat(input->fd, &file) != 0) {
        fail_system(input, errno, error);
        input_free(input);
        return NULL;
    }
    const off_t origin = lseek(input->fd, 0, SEEK_CUR);
    if (S_ISREG(file.st_mode) && origin >= 0 && origin < file.st_size) {
        input->seekable = true;
        input->origin = origin;
        input->size = file.st_size - origin;
    }
    return input;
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

char *input_companion(const Input *input, const char *suffix)
{
    g_autofree char *path = input->path ? g_strconcat(input->path, suffix, NULL) : NULL;
    return path && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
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

bool input_read_exactly(Input *input, uint64_t offset, uint8_t *bytes, size_t size, const char *what,
                        GError **error)
{
    for (size_t done = 0; done < size;) {
        const ptrdiff_t count = input_read_at(input, offset + done, bytes + done, size - done, error);
        if (count <= 0)
            return count == 0 && input_fail_short(input, MIN(input->size, offset + done), what, error);
        done += count;
    }
    return true;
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

static void jump(Input *input, uint64_t offset)
{
    input->position = offset;
    input->start = input->end = 0;
    input->ended = false;
}

bool input_seek(Input *input, uint64_t offset, GError **error)
{
    const bool ahead = offset >= input->position;
    if (input->seekable && !(ahead && offset - input->position <= input->end - input->start)) {
        jump(input, offset);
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

static bool fail_copy(const Input *input, const char *cause, GError **error)
{
    return input_fail(input, error,
                      "it has to be read through a copy in %s, which failed: %s; save it as a file first, in "
                      "UTF-8 if it is text",
                      g_get_tmp_dir(), cause);
}

/* Takes as much of `bytes` as makes whole characters, and returns it in UTF-8. */
static Bytes transcode(Input *input, GIConv converter, Bytes bytes, uint8_t *room)
{
    char *from = (char *)bytes.data, *to = (char *)room;
    size_t from_left = bytes.size, to_left = TRANSCODED_BYTES;
    g_iconv(converter, &from, &from_left, &to, &to_left);
    if (from_left == bytes.size) {
        *to++ = '?';
        from_left -= MIN(from_left, 2);
    }
    input_skip(input, bytes.size - from_left);
    return (Bytes){room, to - (char *)room};
}

static bool copy_rest(Input *input, GIConv converter, FILE *copy, GError **error)
{
    uint8_t room[TRANSCODED_BYTES];
    for (Bytes bytes; input_peek(input, sizeof(gunichar), &bytes, error);) {
        if (bytes.size == 0)
            return fflush(copy) == 0 || fail_copy(input, g_strerror(errno), error);
        if (input->position >> 30 >= INPUT_MAX_COPY_GIB)
            return fail_copy(input, "it is over the limit of " G_STRINGIFY(INPUT_MAX_COPY_GIB) " GiB", error);
        if (converter)
            bytes = transcode(input, converter, bytes, room);
        else
            input_skip(input, bytes.size);
        if (fwrite(bytes.data, 1, bytes.size, copy) < bytes.size)
            return fail_copy(input, g_strerror(errno), error);
    }
    return false;
}

/* The copy keeps the input's position: what came before is a hole in it. */
static bool replace_with_copy(Input *input, GIConv converter, GError **error)
{
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "burstlock-XXXXXX", NULL);
    const int fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0600);
    if (fd < 0)
        return fail_copy(input, g_strerror(errno), error);
    unlink(name);
    const uint64_t position = input->position;
    FILE *copy = fdopen(fd, "wb");
    const bool copied = copy && fseeko(copy, (off_t)position, SEEK_SET) == 0
                            ? copy_rest(input, converter, copy, error)
                            : fail_copy(input, g_strerror(errno), error);
    if (copied) {
        dup3(fd, input->fd, O_CLOEXEC);
        input->seekable = true;
        input->origin = 0;
        input->size = ftello(copy);
        jump(input, position);
    }
    copy ? fclose(copy) : close(fd);
    return copied;
}

bool input_make_seekable(Input *input, GError **error)
{
    return input->seekable || replace_with_copy(input, NULL, error);
}

bool input_transcode(Input *input, const char *encoding, GError **error)
{
    GIConv converter = g_iconv_open("UTF-8", encoding);
    if (converter == (GIConv)-1)
        return fail_copy(input, "this system cannot convert its encoding", error);
    const bool done = replace_with_copy(input, converter, error);
    g_iconv_close(converter);
    return done;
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
