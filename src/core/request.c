#include "core/request.h"

#include <string.h>

#include "core/number.h"

struct BlRequest {
    const BlPlugin *plugin;
    GStringChunk *strings; /* owns every string below */
    const char *target;
    GPtrArray *keys, *values;
    BlSourceOptions options;
    /* Our own follows the user's, so that one source can be stopped without the rest. */
    GCancellable *cancellable, *users_cancellable;
    gulong following;
};

static const char *const YES[] = {"yes", "true", "on", "1", NULL};
static const char *const NO[] = {"no", "false", "off", "0", NULL};

static char *keep(BlRequest *request, const char *text)
{
    return text ? g_string_chunk_insert(request->strings, text) : NULL;
}

static const BlOption *declared(const BlPlugin *plugin, const char *key)
{
    for (const BlOption *option = plugin->options; option && option->key; option++)
        if (g_ascii_strcasecmp(option->key, key) == 0)
            return option;
    return NULL;
}

static const char *among(const char *const *words, const char *text)
{
    for (; words && *words; words++)
        if (g_ascii_strcasecmp(*words, text) == 0)
            return *words;
    return NULL;
}

/* The value in its declared spelling, or NULL if the option cannot take it. */
static const char *checked(const BlPlugin *plugin, const BlOption *option, const char *value, GError **error)
{
    g_autoptr(GString) wanted = g_string_new(NULL);
    double number;
    if (option->kind == BL_OPTION_CHOICE) {
        if (among(option->choices, value))
            return among(option->choices, value);
        for (const char *const *choice = option->choices; choice && *choice; choice++)
            g_string_append_printf(wanted, "%s%s", wanted->len ? ", " : "one of ", *choice);
    } else if (option->kind == BL_OPTION_NUMBER && !bl_parse_number(value, &number)) {
        g_string_assign(wanted, "a number, such as 2.5 or 40M");
    } else if (option->kind == BL_OPTION_FLAG && !among(YES, value) && !among(NO, value)) {
        g_string_assign(wanted, "yes or no");
    } else {
        return value;
    }
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s: %s cannot be \"%s\"; give %s", plugin->scheme,
                option->key, value, wanted->str);
    return NULL;
}

static bool add_option(BlRequest *request, char *item, GError **error)
{
    const BlPlugin *plugin = request->plugin;
    char *equals = strchr(item, '=');
    if (equals)
        *equals = '\0';
    const BlOption *option = declared(plugin, item);
    if (!option && !plugin->passes_options) {
        g_autoptr(GString) keys = g_string_new(NULL);
        for (option = plugin->options; option && option->key; option++)
            g_string_append_printf(keys, "%s%s", keys->len ? ", " : "", option->key);
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s: there is no option \"%s\"; it takes %s",
                    plugin->scheme, item, keys->len ? keys->str : "none");
        return false;
    }
    if (!equals && (!option || option->kind != BL_OPTION_FLAG)) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s: \"%s\" has no value; write %s=VALUE",
                    plugin->scheme, item, item);
        return false;
    }
    const char *value = equals ? equals + 1 : YES[0];
    if (option && !(value = checked(plugin, option, value, error)))
        return false;
    g_ptr_array_add(request->keys, keep(request, option ? option->key : item));
    g_ptr_array_add(request->values, keep(request, value));
    return true;
}

/* Takes the text up to the next unprotected comma, and moves `cursor` past it. */
static char *next_item(const char **cursor)
{
    GString *item = g_string_new(NULL);
    const char *at = *cursor;
    for (; *at && *at != ','; at++) {
        if (at[0] == '\\' && (at[1] == ',' || at[1] == '\\'))
            at++;
        g_string_append_c(item, *at);
    }
    *cursor = *at ? at + 1 : at;
    return g_string_free(item, false);
}

static void pass_on(G_GNUC_UNUSED GCancellable *users, GCancellable *own)
{
    g_cancellable_cancel(own);
}

