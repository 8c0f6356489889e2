#include "plugins/scpi/scope.h"

#include <math.h>
#include <string.h>

#include "core/number.h"

#define POLL_S 0.01
/* Until then, a scope that has just been armed may also still say that it is stopped. */
#define FORCE_AFTER_S 0.25
#define MOST_FORCES 4

static const ScopeFamily *const MAKERS[] = {RIGOL_FAMILIES, SIGLENT_FAMILIES};

static void find_family(Scope *scope)
{
    for (size_t i = 0; i < G_N_ELEMENTS(MAKERS); i++) {
        for (const ScopeFamily *family = MAKERS[i]; family->name; family++) {
            g_autoptr(GRegex) pattern = g_regex_new(family->model_pattern, 0, 0, NULL);
            g_autoptr(GMatchInfo) match = NULL;
            if (!g_regex_match(pattern, scope->identity.model, 0, &match))
                continue;
            g_autofree char *digit = g_match_info_fetch(match, 1);
            scope->channel_count = g_ascii_digit_value(*digit);
            scope->family = family;
        }
    }
}

char *scope_family_names(void)
{
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(MAKERS); i++)
        for (const ScopeFamily *family = MAKERS[i]; family->name; family++)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", family->name);
    return g_string_free(names, false);
}

static bool greet(Scope *scope, GError **error)
{
    g_autofree char *reply = scpi_ask(scope->link, "*IDN?", error);
    if (!reply)
        return false;
    if (!scpi_parse_identity(reply, &scope->identity))
        return scpi_reject(scope->link, "*IDN?", reply, error);
    find_family(scope);
    return !scope->family || scpi_run(scope->link, scope->family->dialect->greeting, error);
}

Scope *scope_open(const char *address, double timeout_s, GCancellable *cancellable, GError **error)
{
    ScpiLink *link = scpi_link_open(address, timeout_s, cancellable, error);
    if (!link)
        return NULL;
    Scope *scope = g_new(Scope, 1);
    *scope = (Scope){.link = link, .bytes = g_byte_array_new()};
    if (greet(scope, error))
        return scope;
    scope_free(scope);
    return NULL;
}

void scope_free(Scope *scope)
{
    if (!scope)
        return;
    /* Not waited for: this must be quick after Ctrl-C, and when the scope has gone. */
    if (scope->family)
        scpi_send(scope->link, scope->family->dialect->release, NULL);
    scpi_link_free(scope->link);
    g_byte_array_unref(scope->bytes);
    g_free(scope);
}

bool scope_apply(Scope *scope, const ScopeSettings *settings, GError **error)
{
    const ScopeDialect *dialect = scope->family->dialect;
    g_autoptr(GString) lines = g_string_new(NULL);
    dialect->write_settings(scope->family, settings, lines);
    scope->record_s = settings->timebase_s * scope->family->divisions;
    g_autofree char *reply =
        scpi_run(scope->link, lines->str, error) ? scpi_ask(scope->link, dialect->depth_query, error) : NULL;
    if (!reply)
        return false;
    /* A scope ignores a depth that it lacks. */
    double depth;
    if (scpi_parse_number(reply, &depth) && fabs(depth - settings->depth) < 1)
        return true;
    g_autofree char *wanted = bl_format_si(settings->depth, "pts");
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "the %s does not take a memory depth of %s with these channels; give depth= one of those in "
                "its Acquire menu",
                scope->identity.model, wanted);
    return false;
}

static double now_s(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static bool wait_for_record(Scope *scope, GError **error)
{
    const ScopeDialect *dialect = scope->family->dialect;
    const double patience_s = scope->record_s + FORCE_AFTER_S;
    const double timeout_s = scope->record_s + scpi_link_timeout_s(scope->link);
    double armed_s = now_s();
    bool seen_running = false;
    for (int forced = 0;;) {
        const double waited_s = now_s() - armed_s;
        g_autofree char *reply = scpi_ask(scope->link, dialect->status_query, error);
        if (!reply)
            return false;
        const char *status = scpi_reply_value(reply);
        if (g_str_has_suffix(status, dialect->status_stopped)) {
            if (seen_running || waited_s > patience_s)
                return true;
        } else if (g_str_equal(status, dialect->status_waiting) && waited_s > patience_s) {
            if (forced++ == MOST_FORCES)
                break;
            if (!scpi_run(scope->link, dialect->force, error))
                return false;
            armed_s = now_s();
        } else if (waited_s > patience_s + timeout_s) {
            break;
        } else {
            seen_running = true;
        }
        if (!scpi_pause(scope->link, POLL_S, error))
            return false;
    }
    g_set_error(error, BL_ERROR, BL_ERROR_NO_VIDEO,
                "the %s did not trigger, even when forced; check that the signal is connected, and that the "
                "scope is not in roll or XY mode",
                scope->identity.model);
    return false;
}

bool scope_acquire(Scope *scope, GError **error)
{
    const ScopeDialect *dialect = scope->family->dialect;
    g_autofree char *reply = scpi_ask(scope->link, dialect->mode_query, error);
    if (!reply)
        return false;
    const char *mode = scpi_reply_value(reply);
    if (g_str_has_prefix(mode, "PEAK") || g_str_has_prefix(mode, "AVER")) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the %s is set to peak detect or averaging, which spoils video; choose Normal in its "
                    "Acquire menu",
                    scope->identity.model);
        return false;
    }
    return scpi_run(scope->link, dialect->arm, error) && wait_for_record(scope, error);
}

bool scope_ask_points(Scope *scope, unsigned channel, size_t *points, GError **error)
{
    double count;
    if (!scope->family->dialect->ask_points(scope->family, scope->link, channel, &count, error))
        return false;
    if (count < 1 || count > SCOPE_MAX_POINTS) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the %s says that CH%u holds %g points; turn the channel on, and choose a memory depth "
                    "of at most %g",
                    scope->identity.model, channel + 1, count, SCOPE_MAX_POINTS);
        return false;
    }
    *points = (size_t)round(count);
    return true;
}

bool scope_ask_trace(Scope *scope, unsigned channel, ScopeTrace *trace, GError **error)
{
    return scope->family->dialect->ask_trace(scope->family, scope->link, channel, trace, error);
}

ptrdiff_t scope_fetch(Scope *scope, unsigned channel, size_t first, size_t count, float *codes,
                      GError **error)
{
    if (!scope->family->dialect->ask_codes(scope->link, channel, first, count, scope->bytes, error))
        return -1;
    const ScopeCode code = scope->family->code;
    const uint8_t *bytes = scope->bytes->data;
    const size_t sent = scope->bytes->len / (code == SCOPE_CODE_U16 ? 2 : 1);
    if (sent > count) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the %s sent %zu points when asked for %zu; update its firmware", scope->identity.model,
                    sent, count);
        return -1;
    }
    for (size_t i = 0; i < sent; i++) {
        if (code == SCOPE_CODE_U16)
            codes[i] = (float)(bytes[2 * i] | bytes[2 * i + 1] << 8);
        else
            codes[i] = code == SCOPE_CODE_S8 ? (float)(int8_t)bytes[i] : (float)bytes[i];
    }
    return (ptrdiff_t)sent;
}
