#include "cli/excerpt.h"

#include <math.h>

#define DEFAULT_FIELDS 8
#define PATIENCE_US (3 * G_TIME_SPAN_SECOND)

typedef struct {
    uint64_t samples, records;
    int64_t deadline_us; /* no record is begun after this */
} Bounds;

void bl_cli_add_excerpt_options(GOptionContext *context, BlExcerpt *excerpt)
{
    bl_cli_add_number(context, "fields", "N",
                      "Stop after N fields of 20 ms (default: a whole file, 8 of an endless source)",
                      BL_CLI_POSITIVE, &excerpt->fields);
    bl_cli_add_number(context, "duration", "SECONDS", "Stop after this much signal, as 0.5 or 40m",
                      BL_CLI_POSITIVE, &excerpt->duration_s);
    bl_cli_add_number(context, "records", "N", "Stop after N records, which are a scope's frames",
                      BL_CLI_COUNT, &excerpt->records);
}

bool bl_cli_named_channels(const BlReader *reader, uint64_t *channels, GError **error)
{
    *channels = 0;
    const char *name;
    for (size_t i = 0; (name = bl_request_channel(bl_reader_request(reader), i)); i++) {
        const int channel = bl_reader_find_channel(reader, name, error);
        if (channel < 0)
            return false;
        *channels |= (uint64_t)1 << channel;
    }
    return true;
}

static uint64_t bound(double count)
{
    return count > 0 && count < 0x1p63 ? (uint64_t)fmax(round(count), 1) : UINT64_MAX;
}

static Bounds choose_bounds(const BlExcerpt *excerpt, const BlSourceInfo *info)
{
    const double field = BL_EXCERPT_FIELD_S * info->rate_hz;
    const Bounds asked = {MIN(bound(excerpt->fields * field), bound(excerpt->duration_s * info->rate_hz)),
                          bound(excerpt->records), INT64_MAX};
    if (!info->endless || asked.samples < UINT64_MAX || asked.records < UINT64_MAX)
        return asked;
    /* An instrument that does not know its rate still has to be left at some point. */
    const double samples = field > 0 ? DEFAULT_FIELDS * field : 1e6;
    return (Bounds){bound(samples), UINT64_MAX, g_get_monotonic_time() + PATIENCE_US};
}

static bool read_block(BlReader *reader, BlBlock *block, bool started, GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (bl_reader_read(reader, block, &failure))
        return true;
    if (!started || !g_error_matches(failure, BL_ERROR, BL_ERROR_INSTRUMENT)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    bl_block_warn(block, "source-failed", failure->message);
    return true;
}

bool bl_cli_read_excerpt(BlReader *reader, const BlExcerpt *excerpt, uint64_t channels, const char *doing,
                         BlBlockTaker take, void *data, GError **error)
{
    if ((excerpt->fields > 0 || excerpt->duration_s > 0) && !bl_reader_require_rate(reader, error))
        return false;
    const BlSourceInfo *info = bl_reader_info(reader);
    const Bounds bounds = choose_bounds(excerpt, info);
    const uint64_t total = MIN(bounds.samples, info->length > 0 ? info->length : UINT64_MAX);
    g_autoptr(BlBlock) block = bl_reader_new_block(reader, channels);
    uint64_t samples = 0, records = 0;
    bool good;
    do {
        bl_block_rewind(block);
        good = samples == bounds.samples || read_block(reader, block, samples > 0, error);
        records += block->begins_record;
        const bool late = block->begins_record && samples > 0 && g_get_monotonic_time() > bounds.deadline_us;
        block->count = late || records > bounds.records ? 0 : MIN(block->count, bounds.samples - samples);
        samples += block->count;
        good = good && take(block, data, error);
        bl_cli_progress(doing, samples, total < UINT64_MAX ? total : 0);
    } while (good && block->count > 0);
    bl_cli_progress_done();
    return good;
}
