#include "engine/prefetch.h"

#include <pthread.h>
#include <time.h>

/* Each side sleeps until half the ring is ready for it: waking for every block would cost a good part
 * of the analysis itself. */
#define BLOCKS 16
#define PATIENCE_US 2000
#define MOMENT_US 50000
/* Handing samples from one core's cache to another's costs about this much for each. */
#define HANDOVER_NS 0.9
#define LEAST_SPENT_US 4000

struct BlPrefetch {
    BlReader *reader;
    GThread *thread; /* NULL while reading is too cheap to hand over */
    gint64 spent_us;
    uint64_t samples;
    BlBlock *blocks[BLOCKS];

    /* Guards all below. Not GLib's, whose locking ThreadSanitizer cannot see. */
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    uint64_t filled, taken, released; /* counts of blocks */
    uint64_t wanted;
    bool starved; /* the consumer will take even one block */
    bool ended, stopping;
    GError *error;
};

static void drop_unwanted(BlBlock *block, uint64_t wanted)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        if (!(wanted >> i & 1))
            g_clear_pointer(&block->samples[i], g_free);
}

/* The block to fill next, or NULL to stop. */
static BlBlock *await_room(BlPrefetch *prefetch)
{
    pthread_mutex_lock(&prefetch->mutex);
    if (prefetch->filled - prefetch->released == BLOCKS)
        while (!prefetch->stopping && prefetch->filled - prefetch->released > BLOCKS / 2)
            pthread_cond_wait(&prefetch->changed, &prefetch->mutex);
    BlBlock *block = prefetch->blocks[prefetch->filled % BLOCKS];
    drop_unwanted(block, prefetch->wanted);
    const bool stopping = prefetch->stopping;
    pthread_mutex_unlock(&prefetch->mutex);
    return stopping ? NULL : block;
}

static gpointer read_ahead(gpointer data)
{
    BlPrefetch *prefetch = data;
    for (BlBlock *block; (block = await_room(prefetch));) {
        GError *error = NULL;
        const bool ended = !bl_reader_read(prefetch->reader, block, &error) || block->count == 0;
        pthread_mutex_lock(&prefetch->mutex);
        prefetch->error = error;
        prefetch->ended = ended;
        prefetch->filled++;
        const bool wake = ended || prefetch->starved || prefetch->filled - prefetch->taken == BLOCKS / 2;
        pthread_mutex_unlock(&prefetch->mutex);
        if (wake)
            pthread_cond_broadcast(&prefetch->changed);
        if (ended)
            break;
    }
    return NULL;
}

static void start_thread(BlPrefetch *prefetch)
{
    for (size_t i = 1; i < BLOCKS; i++)
        prefetch->blocks[i] = bl_reader_new_block(prefetch->reader, prefetch->wanted);
    prefetch->thread = g_thread_new("reader", read_ahead, prefetch);
}

BlPrefetch *bl_prefetch_new(BlReader *reader, uint64_t wanted)
{
    BlPrefetch *prefetch = g_new0(BlPrefetch, 1);
    prefetch->reader = reader;
    prefetch->wanted = wanted;
    prefetch->blocks[0] = bl_reader_new_block(reader, wanted);
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&prefetch->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_mutex_init(&prefetch->mutex, NULL);
    /* Anything but a file of known length may keep a read waiting. */
    if (bl_reader_info(reader)->endless || bl_reader_info(reader)->length == 0)
        start_thread(prefetch);
    return prefetch;
}

void bl_prefetch_free(BlPrefetch *prefetch)
{
    if (!prefetch)
        return;
    pthread_mutex_lock(&prefetch->mutex);
    prefetch->stopping = true;
    pthread_cond_broadcast(&prefetch->changed);
    pthread_mutex_unlock(&prefetch->mutex);
    g_cancellable_cancel(bl_request_cancellable(bl_reader_request(prefetch->reader)));
    if (prefetch->thread)
        g_thread_join(prefetch->thread);

    for (size_t i = 0; i < BLOCKS; i++)
        bl_block_free(prefetch->blocks[i]);
    g_clear_error(&prefetch->error);
    pthread_mutex_destroy(&prefetch->mutex);
    pthread_cond_destroy(&prefetch->changed);
    g_free(prefetch);
}

void bl_prefetch_narrow(BlPrefetch *prefetch, uint64_t wanted)
{
    pthread_mutex_lock(&prefetch->mutex);
    prefetch->wanted &= wanted;
    pthread_mutex_unlock(&prefetch->mutex);
}

static const BlBlock *read_here(BlPrefetch *prefetch, GError **error)
{
    BlBlock *block = prefetch->blocks[0];
    drop_unwanted(block, prefetch->wanted);
    const gint64 start_us = g_get_monotonic_time();
    bl_reader_read(prefetch->reader, block, error);
    prefetch->spent_us += g_get_monotonic_time() - start_us;
    prefetch->samples += block->count;
    return block;
}

static void await_block(BlPrefetch *prefetch, long most_us)
{
    if (prefetch->filled > prefetch->taken)
        return;
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    const long ns = until.tv_nsec + 1000 * most_us;
    until = (struct timespec){until.tv_sec + ns / 1000000000, ns % 1000000000};
    pthread_cond_timedwait(&prefetch->changed, &prefetch->mutex, &until);
}

static const BlBlock *take(BlPrefetch *prefetch, GError **error)
{
    pthread_mutex_lock(&prefetch->mutex);
    prefetch->released = prefetch->taken;
    if (prefetch->filled - prefetch->released == BLOCKS / 2)
        pthread_cond_broadcast(&prefetch->changed);
    await_block(prefetch, PATIENCE_US);
    prefetch->starved = true;
    await_block(prefetch, MOMENT_US);
    prefetch->starved = false;
    const BlBlock *block =
        prefetch->filled > prefetch->taken ? prefetch->blocks[prefetch->taken++ % BLOCKS] : NULL;
    if (prefetch->ended && prefetch->taken == prefetch->filled && prefetch->error)
        g_propagate_error(error, g_steal_pointer(&prefetch->error));
    pthread_mutex_unlock(&prefetch->mutex);
    return block;
}

const BlBlock *bl_prefetch_next(BlPrefetch *prefetch, GError **error)
{
    if (!prefetch->thread &&
        1e3 * (double)(prefetch->spent_us - LEAST_SPENT_US) > HANDOVER_NS * (double)prefetch->samples)
        start_thread(prefetch);
    return prefetch->thread ? take(prefetch, error) : read_here(prefetch, error);
}
