#include "arguments.h"

#include "report/trace.h"
#include "screens.h"

static const char description[] = "SOURCE is a capture file, - for standard input, or a plugin address.\n"
                                  "\n"
                                  "Examples:\n"
                                  "  burstlock-gui\n"
                                  "  burstlock-gui sim:ad725,standard=pal\n"
                                  "  burstlock-gui board.csv --limits ad724 --calibration scope.cal\n"
                                  "  burstlock-gui capture.raw --format u8 --rate 40M --screen vectorscope\n";

/* Values are taken as the bytes that were typed, whatever the locale. */
static GOptionEntry text_entry(const char *name, const char *placeholder, const char *help, char **value)
{
    return (GOptionEntry){name, 0, 0, G_OPTION_ARG_FILENAME, value, help, placeholder};
}

static GOptionContext *new_context(GuiArguments *arguments, gboolean *version)
{
    static const char *const placeholders[GUI_OPTION_COUNT] = {"F",    "HZ",   "V",    "NAME",
                                                               "NAME", "NAME", "NAME", "NAME"};
    GOptionContext *context = g_option_context_new("[SOURCE]");
    g_option_context_set_summary(context,
                                 "A waveform monitor, vectorscope and measuring set for composite video.");
    g_option_context_set_description(context, description);
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++) {
        const BlOption *option = &gui_source_options[id];
        const GOptionEntry entry[] = {
            text_entry(option->key, placeholders[id], option->help, &arguments->source_options[id]), {0}};
        g_option_context_add_main_entries(context, entry, NULL);
    }
    const GOptionEntry entries[] = {
        text_entry("lines", "LIST", "Measure test signals on these frame lines only", &arguments->lines),
        text_entry("limits", "NAME-OR-FILE", "Judge against built-in limits or a file; also auto or none",
                   &arguments->limits),
        text_entry("calibration", "FILE", "Correct the digitiser's errors", &arguments->calibration),
        text_entry("gain-accuracy", "PERCENT", "The digitiser's stated gain accuracy",
                   &arguments->gain_accuracy),
        text_entry("timebase-accuracy", "PPM", "The digitiser's stated timebase accuracy",
                   &arguments->timebase_accuracy),
        text_entry("reference", "REPORT.json", "Show each value against a stored report",
                   &arguments->reference),
        {"label", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments->labels,
         "Record this in saved reports; repeatable", "KEY=VALUE"},
        text_entry("screen", "NAME", "Start on this screen: overview, results, or a view of burstlock plot",
                   &arguments->screen),
        {"version", 0, 0, G_OPTION_ARG_NONE, version, "Print the version", NULL},
        {0},
    };
    g_option_context_add_main_entries(context, entries, NULL);
    return context;
}

static bool check_screen(const char *name, GError **error)
{
    if (!name || gui_screen_index(name) >= 0)
        return true;
    g_autoptr(GString) names = g_string_new(NULL);
    for (int i = 0; i < GUI_SCREEN_COUNT; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "", gui_screen(i).name);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "there is no screen \"%s\"; choose from %s", name,
                names->str);
    return false;
}

static bool take_source(GuiArguments *arguments, char *const *words, GError **error)
{
    BlSourceOptions options = {0};
    if (g_strcmp0(words[0], "--") == 0)
        words++;
    if (words[0] && words[1]) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "\"%s\" is one source too many; give one to each window",
                    words[1]);
        return false;
    }
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++) {
        if (!words[0] && arguments->source_options[id]) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "--%s describes a source; name one as well",
                        gui_source_options[id].key);
            return false;
        }
        if (!gui_source_option_set(&options, id, arguments->source_options[id], error))
            return false;
    }
    arguments->source = words[0] ? gui_source_new(words[0], &options) : NULL;
    return true;
}

bool gui_arguments_parse(GuiArguments *arguments, const char *const *argv, GError **error)
{
    gboolean version = FALSE;
    g_autoptr(GOptionContext) context = new_context(arguments, &version);
    g_auto(GStrv) words = g_strdupv((char **)argv);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(context, &words, &cause)) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s; --help lists the options", cause->message);
        return false;
    }
    arguments->version = version;
    arguments->criteria = (GuiCriteriaNames){.limits = arguments->limits,
                                             .calibration = arguments->calibration,
                                             .reference = arguments->reference,
                                             .lines = arguments->lines};
    return gui_criteria_set_accuracy(&arguments->criteria, arguments->gain_accuracy,
                                     arguments->timebase_accuracy, error) &&
           bl_labels_check((const char *const *)arguments->labels, error) &&
           check_screen(arguments->screen, error) && take_source(arguments, words + 1, error);
}

void gui_arguments_clear(GuiArguments *arguments)
{
    char *const texts[] = {arguments->screen,   arguments->limits,        arguments->calibration,
                           arguments->lines,    arguments->gain_accuracy, arguments->timebase_accuracy,
                           arguments->reference};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    for (GuiOptionId id = 0; id < GUI_OPTION_COUNT; id++)
        g_free(arguments->source_options[id]);
    g_strfreev(arguments->labels);
    g_clear_pointer(&arguments->source, gui_source_unref);
    *arguments = (GuiArguments){0};
}