BlRequest *bl_request_for_path(const BlPlugin *plugin, const char *path, const BlSourceOptions *options,
                               GCancellable *cancellable)
{
    BlRequest *request = g_new0(BlRequest, 1);
    request->plugin = plugin;
    request->strings = g_string_chunk_new(256);
    request->target = keep(request, path);
    request->keys = g_ptr_array_new();
    request->values = g_ptr_array_new();
    request->cancellable = g_cancellable_new();
    if (cancellable) {
        request->users_cancellable = g_object_ref(cancellable);
        request->following =
            g_cancellable_connect(cancellable, G_CALLBACK(pass_on), request->cancellable, NULL);
    }
    request->options = (BlSourceOptions){.format = keep(request, options->format),
                                         .rate_hz = options->rate_hz,
                                         .scale_v = options->scale_v,
                                         .channel = keep(request, options->channel),
                                         .chroma_channel = keep(request, options->chroma_channel),
                                         .hsync = keep(request, options->hsync),
                                         .vsync = keep(request, options->vsync),
                                         .clock = keep(request, options->clock)};
    return request;
}

BlRequest *bl_request_parse(const BlPlugin *plugin, const char *text, const BlSourceOptions *options,
                            GCancellable *cancellable, GError **error)
{
    g_autofree char *given = next_item(&text);
    const char *target = !*given && plugin->target.fallback ? plugin->target.fallback : given;
    if (!(target = checked(plugin, &plugin->target, target, error)))
        return NULL;
    g_autoptr(BlRequest) request = bl_request_for_path(plugin, target, options, cancellable);
    while (*text) {
        g_autofree char *item = next_item(&text);
        if (*item && !add_option(request, item, error))
            return NULL;
    }
    return g_steal_pointer(&request);
}

void bl_request_free(BlRequest *request)
{
    if (!request)
        return;
    g_string_chunk_free(request->strings);
    g_ptr_array_unref(request->keys);
    g_ptr_array_unref(request->values);
    g_cancellable_disconnect(request->users_cancellable, request->following);
    g_clear_object(&request->users_cancellable);
    g_object_unref(request->cancellable);
    g_free(request);
}

char *bl_address_escape(const char *text)
{
    GString *escaped = g_string_new(text);
    g_string_replace(escaped, "\\", "\\\\", 0);
    g_string_replace(escaped, ",", "\\,", 0);
    return g_string_free(escaped, false);
}

size_t bl_address_scheme_length(const char *address)
{
    const size_t length = strspn(address, "abcdefghijklmnopqrstuvwxyz0123456789_-");
    return length < 2 || address[length] != ':' || g_file_test(address, G_FILE_TEST_EXISTS) ? 0 : length;
}

char *bl_address_path(const char *address)
{
    if (bl_address_scheme_length(address) == 0)
        return g_strdup(address);
    const char *target = g_str_has_prefix(address, "file:") ? strchr(address, ':') + 1 : NULL;
    return target ? next_item(&target) : NULL;
}

const BlSourceOptions *bl_request_options(const BlRequest *request)
{
    return &request->options;
}

const char *bl_request_target(const BlRequest *request)
{
    return request->target;
}

const char *bl_request_text(const BlRequest *request, const char *key)
{
    for (size_t i = request->keys->len; i-- > 0;)
        if (strcmp(request->keys->pdata[i], key) == 0)
            return request->values->pdata[i];
    const BlOption *option = declared(request->plugin, key);
    return option ? option->fallback : NULL;
}

double bl_request_number(const BlRequest *request, const char *key, double otherwise)
{
    const char *text = bl_request_text(request, key);
    double number;
    return text && bl_parse_number(text, &number) ? number : otherwise;
}

bool bl_request_flag(const BlRequest *request, const char *key)
{
    const char *text = bl_request_text(request, key);
    return text && among(YES, text);
}

const char *bl_request_key(const BlRequest *request, size_t index)
{
    return index < request->keys->len ? request->keys->pdata[index] : NULL;
}

const char *bl_request_format(const BlRequest *request)
{
    return request->options.format;
}

double bl_request_rate_hz(const BlRequest *request)
{
    return request->options.rate_hz;
}

const char *bl_request_channel(const BlRequest *request, size_t index)
{
    const BlSourceOptions *options = &request->options;
    const char *const names[] = {options->channel, options->chroma_channel, options->hsync, options->vsync,
                                 options->clock};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (names[i] && index-- == 0)
            return names[i];
    return NULL;
}

GCancellable *bl_request_cancellable(const BlRequest *request)
{
    return request->cancellable;
}
