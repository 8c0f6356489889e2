#include "address.h"

#include <string.h>

#include "engine/plugins.h"

char *gui_address_scheme(const char *address)
{
    const size_t length = bl_address_scheme_length(address);
    return length > 0 ? g_strndup(address, length) : NULL;
}

BlRequest *gui_address_parse(const char *address, GError **error)
{
    g_autofree char *scheme = gui_address_scheme(address);
    const BlPlugin *plugin = bl_plugin_load(scheme ? scheme : "file", error);
    const BlSourceOptions none = {0};
    if (!plugin)
        return NULL;
    return scheme ? bl_request_parse(plugin, address + strlen(scheme) + 1, &none, NULL, error)
                  : bl_request_for_path(plugin, address, &none, NULL);
}

const char *gui_address_value(const BlRequest *request, const BlPlugin *plugin, const BlOption *option)
{
    if (option == &plugin->target)
        return bl_request_target(request);
    if (option->kind == BL_OPTION_FLAG)
        return bl_request_flag(request, option->key) ? "yes" : "no";
    return bl_request_text(request, option->key);
}

/* Up to the next comma that no backslash protects. */
static size_t item_length(const char *item)
{
    size_t length = 0;
    while (item[length] && item[length] != ',')
        length += item[length] == '\\' && item[length + 1] ? 2 : 1;
    return length;
}

static bool is_default(const BlOption *option, const char *value)
{
    const char *unstated = option->kind == BL_OPTION_FLAG ? "no" : "";
    return !*value || strcmp(value, option->fallback ? option->fallback : unstated) == 0;
}

char *gui_address_with(const char *address, const BlPlugin *plugin, const BlOption *option, const char *value)
{
    g_autofree char *escaped = bl_address_escape(value);
    const char *colon = strchr(address, ':');
    const char *item = colon ? colon + 1 : "";
    size_t length = item_length(item);

    GString *edited = g_string_new(plugin->scheme);
    g_string_append_c(edited, ':');
    if (option == &plugin->target) {
        g_string_append_printf(edited, "%s%s", escaped, item + length);
        return g_string_free(edited, false);
    }
    g_string_append_len(edited, item, length);
    while (item[length]) {
        item += length + 1;
        length = item_length(item);
        g_autofree char *key = g_strndup(item, strcspn(item, "=,"));
        if (length > 0 && g_ascii_strcasecmp(key, option->key) != 0)
            g_string_append_len(edited, item - 1, length + 1);
    }
    if (!is_default(option, value))
        g_string_append_printf(edited, ",%s=%s", option->key, escaped);
    return g_string_free(edited, false);
}
