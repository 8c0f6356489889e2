#include "engine/prefetch.h"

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

    GMutex mutex; /* guards all below */
    GCond changed;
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
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&prefetch->mutex);
    if (prefetch->filled - prefetch->released == BLOCKS)
        while (!prefetch->stopping && prefetch->filled - prefetch->released > BLOCKS / 2)
            g_cond_wait(&prefetch->changed, &prefetch->mutex);
    BlBlock *block = prefetch->blocks[prefetch->filled % BLOCKS];
    drop_unwanted(block, prefetch->wanted);
    return prefetch->stopping ? NULL : block;
}

static gpointer read_ahead(gpointer data)
{
    BlPrefetch *prefetch = data;
    for (BlBlock *block; (block = await_room(prefetch));) {
        GError *error = NULL;
        const bool ended = !bl_reader_read(prefetch->reader, block, &error) || block->count == 0;
        g_mutex_lock(&prefetch->mutex);
        prefetch->error = error;
        prefetch->ended = ended;
        prefetch->filled++;
        const bool wake = ended || prefetch->starved || prefetch->filled - prefetch->taken == BLOCKS / 2;
        g_mutex_unlock(&prefetch->mutex);
        if (wake)
            g_cond_broadcast(&prefetch->changed);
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
    g_mutex_init(&prefetch->mutex);
    g_cond_init(&prefetch->changed);
    /* Anything but a file of known length may keep a read waiting. */
    if (bl_reader_info(reader)->endless || bl_reader_info(reader)->length == 0)
        start_thread(prefetch);
    return prefetch;
}

void bl_prefetch_free(BlPrefetch *prefetch)
{
    if (!prefetch)
        return;
    g_mutex_lock(&prefetch->mutex);
    prefetch->stopping = true;
    g_cond_broadcast(&prefetch->changed);
    g_mutex_unlock(&prefetch->mutex);
    g_cancellable_cancel(bl_request_cancellable(bl_reader_request(prefetch->reader)));
    if (prefetch->thread)
        g_thread_join(prefetch->thread);

    for (size_t i = 0; i < BLOCKS; i++)
        bl_block_free(prefetch->blocks[i]);
    g_clear_error(&prefetch->error);
    g_mutex_clear(&prefetch->mutex);
    g_cond_clear(&prefetch->changed);
    g_free(prefetch);
}

void bl_prefetch_narrow(BlPrefetch *prefetch, uint64_t wanted)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&prefetch->mutex);
    prefetch->wanted &= wanted;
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

static const BlBlock *take(BlPrefetch *prefetch, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&prefetch->mutex);
    prefetch->released = prefetch->taken;
    if (prefetch->filled - prefetch->released == BLOCKS / 2)
        g_cond_broadcast(&prefetch->changed);
    if (prefetch->filled == prefetch->taken)
        g_cond_wait_until(&prefetch->changed, &prefetch->mutex, g_get_monotonic_time() + PATIENCE_US);
    prefetch->starved = true;
    if (prefetch->filled == prefetch->taken)
        g_cond_wait_until(&prefetch->changed, &prefetch->mutex, g_get_monotonic_time() + MOMENT_US);
    prefetch->starved = false;
    if (prefetch->filled == prefetch->taken)
        return NULL;

    const BlBlock *block = prefetch->blocks[prefetch->taken++ % BLOCKS];
    if (prefetch->ended && prefetch->taken == prefetch->filled && prefetch->error)
        g_propagate_error(error, g_steal_pointer(&prefetch->error));
    return block;
}

const BlBlock *bl_prefetch_next(BlPrefetch *prefetch, GError **error)
{
    if (!prefetch->thread &&
        1e3 * (double)(prefetch->spent_us - LEAST_SPENT_US) > HANDOVER_NS * (double)prefetch->samples)
        start_thread(prefetch);
    return prefetch->thread ? take(prefetch, error) : read_here(prefetch, error);
}
