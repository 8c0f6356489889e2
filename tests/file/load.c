#include "file/load.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define PIPE_WRITE_BYTES 1021 /* so that samples and lines straddle reads */
#define MOST_SAMPLES (1 << 24)

static void keep(Loaded *loaded, const BlBlock *block)
{
    for (size_t i = 0; block->warnings && i < block->warnings->len; i++) {
        const BlWarning *warning = &g_array_index(block->warnings, BlWarning, i);
        g_string_append_printf(loaded->warnings, "%s: %s\n", warning->id, warning->message);
    }
    if (block->begins_record && block->count > 0)
        g_string_append_printf(loaded->records, "%s%zu", loaded->count ? " " : "", loaded->count);
    for (size_t i = 0; i < loaded->info->channel_count; i++) {
        const BlChannel *channel = &loaded->info->channels[i];
        if (!loaded->values[i])
            loaded->values[i] = g_array_new(false, false, sizeof(double));
        g_array_set_size(loaded->values[i], loaded->count + block->count);
        for (size_t j = 0; j < block->count; j++)
            g_array_index(loaded->values[i], double, loaded->count + j) =
                block->samples[i][j] * channel->volts_per_unit + channel->offset_v;
    }
    loaded->count += block->count;
}

Loaded *load(const char *path, const BlSourceOptions *options)
{
    Loaded *loaded = g_new(Loaded, 1);
    *loaded = (Loaded){.records = g_string_new(NULL), .warnings = g_string_new(NULL)};
    g_autofree char *target = bl_address_escape(path);
    loaded->reader = bl_reader_open_plugin(&bl_plugin, target, options ? options : &(BlSourceOptions){0},
                                           NULL, &loaded->error);
    if (!loaded->reader)
        return loaded;
    loaded->info = bl_reader_info(loaded->reader);
    g_autoptr(BlBlock) block = bl_reader_new_block(loaded->reader, BL_ALL_CHANNELS);
    while (loaded->count < MOST_SAMPLES && bl_reader_read(loaded->reader, block, &loaded->error)) {
        keep(loaded, block);
        if (block->count == 0)
            break;
    }
    return loaded;
}

static Loaded *load_descriptor(int fd, const BlSourceOptions *options)
{
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
    Loaded *loaded = load(path, options);
    close(fd);
    return loaded;
}

Loaded *load_bytes(const void *bytes, size_t size)
{
    const int fd = memfd_create("capture", MFD_CLOEXEC);
    assert_int_equal(write(fd, bytes, size), size);
    return load_descriptor(fd, NULL);
}

Loaded *load_text(const char *text)
{
    return load_bytes(text, strlen(text));
}

typedef struct {
    int fd;
    const char *bytes;
    size_t size;
} Feed;

static void *feed_pipe(void *data)
{
    Feed *feed = data;
    for (ssize_t count;
         feed->size > 0 && (count = write(feed->fd, feed->bytes, MIN(feed->size, PIPE_WRITE_BYTES))) > 0;) {
        feed->bytes += count;
        feed->size -= count;
    }
    close(feed->fd);
    return NULL;
}

Loaded *load_piped(const void *bytes, size_t size, const BlSourceOptions *options)
{
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    signal(SIGPIPE, SIG_IGN);
    const int own_input = dup(STDIN_FILENO);
    dup2(ends[0], STDIN_FILENO);
    Feed feed = {ends[1], bytes, size};
    GThread *feeder = g_thread_new("feeder", feed_pipe, &feed);
    Loaded *loaded = load("-", options);
    /* A reader that stopped early still holds the pipe, so let the feeder finish. */
    for (char rest[4096]; read(ends[0], rest, sizeof rest) > 0;)
        continue;
    g_thread_join(feeder);
    dup2(own_input, STDIN_FILENO);
    close(own_input);
    close(ends[0]);
    return loaded;
}

void loaded_free(Loaded *loaded)
{
    bl_reader_free(loaded->reader);
    g_clear_error(&loaded->error);
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_clear_pointer(&loaded->values[i], g_array_unref);
    g_string_free(loaded->records, true);
    g_string_free(loaded->warnings, true);
    g_free(loaded);
}

double loaded_value(const Loaded *loaded, size_t channel, size_t index)
{
    assert_true(index < loaded->count && channel < loaded->info->channel_count);
    return g_array_index(loaded->values[channel], double, index);
}

const char *loaded_problem(const Loaded *loaded)
{
    return loaded->error ? loaded->error->message : "";
}
