/* scpi:HOST[:PORT] reads the memory of a Rigol or Siglent scope, a block at a time. Each frame is a record.
 */
#include <burstlock/plugin.h>
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "plugins/scpi/setup.h"

/* How far --rate may correct the scope's own figure without remark. */
#define RATE_TOLERANCE 0.01

typedef struct {
    unsigned index; /* on the scope, from 0 */
    ScopeTrace trace;
    float *codes; /* one block */
} Channel;

struct BlSource {
    Scope *scope;
    size_t channel_count;
    Channel channels[SCOPE_MAX_CHANNELS];
    double frames_left;     /* after this one; may be infinite */
    double given_rate_hz;   /* --rate, until it has been checked; else 0 */
    size_t points, fetched; /* of this frame */
    size_t held, given;     /* of this block */
};

/* "CH2", "C2", "CHAN2" or "2" gives 1. */
static int channel_index(const Scope *scope, const char *name, GError **error)
{
    guint64 number;
    if (g_regex_match_simple("^(C|CH|CHAN)?[1-9]$", name, G_REGEX_CASELESS, 0) &&
        g_ascii_string_to_unsigned(name + strlen(name) - 1, 10, 1, scope->channel_count, &number, NULL))
        return (int)number - 1;
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "the %s has no channel \"%s\"; choose from CH1 to CH%u",
                scope->identity.model, name, scope->channel_count);
    return -1;
}

/* Returns the channels as bits, or 0. Each keeps the name that the user typed, so that the host finds it. */
static unsigned add_channels(BlSource *source, const BlRequest *request, BlSourceInfo *info, GError **error)
{
    bool needs_video;
    g_auto(GStrv) typed = scope_requested_channels(request, &needs_video);
    const char *names[SCOPE_MAX_CHANNELS] = {0};
    for (char **name = typed; *name; name++) {
        const int index = channel_index(source->scope, *name, error);
        if (index < 0)
            return 0;
        if (!names[index])
            names[index] = *name;
    }
    unsigned bits = 0;
    for (unsigned i = 0; i < source->scope->channel_count; i++) {
        if (!names[i] && !needs_video)
            continue;
        needs_video &= names[i] != NULL;
        g_autofree char *name = names[i] ? g_ascii_strup(names[i], -1) : g_strdup_printf("CH%u", i + 1);
        bl_info_add_channel(info, name, BL_CHANNEL_ANALOG);
        source->channels[source->channel_count++] =
            (Channel){.index = i, .codes = g_new(float, source->scope->family->block_points)};
        bits |= 1u << i;
    }
    return bits;
}

static bool begin_frame(BlSource *source, GError **error)
{
    Scope *scope = source->scope;
    if (!scope_acquire(scope, error) ||
        !scope_ask_points(scope, source->channels[0].index, &source->points, error))
        return false;
    for (size_t i = 0; i < source->channel_count; i++) {
        ScopeTrace trace, *known = &source->channels[i].trace;
        if (!scope_ask_trace(scope, source->channels[i].index, &trace, error))
            return false;
        if (known->rate_hz != 0 && (trace.rate_hz != known->rate_hz || trace.offset_v != known->offset_v ||
                                    trace.volts_per_code != known->volts_per_code)) {
            g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                        "the range or timebase of the %s changed between frames; leave its panel alone, "
                        "and start again",
                        scope->identity.model);
            return false;
        }
        *known = trace;
    }
    source->frames_left--;
    source->fetched = 0;
    return true;
}

/* Holds as many points as every channel gave: none when the scope has no more. */
static bool fetch_block(BlSource *source, GError **error)
{
    size_t count = MIN(source->points - source->fetched, source->scope->family->block_points);
    for (size_t i = 0; i < source->channel_count && count > 0; i++) {
        const Channel *channel = &source->channels[i];
        const ptrdiff_t sent =
            scope_fetch(source->scope, channel->index, source->fetched, count, channel->codes, error);
        if (sent < 0)
            return false;
        count = sent;
    }
    if (count == 0 && source->fetched == 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the %s sent an empty record; check that the channel is turned on",
                    source->scope->identity.model);
        return false;
    }
    source->fetched += count;
    source->held = count;
    source->given = 0;
    return true;
}

static void warn_short_frame(const BlSource *source, BlBlock *block)
{
    g_autofree char *message =
        g_strdup_printf("The %s sent only %zu of a frame's %zu points. They were used; if it recurs, choose "
                        "a smaller depth.",
                        source->scope->identity.model, source->fetched, source->points);
    bl_block_warn(block, "short-frame", message);
}

