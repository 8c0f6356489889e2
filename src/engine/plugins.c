#include "engine/plugins.h"

#include <dlfcn.h>
#include <gmodule.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"

#define SUFFIX ".so"

/* The folder of the program or library that holds this code, so that a tree works wherever it lies. */
static char *own_folder(void)
{
    static const char anchor = 0;
    Dl_info self;
    const bool in_library =
        dladdr(&anchor, &self) && self.dli_fname && strstr(self.dli_fname, "libburstlock");
    char *path = realpath(in_library ? self.dli_fname : "/proc/self/exe", NULL);
    char *folder = g_path_get_dirname(path ? path : BL_PLUGIN_DIR);
    free(path);
    return folder;
}

static GStrv search_path(void)
{
    g_autoptr(GStrvBuilder) folders = g_strv_builder_new();
    const char *extra = g_getenv("BURSTLOCK_PLUGIN_PATH");
    g_auto(GStrv) extras = g_strsplit(extra ? extra : "", G_SEARCHPATH_SEPARATOR_S, -1);
    for (char **folder = extras; *folder; folder++)
        if (**folder)
            g_strv_builder_add(folders, *folder);

    /* The build tree; beside the installed library; from the installed program. */
    static const char *const NEARBY[] = {"plugins", BL_PLUGIN_DIR_FROM_LIB, BL_PLUGIN_DIR_FROM_BIN};
    g_autofree char *own = own_folder();
    for (size_t i = 0; i < G_N_ELEMENTS(NEARBY); i++) {
        g_autofree char *folder = g_build_filename(own, NEARBY[i], NULL);
        g_strv_builder_add(folders, folder);
    }
    g_strv_builder_add(folders, BL_PLUGIN_DIR);
    return g_strv_builder_end(folders);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv bl_plugin_schemes(void)
{
    GPtrArray *schemes = g_ptr_array_new();
    g_auto(GStrv) folders = search_path();
    for (char **folder = folders; *folder; folder++) {
        g_autoptr(GDir) dir = g_dir_open(*folder, 0, NULL);
        for (const char *name; dir && (name = g_dir_read_name(dir));) {
            if (!g_str_has_suffix(name, SUFFIX))
                continue;
            g_autofree char *scheme = g_strndup(name, strlen(name) - strlen(SUFFIX));
            if (!g_ptr_array_find_with_equal_func(schemes, scheme, g_str_equal, NULL))
                g_ptr_array_add(schemes, g_steal_pointer(&scheme));
        }
    }
    g_ptr_array_sort(schemes, by_name);
    g_ptr_array_add(schemes, NULL);
    return (GStrv)g_ptr_array_free(schemes, false);
}

static const BlPlugin *load_file(const char *path, GError **error)
{
    GModule *module = g_module_open(path, G_MODULE_BIND_LOCAL);
    if (!module) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "a plugin will not load: %s; install what it needs",
                    g_module_error());
        return NULL;
    }
    gpointer symbol = NULL;
    const BlPlugin *plugin = g_module_symbol(module, "bl_plugin", &symbol) ? symbol : NULL;
    if (!plugin || plugin->abi != BL_PLUGIN_ABI) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "%s is not a plugin of interface version %d; rebuild it against this Burstlock", path,
                    BL_PLUGIN_ABI);
        g_module_close(module);
        return NULL;
    }
    g_module_make_resident(module);
    return plugin;
}

const BlPlugin *bl_plugin_load(const char *scheme, GError **error)
{
    g_auto(GStrv) folders = search_path();
    for (char **folder = folders; *folder; folder++) {
        g_autofree char *path = g_strconcat(*folder, G_DIR_SEPARATOR_S, scheme, SUFFIX, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return load_file(path, error);
    }
    g_auto(GStrv) schemes = bl_plugin_schemes();
    g_autofree char *known = g_strjoinv(", ", schemes);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "there is no plugin \"%s\" (found: %s); check the spelling, or add its folder to "
                "BURSTLOCK_PLUGIN_PATH",
                scheme, *known ? known : "none");
    return NULL;
}
