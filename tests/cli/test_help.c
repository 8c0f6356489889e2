/* --help is the truth: the manual page and the completion must keep up with it. */
#include "config.h"
#include "support/check.h"
#include "support/run.h"

/* The first group of every match. */
static GStrv matches(const char *pattern, const char *text)
{
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *word = g_match_info_fetch(match, 1);
        g_strv_builder_add(found, word);
    }
    return g_strv_builder_end(found);
}

static GStrv commands(void)
{
    g_autoptr(Run) run = run_burstlock("--help", NULL);
    assert_status(run, 0);
    GStrv names = matches("^  (?!help)([a-z]+)  +[A-Z]", run->out);
    assert_true(g_strv_contains((const char *const *)names, "measure"));
    return names;
}

static GStrv options_of(const char *command)
{
    g_autoptr(Run) run = run_burstlock("help", command, NULL);
    assert_status(run, 0);
    assert_contains(run->out, "Examples:\n  ");
    return matches("^  (?:-\\w, )?(--[a-z0-9-]+)", run->out);
}

/* What Tab offers after `line`, one to a line. */
static Run *complete(const char *line)
{
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "my board.csv", "", -1);
    g_autofree char *script = g_strdup_printf(
        ". \"$BURSTLOCK_SOURCE_DIR/data/burstlock.bash\"; COMP_WORDS=(burstlock %s); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _burstlock \"$BURSTLOCK\" \"${COMP_WORDS[-1]}\" "
        "\"${COMP_WORDS[-2]}\"; printf '%%s\\n' \"${COMPREPLY[@]}\"",
        line);
    return run_script(scratch, script);
}

static void the_program_introduces_itself(void **state)
{
    (void)state;
    g_autoptr(Run) version = run_burstlock("--version", NULL);
    assert_string_equal(version->out, "burstlock " BL_VERSION "\n");
    g_autoptr(Run) bare = run_burstlock(NULL, NULL);
    assert_status(bare, 2);
    assert_contains(bare->err, "Examples:");
    g_autoptr(Run) unknown = run_burstlock("mesure\033[2J", NULL);
    assert_status(unknown, 2);
    assert_contains(unknown->err, "measure");
    assert_lacks(unknown->err, "\033");
    g_autoptr(Run) source = run_burstlock("sim:ad725", NULL);
    assert_contains(source->err, "burstlock measure sim:ad725");
}

static void the_manual_has_every_command_and_option_and_no_other(void **state)
{
    (void)state;
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Run) manual =
        run_script(scratch, "sed 's/\\\\-/-/g' \"$BURSTLOCK_SOURCE_DIR/data/burstlock.1\"");
    g_auto(GStrv) documented = matches("(--[a-z][a-z0-9-]*)", manual->out);
    g_autoptr(GString) real = g_string_new("--version ");
    g_auto(GStrv) names = commands();
    for (char **name = names; *name; name++) {
        g_autofree char *heading = g_strdup_printf("\n.SS \"%s", *name);
        assert_contains(manual->out, heading);
        g_auto(GStrv) options = options_of(*name);
        for (char **option = options; *option; option++) {
            if (!g_strv_contains((const char *const *)documented, *option))
                fail_msg("the manual lacks %s %s", *name, *option);
            g_string_append_printf(real, "%s ", *option);
        }
    }
    for (char **option = documented; *option; option++) {
        g_autofree char *word = g_strconcat(*option, " ", NULL);
        assert_contains(real->str, word);
    }
}

static void completion_offers_every_command_and_option(void **state)
{
    (void)state;
    g_autoptr(Run) first = complete("''");
    g_auto(GStrv) names = commands();
    for (char **name = names; *name; name++) {
        assert_contains(first->out, *name);
        g_auto(GStrv) options = options_of(*name);
        g_autofree char *expected = g_strjoinv("\n", options);
        g_autofree char *line = g_strconcat(*name, " --", NULL);
        g_autoptr(Run) offered = complete(line);
        assert_string_equal(g_strchomp(offered->out), expected);
    }
}

static void completion_offers_values(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"measure --limits br", "broadcast\n"}, {"measure --format = f", "f32\n"},
        {"measure sim : id", "ideal\n"},        {"measure m", "my board.csv\n"},
        {"plot vec", "vectorscope\n"},          {"help wa", "watch\n"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Run) run = complete(CASES[i][0]);
        assert_string_equal(run->out, CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_introduces_itself),
        cmocka_unit_test(the_manual_has_every_command_and_option_and_no_other),
        cmocka_unit_test(completion_offers_every_command_and_option),
        cmocka_unit_test(completion_offers_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
