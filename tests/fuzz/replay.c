/* Stands in for libFuzzer: feeds a target the files, or folders of files, that it is given. */
#include <glib.h>
#include <stdio.h>

#include "fuzz/fuzz.h"

#pragma weak LLVMFuzzerInitialize

static unsigned replay_file(const char *path)
{
    g_autofree char *contents = NULL;
    size_t size;
    if (!g_file_get_contents(path, &contents, &size, NULL))
        return 0;
    fprintf(stderr, "%s\n", path);
    /* A copy of the exact size, so that a sanitizer sees a read past its end. */
    g_autofree uint8_t *data = g_memdup2(contents, MAX(size, 1));
    LLVMFuzzerTestOneInput(data, size);
    return 1;
}

static unsigned replay(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder)
        return replay_file(path);
    unsigned count = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        count += replay_file(file);
    }
    return count;
}

int main(int argc, char **argv)
{
    if (LLVMFuzzerInitialize)
        LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; i++) {
        if (replay(argv[i]) == 0) {
            fprintf(stderr, "%s holds no input\n", argv[i]);
            return 1;
        }
    }
    return 0;
}
