#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "src/cli/command_list.h"

#define COMMAND(name) extern const BlCommand bl_command_##name;
BL_COMMAND_LIST
#undef COMMAND
#define COMMAND(name) &bl_command_##name,
const BlCommand *const bl_commands[] = {BL_COMMAND_LIST NULL};

int main(int argc, char **argv)
{
    for (const BlCommand *const *command = bl_commands; argc > 1 && *command; command++) {
        if (strcmp((*command)->name, argv[1]) != 0)
            continue;
        g_autoptr(GError) error = NULL;
        const BlExit status = (*command)->run(argc - 1, argv + 1, &error);
        if (!error)
            return status;
        fprintf(stderr, "burstlock: %s\n", error->message);
        return g_error_matches(error, BL_ERROR, BL_ERROR_NO_VIDEO) ? BL_EXIT_NO_VIDEO : BL_EXIT_USAGE;
    }
    return BL_EXIT_USAGE;
}
