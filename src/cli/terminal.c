/* What is said to a person rather than to a script: colour, progress and complaints. */
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/cli.h"
#include "core/number.h"
#include "core/text.h"

#define PROGRESS_AFTER_US 500000
#define PROGRESS_EVERY_US 100000
#define DEFAULT_WIDTH 100
#define CLEAR_LINE "\r\033[K"

static gint64 next_progress_us;
static bool progress_shown;

static bool is_terminal(int fd)
{
    return isatty(fd) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool bl_cli_terminal(void)
{
    return is_terminal(STDOUT_FILENO);
}

bool bl_cli_colour(void)
{
    const char *refused = g_getenv("NO_COLOR");
    return bl_cli_terminal() && !(refused && *refused);
}

int bl_cli_width(void)
{
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : DEFAULT_WIDTH;
}

void bl_cli_progress(const char *doing, uint64_t done, uint64_t total)
{
    const gint64 now_us = g_get_monotonic_time();
    if (next_progress_us == 0)
        next_progress_us = now_us + PROGRESS_AFTER_US;
    if (now_us < next_progress_us)
        return;
    next_progress_us = now_us + PROGRESS_EVERY_US;
    if (!is_terminal(STDERR_FILENO))
        return;
    g_autofree char *amount =
        total ? g_strdup_printf("%.0f %%", MIN(100.0 * done / total, 100)) : bl_format_si((double)done, "S");
    fprintf(stderr, CLEAR_LINE "%s: %s", doing, amount);
    progress_shown = true;
}

void bl_cli_progress_done(void)
{
    if (progress_shown)
        fputs(CLEAR_LINE, stderr);
    progress_shown = false;
    next_progress_us = 0;
}

void bl_cli_complain(const char *message)
{
    bl_cli_progress_done();
    g_auto(GStrv) lines = g_strsplit(message, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *safe = bl_printable(*line);
        fprintf(stderr, "%s%s\n", line == lines ? "burstlock: " : "", safe);
    }
}
