#include "engine/engine.h"

#include <math.h>

#include "engine/prefetch.h"
#include "engine/roles.h"

#define ENDLESS_FIELDS 8
/* An endless source is given up when it has shown no video for this long, or when its records are so
 * short that the default number of fields would take longer. */
#define PATIENCE_US (3 * G_USEC_PER_SEC)
#define LEAST_SEARCH_S 0.02
#define MAX_WARNINGS 16

struct BlEngine {
    BlReader *reader;
    BlPrefetch *prefetch;
    /* One analyser for each channel that may carry the video, until one of them locks. */
    size_t count;
    BlRoles roles[BL_MAX_CANDIDATES];
    BlAnalyser *analysers[BL_MAX_CANDIDATES];

    uint64_t samples, records;
    bool ended;
    GHashTable *warnings; /* id to its first message */
    BlBlockSeen seen;
    void *seen_data;
};

BlEngine *bl_engine_new(BlReader *reader, const BlAnalysisOptions *options, GError **error)
{
    g_autoptr(BlEngine) engine = g_new0(BlEngine, 1);
    engine->reader = reader;
    engine->warnings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (!bl_reader_require_rate(reader, error) ||
        !(engine->count = bl_roles_choose(reader, engine->roles, error)))
        return NULL;

    const BlSourceInfo *info = bl_reader_info(reader);
    uint64_t wanted = 0;
    for (size_t i = 0; i < engine->count; i++) {
        const BlChannel *channels[BL_ROLE_COUNT] = {NULL};
        for (size_t role = 0; role < BL_ROLE_COUNT; role++)
            if (engine->roles[i].channel[role] >= 0)
                channels[role] = &info->channels[engine->roles[i].channel[role]];
        engine->analysers[i] = bl_analyser_new(info->rate_hz, channels, options);
        wanted |= bl_roles_mask(&engine->roles[i]);
    }
    engine->prefetch = bl_prefetch_new(reader, wanted);
    return g_steal_pointer(&engine);
}

void bl_engine_free(BlEngine *engine)
{
    if (!engine)
        return;
    bl_prefetch_free(engine->prefetch);
    bl_reader_free(engine->reader);
    for (size_t i = 0; i < engine->count; i++)
        bl_analyser_free(engine->analysers[i]);
    g_hash_table_unref(engine->warnings);
    g_free(engine);
}

const BlSourceInfo *bl_engine_info(const BlEngine *engine)
{
    return bl_reader_info(engine->reader);
}

BlProgress bl_engine_progress(const BlEngine *engine)
{
    return (BlProgress){.samples = engine->samples,
                        .fields = bl_analyser_fields(engine->analysers[0]),
                        .locked = bl_analyser_locked(engine->analysers[0]),
                        .ended = engine->ended};
}

void bl_engine_watch(BlEngine *engine, BlBlockSeen seen, void *data)
{
    engine->seen = seen;
    engine->seen_data = data;
}

static void warn(BlEngine *engine, const char *id, const char *message)
{
    if (g_hash_table_size(engine->warnings) < MAX_WARNINGS && !g_hash_table_contains(engine->warnings, id))
        g_hash_table_insert(engine->warnings, g_strdup(id), g_strdup(message));
}

static void settle_channel(BlEngine *engine)
{
    size_t found = 0;
    while (found < engine->count && !bl_analyser_locked(engine->analysers[found]) &&
           bl_analyser_fields(engine->analysers[found]) == 0)
        found++;
    if (engine->count == 1 || found == engine->count)
        return;
    for (size_t i = 0; i < engine->count; i++)
        if (i != found)
            bl_analyser_free(engine->analysers[i]);
    engine->analysers[0] = engine->analysers[found];
    engine->roles[0] = engine->roles[found];
    engine->count = 1;
    bl_prefetch_narrow(engine->prefetch, bl_roles_mask(&engine->roles[0]));
}

static void end_record(BlEngine *engine)
{
    for (size_t i = 0; i < engine->count; i++)
        bl_analyser_end_record(engine->analysers[i]);
    settle_channel(engine);
}

static void analyse(BlEngine *engine, const BlBlock *block)
{
    for (size_t i = 0; i < engine->count; i++) {
        const float *samples[BL_ROLE_COUNT] = {NULL};
        for (size_t role = 0; role < BL_ROLE_COUNT; role++)
            if (engine->roles[i].channel[role] >= 0)
                samples[role] = block->samples[engine->roles[i].channel[role]];
        bl_analyser_feed(engine->analysers[i], samples, block->count);
    }
    engine->samples += block->count;
    settle_channel(engine);
}

