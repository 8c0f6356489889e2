#include "support/run.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "support/check.h"

static void require(gboolean succeeded, const GError *error)
{
    if (!succeeded)
        fail_msg("%s", error ? error->message : "failed");
}

Scratch *scratch_new(void)
{
    GError *error = NULL;
    Scratch *scratch = g_new(Scratch, 1);
    *scratch = (Scratch){g_dir_make_tmp("burstlock-test-XXXXXX", &error), g_ptr_array_new_full(0, g_free)};
    require(scratch->folder != NULL, error);
    return scratch;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void scratch_free(Scratch *scratch)
{
    nftw(scratch->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(scratch->folder);
    g_ptr_array_unref(scratch->strings);
    g_free(scratch);
}

const char *scratch_path(Scratch *scratch, const char *name)
{
    char *path = g_build_filename(scratch->folder, name, NULL);
    g_ptr_array_add(scratch->strings, path);
    return path;
}

const char *scratch_write(Scratch *scratch, const char *name, const char *bytes, gssize size)
{
    GError *error = NULL;
    const char *path = scratch_path(scratch, name);
    const gboolean written =
        g_file_set_contents_full(path, bytes, size, G_FILE_SET_CONTENTS_CONSISTENT, 0666, &error);
    require(written, error);
    return path;
}

const char *scratch_read(Scratch *scratch, const char *name)
{
    GError *error = NULL;
    char *text = NULL;
    const gboolean found = g_file_get_contents(scratch_path(scratch, name), &text, NULL, &error);
    require(found, error);
    g_ptr_array_add(scratch->strings, text);
    return text;
}

unsigned scratch_count(const Scratch *scratch)
{
    g_autoptr(GDir) folder = g_dir_open(scratch->folder, 0, NULL);
    unsigned count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

Run *run_program(const char *folder, const char *const *argv)
{
    GError *error = NULL;
    Run *run = g_new0(Run, 1);
    int status = 0;
    const gboolean ran = g_spawn_sync(folder, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &run->out,
                                      &run->err, &status, &error);
    require(ran, error);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return run;
}

Run *run_burstlock(const char *first, ...)
{
    const char *program = g_getenv("BURSTLOCK");
    if (!program)
        fail_msg("BURSTLOCK does not name the program; run this through meson test");
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add(words, program);
    va_list arguments;
    va_start(arguments, first);
    for (const char *word = first; word; word = va_arg(arguments, const char *))
        g_strv_builder_add(words, word);
    va_end(arguments);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    return run_program(NULL, (const char *const *)argv);
}

Run *run_script(const Scratch *scratch, const char *script)
{
    return run_program(scratch->folder, (const char *[]){"bash", "-o", "pipefail", "-c", script, NULL});
}

void run_free(Run *run)
{
    g_free(run->out);
    g_free(run->err);
    g_clear_pointer(&run->json, json_node_unref);
    g_free(run);
}

void check_status(const Run *run, int expected, const char *file, int line)
{
    if (run->status == expected)
        return;
    fprintf(stderr, "exit status %d, not %d\n%.4000s%.4000s\n", run->status, expected, run->err, run->out);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, gboolean wanted, const char *file, int line)
{
    if (text && (strstr(text, part) != NULL) == wanted)
        return;
    fprintf(stderr, "\"%s\" should %sbe in:\n%.8000s\n", part, wanted ? "" : "not ", text ? text : "(null)");
    _fail(file, line);
}

static JsonNode *child(JsonNode *node, const char *name)
{
    if (JSON_NODE_HOLDS_OBJECT(node))
        return json_object_get_member(json_node_get_object(node), name);
    guint64 index;
    if (JSON_NODE_HOLDS_ARRAY(node) && g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT, &index, NULL) &&
        index < json_array_get_length(json_node_get_array(node)))
        return json_array_get_element(json_node_get_array(node), (guint)index);
    return NULL;
}

JsonNode *run_json(Run *run, const char *path)
{
    if (!run->json && !(run->json = json_from_string(run->out, NULL)))
        fail_msg("standard output is not JSON (status %d):\n%.400s%.400s", run->status, run->err, run->out);
    g_auto(GStrv) names = g_strsplit(path, "/", -1);
    JsonNode *node = run->json;
    for (char **name = names; node && *name; name++)
        node = child(node, *name);
    return node;
}

double run_number(Run *run, const char *path)
{
    JsonNode *node = run_json(run, path);
    return node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_double(node) : NAN;
}

const char *run_text(Run *run, const char *path)
{
    JsonNode *node = run_json(run, path);
    return node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_string(node) : NULL;
}

double run_value(Run *run, const char *id)
{
    g_autofree char *path = g_strdup_printf("measurements/%s/value", id);
    return run_number(run, path);
}

const char *run_finding(Run *run, const char *id)
{
    JsonArray *findings = json_node_get_array(run_json(run, "findings"));
    for (guint i = 0; i < json_array_get_length(findings); i++) {
        JsonObject *finding = json_array_get_object_element(findings, i);
        if (strcmp(json_object_get_string_member(finding, "id"), id) == 0)
            return json_object_get_string_member(finding, "severity");
    }
    return NULL;
}
