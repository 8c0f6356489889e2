/* Every capture format. An input that starts with "{" is taken as the JSON of a .tbc file, and one that
 * starts with "[" as the notes beside raw samples. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/capture_notes.h"
#include "core/request.h"
#include "fuzz/fuzz.h"

#define BLOCK_SAMPLES 1000
#define MOST_BLOCKS 100 /* a few edges can stand for billions of samples */

static char *folder;

static void remove_folder(void)
{
    g_rmdir(folder);
}

static char *write_file(const char *name, const uint8_t *data, size_t size)
{
    char *path = g_build_filename(folder, name, NULL);
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    g_assert(write(fd, data, size) == (ssize_t)size);
    close(fd);
    return path;
}

static void read_blocks(BlSource *source, const BlSourceInfo *info)
{
    /* Leaves out the second channel, as a user may. */
    g_autoptr(BlBlock) block =
        bl_block_new((UINT64_MAX >> (BL_MAX_CHANNELS - info->channel_count)) & ~(uint64_t)2, BLOCK_SAMPLES);
    ptrdiff_t count = 1;
    for (int i = 0; i < MOST_BLOCKS && count > 0; i++) {
        g_autoptr(GError) error = NULL;
        bl_block_rewind(block);
        count = bl_plugin.read(source, block, &error);
        g_assert(count <= BLOCK_SAMPLES && (count < 0) == (error != NULL));
    }
}

static void read_file(const char *path)
{
    g_autoptr(BlRequest) request = bl_request_for_path(&bl_plugin, path, &(BlSourceOptions){0}, NULL);
    g_autoptr(GError) error = NULL;
    BlSourceInfo info = {0};
    BlSource *source = bl_plugin.open(request, &info, &error);
    g_assert((source == NULL) == (error != NULL));
    if (source && info.channel_count > 0 && !info.too_many_channels)
        read_blocks(source, &info);
    if (source)
        bl_plugin.close(source);
    bl_info_clear(&info);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t SAMPLES[4096];
    if (!folder) {
        folder = g_dir_make_tmp("burstlock-fuzz-XXXXXX", NULL);
        atexit(remove_folder);
    }
    const char *companion = size == 0        ? NULL
                            : data[0] == '{' ? "a.tbc.json"
                            : data[0] == '[' ? "a.tbc" BL_NOTES_SUFFIX
                                             : NULL;
    g_autofree char *beside = companion ? write_file(companion, data, size) : NULL;
    g_autofree char *path =
        companion ? write_file("a.tbc", SAMPLES, sizeof SAMPLES) : write_file("a", data, size);
    read_file(path);
    g_unlink(path);
    if (beside)
        g_unlink(beside);
    return 0;
}