static bool step(BlEngine *engine, GError **error)
{
    if (engine->ended)
        return true;
    GError *failure = NULL;
    const BlBlock *block = bl_prefetch_next(engine->prefetch, &failure);
    if (!block)
        return true;
    for (size_t i = 0; block->warnings && i < block->warnings->len; i++) {
        const BlWarning *warning = &g_array_index(block->warnings, BlWarning, i);
        warn(engine, warning->id, warning->message);
    }
    engine->ended = block->count == 0;
    if (engine->samples > 0 && (engine->ended || block->begins_record)) {
        end_record(engine);
        engine->records++;
    }
    if (!engine->ended) {
        if (engine->seen)
            engine->seen(block, engine->seen_data);
        analyse(engine, block);
    }
    if (failure)
        g_propagate_error(error, failure);
    return !failure;
}

static void stop_after(BlEngine *engine, double fields)
{
    for (size_t i = 0; i < engine->count; i++)
        bl_analyser_stop_after(engine->analysers[i], fields);
}

bool bl_engine_step(BlEngine *engine, GError **error)
{
    stop_after(engine, INFINITY);
    return step(engine, error);
}

/* When video was last seen, in time and in the source's own terms. */
typedef struct {
    gint64 time_us;
    uint64_t samples, records;
    double fields;
} Mark;

static Mark mark(const BlEngine *engine)
{
    return (Mark){g_get_monotonic_time(), engine->samples, engine->records,
                  bl_engine_progress(engine).fields};
}

static bool out_of_patience(const BlEngine *engine, const Mark *since, const Mark *now)
{
    const double searched_s = (double)(now->samples - since->samples) / bl_engine_info(engine)->rate_hz;
    return now->time_us - since->time_us > PATIENCE_US &&
           (searched_s > LEAST_SEARCH_S || now->records > since->records);
}

bool bl_engine_run(BlEngine *engine, double fields, GError **error)
{
    const bool endless = bl_engine_info(engine)->endless;
    const double goal = fields > 0 ? fields : endless ? ENDLESS_FIELDS : INFINITY;
    stop_after(engine, goal);
    const Mark start = mark(engine);
    Mark video = start, before = start;
    g_autoptr(GError) failure = NULL;
    while (!engine->ended && before.fields < goal && step(engine, &failure)) {
        const Mark now = mark(engine);
        if (bl_engine_progress(engine).locked || now.fields > before.fields)
            video = now;
        const bool slow =
            fields <= 0 && now.records > before.records && out_of_patience(engine, &start, &now);
        if (endless && (slow || out_of_patience(engine, &video, &now)))
            break;
        before = now;
    }
    if (failure && failure->code == BL_ERROR_INSTRUMENT && bl_engine_progress(engine).fields > 0) {
        warn(engine, "instrument-lost", failure->message);
    } else if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    return true;
}

void bl_engine_reset(BlEngine *engine)
{
    for (size_t i = 0; i < engine->count; i++)
        bl_analyser_reset(engine->analysers[i]);
    g_hash_table_remove_all(engine->warnings);
}

static void describe_source(const BlEngine *engine, BlResult *result)
{
    const BlSourceInfo *info = bl_engine_info(engine);
    g_autofree char *names = bl_roles_names(&engine->roles[0], info);
    result->source = (BlResultSource){.address = bl_result_keep(result, bl_reader_address(engine->reader)),
                                      .description = bl_result_keep(result, info->description),
                                      .channel = bl_result_keep(result, names),
                                      .rate_hz = info->rate_hz,
                                      .samples = engine->samples};
    g_autoptr(GList) ids = g_list_sort(g_hash_table_get_keys(engine->warnings), (GCompareFunc)g_strcmp0);
    for (const GList *id = ids; id; id = id->next)
        bl_result_add_finding(result,
                              &(BlFinding){.id = id->data,
                                           .severity = BL_SEVERITY_WARNING,
                                           .of_capture = true,
                                           .message = g_hash_table_lookup(engine->warnings, id->data)});
}

BlSnapshot *bl_engine_snapshot(const BlEngine *engine, GError **error)
{
    BlObservation *observation = bl_analyser_observe(engine->analysers[0], error);
    if (!observation) {
        const char *address = bl_reader_address(engine->reader);
        if (engine->count == 1)
            g_prefix_error(error, "no video in %s: ", address);
        else
            g_prefix_error(error, "no video on any of the %zu channels tried in %s; on %s, ", engine->count,
                           address, bl_engine_info(engine)->channels[engine->roles[0].channel[0]].name);
        return NULL;
    }
    BlSnapshot *snapshot = g_new(BlSnapshot, 1);
    *snapshot = (BlSnapshot){observation, bl_result_new()};
    describe_source(engine, snapshot->result);
    bl_measure(observation, snapshot->result);
    return snapshot;
}

BlFrame *bl_engine_frame(const BlEngine *engine)
{
    return bl_analyser_frame(engine->analysers[0]);
}

void bl_snapshot_free(BlSnapshot *snapshot)
{
    if (!snapshot)
        return;
    bl_observation_free(snapshot->observation);
    bl_result_free(snapshot->result);
    g_free(snapshot);
}
