#include "application.h"

#include <malloc.h>

#include "config.h"
#include "resources.h"
#include "settings.h"
#include "shortcuts.h"
#include "widgets.h"
#include "window.h"

#define GUI_TYPE_APPLICATION gui_application_get_type()
G_DECLARE_FINAL_TYPE(GuiApplication, gui_application, GUI, APPLICATION, GtkApplication)

struct _GuiApplication {
    GtkApplication parent;
    const GuiArguments *arguments;
    GuiBench *bench;
    GError *limits_error; /* why the remembered limits could not be used */
};

G_DEFINE_TYPE(GuiApplication, gui_application, GTK_TYPE_APPLICATION)

static void on_quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *application)
{
    while (gtk_application_get_windows(application))
        gtk_widget_destroy(gtk_application_get_windows(application)->data);
}

static void on_about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                     void *application)
{
    gtk_show_about_dialog(gtk_application_get_active_window(application), "program-name", "Burstlock",
                          "version", BL_VERSION, "logo-icon-name", "burstlock", "license-type",
                          GTK_LICENSE_GPL_3_0, "comments",
                          "A composite-video test instrument for AD723, AD724 and AD725 boards", NULL);
}

static void on_shortcuts(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                         void *application)
{
    gui_shortcuts_show(gtk_application_get_active_window(application));
}

static void startup(GApplication *application)
{
    static const GActionEntry entries[] = {{.name = "quit", .activate = on_quit},
                                           {.name = "shortcuts", .activate = on_shortcuts},
                                           {.name = "about", .activate = on_about}};
    G_APPLICATION_CLASS(gui_application_parent_class)->startup(application);
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries), application);
    gui_shortcuts_install(GTK_APPLICATION(application));
    gtk_window_set_default_icon_name("burstlock");

    /* The displays are dark, and style.css is written over this theme. */
    g_object_set(gtk_settings_get_default(), "gtk-theme-name", "Adwaita", "gtk-application-prefer-dark-theme",
                 TRUE, NULL);
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, GUI_RESOURCE("style.css"));
    gtk_style_context_add_provider_for_screen(gdk_screen_get_default(), GTK_STYLE_PROVIDER(style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void activate(GApplication *application)
{
    GuiApplication *self = GUI_APPLICATION(application);
    const GuiArguments *arguments = self->arguments;
    GuiWindow *window =
        gui_window_new(GTK_APPLICATION(self), self->bench, (const char *const *)arguments->labels);
    if (arguments->screen)
        g_action_group_change_action_state(G_ACTION_GROUP(window), "screen",
                                           g_variant_new_string(arguments->screen));
    if (arguments->source)
        gui_bench_open(self->bench, arguments->source);
    gtk_window_present(GTK_WINDOW(window));
    if (self->limits_error)
        gui_show_error(GTK_WIDGET(window), "The limits last used cannot be read", self->limits_error);
}

static void finalize(GObject *object)
{
    GuiApplication *self = GUI_APPLICATION(object);
    g_object_unref(self->bench);
    g_clear_error(&self->limits_error);
    G_OBJECT_CLASS(gui_application_parent_class)->finalize(object);
}

static void gui_application_class_init(GuiApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_APPLICATION_CLASS(class)->startup = startup;
    G_APPLICATION_CLASS(class)->activate = activate;
    gui_register_resource();
#ifdef __GLIBC__
    /* Frames of some megabytes come and go thirty times a second: keep their pages. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

static void gui_application_init(GuiApplication *self)
{
    self->bench = gui_bench_new();
}

/* A mistake on the command line ends the program; remembered limits that have gone bad do not. */
static bool set_criteria(GuiApplication *self, GError **error)
{
    GuiCriteriaNames names = self->arguments->criteria;
    g_autofree char *remembered = names.limits ? NULL : gui_settings_text("judge", "limits");
    if (!names.limits)
        names.limits = GUI_LIMITS_AUTO;
    if (!gui_bench_set_criteria(self->bench, &names, error))
        return false;
    names.limits = remembered;
    if (remembered && !gui_bench_set_criteria(self->bench, &names, &self->limits_error))
        gui_settings_set_text("judge", "limits", GUI_LIMITS_AUTO);
    return true;
}

GtkApplication *gui_application_new(const GuiArguments *arguments, GError **error)
{
    /* Each run is an instrument of its own, so there is no application id to make it unique. */
    g_autoptr(GuiApplication) self = g_object_new(GUI_TYPE_APPLICATION, "flags", G_APPLICATION_NON_UNIQUE,
                                                  "resource-base-path", GUI_RESOURCES, NULL);
    self->arguments = arguments;
    return set_criteria(self, error) ? GTK_APPLICATION(g_steal_pointer(&self)) : NULL;
}
