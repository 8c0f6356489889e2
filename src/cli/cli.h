/* What the commands share. Each command is one file, cmd_NAME.c, that defines bl_command_NAME. */
#pragma once

#include "engine/reader.h"

typedef enum {
    BL_EXIT_OK = 0,
    BL_EXIT_FAILED = 1, /* a limit was broken, or a fault was found */
    BL_EXIT_USAGE = 2,  /* bad usage, unreadable input or unwritable output */
    BL_EXIT_NO_VIDEO = 3,
    BL_EXIT_INTERRUPTED = 130,
} BlExit;

typedef struct {
    const char *name;
    const char *arguments; /* "SOURCE" */
    const char *summary;   /* one line */
    const char *examples;  /* shown under the options */
    /* argv[0] is the command's name. A command that sets `error` has its status chosen from it. */
    BlExit (*run)(int argc, char **argv, GError **error);
} BlCommand;

/* Ends in NULL. */
extern const BlCommand *const bl_commands[];

/* A context with the command's help and its own options, which may be NULL. */
GOptionContext *bl_cli_context(const BlCommand *command, const GOptionEntry *entries);
/* Adds more options. Strings arrive as the bytes that were typed, whatever the locale. */
void bl_cli_add_options(GOptionContext *context, const GOptionEntry *entries);
/* Adds --NAME, a string that lasts as long as the process. `value` keeps what it holds unless it is given. */
void bl_cli_add_text(GOptionContext *context, const char *name, const char *placeholder, const char *help,
                     const char **value);
/* The same for -o, --output FILE. */
void bl_cli_add_output(GOptionContext *context, const char *help, const char **path);

typedef enum { BL_CLI_ANY, BL_CLI_NOT_ZERO, BL_CLI_NOT_NEGATIVE, BL_CLI_POSITIVE, BL_CLI_COUNT } BlCliRange;

/* The same for a finite number, which may have an SI prefix. A count is a whole number from 1. */
void bl_cli_add_number(GOptionContext *context, const char *name, const char *placeholder, const char *help,
                       BlCliRange range, double *value);
/* Adds --format, --rate, --scale and the channel options; parsing fills `options`, whose strings last
 * as long as the process. */
void bl_cli_add_source_options(GOptionContext *context, BlSourceOptions *options);
/* Parses, and checks that between `least` and `most` arguments are left, from argv[1] on. */
bool bl_cli_parse(GOptionContext *context, int *argc, char ***argv, int least, int most, GError **error);

/* Triggered by Ctrl-C, SIGTERM or SIGHUP, once it has been asked for. A second Ctrl-C ends the process. */
GCancellable *bl_cli_cancellable(void);

/* Shows progress on standard error, if that is a terminal and the job is slow. `total` is 0 when
 * unknown. */
void bl_cli_progress(const char *doing, uint64_t done, uint64_t total);
void bl_cli_progress_done(void);

/* Whether standard output is a terminal that can move its cursor, and whether it wants colour. */
bool bl_cli_terminal(void);
bool bl_cli_colour(void);
/* The columns that text on standard output should fit. */
int bl_cli_width(void);
/* Writes "burstlock: MESSAGE" to standard error, made safe for a terminal. */
void bl_cli_complain(const char *message);