static void check_given_rate(BlSource *source, BlBlock *block)
{
    const double rate_hz = source->channels[0].trace.rate_hz;
    if (source->given_rate_hz != 0 && fabs(source->given_rate_hz / rate_hz - 1) > RATE_TOLERANCE) {
        g_autofree char *rate = bl_format_si(rate_hz, "S/s");
        g_autofree char *message = g_strdup_printf(
            "The %s says that it samples at %s. --rate overrides that figure but does not set "
            "the scope; timebase= and depth= do.",
            source->scope->identity.model, rate);
        bl_block_warn(block, "rate-overridden", message);
    }
    source->given_rate_hz = 0;
}

static ptrdiff_t scpi_read(BlSource *source, BlBlock *block, GError **error)
{
    check_given_rate(source, block);
    while (source->given == source->held) {
        if (source->fetched == source->points) {
            if (source->frames_left < 1)
                return 0;
            if (!begin_frame(source, error))
                return -1;
            bl_block_begin_record(block);
        }
        if (!fetch_block(source, error))
            return -1;
        if (source->held == 0) {
            warn_short_frame(source, block);
            source->points = source->fetched;
        }
    }
    const size_t count = MIN(source->held - source->given, bl_block_capacity(block));
    for (size_t i = 0; i < source->channel_count; i++) {
        float *samples = bl_block_samples(block, i);
        if (samples)
            memcpy(samples, source->channels[i].codes + source->given, count * sizeof *samples);
    }
    source->given += count;
    return (ptrdiff_t)count;
}

static void scpi_close(BlSource *source)
{
    for (size_t i = 0; i < source->channel_count; i++)
        g_free(source->channels[i].codes);
    scope_free(source->scope);
    g_free(source);
}

static bool check_family(const Scope *scope, GError **error)
{
    if (scope->family)
        return true;
    g_autofree char *names = scope_family_names();
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                "%s is a %s %s, and scpi: knows only %s; try sigrok:, or measure a file that it has saved",
                scpi_link_address(scope->link), scope->identity.maker, scope->identity.model, names);
    return false;
}

static void describe(const BlSource *source, BlSourceInfo *info)
{
    const ScpiIdentity *identity = &source->scope->identity;
    g_autofree char *description = g_strdup_printf("%s %s, serial %s, firmware %s", identity->maker,
                                                   identity->model, identity->serial, identity->firmware);
    bl_info_set_description(info, description);
    bl_info_set_rate(info, source->channels[0].trace.rate_hz);
    for (size_t i = 0; i < source->channel_count; i++) {
        const ScopeTrace *trace = &source->channels[i].trace;
        bl_info_set_volts(info, i, trace->volts_per_code, trace->offset_v);
        bl_info_set_rails(info, i, trace->lowest_code, trace->highest_code);
    }
    if (isinf(source->frames_left))
        bl_info_set_endless(info);
    else
        bl_info_set_length(info, source->points * ((uint64_t)source->frames_left + 1));
}

static BlSource *scpi_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    const char *address = bl_request_target(request);
    if (!*address) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE,
                            "scpi: names no scope; add the address from its LAN settings, as scpi:HOST");
        return NULL;
    }
    if (!scope_check_request(request, error))
        return NULL;
    Scope *scope =
        scope_open(address, bl_request_number(request, "timeout", 0), bl_request_cancellable(request), error);
    if (!scope)
        return NULL;
    BlSource *source = g_new(BlSource, 1);
    *source = (BlSource){.scope = scope,
                         .given_rate_hz = bl_request_rate_hz(request),
                         .frames_left = bl_request_number(request, "frames", INFINITY)};
    const unsigned channels = check_family(scope, error) ? add_channels(source, request, info, error) : 0;
    if (!channels || !scope_set_up(scope, request, channels, error) || !begin_frame(source, error)) {
        scpi_close(source);
        return NULL;
    }
    describe(source, info);
    return source;
}

static const BlOption OPTIONS[] = {SCOPE_OPTIONS, {0}};

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "scpi",
    .summary = "A Rigol DS1000Z, MSO5000 or DHO, or a Siglent SDS1000X-E, on the network",
    .target = {"HOST", "Address", "The scope's name or IP address, with :PORT if it is not the maker's usual",
               BL_OPTION_TEXT, NULL, NULL},
    .options = OPTIONS,
    .open = scpi_open,
    .read = scpi_read,
    .close = scpi_close,
};
