#include "desktop.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>

#include "support/run.h"

static GSubprocess *server;
static Scratch *home;

static void end_with_parent(void *data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static void isolate(int scale)
{
    static const char *const fixed[][2] = {
        {"GDK_BACKEND", "x11"},        {"GSETTINGS_BACKEND", "memory"},
        {"GIO_USE_VFS", "local"},      {"GIO_USE_VOLUME_MONITOR", "unix"},
        {"NO_AT_BRIDGE", "1"},         {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"GTK_USE_PORTAL", "0"},       {"GTK_IM_MODULE", "gtk-im-context-simple"},
        {"GDK_GL", "disable"},         {"LC_ALL", "C.UTF-8"},
        {"G_DEBUG", "fatal-warnings"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++)
        g_setenv(fixed[i][0], fixed[i][1], TRUE);
    g_unsetenv("GTK_MODULES");
    g_unsetenv("GTK_THEME");
    g_setenv("GDK_SCALE", scale == 2 ? "2" : "1", TRUE);
    g_setenv("XDG_CONFIG_HOME", home->folder, TRUE);
    g_setenv("XDG_DATA_HOME", home->folder, TRUE);
    g_setenv("XDG_CACHE_HOME", home->folder, TRUE);
}

void desktop_start(int scale)
{
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    home = scratch_new();
    isolate(scale);

    g_autoptr(GError) error = NULL;
    g_autofree char *screen = g_strdup_printf("%dx%dx24", 1366 * scale, 768 * scale);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    /* Without -r, a key held down by a slow test would repeat. */
    server = g_subprocess_launcher_spawn(launcher, &error, "Xvfb", "-displayfd", "1", "-screen", "0", screen,
                                         "-dpi", "96", "-nolisten", "tcp", "-noreset", "-r", NULL);
    if (!server)
        g_error("%s; these tests need the package xvfb", error->message);
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(server));
    g_autofree char *number = g_data_input_stream_read_line(output, NULL, NULL, NULL);
    if (!number)
        g_error("Xvfb ended without opening a display");
    g_autofree char *display = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", display, TRUE);
}

void desktop_stop(void)
{
    g_subprocess_send_signal(server, SIGTERM);
    g_subprocess_wait(server, NULL, NULL);
    g_clear_object(&server);
    g_clear_pointer(&home, scratch_free);
}

const char *desktop_settings_path(void)
{
    return scratch_path(home, "burstlock/gui.ini");
}

void desktop_forget_settings(void)
{
    g_remove(desktop_settings_path());
}
