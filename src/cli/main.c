#include <errno.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "config.h"
#include "src/cli/command_list.h"

#define COMMAND(name) extern const BlCommand bl_command_##name;
BL_COMMAND_LIST
#undef COMMAND
#define COMMAND(name) &bl_command_##name,
const BlCommand *const bl_commands[] = {BL_COMMAND_LIST NULL};

static void print_help(FILE *stream)
{
    fputs("Usage:\n"
          "  burstlock COMMAND [OPTION…] [ARGUMENT…]\n\n"
          "Measures composite video, and judges boards built on the AD723, AD724 and AD725.\n\n"
          "Commands:\n",
          stream);
    for (const BlCommand *const *command = bl_commands; *command; command++)
        fprintf(stream, "  %-11s%s\n", (*command)->name, (*command)->summary);
    fputs("  help       Show a command's options and examples\n\n"
          "Options:\n"
          "  -h, --help     Show this help\n"
          "  --version      Show the version\n\n"
          "A SOURCE is a capture file, - for standard input, or an address such as sim:ad725 or\n"
          "scpi:192.168.1.50. `burstlock devices` lists the kinds of address.\n\n"
          "Examples:\n"
          "  burstlock measure sim:ad725 --limits ad725\n"
          "  burstlock measure scope.csv --limits ad724 --output board.html\n"
          "  burstlock measure capture.raw --format s8 --rate 100M --scale 8m --json\n"
          "  burstlock plot vectorscope scope.csv -o vectors.png\n"
          "  burstlock help measure\n\n"
          "Exit status: 0 measured or passed; 1 failed its limits; 2 bad usage, input or output;\n"
          "3 no video in the input.\n",
          stream);
}

static BlExit run_command(int argc, char **argv, GError **error)
{
    for (const BlCommand *const *command = bl_commands; *command; command++)
        if (strcmp((*command)->name, argv[0]) == 0)
            return (*command)->run(argc, argv, error);

    g_autoptr(GString) remedy = g_string_new(NULL);
    if (strchr(argv[0], ':') || g_file_test(argv[0], G_FILE_TEST_IS_REGULAR))
        g_string_printf(remedy, "to measure it, run burstlock measure %s", argv[0]);
    else
        for (const BlCommand *const *command = bl_commands; *command; command++)
            g_string_append_printf(remedy, "%s%s", remedy->len ? ", " : "start with one of ",
                                   (*command)->name);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "\"%s\" is not a command; %s (see burstlock --help)",
                argv[0], remedy->str);
    return BL_EXIT_USAGE;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static BlExit run(int argc, char **argv, GError **error)
{
    if (argc < 2) {
        print_help(stderr);
        return BL_EXIT_USAGE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("burstlock " BL_VERSION);
        return BL_EXIT_OK;
    }
    if (!asks_for_help(argv[1]))
        return run_command(argc - 1, argv + 1, error);
    if (argc == 2 || asks_for_help(argv[2])) {
        print_help(stdout);
        return BL_EXIT_OK;
    }
    char option[] = "--help";
    return run_command(2, (char *[]){argv[2], option, NULL}, error);
}

/* As after `burstlock ... | head`: the reader has all that it wanted, so nothing is wrong. */
static bool reader_has_left(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) == 1 && (output.revents & POLLERR);
}

static BlExit report_error(const GError *error)
{
    if (g_error_matches(error, BL_ERROR, BL_ERROR_OUTPUT) && strstr(error->message, g_strerror(EPIPE)) &&
        reader_has_left())
        return BL_EXIT_OK;
    if (g_error_matches(error, BL_ERROR, BL_ERROR_CANCELLED) ||
        g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        bl_cli_complain("interrupted");
        return BL_EXIT_INTERRUPTED;
    }
    bl_cli_complain(error->message);
    return g_error_matches(error, BL_ERROR, BL_ERROR_NO_VIDEO) ? BL_EXIT_NO_VIDEO : BL_EXIT_USAGE;
}

int main(int argc, char **argv)
{
    /* The user's locale is left out on purpose: text is UTF-8 and numbers have a point, everywhere. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* A failed write must come back as an error, so that temporary files are removed. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    g_autoptr(GError) error = NULL;
    const BlExit status = run(argc, argv, &error);
    bl_cli_progress_done();
    const int code = fflush(stdout) != 0 ? errno : ferror(stdout) ? EIO : 0;
    if (code && !error && !reader_has_left())
        g_set_error(&error, BL_ERROR, BL_ERROR_OUTPUT,
                    "cannot write standard output: %s; make room, or send it somewhere else",
                    g_strerror(code));
    return (int)(error ? report_error(error) : status);
}
