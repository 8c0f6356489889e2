#include <stdio.h>

#include "cli/cli.h"
#include "core/text.h"
#include "judge/limit_file.h"

extern const BlCommand bl_command_limits;

static bool describe(const char *name_or_path, GError **error)
{
    g_autoptr(BlLimits) limits = bl_limits_load(name_or_path, error);
    if (!limits)
        return false;
    g_autofree char *name = bl_printable(bl_limits_name(limits));
    g_autofree char *title = bl_printable(bl_limits_title(limits));
    printf("%-10s %s\n", name, title);
    return true;
}

static BlExit run(int argc, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_limits, NULL);
    if (!bl_cli_parse(context, &argc, &argv, 0, 1, error))
        return BL_EXIT_USAGE;
    if (argc == 1) {
        for (const char *const *name = bl_limits_builtin_names(); *name; name++)
            if (!describe(*name, error))
                return BL_EXIT_USAGE;
        return BL_EXIT_OK;
    }
    const char *text = bl_limits_builtin_text(argv[1]);
    if (!text)
        return describe(argv[1], error) ? BL_EXIT_OK : BL_EXIT_USAGE;
    fputs(text, stdout);
    return BL_EXIT_OK;
}

const BlCommand bl_command_limits = {
    .name = "limits",
    .arguments = "[NAME-OR-FILE]",
    .summary = "List the built-in limits, print one, or check your own file",
    .examples = "burstlock limits\n"
                "burstlock limits ad725 > mine.limits\n"
                "burstlock limits mine.limits",
    .run = run,
};
