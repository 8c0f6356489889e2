/* burstlock-gui [SOURCE] */
#include <glib-unix.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

#include "application.h"
#include "config.h"
#include "settings.h"
#include "widgets.h"

#define EXIT_USAGE 2

static gboolean on_signal(void *application)
{
    g_action_group_activate_action(application, "quit", NULL);
    return G_SOURCE_REMOVE;
}

static bool run(const GuiArguments *arguments, GError **error)
{
    g_autoptr(GtkApplication) application = gui_application_new(arguments, error);
    if (!application)
        return false;
    if (!gtk_init_check(NULL, NULL)) {
        g_set_error_literal(
            error, BL_ERROR, BL_ERROR_USAGE,
            "cannot open a display; run it on a desktop, or use burstlock plot, which needs none");
        return false;
    }
    g_unix_signal_add(SIGINT, on_signal, application);
    g_unix_signal_add(SIGTERM, on_signal, application);
    g_application_run(G_APPLICATION(application), 0, NULL);
    return true;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    /* Numbers read and look the same in every locale. */
    setlocale(LC_ALL, "");
    setlocale(LC_NUMERIC, "C");
    gtk_disable_setlocale();
    signal(SIGPIPE, SIG_IGN);
    g_set_prgname("burstlock-gui");
    g_set_application_name("Burstlock");

    g_auto(GuiArguments) arguments = {0};
    g_autoptr(GError) error = NULL;
    const bool parsed = gui_arguments_parse(&arguments, (const char *const *)argv, &error);
    if (parsed && arguments.version)
        return puts("burstlock-gui " BL_VERSION) < 0 ? EXIT_USAGE : 0;
    gui_settings_load();
    if (!parsed || !run(&arguments, &error)) {
        gui_complain(error->message);
        return EXIT_USAGE;
    }
    if (!gui_settings_close(&error))
        gui_complain(error->message);
    return 0;
}
