#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "engine/plugins.h"
#include "report/table.h"

#define HELP_INDENT 22

extern const BlCommand bl_command_devices;

typedef struct {
    BlPage instruments, plugins;
    size_t found;
} Listing;

static void put_device(const char *name, const char *address, const char *problem, void *data)
{
    Listing *listing = data;
    const BlPage *page = &listing->instruments;
    listing->found++;
    bl_page_wrap(page, 2, BL_TONE_STRONG, name);
    g_autofree char *state = problem ? g_strdup_printf("Will not work: %s.", problem) : g_strdup("Ready.");
    bl_page_wrap(page, 4, problem ? BL_TONE_BAD : BL_TONE_GOOD, state);
    if (address)
        bl_page_wrap(page, 4, BL_TONE_PLAIN, address);
}

static void put_option(const BlPage *page, const char *form, const BlOption *option)
{
    g_autoptr(GString) help = g_string_new(option->help ? option->help : option->label);
    if (option->choices && *option->choices) {
        g_autofree char *choices = g_strjoinv(", ", (char **)option->choices);
        g_string_append_printf(help, ". %s %s", option->kind == BL_OPTION_CHOICE ? "One of" : "Such as",
                               choices);
    }
    if (option->fallback)
        g_string_append_printf(help, ". Default: %s", option->fallback);
    g_string_append(page->out, "  ");
    bl_page_put(page, BL_TONE_PLAIN, form);
    g_string_append_c(page->out, ' ');
    bl_page_wrap(page, HELP_INDENT, BL_TONE_QUIET, help->str);
}

static void put_plugin(const BlPage *page, const BlPlugin *plugin)
{
    static const char *const VALUES[] = {[BL_OPTION_TEXT] = "=TEXT",
                                         [BL_OPTION_NUMBER] = "=NUMBER",
                                         [BL_OPTION_FLAG] = "=yes|no",
                                         [BL_OPTION_CHOICE] = "=CHOICE",
                                         [BL_OPTION_FILE] = "=FILE"};
    const bool has_options = plugin->passes_options || (plugin->options && plugin->options->key);
    g_autofree char *form = g_strconcat(plugin->scheme, ":", plugin->target.key ? plugin->target.key : "",
                                        has_options ? "[,KEY=VALUE]..." : "", NULL);
    bl_page_heading(page, form);
    if (plugin->summary)
        bl_page_wrap(page, 2, BL_TONE_PLAIN, plugin->summary);
    if (plugin->target.key)
        put_option(page, plugin->target.key, &plugin->target);
    for (const BlOption *option = plugin->options; option && option->key; option++) {
        g_autofree char *item = g_strconcat(
            option->key, (size_t)option->kind < G_N_ELEMENTS(VALUES) ? VALUES[option->kind] : "", NULL);
        put_option(page, item, option);
    }
    if (plugin->passes_options)
        bl_page_wrap(page, 2, BL_TONE_PLAIN, "Any other option is passed on to the driver");
}

/* A plugin that cannot work is news for the listing, not a failure of it. */
static void list_plugin(Listing *listing, const char *scheme)
{
    g_autoptr(GError) error = NULL;
    const BlPlugin *plugin = bl_plugin_load(scheme, &error);
    g_autofree char *title = g_strconcat(scheme, ":", NULL);
    if (plugin)
        put_plugin(&listing->plugins, plugin);
    else
        bl_page_heading(&listing->plugins, title);
    if (plugin && plugin->list_devices)
        plugin->list_devices(put_device, listing, &error);
    if (error)
        put_device(title, NULL, error->message, listing);
    if (!plugin)
        bl_page_wrap(&listing->plugins, 2, BL_TONE_BAD, "Not available: see under Instruments");
}

static BlExit run(int argc, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_devices, NULL);
    if (!bl_cli_parse(context, &argc, &argv, 0, 1, error))
        return BL_EXIT_USAGE;
    g_auto(GStrv) schemes = bl_plugin_schemes();
    g_autofree char *only = argc > 1 ? g_strndup(argv[1], strcspn(argv[1], ":")) : NULL;
    if (only && !g_strv_contains((const char *const *)schemes, only)) {
        g_autofree char *known = g_strjoinv(", ", schemes);
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "there is no plugin \"%s\"; choose from %s", only,
                    known);
        return BL_EXIT_USAGE;
    }
    g_autoptr(GString) plugins = g_string_new(NULL);
    g_autoptr(GString) instruments = g_string_new(NULL);
    Listing listing = {.plugins = {plugins, bl_cli_colour(), bl_cli_width()},
                       .instruments = {instruments, bl_cli_colour(), bl_cli_width()}};
    bl_page_heading(&listing.instruments, "Instruments");
    for (char **scheme = schemes; *scheme; scheme++)
        if (!only || g_str_equal(*scheme, only))
            list_plugin(&listing, *scheme);
    if (listing.found == 0)
        bl_page_wrap(&listing.instruments, 2, BL_TONE_PLAIN,
                     "None found on USB. The network is never searched: name a scope there as scpi:HOST.");
    /* The instruments come last, where they stay on the screen. */
    fputs(g_strchug(plugins->str), stdout);
    if (!only || listing.found > 0)
        fputs(instruments->str, stdout);
    return BL_EXIT_OK;
}

const BlCommand bl_command_devices = {
    .name = "devices",
    .arguments = "[PLUGIN]",
    .summary = "List the kinds of source, their options, and the instruments on USB",
    .examples = "burstlock devices\n"
                "burstlock devices sim",
    .run = run,
};
