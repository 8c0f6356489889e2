/* Option parsing, and the options that every source takes. */
#include <math.h>
#include <string.h>

#include "cli/cli.h"
#include "core/number.h"

typedef struct {
    const char *name;
    char letter;       /* of its short form, or 0 */
    const char **text; /* one of these two is set */
    double *number;
    BlCliRange range;
} Setting;

/* A process parses one command line, and GOption gives a callback no data of its own. */
static Setting settings[48];
static size_t setting_count;
static const BlCommand *current;

static bool in_range(double value, BlCliRange range)
{
    switch (range) {
    case BL_CLI_NOT_ZERO:
        return value != 0;
    case BL_CLI_NOT_NEGATIVE:
        return value >= 0;
    case BL_CLI_POSITIVE:
        return value > 0;
    case BL_CLI_COUNT:
        return value >= 1 && value <= 1e15 && value == floor(value);
    default:
        return true;
    }
}

static gboolean take_value(const char *option, const char *text, void *data, GError **error)
{
    static const char *const WANTED[] = {"a number, such as 2.5 or 40M", "a number other than 0, such as 4m",
                                         "a number from 0 up, such as 1.5",
                                         "a number above 0, such as 2.5 or 40M", "a whole number from 1"};
    (void)data;
    const Setting *setting = settings;
    while (option[1] == '-' ? strcmp(setting->name, option + 2) != 0 : setting->letter != option[1])
        setting++;
    if (setting->text) {
        *setting->text = g_intern_string(text);
        return true;
    }
    if (bl_parse_number(text, setting->number) && in_range(*setting->number, setting->range))
        return true;
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s cannot be \"%s\"; give %s", option, text,
                WANTED[setting->range]);
    return false;
}

static void add_setting(GOptionContext *context, Setting setting, const char *placeholder, const char *help)
{
    g_assert(setting_count < G_N_ELEMENTS(settings));
    settings[setting_count++] = setting;
    const GOptionEntry entries[] = {{setting.name, setting.letter, G_OPTION_FLAG_FILENAME,
                                     G_OPTION_ARG_CALLBACK, take_value, help, placeholder},
                                    G_OPTION_ENTRY_NULL};
    g_option_context_add_main_entries(context, entries, NULL);
}

void bl_cli_add_text(GOptionContext *context, const char *name, const char *placeholder, const char *help,
                     const char **value)
{
    add_setting(context, (Setting){.name = name, .text = value}, placeholder, help);
}

void bl_cli_add_output(GOptionContext *context, const char *help, const char **path)
{
    add_setting(context, (Setting){.name = "output", .letter = 'o', .text = path}, "FILE", help);
}

void bl_cli_add_number(GOptionContext *context, const char *name, const char *placeholder, const char *help,
                       BlCliRange range, double *value)
{
    add_setting(context, (Setting){.name = name, .number = value, .range = range}, placeholder, help);
}

void bl_cli_add_options(GOptionContext *context, const GOptionEntry *entries)
{
    for (; entries && entries->long_name; entries++) {
        GOptionEntry entry[] = {*entries, G_OPTION_ENTRY_NULL};
        /* GOption leaves only file names unconverted. */
        if (entry->arg == G_OPTION_ARG_STRING)
            entry->arg = G_OPTION_ARG_FILENAME;
        else if (entry->arg == G_OPTION_ARG_STRING_ARRAY)
            entry->arg = G_OPTION_ARG_FILENAME_ARRAY;
        g_option_context_add_main_entries(context, entry, NULL);
    }
}

static char *describe_examples(const char *examples)
{
    GString *text = g_string_new("Examples:\n");
    g_auto(GStrv) lines = g_strsplit(examples, "\n", -1);
    for (char **line = lines; *line; line++)
        if (**line && strcmp(*line, "Examples:") != 0)
            g_string_append_printf(text, "%s%s\n", **line == ' ' ? "" : "  ", *line);
    return g_string_free(text, false);
}

GOptionContext *bl_cli_context(const BlCommand *command, const GOptionEntry *entries)
{
    current = command;
    g_autofree char *name = g_strconcat("burstlock ", command->name, NULL);
    g_set_prgname(name);
    GOptionContext *context = g_option_context_new(command->arguments);
    g_option_context_set_summary(context, command->summary);
    if (command->examples) {
        g_autofree char *examples = describe_examples(command->examples);
        g_option_context_set_description(context, examples);
    }
    bl_cli_add_options(context, entries);
    return context;
}

void bl_cli_add_source_options(GOptionContext *context, BlSourceOptions *options)
{
    bl_cli_add_text(context, "format", "F", "Headerless samples are s8, u8, s16, u16 or f32 (little-endian)",
                    &options->format);
    bl_cli_add_number(context, "rate", "HZ", "Sample rate, as 40M or 40e6; overrides the file's",
                      BL_CLI_POSITIVE, &options->rate_hz);
    bl_cli_add_number(context, "scale", "V", "Volts per stored unit (per count, for integers)",
                      BL_CLI_NOT_ZERO, &options->scale_v);
    bl_cli_add_text(context, "channel", "NAME", "The composite or luma channel: its name, or number from 1",
                    &options->channel);
    bl_cli_add_text(context, "chroma-channel", "NAME", "The C of an S-video pair", &options->chroma_channel);
    bl_cli_add_text(context, "hsync", "NAME", "Logic channel of line sync, or of composite sync if alone",
                    &options->hsync);
    bl_cli_add_text(context, "vsync", "NAME", "Logic channel of vertical sync", &options->vsync);
    bl_cli_add_text(context, "clock", "NAME", "Logic channel of the FIN or 4FSC clock", &options->clock);
}

/* GOption keeps "--" when what follows it looks like an option. */
static void drop_separator(int *argc, char **argv)
{
    for (int i = 1; i < *argc; i++) {
        if (strcmp(argv[i], "--") == 0) {
            memmove(&argv[i], &argv[i + 1], (*argc - i - 1) * sizeof *argv);
            argv[--*argc] = NULL;
            return;
        }
    }
}

bool bl_cli_parse(GOptionContext *context, int *argc, char ***argv, int least, int most, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    g_autofree char *cause = NULL;
    if (!g_option_context_parse(context, argc, argv, &refusal)) {
        if (refusal->domain == BL_ERROR) {
            g_propagate_error(error, g_steal_pointer(&refusal));
            return false;
        }
        cause = g_strdup(refusal->message);
        cause[0] = g_ascii_tolower(cause[0]);
    } else {
        drop_separator(argc, *argv);
        if (*argc - 1 < least)
            cause = g_strdup_printf("%s needs %s", current->name, current->arguments);
        else if (*argc - 1 > most)
            cause = g_strdup_printf("\"%s\" is one argument too many", (*argv)[most + 1]);
    }
    if (cause)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "%s; see burstlock %s --help", cause, current->name);
    return !cause;
}
