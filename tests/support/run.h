/* Runs the built program as a user would, in a folder of its own. Whatever goes wrong fails the test. */
#pragma once

#include <gio/gio.h>
#include <json-glib/json-glib.h>

/* A new empty folder, removed with all in it when the variable goes out of scope:
 * `g_autoptr(Scratch) scratch = scratch_new();` */
typedef struct {
    char *folder;
    GPtrArray *strings;
} Scratch;

Scratch *scratch_new(void);
void scratch_free(Scratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scratch, scratch_free)

/* What these return lasts as long as the folder. A size of -1 means a string. */
const char *scratch_path(Scratch *scratch, const char *name);
const char *scratch_write(Scratch *scratch, const char *name, const char *bytes, gssize size);
const char *scratch_read(Scratch *scratch, const char *name);
/* How many entries the folder holds, hidden ones included. */
unsigned scratch_count(const Scratch *scratch);

typedef struct {
    int status;      /* the exit status, or 128 plus the signal that ended it */
    char *out, *err; /* never NULL */
    JsonNode *json;  /* once run_json has parsed `out` */
} Run;

/* `run_burstlock("measure", path, "--json", NULL)`, with empty standard input. */
Run *run_burstlock(const char *first, ...) G_GNUC_NULL_TERMINATED;
/* A bash script, for pipes, redirections and the environment. It runs in the folder, with pipefail, and
 * "$BURSTLOCK" is the program. */
Run *run_script(const Scratch *scratch, const char *script);
/* Any program. `folder` may be NULL. */
Run *run_program(const char *folder, const char *const *argv);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* These show the text when they fail. */
#define assert_status(run, expected) check_status(run, expected, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, TRUE, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, FALSE, __FILE__, __LINE__)

void check_status(const Run *run, int expected, const char *file, int line);
void check_contains(const char *text, const char *part, gboolean wanted, const char *file, int line);

/* Standard output as JSON. `path` is members and array indices between slashes, as
 * "measurements/sync.amplitude/value" or "source/channels/0/name"; "" is the whole. NULL if absent. */
JsonNode *run_json(Run *run, const char *path);
/* NaN, or NULL, when absent or null. */
double run_number(Run *run, const char *path);
const char *run_text(Run *run, const char *path);
/* A measurement's value, and a finding's severity, from a report. */
double run_value(Run *run, const char *id);
const char *run_finding(Run *run, const char *id);
