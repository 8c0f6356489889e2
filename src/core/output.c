#include "core/output.h"

#include <burstlock/base.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/request.h"

struct BlOutput {
    char *path;
    char *temporary; /* NULL when writing in place, and once committed */
    FILE *stream;
};

static bool failed(const char *path, int code, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT, "cannot write %s: %s; %s", path, g_strerror(code),
                code == ENOSPC || code == EDQUOT || code == EFBIG
                    ? "make room, or write somewhere else"
                    : "name a file in a folder that exists and that you may write to");
    return false;
}

static bool is_input(const struct stat *file, const char *input)
{
    g_autofree char *path = input ? bl_address_path(input) : NULL;
    struct stat other;
    const bool found =
        path && (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &other) : stat(path, &other)) == 0;
    return found && S_ISREG(other.st_mode) && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

bool bl_output_spares(const char *path, const char *input, GError **error)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !is_input(&file, input))
        return true;
    g_set_error(error, BL_ERROR, BL_ERROR_OUTPUT, "%s is the input; give the output another name", path);
    return false;
}

static int open_temporary(BlOutput *output, const struct stat *existing)
{
    /* Write through a symbolic link, not over it. */
    char *resolved = existing ? realpath(output->path, NULL) : NULL;
    if (resolved) {
        g_free(output->path);
        output->path = g_strdup(resolved);
        free(resolved);
    }
    g_autofree char *folder = g_path_get_dirname(output->path);
    g_autofree char *name = g_build_filename(folder, ".burstlock-XXXXXX", NULL);
    const int fd =
        g_mkstemp_full(name, O_RDWR | O_CLOEXEC, existing ? (int)(existing->st_mode & 0777) : 0666);
    if (fd >= 0)
        output->temporary = g_steal_pointer(&name);
    return fd;
}

BlOutput *bl_output_open(const char *path, const char *input, GError **error)
{
    struct stat file;
    const bool standard = strcmp(path, "-") == 0;
    const bool exists = !standard && stat(path, &file) == 0;
    if (!bl_output_spares(path, input, error))
        return NULL;
    g_autoptr(BlOutput) output = g_new0(BlOutput, 1);
    output->path = g_strdup(standard ? "standard output" : path);
    const int fd = standard                           ? dup(STDOUT_FILENO)
                   : exists && !S_ISREG(file.st_mode) ? open(path, O_WRONLY | O_CLOEXEC)
                                                      : open_temporary(output, exists ? &file : NULL);
    if (fd < 0 || !(output->stream = fdopen(fd, "wb"))) {
        failed(path, errno, error);
        if (fd >= 0)
            close(fd);
        return NULL;
    }
    return g_steal_pointer(&output);
}

FILE *bl_output_stream(BlOutput *output)
{
    return output->stream;
}

bool bl_output_commit(BlOutput *output, GError **error)
{
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return failed(output->path, errno ? errno : EIO, error);
    if (output->temporary &&
        (fsync(fileno(output->stream)) != 0 || rename(output->temporary, output->path) != 0))
        return failed(output->path, errno, error);
    g_clear_pointer(&output->temporary, g_free);
    return true;
}

void bl_output_free(BlOutput *output)
{
    if (!output)
        return;
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    g_free(output->temporary);
    g_free(output->path);
    g_free(output);
}

bool bl_output_save(const char *path, const char *input, const char *bytes, size_t size, GError **error)
{
    g_autoptr(BlOutput) output = bl_output_open(path, input, error);
    if (!output)
        return false;
    fwrite(bytes, 1, size, output->stream);
    return bl_output_commit(output, error);
}
