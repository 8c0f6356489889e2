#include "settings.h"

#include "core/output.h"

#define VERSION 1

static GKeyFile *settings;
static bool from_newer_version;

static char *settings_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "burstlock", "gui.ini", NULL);
}

void gui_settings_load(void)
{
    g_autofree char *path = settings_path();
    settings = g_key_file_new();
    const bool read = g_key_file_load_from_file(settings, path, G_KEY_FILE_NONE, NULL);
    const int version = read ? gui_settings_number("burstlock", "version", 1, G_MAXINT, 0) : 0;
    from_newer_version = version > VERSION;
    if (version != VERSION) {
        g_key_file_unref(settings);
        settings = g_key_file_new();
        gui_settings_set_number("burstlock", "version", VERSION);
    }
}

bool gui_settings_close(GError **error)
{
    g_autoptr(GKeyFile) closing = g_steal_pointer(&settings);
    if (from_newer_version)
        return true;
    g_autofree char *path = settings_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    gsize size;
    g_autofree char *text = g_key_file_to_data(closing, &size, NULL);
    return bl_output_save(path, NULL, text, size, error);
}

char *gui_settings_text(const char *group, const char *key)
{
    return g_key_file_get_string(settings, group, key, NULL);
}

void gui_settings_set_text(const char *group, const char *key, const char *text)
{
    if (g_utf8_validate(text, -1, NULL))
        g_key_file_set_string(settings, group, key, text);
}

int gui_settings_number(const char *group, const char *key, int least, int most, int otherwise)
{
    g_autofree char *text = gui_settings_text(group, key);
    gint64 number;
    return text && g_ascii_string_to_signed(text, 10, least, most, &number, NULL) ? (int)number : otherwise;
}

void gui_settings_set_number(const char *group, const char *key, int number)
{
    g_key_file_set_integer(settings, group, key, number);
}

static void store_state(GAction *action, GParamSpec *property G_GNUC_UNUSED, const char *group)
{
    g_autoptr(GVariant) state = g_action_get_state(action);
    g_autofree char *text = g_variant_print(state, FALSE);
    gui_settings_set_text(group, g_action_get_name(action), text);
}

void gui_settings_bind(const char *group, GAction *action)
{
    g_autofree char *text = gui_settings_text(group, g_action_get_name(action));
    g_autoptr(GVariant) state =
        text ? g_variant_parse(g_action_get_state_type(action), text, NULL, NULL, NULL) : NULL;
    if (state)
        g_action_change_state(action, state);
    g_signal_connect(action, "notify::state", G_CALLBACK(store_state), (void *)group);
}
